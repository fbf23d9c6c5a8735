package compute

import (
	"context"

	"hplus/catalog"
	"hplus/compute/internal/frobenius"
	"hplus/compute/internal/groupring"
	"hplus/compute/internal/lift"
	"hplus/compute/internal/linear"
	"hplus/compute/internal/units"
	"hplus/index"
)

// pair is the work on one field and one prime l, with one unit system. It belongs to one goroutine.
type pair struct {
	engine *Engine
	*shelf
	l      uint64
	system units.System
	retry  int // how often a failed proof has asked for more primes r

	lifts   map[int]*lift.Lift         // by the k of M = l^k
	known   map[catalog.RecipeID]piece // made or looked up, and counted
	pending []piece                    // computed, and not yet stored
}

// newPair starts on a prime, with Sinnott's units.
func (e *Engine) newPair(sh *shelf, l uint64) *pair {
	return &pair{engine: e, shelf: sh, l: l, system: units.Sinnott(sh.group), lifts: map[int]*lift.Lift{}, known: map[catalog.RecipeID]piece{}}
}

// adopt changes to the units that the options choose.
func (p *pair) adopt(ctx context.Context, o Options) (err error) {
	if o.units(p.Field, p.l) == Eta {
		clear(p.lifts)
		p.system, err = p.unitSystem(ctx, p.l, o)
	}
	return err
}

// openPair checks a question about one level M, and starts on it.
func (e *Engine) openPair(ctx context.Context, f Field, m, r uint64, o Options) (*pair, linear.Ring, error) {
	f, ring, err := checkLevel(f, m, r, o)
	if err != nil {
		return nil, ring, err
	}
	sh, err := e.newShelf(newSubject(f), index.List(ring.L))
	if err != nil {
		return nil, ring, err
	}
	p := e.newPair(sh, ring.L)
	return p, ring, p.adopt(ctx, o)
}

// unitSystem returns the units that serve l.
func (s *subject) unitSystem(ctx context.Context, l uint64, o Options) (units.System, error) {
	if o.units(s.Field, l) == Sinnott {
		return units.Sinnott(s.group), nil
	}
	roots, err := s.roots(ctx, l, o)
	return units.Eta(s.group, roots), err
}

func (s *subject) roots(ctx context.Context, l uint64, o Options) (units.Pair, error) {
	if roots := o.roots(s.Field); roots != nil {
		return units.Pair{G: int(roots[0]), H: int(roots[1])}, nil
	}
	return s.index().Best(ctx, l)
}

func describeUnits(s units.System) (name Units, roots []uint64) {
	if s.Pair == nil {
		return Sinnott, nil
	}
	return Eta, []uint64{uint64(s.Pair.G), uint64(s.Pair.H)}
}

// inputs returns what every recipe of the pair holds.
func (p *pair) inputs() inputs {
	in := inputs{Field: p.Field, L: p.l}
	in.Units, in.Roots = describeUnits(p.system)
	return in
}

// indexExponent returns the power of l in P.
func (p *pair) indexExponent() int {
	if p.system.Pair == nil {
		return units.SinnottIndex(p.group, p.l)
	}
	return units.Valuation(p.index().P(*p.system.Pair), p.l)
}

// describeRing names the ring that a piece of the computation lives in.
func (s *subject) describeRing(system units.System, l, m uint64, degrees []int) Ring {
	ring := Ring{Field: s.Field, L: l, M: m, Degrees: degrees, Variables: []Variable{}}
	ring.Units, ring.Roots = describeUnits(system)
	for i, order := range groupring.Orders(s.group) {
		axis := s.group.Axes[i]
		ring.Variables = append(ring.Variables, Variable{
			Name: groupring.Name(i), Generator: uint64(axis.Generator), Root: uint64(axis.Root), Modulus: uint64(axis.Modulus), Order: order,
		})
	}
	return ring
}

// keep notes a new piece for the next flush.
func (p *pair) keep(made piece) piece {
	p.pending, p.known[made.id()] = append(p.pending, made), made
	p.engine.count(made.kind, Count{Computed: 1})
	return made
}

// lookUp returns a piece that was stored or has just been made.
func (p *pair) lookUp(kind catalog.Kind, in inputs) (piece, bool, error) {
	id := in.recipe(kind).ID()
	if known, found := p.known[id]; found {
		return known, true, nil
	}
	stored, found, err := p.engine.get(kind, in)
	if found {
		p.known[id] = stored
		p.engine.count(kind, Count{Reused: 1})
	}
	return stored, found, err
}

// source returns the maps mod m, and notes each one's record.
func (p *pair) source(m uint64) lift.Source {
	return func(r uint64) (frobenius.Map, error) {
		name := mapName{L: p.l, M: m, R: r}
		frobeniusMap, err := p.get(name)
		if err == nil {
			p.pending = append(p.pending, p.single(name))
		}
		return frobeniusMap, err
	}
}

// flush stores the pending pieces, each after those it came from.
func (p *pair) flush() error {
	p.report(p.engine)
	pending := p.pending
	p.pending = nil
	return p.engine.put(pending...)
}

package compute

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"hplus/catalog"
	"hplus/compute/internal/lift"
	"hplus/compute/internal/linear"
)

// Ideal returns J^M for M = m, and the order of I/J^M (the paper's Step 2).
func (e *Engine) Ideal(ctx context.Context, f Field, m uint64, o Options) (Ideal, error) {
	made, err := e.level(ctx, f, m, o, (*pair).ideal)
	if err != nil {
		return Ideal{}, err
	}
	return *made.body.Ideal, nil
}

// stage makes the ideal or the annihilator of one level. With nil degrees it takes the least.
type stage func(p *pair, ctx context.Context, r linear.Ring, degrees []int) (piece, error)

func (e *Engine) level(ctx context.Context, f Field, m uint64, o Options, run stage) (piece, error) {
	p, ring, err := e.openPair(ctx, f, m, 0, o)
	if err != nil {
		return piece{}, err
	}
	made, err := run(p, ctx, ring, o.Degrees)
	if errors.Is(err, lift.ErrTooLarge) {
		err = inputError{err}
	}
	return made, errors.Join(err, p.flush())
}

// ring returns Z/l^k.
func (p *pair) ring(k int) (linear.Ring, error) {
	ring, fits := linear.NewRing(p.l, k)
	if !fits {
		return ring, fmt.Errorf("%w: M = %d^%d exceeds 2⁶³", lift.ErrTooLarge, p.l, k)
	}
	return ring, nil
}

// lift returns J at the level M = l^k.
func (p *pair) lift(ctx context.Context, k int) (*lift.Lift, error) {
	if j := p.lifts[k]; j != nil {
		return j, nil
	}
	ring, err := p.ring(k)
	if err != nil {
		return nil, err
	}
	if p.system.Pair == nil {
		clear(p.lifts) // only the deepest is used again, and they can be large
	}
	j, err := lift.Span(ctx, p.system, ring, p.source(ring.M), p.engine.confidence+lift.Confidence(32*p.retry))
	if err == nil {
		p.lifts[k] = j
	}
	return j, err
}

// stable returns J at a level that bounds the whole l-part: one where M/l kills Q.
// With Sinnott's units the level is at least twice Q's height, which G's action on Q needs.
func (p *pair) stable(ctx context.Context) (*lift.Lift, error) {
	k := 1
	if p.system.Pair == nil {
		for deepest := range p.lifts {
			k = deepest
		}
	}
	for {
		j, err := p.lift(ctx, k)
		switch {
		case err != nil:
			return nil, err
		case p.system.Pair != nil && j.Height() == k:
			k++
		case p.system.Pair == nil && 2*j.Height() > k:
			k = 2 * j.Height()
			if p.l == 2 {
				k = max(k, 8) // every level costs about the same, and this one serves nearly all 2-parts
			}
		default:
			return j, nil
		}
	}
}

func power(l uint64, exponent int) *big.Int {
	return new(big.Int).Exp(new(big.Int).SetUint64(l), big.NewInt(int64(exponent)), nil)
}

// viewed returns the stored piece of a level, or else builds it from the view. A piece in the least degrees
// has one recipe, whether or not they were named.
func (p *pair) viewed(ctx context.Context, kind catalog.Kind, r linear.Ring, degrees []int, build func(view, *piece) error) (piece, error) {
	in := p.inputs()
	in.M, in.Retry = r.M, p.retry
	if degrees != nil {
		least, found, err := p.engine.get(kind, in)
		if err != nil {
			return least, err
		}
		if !found || !slices.Equal(least.body.degrees(), degrees) {
			in.Degrees = degrees
		}
	}
	if stored, found, err := p.lookUp(kind, in); found || err != nil {
		return stored, err
	}
	v, err := p.view(ctx, r, degrees)
	if err != nil {
		return piece{}, err
	}
	if slices.Equal(degrees, v.leastDegrees()) {
		in.Degrees = nil
	}
	made := piece{kind: kind, inputs: in}
	if err := build(v, &made); err != nil {
		return made, err
	}
	return p.keep(made), nil
}

func (b body) degrees() []int {
	if b.Ideal != nil {
		return b.Ideal.Degrees
	}
	return b.Annihilator.Degrees
}

func (p *pair) ideal(ctx context.Context, r linear.Ring, degrees []int) (piece, error) {
	return p.viewed(ctx, KindIdeal, r, degrees, func(v view, made *piece) error {
		made.body.Height = min(v.Height(), r.K)
		made.body.Ideal = &Ideal{
			Ring:          p.describeRing(p.system, p.l, r.M, v.degrees),
			Basis:         v.basis(v.generators(), true),
			QuotientOrder: power(p.l, v.length).String(),
			Components:    v.components(),
			Primes:        append([]uint64{}, v.Primes...),
		}
		for _, prime := range v.Primes {
			made.from = append(made.from, p.single(mapName{L: p.l, M: v.M, R: prime}).id())
		}
		return nil
	})
}

// bound is the outcome of Step 2: the l-part of h⁺ divides l^Exponent.
type bound struct {
	Part
	ideal piece // of the first level M at which M/l kills Q
}

// bound raises M until the order of I/J^M is stable.
func (p *pair) bound(ctx context.Context) (bound, error) {
	for k := 1; ; k++ {
		ring, err := p.ring(k)
		if err != nil {
			return bound{}, err
		}
		level, err := p.ideal(ctx, ring, nil)
		if err != nil {
			return bound{}, err
		}
		if height := level.body.Height; height < k {
			return p.readBound(level, ring.Power(height))
		}
	}
}

func (p *pair) readBound(level piece, m uint64) (bound, error) {
	ideal := level.body.Ideal
	b := bound{ideal: level, Part: Part{L: p.l, Status: UpperBound, Detail: Detail{
		Units: ideal.Units, Roots: ideal.Roots, M: m, P: p.indexExponent(), Degrees: ideal.Degrees, Components: ideal.Components,
	}}}
	b.Exponent = -b.Detail.P
	for _, component := range ideal.Components {
		b.Exponent += component.Exponent
	}
	if b.Exponent < 0 {
		return b, p.untrue(fmt.Errorf("its ideal for l = %d gives an index below P", p.l))
	}
	if b.Exponent == 0 {
		b.Status = Proven
	}
	return b, nil
}

package compute

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"hplus/catalog"
	"hplus/compute/internal/groupring"
	"hplus/compute/internal/lift"
	"hplus/compute/internal/linear"
	"hplus/compute/internal/module"
	"hplus/compute/internal/poly"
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

// lift returns J at the level M = l^k.
func (p *pair) lift(ctx context.Context, k int) (*lift.Lift, error) {
	if j := p.lifts[k]; j != nil {
		return j, nil
	}
	ring, fits := linear.NewRing(p.l, k)
	if !fits {
		return nil, fmt.Errorf("%w: M = %d^%d exceeds 2⁶³", lift.ErrTooLarge, p.l, k)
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
	for known := range p.lifts {
		if p.system.Pair == nil {
			k = known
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
		default:
			return j, nil
		}
	}
}

// view is Q at one level and in given degrees, as a module.
type view struct {
	*lift.Lift
	ring    linear.Ring
	degrees []int
	module  module.Module // R/J for η, up to the trivial component; Q for Sinnott's units
	length  int           // of Q
}

// view looks at the level's own J for η. For Sinnott's units it reduces the stable Q mod M.
func (p *pair) view(ctx context.Context, r linear.Ring, degrees []int) (view, error) {
	v := view{ring: r, degrees: degrees}
	var err error
	if p.system.Pair == nil {
		v.Lift, err = p.stable(ctx)
	} else {
		v.Lift, err = p.lift(ctx, r.K)
	}
	if err != nil {
		return v, err
	}
	if degrees == nil {
		v.degrees = v.leastDegrees()
	}
	var summands []module.Module
	for _, c := range v.Components {
		summands = append(summands, c.Module(r))
		if c.HoldsNorm() {
			v.length -= r.K
		}
	}
	v.module = module.Sum(module.Zero(r, len(v.degrees)), summands...).Fold(v.degrees, groupring.Orders(p.group))
	v.length += v.module.Length()
	return v, nil
}

func (v view) leastDegrees() []int {
	return groupring.Degrees(v.System.Field, v.L, v.Characters()...)
}

// generators returns elements that generate the module: 1 for η, else a basis.
func (v view) generators() []linear.Vector {
	if v.System.Pair != nil {
		var one linear.Vector
		for _, c := range v.Components {
			one = append(one, c.One()...)
		}
		return []linear.Vector{one}
	}
	basis := make([]linear.Vector, v.module.Rank)
	for i := range basis {
		basis[i] = linear.Unit(len(basis), i)
	}
	return basis
}

// basis returns the Gröbner basis of the ideal that kills the elements, cut down to I if inI is set.
func (v view) basis(elements []linear.Vector, inI bool) []string {
	first, start := module.Zero(v.ring, len(v.degrees)), linear.Vector{}
	if inI {
		first, start = module.Trivial(v.ring, len(v.degrees)), linear.Vector{1}
	}
	sum := module.Sum(first, slices.Repeat([]module.Module{v.module}, len(elements))...)
	texts := []string{}
	for _, element := range sum.Annihilator(append(start, slices.Concat(elements...)...)) {
		texts = append(texts, element.String())
	}
	return texts
}

func (v view) components() []Component {
	f, components := v.System.Field, []Component{}
	for _, c := range v.Components {
		component := Component{CharacterOrder: c.Character.Order, Degrees: groupring.Degrees(f, v.L, c.Character), Exponent: c.Length(v.ring.K)}
		for axis, value := range c.Character.Values {
			minimal := poly.Ring{M: v.L}.Minimal(value, c.Factor)
			component.Factors = append(component.Factors, groupring.InOneVariable(axis, minimal).String())
		}
		components = append(components, component)
	}
	return components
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
	height int
	ideal  piece // of the first level that l^height kills
}

// bound raises M until the order of I/J^M is stable.
func (p *pair) bound(ctx context.Context) (bound, error) {
	for k := 1; ; k++ {
		ring, fits := linear.NewRing(p.l, k)
		if !fits {
			return bound{}, fmt.Errorf("%w: M = %d^%d exceeds 2⁶³", lift.ErrTooLarge, p.l, k)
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
	b := bound{height: level.body.Height, ideal: level, Part: Part{L: p.l, Status: UpperBound, Detail: Detail{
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

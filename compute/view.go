package compute

import (
	"context"
	"slices"

	"hplus/compute/internal/groupring"
	"hplus/compute/internal/lift"
	"hplus/compute/internal/linear"
	"hplus/compute/internal/module"
	"hplus/compute/internal/poly"
)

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

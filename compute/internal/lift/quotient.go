package lift

import (
	"hplus/compute/internal/abelian"
	"hplus/compute/internal/linear"
	"hplus/compute/internal/module"
	"hplus/compute/internal/word"
)

// describe reads Q off the Smith form of J. Hom(U, Z/M) is a free direct summand of the space of rows, of
// known rank, so Q's invariants are the first that many, and the relations among the units are not needed.
//
// For η the columns are a basis of the group ring, and all are kept: they describe R/J, which is I/J
// extended by Z/M on the trivial component.
func (c *Component) describe(smith linear.Smith) {
	c.smith = smith
	count := c.rank()
	if c.System.Pair != nil {
		count = c.width
	}
	for i, pivot := range smith.Basis[:count] {
		if pivot.Exponent > 0 {
			c.Invariants = append(c.Invariants, Invariant{Exponent: pivot.Exponent, Map: pivot.Row, Unit: smith.Dual(i)})
		}
	}
}

// HoldsNorm reports whether the last of the Invariants is the Z/M by which R/J exceeds I/J.
func (c *Component) HoldsNorm() bool { return c.System.Pair != nil && c.Character.Order == 1 }

// Summands returns the invariants of Q alone.
func (c *Component) Summands() []Invariant {
	if c.HoldsNorm() {
		return c.Invariants[:len(c.Invariants)-1]
	}
	return c.Invariants
}

// Length returns the e for which Q/l^k·Q has order l^e on this component.
func (c *Component) Length(k int) int {
	length := 0
	for _, summand := range c.Summands() {
		length += min(summand.Exponent, k)
	}
	return length
}

// Length returns the e for which Q has order l^e.
func (j *Lift) Length() int {
	length := 0
	for _, c := range j.Components {
		length += c.Length(j.K)
	}
	return length
}

// Height returns the least e for which l^e kills Q. Below K, it makes Q a bound for all of E/U.
func (j *Lift) Height() int {
	height := 0
	for _, c := range j.Components {
		for _, summand := range c.Summands() {
			height = max(height, summand.Exponent)
		}
	}
	return height
}

// Characters returns those of the components.
func (j *Lift) Characters() []abelian.Character {
	var characters []abelian.Character
	for _, c := range j.Components {
		characters = append(characters, c.Character)
	}
	return characters
}

// Module returns the sum of the Invariants as a module over the ring r, with the action of G.
//
// For η, r must be the level's ring. For Sinnott's units it may be any power of l, but the level must be
// at least twice the height: a Map is a map on U only mod l^(K−e), and is needed mod l^height.
func (c *Component) Module(r linear.Ring) module.Module {
	m := module.Zero(r, len(c.System.Field.Axes))
	m.Rank = len(c.Invariants)
	for variable, axis := range c.System.Field.Axes {
		sigma := c.moveBy(axis.Generator, 0)
		for _, from := range c.Invariants {
			moved, image := sigma.row(from.Map), make(linear.Vector, m.Rank)
			for i, to := range c.Invariants {
				image[i] = c.Dot(moved, to.Unit) % r.Power(min(to.Exponent, r.K))
			}
			m.Action[variable] = append(m.Action[variable], image)
		}
	}
	for i, invariant := range c.Invariants {
		if invariant.Exponent < r.K {
			m.Relations = append(m.Relations, r.Scale(linear.Unit(m.Rank, i), r.Power(invariant.Exponent)))
		}
	}
	return m
}

// One returns the image in Module of the row that is 1 ∈ R. It has a meaning for η only.
func (c *Component) One() linear.Vector {
	one := make(linear.Vector, len(c.Invariants))
	for i, invariant := range c.Invariants {
		one[i] = invariant.Unit[0]
	}
	return one
}

// Generators returns invariants whose units generate, under G, the annihilator of J mod l^k: the paper's
// Ann(J) modulo the norm. The unit of an invariant with exponent e counts to the power l^max(0, k−e).
func (c *Component) Generators(r linear.Ring) []Invariant {
	// The annihilator is dual to the module, so an element is its list of values on the Maps.
	m := c.Module(r)
	var moves []func(linear.Vector) linear.Vector
	for _, matrix := range m.Action {
		moves = append(moves, func(values linear.Vector) linear.Vector {
			moved := make(linear.Vector, m.Rank)
			for i, image := range matrix {
				moved[i] = r.Dot(image, values)
			}
			return moved
		})
	}
	span := linear.NewHowell(r, m.Rank)
	if c.HoldsNorm() {
		norm := make(linear.Vector, m.Rank)
		for i, invariant := range c.Invariants {
			for _, entry := range invariant.Map {
				norm[i] = word.Add(norm[i], entry, r.M)
			}
		}
		span.Insert(norm)
	}
	// Larger orders go first, since they span more. The last invariant is the norm when the level is stable.
	order := make([]int, len(c.Summands()))
	for i := range order {
		order[i] = len(order) - 1 - i
	}
	if c.HoldsNorm() {
		order = append(order, m.Rank-1)
	}
	var generators []Invariant
	for _, i := range order {
		values := r.Scale(linear.Unit(m.Rank, i), r.Power(max(0, r.K-c.Invariants[i].Exponent)))
		if span.Spin(values, moves) {
			generators = append(generators, c.Invariants[i])
		}
	}
	return generators
}

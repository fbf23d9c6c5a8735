package module

import (
	"slices"

	"hplus/compute/internal/groupring"
	"hplus/compute/internal/linear"
)

// Annihilator returns the reduced strong Gröbner basis of the ideal that kills v, for the lex order
// x > y > …, by ascending leading monomial (the paper's Section 4.3).
//
// As in the algorithm of Faugère, Gianni, Lazard and Mora, the basis is a set of linear relations among the
// images of a few monomials. In the Howell form of (image | monomial), with the largest monomial first, the
// rows with no image are the ideal's elements with the least leading coefficient for each monomial.
func (m Module) Annihilator(v linear.Vector) []groupring.Polynomial {
	border := staircase{Module: m, span: m.relations(0)}
	border.climb(nil, v)
	slices.Reverse(border.steps)

	count := len(border.steps)
	span := m.relations(count)
	for i, step := range border.steps {
		span.Insert(slices.Concat(step.image, linear.Unit(count, i)))
	}
	var elements []groupring.Polynomial
	for column := range span.Rows() {
		if column < m.Rank {
			continue
		}
		var element groupring.Polynomial
		for i, c := range span.Reduced(column) {
			if c != 0 {
				element = append(element, groupring.Term{Coefficient: c, Powers: border.steps[column-m.Rank+i].powers})
			}
		}
		elements = append(elements, element)
	}

	var basis []groupring.Polynomial
	for _, element := range slices.Backward(elements) {
		if !slices.ContainsFunc(basis, func(g groupring.Polynomial) bool { return g[0].Divides(element[0]) }) {
			basis = append(basis, element)
		}
	}
	return basis
}

// staircase collects, in ascending order, the monomials whose image is outside the span of the smaller
// ones, and the first monomial past each run of those.
type staircase struct {
	Module
	span  *linear.Howell
	steps []step
}

type step struct {
	powers []int
	image  linear.Vector
}

// climb visits the monomials that start with the given powers, and reports whether the first was new.
func (s *staircase) climb(powers []int, image linear.Vector) bool {
	variable := len(powers)
	if variable == len(s.Action) {
		s.steps = append(s.steps, step{powers: slices.Clone(powers), image: image})
		return s.span.Insert(image)
	}
	power := 0
	for ; s.climb(append(powers, power), image); power++ {
		image = s.Apply(variable, image)
	}
	return power > 0
}

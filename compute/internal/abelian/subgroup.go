package abelian

import "slices"

// Subgroup is a subgroup of (Z/n)^× that holds −1.
type Subgroup struct {
	Elements []int // ascending
	// Generators generate it together with −1. Each is the least element that those before it do
	// not give, so equal subgroups have equal generators.
	Generators []int
}

// NewSubgroup returns the subgroup that −1 and the given units mod n generate.
func NewSubgroup(n int, units []int) Subgroup {
	elements, _ := closure(n, units)
	slices.Sort(elements)
	_, generators := closure(n, elements)
	return Subgroup{Elements: elements, Generators: generators}
}

// closure returns the elements that −1 and the units generate, and the units that it needed.
func closure(n int, units []int) (elements, needed []int) {
	member := make([]bool, n)
	elements, member[1%n] = []int{1 % n}, true
	for i, g := range append([]int{n - 1}, units...) {
		g %= n
		if i > 0 && !member[g] {
			needed = append(needed, g)
		}
		before := elements
		for power := g; !member[power]; power = power * g % n {
			for _, h := range before {
				member[h*power%n] = true
				elements = append(elements, h*power%n)
			}
		}
	}
	return elements, needed
}

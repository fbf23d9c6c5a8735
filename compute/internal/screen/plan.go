package screen

import (
	"slices"

	"hplus/compute/internal/word"
)

// orbits is a partition of 0, 1, 2, … into the orbits of a group, numbered by their least members.
type orbits struct {
	of    []int32
	least []int32
}

// powerOrbits returns the orbits of σ ↦ σ^g on n elements. The cycles cover them, and each lists the
// powers 1, σ, σ², … of one element; its length is prime to g.
func powerOrbits(n int, cycles [][]int32, g int) orbits {
	next := make([]int32, n)
	for _, cycle := range cycles {
		image, step := uint64(0), uint64(g%len(cycle))
		for _, element := range cycle {
			next[element] = cycle[image]
			image = word.Add(image, step, uint64(len(cycle)))
		}
	}
	return cyclesOf(next)
}

// cyclesOf returns the orbits of a permutation.
func cyclesOf(next []int32) orbits {
	o := orbits{of: slices.Repeat([]int32{-1}, len(next))}
	for first := range int32(len(next)) {
		if o.of[first] >= 0 {
			continue
		}
		for i := first; o.of[i] < 0; i = next[i] {
			o.of[i] = int32(len(o.least))
		}
		o.least = append(o.least, first)
	}
	return o
}

// plan is all that depends on l through Λ alone. It is immutable.
type plan struct {
	symbols orbits
	rings   []*ring // one for each of Screen.orders
}

// planBudget bounds the bytes of the plans that a screen keeps. Further plans are made for each use.
const planBudget = 32 << 20

// plan returns the plan of the greatest subgroup of ⟨l⟩ whose order is prime to l.
func (s *Screen) plan(l uint64) *plan {
	e := s.exponent
	_, rest := word.Split(uint64(s.totient), l)
	g := int(word.Pow(l, uint64(s.totient)/rest, uint64(e)))
	if p := s.plans[g].Load(); p != nil {
		return p
	}
	p := &plan{symbols: powerOrbits(len(s.field.Residues), s.cycles, g)}
	entries := len(p.symbols.of) + len(p.symbols.least)
	for _, o := range s.orders {
		r := newRing(o, g)
		p.rings = append(p.rings, r)
		entries += r.entries()
	}
	if s.planMemory.Add(4*int64(entries)) <= planBudget {
		powers := []int{1}
		for power := g; power != 1; power = power * g % e {
			powers = append(powers, power)
		}
		for i, power := range powers {
			if word.GCD(i, len(powers)) == 1 {
				s.plans[power].Store(p)
			}
		}
	}
	return p
}

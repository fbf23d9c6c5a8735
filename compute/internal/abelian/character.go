package abelian

import (
	"slices"

	"hplus/compute/internal/word"
)

// Character stands for a rational character of G: a homomorphism χ onto Z/Order, together with its
// multiples by the units mod Order.
type Character struct {
	Order  int
	Values []int // χ of each axis's generator
	Level  int   // the index of the least level that χ is defined on
}

// Characters returns the rational characters, the trivial one first. Each is the least of its
// multiples in lexicographic order. The field Q of conductor 1, which has no level, has none.
func (f *Field) Characters() []Character {
	if len(f.Levels) == 0 {
		return nil
	}
	var all []Character
	seen := make([]bool, f.Degree*len(f.H.Elements))
	for number := range seen {
		if seen[number] {
			continue
		}
		chi := f.character(number)
		for multiple := 1; multiple <= chi.Order; multiple++ {
			if word.GCD(multiple, chi.Order) == 1 {
				seen[f.number(chi, multiple)] = true
			}
		}
		moves := func(h int) bool { return f.Value(chi, h) != 0 }
		if !moves(f.N-1) && !slices.ContainsFunc(f.H.Generators, moves) {
			all = append(all, chi)
		}
	}
	return all
}

// character decodes a character of (Z/N)^× from its number, whose digit k on an axis says that the
// generator maps to k/Order in Q/Z.
func (f *Field) character(number int) Character {
	chi := Character{Order: 1, Values: make([]int, len(f.Axes))}
	m := 1
	for i, x := range slices.Backward(f.Axes) {
		chi.Values[i], number = number%x.Order, number/x.Order
		if chi.Values[i] != 0 {
			chi.Order = word.LCM(chi.Order, x.Order/word.GCD(chi.Values[i], x.Order))
			m = word.LCM(m, x.Modulus)
		}
	}
	for i, x := range f.Axes {
		chi.Values[i] = chi.Values[i] * chi.Order / x.Order
	}
	chi.Level = slices.IndexFunc(f.Levels, func(level Level) bool { return level.M%m == 0 })
	return chi
}

// number encodes a multiple of χ.
func (f *Field) number(chi Character, multiple int) int {
	number := 0
	for i, x := range f.Axes {
		number = number*x.Order + chi.Values[i]*multiple%chi.Order*x.Order/chi.Order
	}
	return number
}

// Value returns χ(σ_c). The residue c needs to be prime only to the level of χ.
func (f *Field) Value(chi Character, c int) int {
	sum := 0
	for i, value := range chi.Values {
		if value != 0 {
			sum += value * f.Axes[i].Log(c)
		}
	}
	return sum % chi.Order
}

// IsDefinedOn reports whether χ is a character of the level's field K ∩ Q(ζ_m).
func (f *Field) IsDefinedOn(chi Character, level Level) bool {
	return chi.Order == 1 || level.M%f.Levels[chi.Level].M == 0
}

// Table returns χ(σ) for each symbol σ(1 − ζ_m) of a level that χ is defined on.
func (f *Field) Table(chi Character, level Level) []int32 {
	table := make([]int32, level.Size)
	for i, a := range f.Residues[level.First:][:level.Size] {
		table[i] = int32(f.Value(chi, int(a)/(f.N/level.M)))
	}
	return table
}

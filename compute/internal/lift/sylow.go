package lift

import (
	"cmp"
	"slices"

	"hplus/compute/internal/abelian"
	"hplus/compute/internal/word"
)

// sylow describes the splitting G = G_l × Δ into its l-part and the rest.
type sylow struct {
	field    *abelian.Field
	order    int    // |G_l|
	exponent uint64 // σ ↦ σ^exponent projects G onto G_l
	levels   map[int]*points
}

// points are the conjugates of a level's first symbol under G_l.
type points struct {
	of       []int32 // for each symbol σ of the level, the point of σ's projection; point 0 is the identity
	residues []int   // of each point's symbol
}

func newSylow(f *abelian.Field, l uint64) *sylow {
	_, rest := word.Split(f.Degree, int(l))
	order := f.Degree / rest
	exponent := uint64(rest) * word.Inv(uint64(rest), uint64(order))
	return &sylow{field: f, order: order, exponent: exponent, levels: map[int]*points{}}
}

func (s *sylow) project(c, m int) int { return int(word.Pow(uint64(c), s.exponent, uint64(m))) }

// generators returns residues that generate G_l, by ascending order.
func (s *sylow) generators() []int {
	var residues []int
	for _, axis := range s.field.Axes {
		if c := s.project(axis.Generator, s.field.N); s.field.Element(c) != 0 {
			residues = append(residues, c)
		}
	}
	slices.SortStableFunc(residues, func(a, b int) int { return cmp.Compare(s.field.OrderOf(a), s.field.OrderOf(b)) })
	return residues
}

func (s *sylow) points(index int) *points {
	if p := s.levels[index]; p != nil {
		return p
	}
	f, level := s.field, s.field.Levels[index]
	p := &points{of: make([]int32, level.Size)}
	numbers := map[int32]int32{}
	scale := f.N / level.M
	for i, a := range f.Residues[level.First:][:level.Size] {
		residue := scale * s.project(int(a)/scale, level.M)
		number, seen := numbers[f.SymbolOf[residue]]
		if !seen {
			number = int32(len(p.residues))
			numbers[f.SymbolOf[residue]], p.residues = number, append(p.residues, residue)
		}
		p.of[i] = number
	}
	s.levels[index] = p
	return p
}

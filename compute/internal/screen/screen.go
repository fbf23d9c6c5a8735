// Package screen is Step 1: it proves that a prime l does not divide h⁺.
package screen

import (
	"slices"

	"hplus/compute/internal/abelian"
	"hplus/compute/internal/frobenius"
	"hplus/compute/internal/kernel"
	"hplus/compute/internal/word"
)

// Store keeps the packed Frobenius maps mod l of one field and one prime l. Put must copy.
type Store interface {
	Get(r uint64) (packed []byte, found bool)
	Put(r uint64, packed []byte)
}

// Screen holds the tables of one field. It is immutable.
type Screen struct {
	field      *abelian.Field
	characters []abelian.Character
	tables     [][]int32
}

// New prepares the screen of a field.
func New(f *abelian.Field) *Screen {
	s := &Screen{field: f}
	for _, chi := range f.Characters() {
		if chi.Order > 1 {
			s.characters = append(s.characters, chi)
			s.tables = append(s.tables, f.Table(chi, f.Levels[chi.Level]))
		}
	}
	return s
}

// Worker is the scratch space of one goroutine.
type Worker struct{ screen *Screen }

// NewWorker returns a worker for this field.
func (s *Screen) NewWorker() *Worker { return &Worker{s} }

// Clears reports whether it proved that l does not divide h⁺, and how many maps it used.
func (w *Worker) Clears(l uint64, store Store) (cleared bool, maps int) {
	s := w.screen
	open := make([][]uint64, len(s.characters))
	for i, chi := range s.characters {
		open[i] = make([]uint64, chi.Order+1)
		open[i][0], open[i][chi.Order] = l-1, 1
	}
	if len(open) == 0 {
		return true, 0
	}
	for r := range frobenius.Primes(s.field.N, l) {
		var m frobenius.Map
		if store != nil {
			if packed, found := store.Get(r); found {
				m, _ = frobenius.Unpack(s.field, l, l, r, packed)
			}
		}
		if m.Logs == nil {
			if m = frobenius.Compute(s.field, l, l, r); store != nil {
				store.Put(r, m.Pack())
			}
		}
		maps++
		cleared = true
		for i, chi := range s.characters {
			a := make([]uint64, chi.Order)
			for j, value := range s.tables[i] {
				a[value] = word.Add(a[value], m.Logs[s.field.Levels[chi.Level].First+j], l)
			}
			open[i] = gcd(open[i], a, l)
			// Φ_d is prime to g exactly when g divides the product of the x^(d/p) − 1.
			product := []uint64{1}
			for _, p := range word.Factor(chi.Order) {
				next := append(make([]uint64, chi.Order/p.Prime), product...)
				kernel.AddMul(next, product, l-1, l)
				product = next
			}
			cleared = cleared && len(gcd(slices.Clone(open[i]), product, l)) == len(open[i])
		}
		if cleared || maps == 8 {
			break
		}
	}
	return cleared, maps
}

func gcd(a, b []uint64, l uint64) []uint64 {
	for {
		for len(b) > 0 && b[len(b)-1] == 0 {
			b = b[:len(b)-1]
		}
		if len(b) == 0 {
			return a
		}
		inverse := l - word.Inv(b[len(b)-1], l)
		for ; len(a) >= len(b); a = a[:len(a)-1] {
			kernel.AddMul(a[len(a)-len(b):], b, word.Mul(a[len(a)-1], inverse, l), l)
		}
		a, b = b, a
	}
}

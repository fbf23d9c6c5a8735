package screen

import (
	"slices"
	"sync"

	"hplus/compute/internal/frobenius"
	"hplus/compute/internal/word"
)

// Store keeps the packed Frobenius maps mod l of one field and one prime l.
type Store interface {
	Get(r uint64) (packed []byte, found bool)
	Put(r uint64, packed []byte) // must copy the bytes
}

// Worker screens primes for one goroutine.
type Worker struct {
	screen *Screen
	*scratch
}

// NewWorker returns a worker for this field. It holds no memory between calls.
func (s *Screen) NewWorker() *Worker { return &Worker{screen: s} }

type scratch struct {
	arithmetic
	maps      frobenius.Scratch
	packed    []byte
	orbitSums []uint64
	trace     []uint64
	open      []openFold
	carried   []uint64 // holds the traces of the open folds
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// openFold is a fold that is not cleared yet.
type openFold struct {
	*fold
	common []uint64 // vanishes where all its traces so far do
}

// Clears reports whether it proved that l does not divide h⁺, and how many maps it used: those of
// the first primes of frobenius.Primes. The prime l is odd, below 2³¹ and prime to the degree.
//
// With a store, each map is read from it or computed whole and put there. With nil, only the sums
// that the screen needs are computed. The results are the same.
func (w *Worker) Clears(l uint64, store Store) (cleared bool, maps int) {
	s := w.screen
	if len(s.folds) == 0 {
		return true, 0
	}
	w.scratch = scratches.Get().(*scratch)
	defer func() {
		scratches.Put(w.scratch)
		w.scratch = nil
	}()
	w.setPrime(l)
	p := s.plan(l)
	w.open, w.carried = w.open[:0], w.carried[:0]
	for r := range frobenius.Primes(s.field.N, l) {
		if sums := w.sumsAt(p, r, store); maps == 0 {
			w.begin(p, sums)
		} else {
			w.carry(p, sums)
		}
		if maps++; len(w.open) == 0 || s.isEnough(l, maps) {
			return len(w.open) == 0, maps
		}
	}
	return false, maps
}

// isEnough reports whether to give up. Each of at most |G| traces vanishes by chance once in l times,
// so a false alarm is then rarer than one in 2²⁰.
func (s *Screen) isEnough(l uint64, maps int) bool {
	odds, fits := word.Power(l, maps)
	return !fits || odds >= uint64(s.field.Degree)<<20
}

// sumsAt returns the sums of the map at r over the orbits of the symbols, up to multiples of l.
func (w *Worker) sumsAt(p *plan, r uint64, store Store) []uint64 {
	if store == nil {
		return w.maps.Sums(w.screen.field, w.l, w.l, r, p.symbols.of, len(p.symbols.least))
	}
	w.orbitSums = resized(w.orbitSums, len(p.symbols.least))
	sums, orbitOf := w.orbitSums, p.symbols.of
	clear(sums)
	for symbol, log := range w.wholeMap(r, store) {
		sums[orbitOf[symbol]] += log
	}
	return sums
}

// wholeMap returns the map at r. It replaces stored bytes that are no map.
func (w *Worker) wholeMap(r uint64, store Store) []uint64 {
	f, l := w.screen.field, w.l
	if packed, found := store.Get(r); found {
		if m, err := frobenius.Unpack(f, l, l, r, packed); err == nil {
			return m.Logs
		}
	}
	m := frobenius.Map{L: l, M: l, R: r, Logs: w.maps.Logs(f, l, l, r)}
	w.packed = m.AppendPacked(w.packed[:0])
	store.Put(r, w.packed)
	return m.Logs
}

// begin tests every fold with the first map, and notes those that stay open.
func (w *Worker) begin(p *plan, sums []uint64) {
	for i := range w.screen.folds {
		f := &w.screen.folds[i]
		start := len(w.carried)
		w.carried = append(w.carried, w.foldTrace(p, f, sums)...)
		if w.hasZero(p, f, w.trace) {
			w.open = append(w.open, openFold{fold: f, common: w.carried[start:]})
		} else {
			w.carried = w.carried[:start]
		}
	}
}

// carry joins a further map to each open fold, and drops those that it clears.
func (w *Worker) carry(p *plan, sums []uint64) {
	l, nonSquare := w.l, uint64(2)
	for word.Pow(nonSquare, l/2, l) == 1 {
		nonSquare++
	}
	w.open = slices.DeleteFunc(w.open, func(f openFold) bool {
		r, t := p.rings[f.order], w.foldTrace(p, f.fold, sums)
		w.multiply(r, &r.square, t, t)
		w.multiply(r, &r.square, f.common, f.common)
		for i := range t {
			t[i] = w.reduce(f.common[i] + (l-nonSquare)*t[i])
		}
		copy(f.common, t)
		return !w.hasZero(p, f.fold, t)
	})
}

// foldTrace returns Σ a(x^λ) over Λ, where a is the map folded by the character.
func (w *Worker) foldTrace(p *plan, f *fold, sums []uint64) []uint64 {
	r, level := p.rings[f.order], w.screen.field.Levels[f.level]
	w.trace = resized(w.trace, len(r.least))
	t, orbitOf, values := w.trace, r.of, f.values
	clear(t)
	first := int(p.symbols.of[level.First])
	for i, symbol := range p.symbols.least[first:] {
		place := int(symbol) - level.First
		if uint(place) >= uint(len(values)) {
			break
		}
		t[orbitOf[values[place]]] += sums[first+i]
	}
	for i, times := range r.stabiliser {
		t[i] = w.reduce(w.reduce(t[i]) * uint64(times))
	}
	return t
}

// hasZero reports whether t vanishes at a root of unity that the fold answers for. It spoils t.
func (w *Worker) hasZero(p *plan, f *fold, t []uint64) bool {
	r := p.rings[f.order]
	w.norm(r, t)
	return slices.ContainsFunc(f.divisors, func(i int) bool { return w.vanishes(r, t, i) })
}

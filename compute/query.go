package compute

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"

	"hplus/catalog"
	"hplus/compute/internal/frobenius"
	"hplus/index"
)

// Query selects what is stored. Looking up computes nothing, so it needs only a reader.
type Query struct {
	Conductors []uint64 // nil for all
	// FixedBy selects a subfield of each conductor. Without it, named conductors mean the full fields.
	FixedBy    []uint64
	Primes     index.Primes // empty for whatever is stored
	M          uint64       // 0 for any
	Status     Status       // empty for any
	NonTrivial bool
}

// find yields the pieces of the query's fields that the index selects.
func (q Query) find(r catalog.Reader, selection index.Query) iter.Seq2[piece, error] {
	return func(yield func(piece, error) bool) {
		selection.Primes = q.Primes
		if q.Conductors != nil {
			selection.Conductors = []uint64{}
		}
		for _, n := range q.Conductors {
			selection.Conductors = append(selection.Conductors, trueConductor(n))
		}
		var wanted Field
		for p, err := range pieces(r, selection) {
			if err == nil && (q.Conductors != nil || q.FixedBy != nil) {
				if wanted.Conductor != p.inputs.Conductor {
					wanted, _ = Field{Conductor: p.inputs.Conductor, FixedBy: q.FixedBy}.Canonical()
				}
				if !p.inputs.is(wanted) {
					continue
				}
			}
			if !yield(p, err) {
				return
			}
		}
	}
}

// byConductor yields the pieces of one conductor at a time, sorted by field, l and M.
func byConductor(all iter.Seq2[piece, error]) iter.Seq2[[]piece, error] {
	return func(yield func([]piece, error) bool) {
		var group []piece
		flush := func() bool {
			slices.SortStableFunc(group, func(a, b piece) int {
				return cmp.Or(compareFields(a.inputs.Field, b.inputs.Field), cmp.Compare(a.inputs.L, b.inputs.L), cmp.Compare(a.inputs.M, b.inputs.M))
			})
			for len(group) > 0 {
				size := 1
				for size < len(group) && group[size].inputs.is(group[0].inputs.Field) {
					size++
				}
				if !yield(group[:size], nil) {
					return false
				}
				group = group[size:]
			}
			return true
		}
		for p, err := range all {
			if err != nil {
				yield(nil, err)
				return
			}
			if len(group) > 0 && group[0].inputs.Conductor != p.inputs.Conductor && !flush() {
				return
			}
			group = append(group, p)
		}
		flush()
	}
}

// lookUp yields what read makes of each field's pieces, and stops after an error.
func lookUp[T any](all iter.Seq2[piece, error], read func(group []piece, emit func(T) bool) error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		wanted := true
		for group, err := range byConductor(all) {
			if err == nil {
				err = read(group, func(value T) bool {
					wanted = wanted && yield(value, nil)
					return wanted
				})
			}
			if err != nil && wanted {
				var none T
				yield(none, err)
			}
			if err != nil || !wanted {
				return
			}
		}
	}
}

// Results yields the result of each field that has one, in ascending order. Primes of the query that are not
// stored come back as NotComputed. Status and NonTrivial select whole fields, and M those with such a part.
func Results(r catalog.Reader, q Query) iter.Seq2[Result, error] {
	return lookUp(q.find(r, index.Query{Kind: string(KindResult)}), func(group []piece, emit func(Result) bool) error {
		book := newLedger(group[0].inputs.Field)
		for _, p := range group {
			if err := book.enter(p); err != nil {
				return err
			}
		}
		primes := q.Primes
		if primes.Empty() {
			primes = book.known().Compact()
		}
		book.gaps = []Gap{Options{}.unsupported(book.Field, book.degree)}
		result := book.result(primes)
		hasLevel := slices.ContainsFunc(result.Parts, func(part Part) bool { return part.Detail.M == q.M })
		if (q.Status == "" || q.Status == result.Status) && (!q.NonTrivial || len(result.Parts) > 0) && (q.M == 0 || hasLevel) {
			emit(result)
		}
		return nil
	})
}

// stored yields what read makes of each piece, with its address.
func stored[T Ideal | Annihilator | Proof](all iter.Seq2[piece, error], read func(piece) (T, error)) iter.Seq2[Stored[T], error] {
	return lookUp(all, func(group []piece, emit func(Stored[T]) bool) error {
		for _, p := range group {
			if value, err := read(p); err != nil || !emit(Stored[T]{ID: p.id(), Value: value}) {
				return err
			}
		}
		return nil
	})
}

func (q Query) labelled(r catalog.Reader, kind catalog.Kind) iter.Seq2[piece, error] {
	return q.find(r, index.Query{Kind: string(kind), M: q.M, Status: string(q.Status), NonTrivial: q.NonTrivial})
}

// Ideals yields the stored ideals by field, l and M.
func Ideals(r catalog.Reader, q Query) iter.Seq2[Stored[Ideal], error] {
	return stored(q.labelled(r, KindIdeal), func(p piece) (Ideal, error) { return *p.body.Ideal, nil })
}

// Annihilators yields the stored annihilators by field, l and M.
func Annihilators(r catalog.Reader, q Query) iter.Seq2[Stored[Annihilator], error] {
	return stored(q.labelled(r, KindAnnihilator), func(p piece) (Annihilator, error) { return *p.body.Annihilator, nil })
}

// Certificates yields the stored proofs by field and l.
func Certificates(r catalog.Reader, q Query) iter.Seq2[Stored[Proof], error] {
	return stored(q.labelled(r, KindCertificate), piece.proof)
}

// FrobeniusPolynomials yields the stored Frobenius maps by field, l, M and r, as polynomials for the units and
// degrees of the options. NonTrivial leaves out the maps that only served to clear a prime in Step 1.
func FrobeniusPolynomials(r catalog.Reader, q Query, o Options) iter.Seq2[Stored[Frobenius], error] {
	all := q.find(r, index.Query{Kind: string(KindFrobenius), NonTrivial: q.NonTrivial})
	return lookUp(all, func(group []piece, emit func(Stored[Frobenius]) bool) error {
		f := group[0].inputs.Field
		if err := o.Check(f); err != nil {
			return err
		}
		type source struct {
			id     catalog.RecipeID
			packed []byte
		}
		s, sources := newSubject(f), map[mapName]source{}
		for _, p := range group {
			id := p.id()
			for name, packed := range p.maps(s.group) {
				if (q.Primes.Empty() || q.Primes.Contains(name.L)) && (q.M == 0 || q.M == name.M) && (name.L != 2 || o.Units != Eta) {
					sources[name] = source{id: id, packed: packed}
				}
			}
		}
		reader := s.reader(o.Degrees)
		for _, name := range slices.SortedFunc(maps.Keys(sources), compareMaps) {
			m, err := frobenius.Unpack(s.group, name.L, name.M, name.R, sources[name].packed)
			if err != nil {
				return err
			}
			system, err := s.unitSystem(context.Background(), name.L, o)
			if err != nil || !emit(Stored[Frobenius]{ID: sources[name].id, Value: reader.read(system, m)}) {
				return err
			}
		}
		return nil
	})
}

func compareMaps(a, b mapName) int {
	return cmp.Or(cmp.Compare(a.L, b.L), cmp.Compare(a.M, b.M), cmp.Compare(a.R, b.R))
}

// Backlog is what a sweep that was started still lacks.
type Backlog struct {
	Fields  int          `json:"fields"` // in the whole sweep
	Primes  index.Primes `json:"primes"`
	Lacking []Field      `json:"lacking"`
	Pairs   int          `json:"pairs"` // of a field and a prime l, still to compute
}

// Unfinished returns the backlog of every sweep that has one.
func Unfinished(r catalog.Reader) ([]Backlog, error) {
	var notes []inputs
	for note, err := range pieces(r, index.Query{Kind: string(KindSweep)}) {
		if err != nil {
			return nil, err
		}
		notes = append(notes, note.inputs)
	}
	var backlogs []Backlog
	counts := tally{}
	for _, in := range notes {
		o := Options{Primes: in.Primes, Units: in.Units, Roots: in.Roots, NoProve: !in.Prove}
		if err := o.Check(in.Fields...); err != nil {
			return nil, err
		}
		backlog := Backlog{Fields: len(in.Fields), Primes: in.Primes}
		for book, err := range ledgers(r, in.Fields, o) {
			if err != nil {
				return nil, err
			}
			if pairs := counts.count(book.missing(o)); pairs > 0 {
				backlog.Lacking, backlog.Pairs = append(backlog.Lacking, book.Field), backlog.Pairs+pairs
			}
		}
		if backlog.Pairs > 0 {
			backlogs = append(backlogs, backlog)
		}
	}
	return backlogs, nil
}

package command

import (
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"hplus/catalog"
	"hplus/cli/internal/conductors"
	"hplus/cli/internal/render"
	"hplus/compute"
)

// lookup is the flags that choose among stored results.
type lookup struct {
	*selection
	filter compute.Query
	named  []compute.Field // those that the user asked about, or nil
}

func declareLookup(flags *pflag.FlagSet) *lookup {
	l := &lookup{selection: declareSelection(flags)}
	flags.VarP(primesValue(&l.filter.Primes), "primes", "l", "only these primes l: 3, 3,5,7 or 3..10000")
	flags.Var(statusValue(&l.filter.Status), "status", "only what is proven, or only an upper-bound")
	flags.BoolVar(&l.filter.NonTrivial, "nontrivial", false, "only what is not trivial")
	flags.BoolVar(&l.filter.AssumeGRH, "assume-grh", false, "also give the class numbers that rest on GRH")
	return l
}

// open completes the filter from the arguments, and opens the catalogue for reading. If flags alone choose the
// fields, stored finds them.
func (l *lookup) open(s *session, args []string, stored func(*session, catalog.Reader) ([]compute.Field, error)) (reader catalog.Reader, err error) {
	if l.named, err = l.optional(s, args); err != nil {
		return nil, err
	}
	if reader, err = s.openReader(); err != nil {
		return nil, err
	}
	if l.filter.Fields = l.named; l.named == nil && l.filters() {
		l.filter.Fields, err = stored(s, reader)
	}
	if l.named == nil && l.Degree == 0 && !l.Imaginary { // a family alone has the fields Q(ζ_N)⁺
		l.filter.Fields = slices.DeleteFunc(l.filter.Fields, func(f compute.Field) bool { return !render.IsFull(f) })
	}
	return reader, err
}

// showResults prints the stored results, and names the fields whose absence does not mean "trivial".
func (l *lookup) showResults(s *session, reader catalog.Reader, detailed bool) error {
	rows := resultRows{detailed: detailed}
	var known coverage
	err := eachResult(s, reader, l.filter, func(result compute.Result) error {
		known.fields = append(known.fields, result.Field)
		return rows.add(s, result)
	})
	if err != nil {
		return err
	}
	rows.table.Finish(s.text)
	shown := len(known.fields)
	if filtered := l.filter.NonTrivial || l.filter.Status != "" || l.filter.M != 0; filtered && (l.named != nil || !l.filter.Primes.Empty()) {
		if known, err = l.coverage(s, reader, known.fields); err != nil {
			return err
		}
	}
	missing := slices.DeleteFunc(slices.Clone(l.named), func(f compute.Field) bool { return contains(known.fields, f) })
	forPrimes := ""
	if !l.filter.Primes.Empty() {
		forPrimes = " for l in " + l.filter.Primes.String()
	}
	s.sayMissing("Not computed"+forPrimes, missing)
	s.sayMissing("Only partly computed"+forPrimes, known.partial)
	if shown+len(missing) == 0 {
		s.notef("No stored results match.")
	}
	return nil
}

// coverage is which fields have results, whatever these are.
type coverage struct {
	fields  []compute.Field // ascending
	partial []compute.Field // those that were not shown, and lack some of the primes
}

func (l *lookup) coverage(s *session, reader catalog.Reader, shown []compute.Field) (coverage, error) {
	var known coverage
	all := compute.Query{Fields: l.filter.Fields, Primes: l.filter.Primes}
	err := eachResult(s, reader, all, func(result compute.Result) error {
		known.fields = append(known.fields, result.Field)
		if len(result.NotComputed) > 0 && !contains(shown, result.Field) {
			known.partial = append(known.partial, result.Field)
		}
		return nil
	})
	return known, err
}

// eachResult passes over a field of which nothing is known: its empty product would read as trivial.
func eachResult(s *session, reader catalog.Reader, filter compute.Query, use func(compute.Result) error) error {
	for result, err := range compute.Results(reader, filter) {
		if err == nil {
			err = s.ctx.Err()
		}
		if err == nil && (result.Status != compute.NotComputed || result.Minus != nil) {
			err = use(result)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func contains(ascending []compute.Field, f compute.Field) bool {
	_, found := slices.BinarySearchFunc(ascending, f, conductors.Compare)
	return found
}

// sayMissing is part of the answer, and so is not silenced. It stays out of JSON, where a line is a result.
func (s *session) sayMissing(label string, list []compute.Field) {
	if len(list) == 0 {
		return
	}
	message := fmt.Sprintf("%s: %s (%s).", label, render.Some(conductors.Describe(list)), render.Count(len(list), "field"))
	if s.json {
		fmt.Fprintln(s.notes, message)
	} else {
		fmt.Fprintln(s.text, message)
	}
}

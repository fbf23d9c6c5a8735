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
	named  []uint64 // the conductors that the user asked about, or nil
}

func declareLookup(flags *pflag.FlagSet) *lookup {
	l := &lookup{selection: declareSelection(flags)}
	declareFixedBy(flags, &l.fixedBy)
	flags.VarP(primesValue(&l.filter.Primes), "primes", "l", "only these primes l: 3, 3,5,7 or 3..10000")
	flags.Var(statusValue(&l.filter.Status), "status", "only what is proven, or only an upper-bound")
	flags.BoolVar(&l.filter.NonTrivial, "nontrivial", false, "only what is not trivial")
	return l
}

// open completes the filter from the arguments, and opens the catalogue for reading.
func (l *lookup) open(s *session, args []string) (reader catalog.Reader, err error) {
	if l.named, err = l.conductors(s, args); err != nil {
		return nil, err
	}
	if l.named == nil && l.fixedBy != nil {
		return nil, usagef("--fixed-by needs the conductor that its residues belong to: name it")
	}
	if reader, err = s.openReader(); err != nil {
		return nil, err
	}
	l.filter.FixedBy = l.fixedBy
	l.filter.Conductors, err = l.orStored(l.named, reader)
	return reader, err
}

// showResults prints the stored results, and names the fields whose absence does not mean "trivial".
func (l *lookup) showResults(s *session, reader catalog.Reader, detailed bool) error {
	rows := resultRows{detailed: detailed}
	var known coverage
	err := eachResult(s, reader, l.filter, func(result compute.Result) error {
		known.fields = append(known.fields, result.Conductor)
		return rows.add(s, result)
	})
	if err != nil {
		return err
	}
	rows.table.Finish(s.out)
	shown := len(known.fields)
	if filtered := l.filter.NonTrivial || l.filter.Status != "" || l.filter.M != 0; filtered && (l.named != nil || !l.filter.Primes.Empty()) {
		if known, err = l.coverage(s, reader, known.fields); err != nil {
			return err
		}
	}
	missing := slices.DeleteFunc(slices.Clone(l.named), func(n uint64) bool { return contains(known.fields, n) })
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
	fields  []uint64 // ascending
	partial []uint64 // those that were not shown, and lack some of the primes
}

func (l *lookup) coverage(s *session, reader catalog.Reader, shown []uint64) (coverage, error) {
	var known coverage
	all := compute.Query{Conductors: l.filter.Conductors, FixedBy: l.filter.FixedBy, Primes: l.filter.Primes}
	err := eachResult(s, reader, all, func(result compute.Result) error {
		known.fields = append(known.fields, result.Conductor)
		if len(result.NotComputed) > 0 && !contains(shown, result.Conductor) {
			known.partial = append(known.partial, result.Conductor)
		}
		return nil
	})
	return known, err
}

// eachResult passes over a field of which no prime is known: its empty product would read as trivial.
func eachResult(s *session, reader catalog.Reader, filter compute.Query, use func(compute.Result) error) error {
	for result, err := range compute.Results(reader, filter) {
		if err == nil {
			err = s.ctx.Err()
		}
		if err == nil && !result.Primes.Empty() {
			err = use(result)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func contains(ascending []uint64, n uint64) bool {
	_, found := slices.BinarySearch(ascending, n)
	return found
}

// sayMissing is part of the answer, and so is not silenced. It stays out of JSON, where a line is a result.
func (s *session) sayMissing(label string, list []uint64) {
	if len(list) == 0 {
		return
	}
	message := fmt.Sprintf("%s: %s (%s).", label, render.Some(conductors.Describe(list)), render.Count(len(list), "field"))
	if s.json {
		fmt.Fprintln(s.screen, message)
	} else {
		fmt.Fprintln(s.out, message)
	}
}

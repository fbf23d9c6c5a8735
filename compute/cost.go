package compute

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"hplus/compute/internal/word"
	"hplus/index"
)

// tally counts sets of primes. Most fields of a sweep lack the same set, and a wide one takes a sieve.
type tally map[string]int

func (t tally) count(primes index.Primes) int {
	name := primes.String()
	if _, known := t[name]; !known {
		t[name] = primes.Count()
	}
	return t[name]
}

// cost estimates the microseconds that some primes of a field take. Only its ratios are used. The constants are
// fitted to the mean CPU time of `hplus field` on the conductors pq < 4000.
func (t tally) cost(f Field, degree int, primes index.Primes) float64 {
	n, factors := float64(f.Conductor), word.Factor(int(f.Conductor))
	total := float64(t.count(primes)) * (5 + n/100)
	for l := range primes.Intersect(specialPrimes(degree)).All() {
		total += n
		if l == 2 && len(factors) > 1 {
			// The 2-part of G is one matrix. And the further G is from cyclic, the more parts there are to prove.
			_, odd := word.Split(degree, 2)
			exponent := 1
			for _, p := range factors {
				exponent = word.LCM(exponent, word.Totient(p.Value))
			}
			sylow, excess := float64(degree/odd), float64(min(max(degree/exponent-1, 0), 16))
			total += sylow*sylow*(1+sylow/4000) + 6*n*excess
		}
	}
	return total
}

// Shard returns the i-th of n parts of a sweep, counted from 1, in ascending order. The parts have nearly
// equal estimated cost, and depend only on the set of fields and the primes.
func Shard(fields []Field, o Options, i, n int) ([]Field, error) {
	if i < 1 || i > n {
		return nil, invalid("there is no shard %d/%d: give I/N with 1 ≤ I ≤ N", i, n)
	}
	fields, err := canonical(fields, o)
	if err != nil {
		return nil, err
	}
	type weighed struct {
		Field
		cost float64
	}
	queue, counts := make([]weighed, len(fields)), tally{}
	for k, f := range fields {
		queue[k] = weighed{Field: f, cost: counts.cost(f, f.degree(), o.primes())}
	}
	// The dearest field left goes to the lightest shard, which is within 4/3 of the best split (Graham).
	slices.SortStableFunc(queue, func(a, b weighed) int { return cmp.Compare(b.cost, a.cost) })
	loads := make([]float64, min(n, len(queue)))
	var mine []Field
	for _, next := range queue {
		lightest := slices.Index(loads, slices.Min(loads))
		if loads[lightest] += next.cost; lightest == i-1 {
			mine = append(mine, next.Field)
		}
	}
	slices.SortFunc(mine, compareFields)
	return mine, nil
}

// SpaceNeeded estimates the bytes that a sweep would add to the catalogue.
func (e *Engine) SpaceNeeded(ctx context.Context, fields []Field, o Options) (uint64, error) {
	fields, err := canonical(fields, o)
	if err != nil {
		return 0, err
	}
	total, counts := 0.0, tally{}
	for book, err := range ledgers(e.store, fields, o) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return 0, err
		}
		missing := book.missing(o)
		if missing.Empty() {
			continue
		}
		symbols := float64(min(book.degree<<len(word.Factor(int(book.Conductor))), int(book.Conductor)/2))
		total += 4096 + 40*symbols // results, and on average the Step 2 of a field
		for size := 1; size <= bits.Len(MaxPrime) && o.Keep != KeepResults; size++ {
			count := counts.count(missing.Intersect(index.Range(1<<(size-1), 1<<size-1)))
			total += 1.1 * float64(count) * (40 + symbols*float64(size)/8)
		}
	}
	return uint64(min(total, word.Limit)), nil
}

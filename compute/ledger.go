package compute

import (
	"fmt"
	"iter"
	"maps"
	"math/big"
	"slices"

	"hplus/index"
)

// ledger gathers the result records of one field.
type ledger struct {
	Field
	degree  int
	cleared index.Primes
	parts   map[uint64]Part // of the primes that reached Step 2
	gaps    []Gap
}

func newLedger(f Field) *ledger {
	return &ledger{Field: f, degree: f.degree(), parts: map[uint64]Part{}}
}

// ledgers yields, for each of the sorted fields, the stored results that answer the options' question.
// It asks for many fields at once, since the catalogue may be in another process.
func ledgers(from finder, fields []Field, o Options) iter.Seq2[*ledger, error] {
	return func(yield func(*ledger, error) bool) {
		for batch := range slices.Chunk(fields, 64) {
			books, err := readLedgers(from, batch, o)
			if err != nil {
				yield(nil, err)
				return
			}
			for _, book := range books {
				if !yield(book, nil) {
					return
				}
			}
		}
	}
}

func readLedgers(from finder, fields []Field, o Options) ([]*ledger, error) {
	books, q := make([]*ledger, len(fields)), index.Query{Kind: string(KindResult), Primes: o.primes()}
	for i, f := range fields {
		books[i], q.Conductors = newLedger(f), append(q.Conductors, f.Conductor)
	}
	for result, err := range pieces(from, q) {
		if i, found := slices.BinarySearchFunc(fields, result.inputs.Field, compareFields); found && err == nil && o.accepts(result) {
			err = books[i].enter(result)
		}
		if err != nil {
			return nil, err
		}
	}
	return books, nil
}

// accepts reports whether a result answers the question. Any unit system does, unless one was named.
func (o Options) accepts(result piece) bool {
	in := result.inputs
	switch {
	case result.body.Part == nil:
		return true
	case o.Units != "" && o.Units != in.Units:
		return false
	case o.Roots != nil && in.L != 2 && !slices.Equal(o.roots(in.Field), in.Roots):
		return false
	default:
		return o.NoProve || in.Prove || result.body.Part.Status == Proven
	}
}

// enter adds a result. Of two for one prime it keeps the stronger, and two that contradict are an error.
func (b *ledger) enter(result piece) error {
	if result.body.Part == nil {
		b.cleared = b.cleared.Union(result.inputs.Primes)
	} else {
		part := result.body.part()
		old, seen := b.parts[part.L]
		if seen && (old.excludes(part) || part.excludes(old)) {
			return b.contradiction(part.L)
		}
		if !seen || part.improves(old) {
			b.parts[part.L] = part
		}
	}
	for l, part := range b.parts {
		if b.cleared.Contains(l) && (Part{}).excludes(part) {
			return b.contradiction(l)
		}
	}
	return nil
}

// excludes reports whether the other part is proven to be larger than this one allows.
func (p Part) excludes(other Part) bool { return other.Status == Proven && other.Exponent > p.Exponent }

func (p Part) improves(old Part) bool {
	if p.Status != old.Status {
		return p.Status == Proven
	}
	return p.Exponent < old.Exponent || (p.Exponent == old.Exponent && p.Reason != "" && old.Reason == "")
}

func (b *ledger) contradiction(l uint64) error {
	return fmt.Errorf("the catalogue holds results that contradict each other for %s and l = %d: %s", b.Field, l, auditAdvice)
}

// known returns the primes that have an answer.
func (b *ledger) known() index.Primes {
	return b.cleared.Union(index.List(slices.Collect(maps.Keys(b.parts))...))
}

// missing returns the primes that the options ask for, support, and have no answer for.
func (b *ledger) missing(o Options) index.Primes {
	return o.primes().Minus(o.unsupported(b.Field, b.degree).Primes).Minus(b.known())
}

// result assembles the parts for the given primes. Those without an answer become gaps.
func (b *ledger) result(primes index.Primes) Result {
	r := Result{Field: b.Field, Degree: b.degree, Primes: primes, Status: Proven, Parts: []Part{}}
	unknown := primes.Minus(b.known()).Compact()
	if !unknown.Empty() {
		r.Primes = primes.Minus(unknown).Compact()
	}
	for _, gap := range append(b.gaps, Gap{Primes: unknown, Reason: "not in the catalogue"}) {
		if gap.Primes = gap.Primes.Intersect(unknown).Compact(); !gap.Primes.Empty() {
			r.NotComputed, unknown = append(r.NotComputed, gap), unknown.Minus(gap.Primes)
		}
	}
	order := big.NewInt(1)
	for _, l := range slices.Sorted(maps.Keys(b.parts)) {
		if part := b.parts[l]; part.Exponent > 0 && primes.Contains(l) && !b.cleared.Contains(l) {
			r.Parts = append(r.Parts, part)
			order.Mul(order, power(l, part.Exponent))
			if part.Status != Proven {
				r.Status = UpperBound
			}
		}
	}
	r.Order = order.String()
	return r
}

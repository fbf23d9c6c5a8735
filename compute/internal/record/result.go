package record

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strings"

	"hplus/index"
)

const notStored = "not in the catalogue"

// Result assembles the parts for the given primes, and what is known beyond them. Primes without an answer become gaps.
func (k *Known) Result(primes index.Primes) Result {
	r := Result{Field: k.Field, Degree: k.Degree, Primes: primes, Status: Proven, Parts: []Part{}}
	unknown := primes.Minus(k.Primes()).Compact()
	if !unknown.Empty() {
		r.Primes = primes.Minus(unknown).Compact()
	}
	if r.Primes.Empty() {
		r.Status = NotComputed
	}
	slices.SortStableFunc(k.Gaps, func(a, b Gap) int {
		return cmp.Or(strings.Compare(a.Reason, b.Reason), cmp.Compare(least(a.Primes), least(b.Primes)))
	})
	for _, gap := range append(k.Gaps, Gap{Primes: unknown, Reason: notStored}) {
		if gap.Primes = gap.Primes.Intersect(unknown).Compact(); !gap.Primes.Empty() {
			r.NotComputed, unknown = append(r.NotComputed, gap), unknown.Minus(gap.Primes)
		}
	}
	for _, l := range slices.Sorted(maps.Keys(k.parts)) {
		if part := k.parts[l]; part.Exponent > 0 && primes.Contains(l) && !k.cleared.Contains(l) {
			r.Parts = append(r.Parts, k.withGroup(part))
			if part.Status != Proven {
				r.Status = UpperBound
			}
		}
	}
	r.Order = orderOf(r.Parts).String()
	k.addMinus(&r)
	k.addWhole(&r)
	return r
}

// least returns the least of some primes, or 0 if there are none.
func least(primes index.Primes) uint64 {
	for l := range primes.All() {
		return l
	}
	return 0
}

func (k *Known) addMinus(r *Result) {
	if k.Imaginary {
		r.Degree, r.RealSubfield, r.Minus, r.NoMinus = 2*k.Degree, &k.Real, k.minus, notStored
	}
	if k.minus != nil {
		r.HMinus, r.NoMinus = k.minus.Value, ""
	} else if k.NoMinus != nil {
		r.NoMinus = k.NoMinus.Error()
	}
}

func (k *Known) addWhole(r *Result) {
	if k.NoWhole != nil {
		r.NoClassNumber, r.OpenCharacters, r.ChanceOfMore = k.NoWhole.Reason, k.NoWhole.Open, k.NoWhole.Chance
	}
	if k.whole == nil {
		return
	}
	if k.whole.AssumesGRH() {
		r.Assumes = GRH
	}
	r.AllParts = []Part{}
	for _, part := range k.whole.Parts {
		if part.Exponent > 0 {
			r.AllParts = append(r.AllParts, k.withGroup(part))
		}
	}
	h := orderOf(r.AllParts)
	if k.Imaginary {
		if r.HPlus = h.String(); k.minus == nil {
			r.NoClassNumber = "h⁻ is not known"
			return
		}
		minus, _ := new(big.Int).SetString(k.minus.Value, 10)
		h.Mul(h, minus)
	}
	r.ClassNumber, r.ClassGroup = h.String(), k.classGroup(r.AllParts)
}

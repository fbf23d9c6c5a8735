package report

import (
	"context"
	"runtime"
	"slices"
	"strconv"

	"golang.org/x/sync/errgroup"

	"hplus/catalog"
	"hplus/compute"
)

// gcdBound is where the paper's GCD column stops.
const gcdBound = 10_000

// entry is a field with all that a report says of it.
type entry struct {
	compute.Result
	// GCD is the paper's column: GCD(P) without 2 and the primes from gcdBound on. It is nil where
	// it was not worked out, and empty where it is 1.
	GCD    product
	Ideals []compute.Ideal
	// Identity is zero in a report on fields Q(ζ_f)⁺ alone, which f identifies, unless it is the page.
	Identity compute.Description
}

// realField is the field to which the parts belong.
func (e entry) realField() compute.Field {
	if e.RealSubfield != nil {
		return *e.RealSubfield
	}
	return e.Field
}

func isBounded(e entry) bool     { return e.Status == compute.UpperBound }
func hasParts(e entry) bool      { return len(e.Parts) > 0 }
func isWhole(e entry) bool       { return e.ClassNumber != "" }
func assumesGRH(e entry) bool    { return isWhole(e) && e.Assumes != "" }
func hasGCD(e entry) bool        { return e.GCD != nil }
func hasPolynomial(e entry) bool { return e.Identity.Polynomial != "" }
func lacksMinus(e entry) bool    { return e.Imaginary && e.Minus == nil }

func hasUnfactoredMinus(e entry) bool {
	return e.Minus != nil && slices.ContainsFunc(e.Minus.Factors, func(f compute.Factor) bool { return f.Composite || f.Untested })
}

// hasTellingGroup reports whether the group of some part is known, and is not plain from its order or the class group.
func hasTellingGroup(e entry) bool {
	return e.ClassGroup == nil && slices.ContainsFunc(e.Parts, func(part compute.Part) bool { return part.Exponent > 1 && part.Group != nil })
}

func hasSmallerConductor(e entry) bool {
	return e.Identity.Conductor != 0 && e.Identity.Conductor < e.Conductor
}

// product is a number in factored form.
type product []power

type power struct {
	Base     uint64 `json:"base"`
	Exponent int    `json:"exponent"`
}

func factor(n uint64) product {
	var factors product
	for p := uint64(2); p*p <= n; p++ {
		exponent := 0
		for ; n%p == 0; n /= p {
			exponent++
		}
		if exponent > 0 {
			factors = append(factors, power{p, exponent})
		}
	}
	if n > 1 {
		factors = append(factors, power{n, 1})
	}
	return factors
}

// order is the product of the parts.
func (e entry) order() product {
	factors := make(product, len(e.Parts))
	for i, part := range e.Parts {
		factors[i] = power{part.L, part.Exponent}
	}
	return factors
}

// bounded lists the parts that are not proven.
func (e entry) bounded() []compute.Part {
	var parts []compute.Part
	for _, part := range e.Parts {
		if part.Status != compute.Proven {
			parts = append(parts, part)
		}
	}
	return parts
}

func readEntries(ctx context.Context, r catalog.Reader, q compute.Query) ([]entry, error) {
	var entries []entry
	for result, err := range compute.Results(r, q) {
		if err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		entries = append(entries, entry{Result: result})
	}
	if len(entries) == 0 {
		return nil, ErrNothingStored
	}
	return entries, nil
}

// annotate works out the GCD column for the non-trivial fields Q(ζ_pq)⁺, and the identities where they are needed.
func annotate(ctx context.Context, entries []entry, forPage bool, jobs int) error {
	if jobs < 1 {
		jobs = runtime.GOMAXPROCS(0)
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	identify := forPage || widestKind(entries) != realCyclotomic
	for i := range entries {
		e := &entries[i]
		if identify {
			group.Go(func() (err error) {
				if err = ctx.Err(); err == nil {
					e.Identity, err = compute.Describe(ctx, e.Field)
				}
				return err
			})
		}
		if hasParts(*e) && e.kind() == realCyclotomic && compute.FamilyPQ.Contains(e.Conductor) && (!forPage || e.Conductor <= pageGCDConductor) {
			group.Go(func() error {
				gcd, err := compute.IndexGCD(ctx, e.Conductor)
				e.GCD = smallOddPart(gcd)
				return err
			})
		}
	}
	return group.Wait()
}

func smallOddPart(n compute.Factored) product {
	part := product{}
	for _, f := range n.Factors {
		if p, err := strconv.ParseUint(f.Base, 10, 64); err == nil && p > 2 && p < gcdBound {
			part = append(part, power{p, f.Exponent})
		}
	}
	return part
}

// addIdeals gives each entry the stored ideals of its real field, for the primes that it covers.
func addIdeals(ctx context.Context, entries []entry, r catalog.Reader, q compute.Query) error {
	byField := make(map[string][]*entry, len(entries))
	for i := range entries {
		name := entries[i].realField().String()
		byField[name] = append(byField[name], &entries[i])
	}
	for ideal, err := range compute.Ideals(r, compute.Query{Conductors: q.Conductors, FixedBy: q.FixedBy, Fields: q.Fields, Primes: q.Primes}) {
		if err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, e := range byField[ideal.Value.String()] {
			if e.Primes.Contains(ideal.Value.L) {
				e.Ideals = append(e.Ideals, ideal.Value)
			}
		}
	}
	return nil
}

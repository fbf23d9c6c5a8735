package compute

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"hplus/catalog"
	"hplus/compute/internal/record"
	"hplus/compute/internal/stage"
)

// Audit checks what a record claims, with no catalogue and on no trust. It computes the record again from its
// recipe and compares. It verifies a certificate, and makes and verifies some for a result with exponent 0.
func Audit(ctx context.Context, r catalog.Record) error {
	claim, current, err := record.Decode(r)
	switch {
	case err != nil:
		return err
	case !current:
		return fmt.Errorf("version %d of the kind %q is not one that this release computes", r.Recipe.Version, r.Recipe.Kind)
	case claim.Kind == KindSweep:
		return nil // it claims nothing
	}
	o := Options{Units: claim.Units, Roots: claim.Roots, Degrees: claim.Orders}
	f, err := canonicalField(claim.Field, o)
	if err == nil && claim.L != 0 {
		_, err = checkModulus(f, max(claim.M, claim.L), 0, o)
		err = errors.Join(err, checkPrime(claim.L))
	}
	if err != nil || !record.Same(f, claim.Field) {
		return fmt.Errorf("the %s record of %s answers no valid question", claim.Kind, claim.Field)
	}
	return errors.Join(stage.Audit(ctx, claim, r), ctx.Err())
}

// Support checks a result, certificate, class number or group against those of its conductor, among which it may
// be. It computes and verifies nothing. The error matches ErrNoCertificate if only that is wrong.
func Support(r catalog.Record, related []catalog.Record) error {
	if !slices.Contains([]catalog.Kind{KindResult, KindCertificate, KindWhole, KindGroup}, r.Recipe.Kind) {
		return nil
	}
	claim, current, err := record.Decode(r)
	if err == nil && current && claim.Kind == KindCertificate {
		_, err = claim.ReadCertificate()
	} else if err == nil && current && claim.Kind == KindGroup {
		_, err = claim.ReadStructure()
	}
	if err != nil || !current {
		return err
	}
	certified := claim.Kind != KindResult || claim.Part == nil || claim.Part.Exponent == 0 || claim.Part.Status != Proven
	for _, stored := range related {
		isApart := claim.Kind != KindWhole && stored.Recipe.Kind != KindWhole && stored.Labels.Primes.Intersect(r.Labels.Primes).Empty()
		if isApart || !record.Same(claim.Field, Field{Conductor: stored.Labels.Conductor, FixedBy: stored.Labels.FixedBy}) {
			continue
		}
		other, current, err := record.Decode(stored)
		if err != nil || !current || !record.Same(claim.Field, other.Field) {
			continue // that is its own fault
		}
		if l, found := record.Contradicts(claim, other); found {
			return fmt.Errorf("the %s of %s for l = %d contradicts a %s", noun(claim.Kind), claim.Field, l, noun(other.Kind))
		}
		certified = certified || other.Kind == KindCertificate
	}
	if !certified {
		return fmt.Errorf("the %d-part of %s is proven, but %w", claim.L, claim.Field, ErrNoCertificate)
	}
	return nil
}

func noun(kind catalog.Kind) string {
	if kind == KindWhole {
		return "class number"
	}
	return string(kind)
}

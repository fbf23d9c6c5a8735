package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"hplus/compute/internal/word"
)

// ErrNoBound matches the errors of Verify which say that the claim is not even an upper bound by the primes r.
var ErrNoBound = errors.New("the claim is no upper bound")

type boundError struct{ error }

func (boundError) Is(target error) bool { return target == ErrNoBound }

// verifier is a valid certificate with the Galois group G = G_l × Δ of its field.
type verifier struct {
	*Certificate
	*budget
	k       int               // M = l^k
	factors []word.PrimePower // of the conductor
	field   *orbits           // of H mod the conductor
	sylow   subgroup          // G_l
	delta   subgroup          // Δ
}

// Verify returns nil only if the certificate proves its claim. Otherwise the error gives the reason, or is
// that of ctx. Nothing in the certificate is taken on trust, and the work and memory are limited.
func (c *Certificate) Verify(ctx context.Context) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case abort:
			err = cause.error
		default:
			panic(cause)
		}
	}()
	if err := ctx.Err(); err != nil {
		return err
	}
	v, err := newVerifier(ctx, c)
	if err != nil {
		return err
	}
	characters := v.characters()
	generators := v.generators()
	open, err := v.upperBound(characters, generators)
	if err != nil || c.Exponent == 0 {
		return err
	}
	return v.lowerBound(open, generators)
}

func newVerifier(ctx context.Context, c *Certificate) (*verifier, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	n := int(c.Conductor)
	v := &verifier{Certificate: c, budget: &budget{ctx: ctx}, factors: word.Factor(n)}
	v.k, _ = word.Split(c.M, c.L)
	v.field = newOrbits(n, c.FixedBy, v.budget)
	degree := len(v.field.cosets)
	_, rest := word.Split(degree, int(c.L))
	switch subfield := 2*degree < word.Totient(n); {
	case degree > maxDegree:
		return nil, fmt.Errorf("the field has degree %d, and the limit is %d", degree, maxDegree)
	case subfield && c.Units == eta:
		return nil, errors.New("the unit eta needs the whole real cyclotomic field, not a subfield")
	case subfield && (c.L == 2 || rest != degree):
		return nil, fmt.Errorf("for a subfield l must be odd and prime to the degree %d, which %d is not", degree, c.L)
	}
	v.sylow, v.delta = v.field.subgroup(degree/rest, v.budget), v.field.subgroup(rest, v.budget)
	return v, nil
}

// characters returns the rational characters of Δ that have units: if G_l = 1, the trivial one has
// only those of Q.
func (v *verifier) characters() []character {
	characters := v.delta.characters()
	if len(v.sylow.elements) == 1 {
		characters = characters[1:]
	}
	var steps float64
	for _, chi := range characters {
		steps += float64(3*wordSteps*len(v.field.cosets) + chi.order*word.Totient(chi.order))
	}
	v.expect("the characters", steps)
	return characters
}

// upperBound proves that the index of the cyclotomic units holds l at most Exponent + v_l(P) times.
// It returns the components that make up this bound.
func (v *verifier) upperBound(characters []character, generators []*unit) ([]component, error) {
	var open []component
	total := 0
	for _, chi := range characters {
		c := component{chi: chi, factor: v.commonFactor(chi, generators)}
		if len(c.factor) == 1 {
			continue
		}
		maps, rank := v.maps(c, generators, v.M), v.rank(c)
		exponent := rank*v.k - maps.length
		if found := maps.rank(); found != rank {
			return nil, boundError{fmt.Errorf("the primes r give no upper bound: for %v their maps mod M = %d have rank %d, not %d",
				c, v.M, found, rank)}
		}
		if exponent > 0 {
			open, total = append(open, c), total+exponent
		}
	}
	switch bound := total - v.excess(); {
	case bound < v.Exponent:
		return nil, fmt.Errorf("the claim is false: the primes r show that the exponent is at most %d, not %d", bound, v.Exponent)
	case bound > v.Exponent:
		return nil, boundError{fmt.Errorf("the primes r only show that the exponent is at most %d, not that it is %d", bound, v.Exponent)}
	}
	return open, nil
}

// lowerBound proves that the upper bound is exact: the maps have full rank mod l once the roots of the
// radicals join the generators, so they are all the maps there are.
func (v *verifier) lowerBound(open []component, generators []*unit) error {
	units := slices.Clone(generators)
	for i, radical := range v.Radicals {
		w, err := v.root(radical, generators)
		if err != nil {
			return fmt.Errorf("radical %d: %w", i+1, err)
		}
		units = append(units, w)
	}
	for _, c := range open {
		if found, rank := v.maps(c, units, v.L).length, v.rank(c); found != rank {
			return fmt.Errorf("the radicals do not account for the whole claim: for %v they bring the rank mod l to %d, not %d",
				c, found, rank)
		}
	}
	return nil
}

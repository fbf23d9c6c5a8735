package compute

import (
	"context"

	"hplus/compute/internal/frobenius"
	"hplus/compute/internal/groupring"
	"hplus/compute/internal/units"
)

// Frobenius returns the Frobenius polynomials mod m at the prime r ≡ 1 mod 2nm, or at the least such prime if
// r is 0 (the paper's Section 4.1). They sum over the whole group, not over half of it.
func (e *Engine) Frobenius(ctx context.Context, f Field, m, r uint64, o Options) (Frobenius, error) {
	p, _, err := e.openPair(ctx, f, m, r, o)
	if err != nil {
		return Frobenius{}, err
	}
	if r == 0 {
		r, _ = leastPrime(p.Field, m)
	}
	logs, err := p.source(m)(r)
	if err != nil {
		return Frobenius{}, err
	}
	return p.reader(o.Degrees).read(p.system, logs), p.flush()
}

// polynomialReader reads polynomials of fixed degrees out of a field's Frobenius maps.
type polynomialReader struct {
	*subject
	degrees  []int
	quotient *groupring.Quotient
}

func (s *subject) reader(degrees []int) polynomialReader {
	if degrees == nil {
		degrees = groupring.Orders(s.group)
	}
	return polynomialReader{subject: s, degrees: degrees, quotient: groupring.NewQuotient(s.group, degrees)}
}

func (r polynomialReader) read(system units.System, m frobenius.Map) Frobenius {
	result := Frobenius{Ring: r.describeRing(system, m.L, m.M, r.degrees), R: m.R, Polynomial: "0"}
	for _, u := range system.Generators {
		text := r.quotient.Frobenius(u.Level, system.Frobenius(u, m.Logs, m.M), m.M, system.Pair != nil).String()
		if level := uint64(r.group.Levels[u.Level].M); level == r.Conductor {
			result.Polynomial = text
		} else {
			result.Lower = append(result.Lower, LevelPolynomial{Level: level, Polynomial: text})
		}
	}
	return result
}

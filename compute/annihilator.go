package compute

import (
	"context"
	"slices"

	"hplus/compute/internal/groupring"
	"hplus/compute/internal/linear"
)

// Annihilator returns the ideal quotient (J^M : I) and the generators of Ann(J^M), for M = m.
func (e *Engine) Annihilator(ctx context.Context, f Field, m uint64, o Options) (Annihilator, error) {
	made, err := e.level(ctx, f, m, o, (*pair).annihilator)
	if err != nil {
		return Annihilator{}, err
	}
	return *made.body.Annihilator, nil
}

func (p *pair) annihilator(ctx context.Context, r linear.Ring, degrees []int) (piece, error) {
	return p.viewed(ctx, KindAnnihilator, r, degrees, func(v view, made *piece) error {
		generators, err := v.exponents()
		if err != nil {
			return err
		}
		ideal, err := p.ideal(ctx, r, degrees)
		made.from = append(made.from, ideal.id())
		made.body.Annihilator = &Annihilator{
			Ring:          p.describeRing(p.system, p.l, r.M, v.degrees),
			IdealQuotient: v.basis(v.quotientGenerators(), false),
			Generators:    generators,
			Order:         power(p.l, v.length).String(),
		}
		return err
	})
}

// quotientGenerators returns elements that generate Q. For η these are x − 1 and y − 1.
func (v view) quotientGenerators() []linear.Vector {
	generators := v.generators()
	if v.System.Pair == nil {
		return generators
	}
	return []linear.Vector{v.module.Difference(0, 1, generators[0]), v.module.Difference(1, 1, generators[0])}
}

// exponents returns the generators of Ann(J) as polynomials.
func (v view) exponents() ([][]LevelPolynomial, error) {
	f, generators := v.System.Field, [][]LevelPolynomial{}
	quotient := groupring.NewQuotient(f, v.degrees)
	for _, c := range v.Components {
		for _, invariant := range c.Generators(v.ring) {
			var generator []LevelPolynomial
			for i, exponents := range c.Exponents(invariant.Unit) {
				for j := range exponents {
					exponents[j] %= v.ring.M
				}
				exponents = v.ring.Scale(exponents, v.ring.Power(max(0, v.ring.K-invariant.Exponent)))
				if !slices.ContainsFunc(exponents, func(e uint64) bool { return e != 0 }) {
					continue
				}
				level := v.System.Generators[i].Level
				h, fits := quotient.Exponent(level, exponents, v.System.Pair != nil)
				if !fits {
					return nil, invalid("the degrees %v do not carry the annihilator: give multiples of %v", v.degrees, v.leastDegrees())
				}
				generator = append(generator, LevelPolynomial{Level: uint64(f.Levels[level].M), Polynomial: h.String()})
			}
			generators = append(generators, generator)
		}
	}
	return generators, nil
}

package certificate

import (
	"math/big"
	"math/bits"
	"slices"

	"hplus/compute/internal/ball"
	"hplus/compute/internal/word"
)

// unit is a unit, or a p-unit, up to a root of unity. It is known by the logarithms of its conjugates σu,
// one for each coset of its orbits.
type unit struct {
	*orbits
	logs  [][]uint64  // for each prime r, log(σu) mod M
	sizes []ball.Ball // log₂ σ(u·ū); only where there are radicals to check
}

// generators returns the units whose conjugates generate the cyclotomic units of the certificate.
func (v *verifier) generators() []*unit {
	levels := []int{1}
	for _, p := range v.factors {
		for _, m := range levels {
			levels = append(levels, m*p.Value)
		}
	}
	var xi []*unit
	for _, m := range levels[1:] {
		xi = append(xi, &unit{orbits: v.orbitsOf(m, nil)})
	}
	v.takeLogs(xi)
	if len(v.Radicals) > 0 {
		for _, u := range xi {
			v.takeSizes(u)
		}
	}
	if v.Units == sinnott {
		return xi
	}
	p, q := uint64(v.factors[0].Prime), uint64(v.factors[1].Prime)
	return []*unit{v.product(xi, nil, []Factor{
		{Level: p * q, Conjugate: p + q, Exponent: 2},
		{Level: p, Conjugate: v.Roots[0], Exponent: 1}, {Level: p, Conjugate: 1, Exponent: -1},
		{Level: q, Conjugate: v.Roots[1], Exponent: 1}, {Level: q, Conjugate: 1, Exponent: -1},
	})}
}

// orbitsOf returns the orbits mod m of the group that H and the further units generate.
func (v *verifier) orbitsOf(m int, further []uint64) *orbits {
	if m == v.field.modulus && len(further) == 0 {
		return v.field
	}
	return newOrbits(m, slices.Concat(v.FixedBy, further), v.budget)
}

// takeLogs fills in the logs of each ξ_m. A conjugate of ξ_m is the product of 1 − ζ_m^a over the
// a < m/2 in one coset.
func (v *verifier) takeLogs(xi []*unit) {
	var terms, count int
	for _, u := range xi {
		terms, count = terms+u.modulus/2, count+len(u.cosets)
	}
	babies := babySteps(v.L, count*v.k)
	logSteps := wordSteps * (128 + v.k*(bits.Len64(v.M)+4*int(v.L/babies)))
	primes := float64(len(v.Primes))
	v.expect("the logarithms", primes*float64(2*wordSteps*terms+logSteps*count+4*wordSteps*int(babies)))
	v.keep("the logarithms", primes*8*float64(count))
	for _, r := range v.Primes {
		v.spend(4 * wordSteps * int(babies))
		log, zeta := newLogarithm(r, v.L, v.M, babies), rootOfUnity(v.field.modulus, r)
		for _, u := range xi {
			v.spend(wordSteps * u.modulus)
			values := slices.Repeat([]uint64{1}, len(u.cosets))
			root, power := word.Pow(zeta, uint64(v.field.modulus/u.modulus), r), uint64(1)
			for _, coset := range u.labels[:u.modulus/2+1] {
				if int(coset) < len(values) {
					values[coset] = word.Mul(values[coset], word.Sub(1, power, r), r)
				}
				power = word.Mul(power, root, r)
			}
			for i := range values {
				v.spend(logSteps)
				values[i] = log.of(values[i])
			}
			u.logs = append(u.logs, values)
		}
	}
}

// takeSizes fills in the sizes of ξ_m, from |1 − ζ_m^a|² = 2 − 2cos(2πa/m).
func (v *verifier) takeSizes(u *unit) {
	const prec = 120 // The least value, at a = 1, is above 2^−42, so no ball contains 0.
	v.keep("the sizes of the units", 128*float64(len(u.cosets)))
	u.sizes = slices.Repeat([]ball.Ball{ball.Zero()}, len(u.cosets))
	two := ball.Int(2, prec)
	for a, cosine := range ball.Cosines(u.modulus, prec) {
		v.spend(8 * ballSteps)
		if coset := u.of(a); coset < len(u.sizes) {
			size, _ := two.Sub(cosine).Log2(prec)
			u.sizes[coset] = u.sizes[coset].Add(size)
		}
	}
}

// product multiplies out factors, each of which names one of the generators by its level. The result
// is fixed by H', the group that H and fixedBy generate.
func (v *verifier) product(generators []*unit, fixedBy []uint64, factors []Factor) *unit {
	u := &unit{orbits: v.orbitsOf(v.field.modulus, fixedBy)}
	degree := len(u.cosets)
	v.expect("the units", float64(degree)*float64(len(factors))*float64(2*wordSteps*len(v.Primes)+2*ballSteps))
	v.keep("the units", float64(degree)*float64(8*len(v.Primes)+128))
	for range v.Primes {
		u.logs = append(u.logs, make([]uint64, degree))
	}
	if len(v.Radicals) > 0 {
		u.sizes = slices.Repeat([]ball.Ball{ball.Zero()}, degree)
	}
	for _, generator := range generators {
		own := slices.DeleteFunc(slices.Clone(factors), func(f Factor) bool { return f.Level != uint64(generator.modulus) })
		if len(own) == 0 {
			continue
		}
		lower := u.orbits
		if generator.modulus != u.modulus {
			lower = v.orbitsOf(generator.modulus, fixedBy)
		}
		powers := normPowers{from: generator.orbits, to: lower, at: u.cosets, factors: own, budget: v.budget}
		for i := range u.logs {
			accumulate(powers, u.logs[i], generator.logs[i], 0, wordSteps, func(sum, log uint64, e int64) uint64 {
				return word.Add(sum, word.Mul(log, word.Reduce(e, v.M), v.M), v.M)
			})
		}
		if u.sizes != nil {
			accumulate(powers, u.sizes, generator.sizes, ball.Zero(), ballSteps, func(sum, size ball.Ball, e int64) ball.Ball {
				return sum.Add(size.Times(big.NewInt(e)))
			})
		}
	}
	return u
}

// normPowers is the factors of one level: powers of conjugates of the norm of its generator.
type normPowers struct {
	from, to *orbits // of H and of H', mod the level
	at       []int   // the σ at which the product is wanted
	factors  []Factor
	*budget
}

// accumulate adds to sums the logarithms of the conjugates of p, given those of its generator. They may
// be of any kind for which addTimes returns sum + e·log, in about the given number of steps.
func accumulate[Log any](p normPowers, sums, logs []Log, zero Log, steps int, addTimes func(sum, log Log, e int64) Log) {
	p.spend(2 * steps * len(logs))
	norms := slices.Repeat([]Log{zero}, len(p.to.cosets))
	for i, sigma := range p.from.cosets {
		norms[p.to.of(sigma)] = addTimes(norms[p.to.of(sigma)], logs[i], 1)
	}
	for _, factor := range p.factors {
		p.spend(2 * steps * len(sums))
		conjugate := int(factor.Conjugate % factor.Level)
		for i, sigma := range p.at {
			sums[i] = addTimes(sums[i], norms[p.to.of(sigma*conjugate)], factor.Exponent)
		}
	}
}

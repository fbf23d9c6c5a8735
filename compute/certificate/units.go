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

// one returns the unit 1 of the field that belongs to the orbits.
func (v *verifier) one(o *orbits) *unit {
	u := &unit{orbits: o}
	v.keep("the units", float64(len(o.cosets))*float64(8*len(v.Primes)+128))
	for range v.Primes {
		u.logs = append(u.logs, make([]uint64, len(o.cosets)))
	}
	if len(v.Radicals) > 0 {
		u.sizes = slices.Repeat([]ball.Ball{ball.Zero()}, len(o.cosets))
	}
	return u
}

// norm returns the norm of u to the subfield that belongs to coarser orbits of the same modulus.
func (v *verifier) norm(u *unit, coarser *orbits) *unit {
	norm := v.one(coarser)
	for i, sigma := range u.cosets {
		v.spend(wordSteps*len(u.logs) + ballSteps)
		coset := norm.of(sigma)
		for r, logs := range norm.logs {
			logs[coset] = word.Add(logs[coset], u.logs[r][i], v.M)
		}
		if norm.sizes != nil {
			norm.sizes[coset] = norm.sizes[coset].Add(u.sizes[i])
		}
	}
	return norm
}

// product multiplies out factors, each of which names one of the generators by its level. The result
// is fixed by H', the group that H and fixedBy generate.
func (v *verifier) product(generators []*unit, fixedBy []uint64, factors []Factor) *unit {
	u := v.one(v.orbitsOf(v.field.modulus, fixedBy))
	v.expect("a unit", float64(len(u.cosets))*float64(len(factors))*float64(wordSteps*len(v.Primes)+ballSteps))
	for _, generator := range generators {
		own := slices.DeleteFunc(slices.Clone(factors), func(f Factor) bool { return f.Level != uint64(generator.modulus) })
		switch {
		case len(own) == 0:
		case generator.modulus == u.modulus:
			v.multiply(u, v.norm(generator, u.orbits), own)
		default:
			v.multiply(u, v.norm(generator, v.orbitsOf(generator.modulus, fixedBy)), own)
		}
	}
	return u
}

// multiply multiplies u by σ_Conjugate(base)^Exponent for each factor.
func (v *verifier) multiply(u, base *unit, factors []Factor) {
	var conjugates []int
	var residues []uint64
	var exponents []*big.Int
	for _, factor := range factors {
		conjugates = append(conjugates, int(factor.Conjugate%factor.Level))
		residues = append(residues, word.Reduce(factor.Exponent, v.M))
		exponents = append(exponents, big.NewInt(factor.Exponent))
	}
	cosets := make([]int, len(factors))
	for i, sigma := range u.cosets {
		v.spend(len(factors) * (wordSteps*len(u.logs) + ballSteps))
		for j, conjugate := range conjugates {
			cosets[j] = base.of(sigma * conjugate)
		}
		for r, logs := range u.logs {
			for j, coset := range cosets {
				logs[i] = word.Add(logs[i], word.Mul(base.logs[r][coset], residues[j], v.M), v.M)
			}
		}
		if u.sizes != nil {
			u.sizes[i] = u.sizes[i].Add(ball.Dot(exponents, func(j int) ball.Ball { return base.sizes[cosets[j]] }))
		}
	}
}

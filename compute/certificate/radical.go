package certificate

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"hplus/compute/internal/ball"
	"hplus/compute/internal/word"
)

// root proves that a radical's unit u is w^Power up to a root of unity, and returns w. Its logs are
// right mod l.
func (v *verifier) root(radical Radical, generators []*unit) (*unit, error) {
	if err := checkUnit(radical.Unit, generators); err != nil {
		return nil, err
	}
	u := v.product(generators, radical.FixedBy, radical.Unit)
	if err := v.checkPower(radical, u); err != nil {
		return nil, err
	}
	// Power·log(σw) = log(σu) mod M, and l·Power divides M.
	for _, logs := range u.logs {
		for i := range logs {
			logs[i] /= radical.Power
		}
	}
	return &unit{orbits: u.orbits, logs: u.logs}, nil
}

// checkUnit checks that the factors name generators, and that their product is a unit. A generator of
// prime-power level is no unit, but its conjugates all generate the same ideal.
func checkUnit(factors []Factor, generators []*unit) error {
	sums := map[uint64]*big.Int{}
	for _, u := range generators {
		sums[uint64(u.modulus)] = new(big.Int)
	}
	for _, factor := range factors {
		sum, known := sums[factor.Level]
		if !known {
			return fmt.Errorf("no generator has level %d", factor.Level)
		}
		sum.Add(sum, big.NewInt(factor.Exponent))
	}
	for _, u := range generators {
		if sum := sums[uint64(u.modulus)]; sum.Sign() != 0 && len(word.Factor(u.modulus)) == 1 {
			return fmt.Errorf("u is not a unit: the exponents of level %d sum to %v, not 0", u.modulus, sum)
		}
	}
	return nil
}

// checkPower checks that |log₂ σ(v)| < 1/2 for all σ, where v = w^(2·Power)/(u·ū). Then v − 1 is an
// algebraic integer whose norm is below 1 in size, so v = 1.
func (v *verifier) checkPower(radical Radical, u *unit) error {
	twice := new(big.Int).SetUint64(2 * radical.Power)
	prec, half := precision(radical, u), big.NewInt(1<<(ball.LogPrec-1))
	words := prec/64 + 1
	steps := ballSteps + 2*words*words
	v.borrow("the periods", float64(u.count)*float64(8*words+128))
	v.expect("a radical", float64(steps)*(float64(u.modulus/2)+float64(len(u.cosets))*float64(len(radical.Coordinates))))

	// The orbit of a holds −a too, and ζ^a + ζ^−a is the cosine, unless a = −a.
	periods := slices.Repeat([]ball.Ball{ball.Zero()}, u.count)
	for a, cosine := range ball.Cosines(u.modulus, prec) {
		v.spend(steps)
		if 2*a%u.modulus == 0 {
			cosine = cosine.Over(2)
		}
		periods[u.of(a)] = periods[u.of(a)].Add(cosine)
	}
	var residues []int
	var values []*big.Int
	for _, coordinate := range radical.Coordinates {
		residues, values = append(residues, int(coordinate.Period%uint64(u.modulus))), append(values, coordinate.Value)
	}
	for i, sigma := range u.cosets {
		v.spend(steps * len(values))
		w := ball.Dot(values, func(j int) ball.Ball { return periods[u.of(sigma*residues[j])] })
		size, defined := w.Log2(prec)
		if !defined || size.Times(twice).Sub(u.sizes[i]).Magnitude().Cmp(half) >= 0 {
			return fmt.Errorf("w^%d is not the unit u: they differ under ζ ↦ ζ^%d", radical.Power, sigma)
		}
	}
	return nil
}

// precision returns a number of bits at which a true radical passes checkPower. Each σw is then off by
// at most (n + 4)·Σ|Value| units, which is under 2^−8/Power of its size |σu|^(1/Power).
func precision(radical Radical, u *unit) int {
	total, least := new(big.Int), new(big.Int)
	for _, coordinate := range radical.Coordinates {
		total.Add(total, new(big.Int).Abs(coordinate.Value))
	}
	for _, size := range u.sizes {
		if size.Rad.BitLen() > ball.LogPrec-3 {
			refuse("the exponents of a unit are so large that its logarithms are not known within 1/8")
		}
		if size.Mid.Cmp(least) < 0 {
			least = size.Mid
		}
	}
	prec := new(big.Int).Neg(least)
	prec.Rsh(prec, ball.LogPrec+1).Quo(prec, new(big.Int).SetUint64(radical.Power))
	prec.Add(prec, big.NewInt(int64(total.BitLen()+bits.Len(uint(u.modulus+4))+bits.Len64(radical.Power)+10)))
	if prec.Cmp(big.NewInt(maxPrecision)) > 0 {
		refuse("a radical needs a precision of %v bits, and the limit is %d", prec, maxPrecision)
	}
	return int(prec.Int64())
}

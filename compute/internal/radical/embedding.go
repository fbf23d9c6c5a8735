package radical

import (
	"context"
	"math/big"
	"slices"

	"hplus/compute/internal/abelian"
	"hplus/compute/internal/ball"
)

// embedding holds the real numbers of a field L in fixed point, as integers x·2^prec.
type embedding struct {
	*abelian.Field
	prec int
	logs []*big.Int // log |symbol|², for each symbol

	// A Gaussian period is θ_a = Σ ζ^b over the orbit of any a mod N under H. Together they span the
	// integers of L (Leopoldt).
	orbitOf []int32
	periods []period
}

type period struct {
	residue, size int
	value         *big.Int
}

func newEmbedding(ctx context.Context, f *abelian.Field, prec int) (*embedding, error) {
	e := &embedding{Field: f, prec: prec, orbitOf: slices.Repeat([]int32{-1}, f.N)}
	for a := range f.N {
		if e.orbitOf[a] < 0 {
			e.addPeriod(a)
		}
	}
	products := make([]*big.Float, len(f.Residues))
	for i := range products {
		products[i] = newFloat(prec + 64).SetInt64(1)
	}
	two, factor := new(big.Int).Lsh(big.NewInt(2), uint(prec)), new(big.Int)
	for a, cosine := range ball.Cosines(f.N, prec) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if symbol := f.SymbolOf[a]; symbol >= 0 {
			products[symbol].Mul(products[symbol], toFloat(factor.Sub(two, cosine.Mid), prec)) // |1 − ζ^a|²
		}
		term := cosine.Mid
		if 2*a%f.N == 0 {
			term = factor.Rsh(term, 1) // ζ^a is its own conjugate
		}
		sum := e.periods[e.orbitOf[a]].value
		sum.Add(sum, term)
	}
	for _, product := range products {
		e.logs = append(e.logs, toFixed(log(product, prec), prec))
	}
	return e, ctx.Err()
}

func (e *embedding) addPeriod(a int) {
	orbit, size := int32(len(e.periods)), 0
	for _, h := range e.H.Elements {
		if b := a * h % e.N; e.orbitOf[b] < 0 {
			e.orbitOf[b] = orbit
			size++
		}
	}
	e.periods = append(e.periods, period{residue: a, size: size, value: new(big.Int)})
}

// period returns θ_a.
func (e *embedding) period(a int) *big.Int { return e.periods[e.orbitOf[a%e.N]].value }

// roots returns |σu|^(1/Power) for each σ in the group.
func (e *embedding) roots(u Unit) []*big.Int {
	symbols, divisor := u.Symbols(), new(big.Int).SetUint64(2*u.Power)
	roots := make([]*big.Int, e.Degree)
	var exponent, term big.Int
	for sigma, c := range e.Group() {
		sum := new(big.Int)
		for i, k := range symbols {
			if k != 0 {
				sum.Add(sum, term.Mul(exponent.SetInt64(k), e.logs[e.Conjugate(i, int(c))]))
			}
		}
		roots[sigma] = toFixed(exp(toFloat(sum.Quo(sum, divisor), e.prec), e.prec), e.prec)
	}
	return roots
}

// nearest returns the integer that x/2^prec is within 2^−32 of, if there is one.
func nearest(x *big.Int, prec int) (*big.Int, bool) {
	k := new(big.Int).Rsh(x, uint(prec-1))
	k.Rsh(k.Add(k, big.NewInt(1)), 1)
	gap := new(big.Int).Lsh(k, uint(prec))
	return k, gap.Sub(gap, x).BitLen() <= prec-32
}

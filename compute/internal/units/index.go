package units

import (
	"cmp"
	"context"
	"math/big"

	"hplus/compute/internal/abelian"
	"hplus/compute/internal/word"
)

// EtaIndex computes the factor P = [E:H]/h⁺ of the paper's Proposition 2.1:
//
//	P = 2^(|G|−1)/|G| · ∏_{χ mod p} (χ̄(q) − 1 + (χ̄(g) − 1)·(q−1)/2) · ∏_{χ mod q} (χ̄(p) − 1 + (χ̄(h) − 1)·(p−1)/2),
//
// over the even χ ≠ 1. The first product depends on g alone and the second on h alone, so each is
// searched by itself. It is safe for concurrent use.
type EtaIndex struct {
	degree int
	p, q   *half
}

// NewEtaIndex prepares the index of a field of conductor pq.
func NewEtaIndex(f *abelian.Field) *EtaIndex {
	p, q := &f.Axes[0], &f.Axes[1]
	return &EtaIndex{degree: f.Degree, p: newHalf(p, q.Modulus), q: newHalf(q, p.Modulus)}
}

func (x *EtaIndex) combine(p, q *big.Int) *big.Int {
	product := new(big.Int).Mul(p, q)
	return product.Quo(product.Lsh(product, uint(x.degree-1)), big.NewInt(int64(x.degree)))
}

// P returns the factor for one pair.
func (x *EtaIndex) P(pair Pair) *big.Int { return x.combine(x.p.product(pair.G), x.q.product(pair.H)) }

// Pieces returns the factors of P's two products, one for each order of χ.
func (x *EtaIndex) Pieces(pair Pair) []*big.Int {
	return append(x.p.pieces(pair.G), x.q.pieces(pair.H)...)
}

// GCD returns the greatest common divisor of P over all pairs.
func (x *EtaIndex) GCD(ctx context.Context) (*big.Int, error) {
	gcd := func(h *half) *big.Int {
		divisor := new(big.Int)
		for _, product := range h.products(ctx) {
			divisor.GCD(nil, nil, divisor, product)
		}
		return divisor
	}
	return x.combine(gcd(x.p), gcd(x.q)), ctx.Err()
}

// shortlist is how many primitive roots Best compares when one of them keeps l out of P. Each costs a
// resultant, and any such root serves.
const shortlist = 8

// Best returns a pair with the least power of l in P, and among those that it tried, the least odd part
// of P. For l = 0 it returns the pair with the least odd part of all.
func (x *EtaIndex) Best(ctx context.Context, l uint64) (Pair, error) {
	best := func(h *half) (root int) {
		var leastOdd *big.Int
		leastPower, tried := 0, 0
		for g, product := range h.products(ctx) {
			power, odd := 0, new(big.Int).Rsh(product, product.TrailingZeroBits())
			if l > 0 {
				power = Valuation(product, l)
			}
			if tried == 0 || cmp.Or(cmp.Compare(power, leastPower), odd.Cmp(leastOdd)) < 0 {
				root, leastPower, leastOdd = g, power, odd
			}
			if tried++; l > 0 && leastPower == 0 && tried >= shortlist {
				break
			}
		}
		return root
	}
	return Pair{G: best(x.p), H: best(x.q)}, ctx.Err()
}

// Valuation returns the power of l in a ≠ 0.
func Valuation(a *big.Int, l uint64) int {
	if l == 2 {
		return int(a.TrailingZeroBits())
	}
	rest, prime, remainder := new(big.Int).Set(a), new(big.Int).SetUint64(l), new(big.Int)
	for exponent := 0; ; exponent++ {
		if rest.QuoRem(rest, prime, remainder); remainder.Sign() != 0 {
			return exponent
		}
	}
}

// IsPrimitiveRoot reports whether g generates the units mod the prime p.
func IsPrimitiveRoot(g uint64, p int) bool { return word.HasOrder(g, p-1, uint64(p)) }

// Package frobenius computes Frobenius maps: the logarithms of the cyclotomic numbers 1 − ζ^a modulo
// a prime r, of which every Frobenius polynomial is a linear read-out.
package frobenius

import (
	"iter"
	"math"

	"hplus/compute/internal/abelian"
	"hplus/compute/internal/word"
)

// Map holds the logarithm mod M = L^k of every symbol of a field, at the prime R.
type Map struct {
	L, M, R uint64
	Logs    []uint64
}

// Primes yields the primes r ≡ 1 mod 2·n·m below 2⁶³, ascending.
func Primes(n int, m uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		step, fits := word.Product(2*uint64(n), m)
		for r := step + 1; fits && r < word.Limit; r += step {
			if word.IsPrime(r) && !yield(r) {
				return
			}
		}
	}
}

// Compute returns the map mod m = l^k at a prime r ≡ 1 mod 2·n·m.
func Compute(f *abelian.Field, l, m, r uint64) Map {
	var zeta, base uint64
	for c := uint64(2); !word.HasOrder(zeta, f.N, r); c++ {
		zeta = word.Pow(c, (r-1)/uint64(f.N), r)
	}
	for c := uint64(2); base == 0; c++ {
		if word.Pow(c, (r-1)/l, r) != 1 {
			base = word.Pow(c, (r-1)/m, r)
		}
	}
	logs := make([]uint64, len(f.Residues))
	for i := range logs {
		logs[i] = 1
	}
	for a, power := 1, zeta; 2*a < f.N; a, power = a+1, word.Mul(power, zeta, r) {
		if s := f.SymbolOf[a]; s >= 0 {
			logs[s] = word.Mul(logs[s], word.Sub(1, power, r), r)
		}
	}
	steps := min(l, uint64(math.Sqrt(float64(l)*float64(len(logs))))+1)
	small, baby, power := word.Pow(base, m/l, r), map[uint64]uint64{}, uint64(1)
	for i := range steps {
		baby[power], power = i, word.Mul(power, small, r)
	}
	giant, inverse := word.Inv(power, r), word.Inv(base, r)
	for i, x := range logs {
		x, logs[i] = word.Pow(x, (r-1)/m, r), 0
		for place := uint64(1); place < m; place *= l {
			y, digit := word.Pow(x, m/place/l, r), uint64(0)
			for ; ; y, digit = word.Mul(y, giant, r), digit+steps {
				if j, found := baby[y]; found {
					digit += j
					break
				}
			}
			logs[i] += digit * place
			x = word.Mul(x, word.Pow(inverse, digit*place, r), r)
		}
	}
	return Map{L: l, M: m, R: r, Logs: logs}
}

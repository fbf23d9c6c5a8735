package units

import (
	"context"
	"iter"
	"math"
	"math/big"
	"sync"

	"hplus/compute/internal/abelian"
	"hplus/compute/internal/kernel"
	"hplus/compute/internal/word"
)

// half is the product over the characters of one prime p in P. With ω of order N = (p−1)/2 it is
//
//	∏_{0<j<N} (ω^(j·a) + c·ω^(j·b) − 1 − c),   a = log q,  b = log g,  c = (q−1)/2.
//
// The part of each order of ω^j is found mod primes ≡ 1 mod N, and put together by the Chinese remainder theorem.
type half struct {
	axis    *abelian.Axis
	n, a, c int
	moduli  func() []splitPrime

	mutex sync.Mutex
	known map[int]*big.Int // by b
}

type splitPrime struct {
	kernel.Montgomery
	powers []uint64 // ω^i
	scaled []uint64 // c·ω^i − 1 − c
}

func newHalf(axis *abelian.Axis, q int) *half {
	n := axis.Order / 2
	h := &half{axis: axis, n: n, a: axis.Log(q) % n, c: (q - 1) / 2, known: map[int]*big.Int{}}
	h.moduli = sync.OnceValue(h.splitPrimes)
	return h
}

// products yields the primitive roots in ascending order, each with its product, until ctx ends.
func (h *half) products(ctx context.Context) iter.Seq2[int, *big.Int] {
	return func(yield func(int, *big.Int) bool) {
		for g := 2; g < h.axis.Modulus && ctx.Err() == nil; g++ {
			if word.GCD(h.axis.Log(g), h.axis.Order) == 1 && !yield(g, h.product(g)) {
				return
			}
		}
	}
}

func (h *half) product(g int) *big.Int {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	b := h.axis.Log(g) % h.n
	if h.known[b] == nil {
		h.known[b] = big.NewInt(1)
		for _, piece := range h.pieces(g) {
			h.known[b].Mul(h.known[b], piece)
		}
	}
	return h.known[b]
}

// pieces returns the product over the characters of each order d > 1.
func (h *half) pieces(g int) (pieces []*big.Int) {
	b, first, second := h.axis.Log(g), []int32(nil), []int32(nil)
	for _, d := range word.Divisors(h.n)[1:] {
		first, second = first[:0], second[:0]
		for u, isUnit := range word.Coprime(d) {
			if j := h.n / d * u; isUnit {
				first, second = append(first, int32(j*h.a%h.n)), append(second, int32(j*b%h.n))
			}
		}
		var remainders word.Remainders
		for _, m := range h.moduli()[:h.count(len(first))] {
			remainders.Add(m.product(first, second), m.M)
		}
		value := remainders.Value()
		pieces = append(pieces, value.Abs(value))
	}
	return pieces
}

// count returns the primes for that many factors. Each is at most 2 + 2c in size, each prime gives 61 bits, and one more
// holds the sign.
func (h *half) count(factors int) int {
	return int(float64(factors)*math.Log2(float64(2+2*h.c))/61) + 2
}

// product keeps four running products, which overlap in the CPU.
func (m splitPrime) product(first, second []int32) uint64 {
	factor := func(i int) uint64 { return m.powers[first[i]] + m.scaled[second[i]] }
	w, x, y, z, i := m.One, m.One, m.One, uint64(1), 0
	for ; i+4 <= len(first); i += 4 {
		w, x, y, z = m.Mul(factor(i), w), m.Mul(factor(i+1), x), m.Mul(factor(i+2), y), m.Mul(factor(i+3), z)
	}
	for ; i < len(first); i++ {
		w = m.Mul(factor(i), w)
	}
	return m.Mul(m.Mul(w, x), m.Mul(y, z))
}

func (h *half) splitPrimes() (moduli []splitPrime) {
	for prime, root := range word.SplitPrimes(h.n) {
		m := splitPrime{Montgomery: kernel.NewMontgomery(prime), powers: make([]uint64, h.n), scaled: make([]uint64, h.n)}
		m.Powers(m.powers, m.From(root))
		m.Scale(m.scaled, m.powers, m.From(uint64(h.c)))
		constant := m.From(uint64(1 + h.c))
		for i, x := range m.scaled {
			m.scaled[i] = word.Sub(x, constant, prime)
		}
		if moduli = append(moduli, m); len(moduli) == h.count(word.Totient(h.n)) {
			break
		}
	}
	return moduli
}

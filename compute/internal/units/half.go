package units

import (
	"context"
	"iter"
	"math"
	"math/big"
	"sync"

	"hplus/compute/internal/abelian"
	"hplus/compute/internal/word"
)

// half is the product over the characters of one prime p in P. With ω of order N = (p−1)/2 it is
//
//	∏_{0<j<N} (ω^(j·a) + c·ω^(j·b) − 1 − c),   a = log q,  b = log g,  c = (q−1)/2,
//
// which is found mod primes ≡ 1 mod N, where ω exists, and put together by the Chinese remainder theorem.
type half struct {
	axis    *abelian.Axis
	n, a, c int

	mutex  sync.Mutex
	moduli []splitPrime
	known  map[int]*big.Int // by b
}

type splitPrime struct {
	prime  uint64
	powers []uint64 // ω^i
	scaled []uint64 // c·ω^i − 1 − c
}

func newHalf(axis *abelian.Axis, q int) *half {
	n := axis.Order / 2
	return &half{axis: axis, n: n, a: axis.Log(q) % n, c: (q - 1) / 2, known: map[int]*big.Int{}}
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
		h.known[b] = h.evaluate(b, h.n)
	}
	return h.known[b]
}

// pieces returns the product over the characters of each order d > 1.
func (h *half) pieces(g int) []*big.Int {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	var pieces []*big.Int
	var orders []int
	for d := 2; d <= h.n; d++ {
		if h.n%d != 0 {
			continue
		}
		piece := h.evaluate(h.axis.Log(g)%h.n, d)
		for i, smaller := range orders {
			if d%smaller == 0 {
				piece.Quo(piece, pieces[i])
			}
		}
		pieces, orders = append(pieces, piece), append(orders, d)
	}
	return pieces
}

// evaluate returns the absolute value of the product over the characters whose order divides d.
func (h *half) evaluate(b, d int) *big.Int {
	// Each factor is at most 2 + 2c in absolute value, each prime gives 61 bits, and one more holds the sign.
	count := int(float64(d-1)*math.Log2(float64(2+2*h.c))/61) + 2
	h.extend(count)
	var remainders word.Remainders
	stepA, stepB := h.a*(h.n/d)%h.n, b*(h.n/d)%h.n
	for _, m := range h.moduli[:count] {
		product, i, j := uint64(1), uint64(0), uint64(0)
		for range d - 1 {
			i, j = word.Add(i, uint64(stepA), uint64(h.n)), word.Add(j, uint64(stepB), uint64(h.n))
			product = word.Mul(product, word.Add(m.powers[i], m.scaled[j], m.prime), m.prime)
		}
		remainders.Add(product, m.prime)
	}
	value := remainders.Value()
	return value.Abs(value)
}

func (h *half) extend(count int) {
	if len(h.moduli) >= count {
		return
	}
	h.moduli = nil
	for prime, root := range word.SplitPrimes(h.n) {
		m := splitPrime{prime: prime, powers: word.Powers(root, h.n, prime), scaled: make([]uint64, h.n)}
		for i, power := range m.powers {
			m.scaled[i] = word.Sub(word.Mul(power, uint64(h.c), prime), uint64(1+h.c), prime)
		}
		if h.moduli = append(h.moduli, m); len(h.moduli) == count {
			return
		}
	}
}

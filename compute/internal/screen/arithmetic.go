package screen

import (
	"math"
	"math/bits"
	"slices"

	"hplus/compute/internal/kernel"
)

// arithmetic computes in the rings mod one prime l < 2³¹.
type arithmetic struct {
	l, reciprocal uint64
	// A coefficient is cut into limbs that the kernel can take: one for l < 2¹⁵, and at most three.
	limbs, limbBits int
	largestLimb     uint32

	pairs        []uint32 // for each orbit, a limb of the left factor and above it one of the right
	left, right  []uint16
	dots, sums   []uint64
	begun        []uint64
	xLimb, yLimb []uint64
}

func (a *arithmetic) setPrime(l uint64) {
	a.l, a.reciprocal = l, math.MaxUint64/l
	a.limbs = (bits.Len64(l) + kernel.EntryBits - 1) / kernel.EntryBits
	a.limbBits = (bits.Len64(l) + a.limbs - 1) / a.limbs
	a.largestLimb = uint32(min(l, 1<<a.limbBits) - 1)
}

// reduce returns x mod l. Barrett's quotient falls short by at most 1.
func (a *arithmetic) reduce(x uint64) uint64 {
	quotient, _ := bits.Mul64(x, a.reciprocal)
	x -= quotient * a.l
	return min(x, x-a.l)
}

// multiply replaces y by the product of x and y that p describes.
func (a *arithmetic) multiply(r *ring, p *product, x, y []uint64) {
	a.dots, a.sums = resized(a.dots, len(p.shifts)), resized(a.sums, len(p.shifts))
	dots, sums := a.dots, a.sums
	clear(sums)
	// Horner's rule in the base of the limbs. A dot product is below d·2³⁰.
	for place := 2 * (a.limbs - 1); place >= 0; place-- {
		shift := a.limbBits
		for i := max(0, place-a.limbs+1); i <= min(place, a.limbs-1); i++ {
			a.expand(r, p, x, y, i, place-i)
			kernel.Correlate(dots, a.left, a.right, p.shifts, a.largestLimb)
			for j, dot := range dots {
				sums[j] = a.reduce(sums[j]<<(shift&63) + dot)
			}
			shift = 0
		}
	}
	for orbit, j := range p.spread {
		y[orbit] = sums[j]
	}
}

// expand writes out the d coefficients of limb i of x, and two periods of those of limb j of y mirrored.
func (a *arithmetic) expand(r *ring, p *product, x, y []uint64, i, j int) {
	a.pairs = resized(a.pairs, len(p.mirror))
	if a.limbs > 1 {
		x, y = a.limb(&a.xLimb, x, i), a.limb(&a.yLimb, y, j)
	}
	pairs := a.pairs
	for orbit, image := range p.mirror {
		pairs[orbit] = uint32(x[orbit] | y[image]<<16)
	}
	d, padded := r.d, (r.d+kernel.Block-1)&^(kernel.Block-1)
	a.left, a.right = resized(a.left, padded), resized(a.right, d+padded)
	gather(a.left, a.right, pairs, r.of)
	clear(a.left[d:])
	copy(a.right[d:], a.right[:d])
}

// limb returns the i-th limb of each coefficient, in the buffer.
func (a *arithmetic) limb(buffer *[]uint64, x []uint64, i int) []uint64 {
	*buffer = resized(*buffer, len(x))
	limbs, shift, mask := *buffer, i*a.limbBits&63, uint64(1)<<a.limbBits-1
	for orbit, coefficient := range x {
		limbs[orbit] = coefficient >> shift & mask
	}
	return limbs
}

// gather is kept apart, so that its loop has the registers to itself.
//
//go:noinline
func gather(left, right []uint16, pairs []uint32, orbitOf []int32) {
	left, right = left[:len(orbitOf)], right[:len(orbitOf)]
	for i, orbit := range orbitOf {
		pair := pairs[orbit]
		left[i], right[i] = uint16(pair), uint16(pair>>16)
	}
}

// norm replaces t by the product of its conjugates.
func (a *arithmetic) norm(r *ring, t []uint64) {
	for _, step := range r.norm {
		if len(step) > 1 {
			a.begun = append(a.begun[:0], t...)
		}
		for i := range step {
			if p := &step[i]; p.fresh {
				a.multiply(r, p, a.begun, t)
			} else {
				a.multiply(r, p, t, t)
			}
		}
	}
}

// vanishes reports whether a norm is zero at the roots of unity of the order divisors[i].
func (a *arithmetic) vanishes(r *ring, norm []uint64, i int) bool {
	sum := int64(r.d) * int64(a.l) // the factors add up to at most d in size
	for _, t := range r.ramanujan[i] {
		sum += int64(t.factor) * int64(norm[r.of[t.exponent]])
	}
	return a.reduce(uint64(sum)) == 0
}

// resized returns n entries with any contents, in the buffer if it has room.
func resized[T any](buffer []T, n int) []T { return slices.Grow(buffer[:0], n)[:n] }

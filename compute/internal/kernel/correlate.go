package kernel

import "math"

const (
	// Block is the number of 16-bit entries in the widest vector.
	Block = 32
	// EntryBits is the most bits that an entry of a correlation has: the vectors multiply signed 16-bit numbers.
	EntryBits = 15
)

// Correlate sets dst[j] = Σ a[i]·b[i + shifts[j]] over the integers, for entries up to largest, which
// is positive and has at most EntryBits bits. The length of a is a positive multiple of Block.
func Correlate(dst []uint64, a, b []uint16, shifts []int32, largest uint32) {
	dst = dst[:len(shifts)]
	if active == plain || len(shifts) == 0 {
		for j, shift := range shifts {
			dst[j] = dot(a, b[shift:])
		}
		return
	}
	for _, shift := range shifts {
		_ = b[shift:][len(a)-1] // the assembly checks no bounds
	}
	// Each vector adds two products to a lane.
	correlateVector(dst, a, b, shifts, int(min(math.MaxUint32/(2*largest*largest), 1<<20)))
}

func dot(a, b []uint16) (sum uint64) {
	b = b[:len(a)]
	for i := 0; i < len(a); i += 16 {
		x, y := a[i:i+16:i+16], b[i:i+16:i+16]
		sum += dot4(x, y) + dot4(x[4:], y[4:]) + dot4(x[8:], y[8:]) + dot4(x[12:], y[12:])
	}
	return sum
}

// dot4 fits 32 bits, as each product fits 30.
func dot4(x, y []uint16) uint64 {
	return uint64(uint32(x[0])*uint32(y[0]) + uint32(x[1])*uint32(y[1]) + uint32(x[2])*uint32(y[2]) + uint32(x[3])*uint32(y[3]))
}

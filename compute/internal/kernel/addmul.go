package kernel

import "math/bits"

// AddMul sets dst[i] = dst[i] + c·src[i] mod m for i < len(src). All residues are below m < 2⁶³.
// The slices are the same or do not overlap.
func AddMul(dst, src []uint64, c, m uint64) {
	// Shoup: with quotient = ⌊c·2ʷ/m⌋ and x < 2ʷ, c·x − ⌊quotient·x/2ʷ⌋·m lies in [0, 2m).
	quotient, _ := bits.Div64(c, 0, m)
	dst = dst[:len(src)]
	if n := vectorised(len(src), m); n > 0 {
		addMulVector(dst[:n], src, c, quotient>>32, m)
		dst, src = dst[n:], src[n:]
	}
	for i, x := range src {
		q, _ := bits.Mul64(quotient, x)
		t := c*x - q*m
		t = min(t, t-m) + dst[i]
		dst[i] = min(t, t-m)
	}
}

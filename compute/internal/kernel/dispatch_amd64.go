//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func widest() path {
	switch {
	case cpu.X86.HasAVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW:
		return avx512
	case cpu.X86.HasAVX2:
		return avx2
	}
	return plain
}

func addMulVector(dst, src []uint64, c, quotient, m uint64) {
	if active == avx512 {
		addMulAVX512(dst, src, c, quotient, m)
	} else {
		addMulAVX2(dst, src, c, quotient, m)
	}
}

func mulEachVector(dst, a, b []uint64, m, negInverse uint64) {
	if active == avx512 {
		mulEachAVX512(dst, a, b, m, negInverse)
	} else {
		mulEachAVX2(dst, a, b, m, negInverse)
	}
}

func scaleVector(dst, src []uint64, c, m, negInverse uint64) {
	if active == avx512 {
		scaleAVX512(dst, src, c, m, negInverse)
	} else {
		scaleAVX2(dst, src, c, m, negInverse)
	}
}

// correlateVector takes the number of vectors whose sum fits 32-bit lanes.
func correlateVector(dst []uint64, a, b []uint16, shifts []int32, vectors int) {
	if active == avx512 {
		correlateAVX512(dst, a, b, shifts, 32*vectors)
	} else {
		correlateAVX2(dst, a, b, shifts, 16*vectors)
	}
}

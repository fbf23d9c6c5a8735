package radical

import (
	"math"
	"math/big"
)

// The functions here find a root; they prove nothing, so they carry guard bits and no error bounds.

func newFloat(prec int) *big.Float { return new(big.Float).SetPrec(uint(prec)) }

// toFloat and toFixed convert between x and the integer x·2^prec.
func toFloat(fixed *big.Int, prec int) *big.Float {
	x := newFloat(prec + 64).SetInt(fixed)
	return x.SetMantExp(x, -prec)
}

func toFixed(x *big.Float, prec int) *big.Int {
	fixed, _ := new(big.Float).SetMantExp(x, prec).Int(nil)
	return fixed
}

// exp returns e^x to about prec bits: the Taylor series at x/2^s, squared s times.
func exp(x *big.Float, prec int) *big.Float {
	halvings := max(0, x.MantExp(nil)) + int(math.Sqrt(float64(prec)))
	prec += halvings + 32
	small, sum := toFixed(x, prec-halvings), new(big.Int)
	term := new(big.Int).Lsh(big.NewInt(1), uint(prec))
	for k := int64(1); term.BitLen() > 1; k++ {
		sum.Add(sum, term)
		term.Quo(term.Rsh(term.Mul(term, small), uint(prec)), big.NewInt(k))
	}
	power := toFloat(sum, prec)
	for range halvings {
		power.Mul(power, power)
	}
	return power
}

// log returns the logarithm of y > 0 to about prec bits after the point, by Halley's iteration
// z ← z + 2(y − e^z)/(y + e^z), which triples the correct bits.
func log(y *big.Float, prec int) *big.Float {
	mantissa := new(big.Float)
	exponent := y.MantExp(mantissa)
	start, _ := mantissa.Float64()
	z := newFloat(prec + 64).SetFloat64(math.Log(start) + float64(exponent)*math.Ln2)
	for correct := 24; correct < prec; {
		correct = min(3*correct, prec)
		power := exp(z, correct+32)
		step := newFloat(correct+32).Sub(y, power)
		step.Quo(step, power.Add(power, y))
		z.Add(z, step.SetMantExp(step, 1))
	}
	return z
}

package radical

import (
	"context"
	"fmt"
	"math/big"

	"hplus/compute/internal/linear"
	"hplus/compute/internal/word"
)

// For l = 2 the conjugates of a root w are known only up to sign. The signs come from linear algebra:
//
// Give each unit its absolute value, a real number of Q(ζ_4n). For an automorphism τ, the sign S_τ(v) of
// τ|v| is a homomorphism E → Z/2, and it is known on U. If J is all of Hom(E, Z/M), some ρ ∈ J is S_τ mod 2,
// and S_τ(w) = ρ(u)/Power. U fixes ρ up to the rows of J that vanish mod 2, one for each invariant of Q.
// So with one unknown bit for each generator τ of G and each invariant, the rule
//
//	sign(τσw) = sign(σw) + S_τ(σw)
//
// gives every sign as an affine form in those bits, and each cycle in G gives a linear equation.

// maxSignBits bounds the dimension of the space of signs, which is searched in a table of that many bits.
const maxSignBits = 24

// form is an affine form over Z/2: bit 0 is the constant, and the others are the unknowns.
type form = *big.Int

// signs returns the signs that the root of u can have, if it is real. The unit u is the target's, up to a
// Power-th power.
func (t Target) signs(ctx context.Context, u Unit) (signSpace, error) {
	c, sub := t.component, u.Subfield
	taus := make([]automorphism, len(sub.Axes))
	for i, axis := range sub.Axes {
		taus[i] = t.automorphism(axis.Generator)
	}
	cofactor := t.cofactor(u)

	type node struct {
		residue int
		unit    linear.Vector // σ_residue of the invariant's unit
	}
	forms := make([]form, sub.Degree)
	forms[0] = new(big.Int)
	var equations echelon
	for queue := []node{{residue: 1, unit: t.invariant.Unit}}; len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		sigma := queue[0]
		queue[0] = node{}
		unknowns := new(big.Int)
		for i, invariant := range c.Invariants {
			value := c.Dot(invariant.Map, sigma.unit) << invariant.Exponent
			unknowns.SetBit(unknowns, i, uint(value/u.Power%2))
		}
		for i, tau := range taus {
			known := uint(c.Dot(tau.row, sigma.unit) / u.Power % 2)
			for _, symbol := range cofactor {
				known ^= tau.signs[sub.Conjugate(symbol, sigma.residue)]
			}
			sign := new(big.Int).Lsh(unknowns, uint(1+i*len(c.Invariants)))
			sign.Xor(sign.SetBit(sign, 0, known), forms[sub.Element(sigma.residue)])

			next := sigma.residue * sub.Axes[i].Generator % sub.N
			if seen := forms[sub.Element(next)]; seen != nil {
				equations.insert(sign.Xor(sign, seen))
			} else {
				forms[sub.Element(next)] = sign
				queue = append(queue, node{residue: next, unit: tau.apply(sigma.unit)})
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return signSpace{}, err
	}
	if equations.reduce(big.NewInt(1)).Sign() == 0 {
		return signSpace{}, ErrNoRoot
	}
	space := newSignSpace(forms, equations)
	if len(space.directions) > maxSignBits {
		return space, fmt.Errorf("the signs of a square root leave 2^%d choices, above the limit of 2^%d", len(space.directions), maxSignBits)
	}
	return space, nil
}

// automorphism is a generator τ of G, extended to Q(ζ_4n).
type automorphism struct {
	signs []uint        // S_τ of each of the subfield's symbols
	row   linear.Vector // an element of J that is S_τ mod 2 on the component of U
	apply func(linear.Vector) linear.Vector
}

func (t Target) automorphism(residue int) automorphism {
	f, sub := t.System.Field, t.Subfield
	c := residue
	if c%2 == 0 {
		c += f.N
	}
	tau := automorphism{signs: make([]uint, len(sub.Residues)), apply: t.component.Conjugation(residue)}
	signs := make([]uint64, len(f.Residues))
	for symbol, a := range f.Residues {
		// σ_c takes |1 − ζ^a| = (ζ_2n^a − ζ_2n^−a)/i to ±2·sin(π·a·c/n), with − if c ≡ 3 mod 4.
		sign := uint(int(a)*c/f.N+c/2) % 2
		signs[symbol] = uint64(sign)
		tau.signs[sub.SymbolOf[a]] ^= sign
	}
	tau.row = t.component.Project(t.component.Row(signs))
	return tau
}

// cofactor returns the symbols that have an odd exponent in (u/b)^(1/Power), where b is the invariant's
// unit. That element of U is what separates u's root from the one that lies in the component.
func (t Target) cofactor(u Unit) []int {
	exact := u
	exact.Exponents = descend(u.System, u.Subfield, t.component.Exponents(t.invariant.Unit), func(e uint64) int64 { return int64(e) })
	var symbols []int
	exponents := exact.Symbols()
	for symbol, e := range u.Symbols() {
		if word.Reduce(e-exponents[symbol], 2*u.Power) != 0 {
			symbols = append(symbols, symbol)
		}
	}
	return symbols
}

package screen

import (
	"slices"

	"hplus/compute/internal/word"
)

// order holds what depends only on the order d of a character.
type order struct {
	d        int
	totient  int
	divisors []int
	elements []int32 // 0, 1, …, d − 1
	// ramanujan[i] evaluates a polynomial that all units fix at a root of unity of order divisors[i].
	ramanujan [][]term
}

// term says that the coefficient of x^exponent counts factor times.
type term struct{ exponent, factor int32 }

func newOrder(d int) *order {
	o := &order{d: d, totient: word.Totient(d), elements: make([]int32, d)}
	totient, moebius := map[int]int{}, map[int]int{}
	for e := 1; e <= d; e++ {
		o.elements[e-1] = int32(e - 1)
		if d%e == 0 {
			o.divisors = append(o.divisors, e)
			totient[e], moebius[e] = word.Totient(e), 1
			for _, p := range word.Factor(e) {
				moebius[e] *= -1 / p.Exponent // 0 for a square
			}
		}
	}
	for _, e := range o.divisors {
		// The φ(d/j) powers x^i with gcd(i, d) = j run evenly over the roots of order e/gcd(e, j),
		// whose sum is μ of that order.
		var terms []term
		for _, j := range o.divisors {
			if image := e / word.GCD(e, j); moebius[image] != 0 {
				terms = append(terms, term{exponent: int32(j % d), factor: int32(moebius[image] * totient[d/j] / totient[image])})
			}
		}
		o.ramanujan = append(o.ramanujan, terms)
	}
	return o
}

// ring is the subring of F_l[x]/(x^d − 1) that x ↦ x^λ fixes for all λ in Λ. An element is a slice
// with one coefficient for each orbit of Λ on Z/d.
type ring struct {
	*order
	orbits
	stabiliser []int32 // for each orbit, |Λ| over its size
	square     product
	norm       [][]product // a list for each step of prime index from Λ up to (Z/d)^×
}

// product describes a(x)·b(x^(1/h)), when it is known to be fixed by a group that holds Λ. Its
// coefficient at x^−j is Σ a[i]·b[−h·(i + j)], a dot product for each orbit of that group.
type product struct {
	fresh  bool    // a is the element that the step of the norm began with; else it is b
	mirror []int32 // for each orbit of Λ, where i ↦ −h·i takes it
	shifts []int32 // a j for each orbit of the group
	spread []int32 // for each orbit of Λ, the index of its shift
}

func newRing(o *order, g int) *ring {
	r := &ring{order: o, orbits: powerOrbits(o.d, [][]int32{o.elements}, g)}
	r.stabiliser = make([]int32, len(r.least))
	for _, orbit := range r.of {
		r.stabiliser[orbit]++
	}
	size := r.stabiliser[r.of[1]]
	for i := range r.stabiliser {
		r.stabiliser[i] = size / r.stabiliser[i]
	}
	// A group between Λ and all units is known by its orbits on the orbits of Λ.
	group := cyclesOf(o.elements[:len(r.least)])
	r.square = r.product(1, false, group)
	// Small primes go first: each step leaves fewer orbits to the longer ones.
	for _, p := range word.Factor(o.totient / int(size)) {
		for range p.Exponent {
			group = r.addStep(group, r.elementOfOrder(p.Prime, group), p.Prime)
		}
	}
	return r
}

func (r *ring) power(h, e int) int { return int(word.Pow(uint64(h), uint64(e), uint64(r.d))) }

// elementOfOrder returns a unit of order p modulo the group, whose index p divides.
func (r *ring) elementOfOrder(p int, group orbits) int {
	inside := func(h int) bool { return group.of[r.of[h]] == group.of[r.of[1]] }
	_, rest := word.Split(r.totient, p)
	for _, unit := range r.least {
		h := r.power(int(unit), rest)
		if word.GCD(int(unit), r.d) != 1 || inside(h) {
			continue
		}
		for !inside(r.power(h, p)) {
			h = r.power(h, p)
		}
		return h
	}
	panic("screen: Cauchy's theorem failed")
}

// addStep appends the products that take t, which the group fixes, to the product N_p of its p
// conjugates under h, and returns the group with h added. As Itoh and Tsujii do, it goes by the bits
// of p: N_2m = N_m·h^m(N_m) and N_m+1 = t·h(N_m).
func (r *ring) addStep(group orbits, h, p int) orbits {
	next := make([]int32, len(group.least))
	for i, orbit := range group.least {
		next[i] = group.of[r.times(h, orbit)]
	}
	merged := cyclesOf(next)
	larger := orbits{of: make([]int32, len(group.of)), least: merged.least}
	for i, class := range group.of {
		larger.of[i] = merged.of[class]
	}
	for i, class := range merged.least {
		larger.least[i] = group.least[class]
	}

	var step []product
	for m, fixer := p, larger; m > 1; fixer = group {
		if m%2 == 1 {
			m--
			step = append(step, r.product(h, true, fixer))
		} else {
			m /= 2
			step = append(step, r.product(r.power(h, m), false, fixer))
		}
	}
	slices.Reverse(step)
	r.norm = append(r.norm, step)
	return larger
}

// times returns the orbit that multiplication by h takes an orbit to.
func (r *ring) times(h int, orbit int32) int32 { return r.of[h*int(r.least[orbit])%r.d] }

func (r *ring) product(h int, fresh bool, fixer orbits) product {
	p := product{fresh: fresh, mirror: make([]int32, len(r.least)), shifts: make([]int32, len(fixer.least)), spread: fixer.of}
	for orbit := range p.mirror {
		p.mirror[orbit] = r.times(r.d-h, int32(orbit))
	}
	for i, orbit := range fixer.least {
		p.shifts[i] = (int32(r.d) - r.least[orbit]) % int32(r.d)
	}
	return p
}

// entries bounds the number of 32-bit entries in the ring's tables.
func (r *ring) entries() int {
	products := 2
	for _, step := range r.norm {
		products += len(step)
	}
	return r.d + 3*products*len(r.least)
}

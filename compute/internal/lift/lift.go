// Package lift is the paper's Step 2. At one level M = l^k it spans J, the G-module of Frobenius maps
// inside Hom(U, Z/M), and describes the quotient Q, component by component.
//
// Q maps onto the dual of (E/U)[M] whichever primes r are used, so it is always an upper bound. If M/l
// kills Q, it bounds the whole l-part of E/U. At M = l this is also Step 1 for any l, those dividing 2|G| too.
package lift

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"hplus/compute/internal/frobenius"
	"hplus/compute/internal/linear"
	"hplus/compute/internal/poly"
	"hplus/compute/internal/units"
)

// MaxWidth bounds the columns of one component, whose matrices then take under 2 GB.
const MaxWidth = 12000

// ErrTooLarge marks a level that is beyond the engine's limits.
var ErrTooLarge = errors.New("too large")

// Lift is J^M.
type Lift struct {
	linear.Ring
	System     units.System
	Components []*Component // those on which Q is not trivial
	Primes     []uint64     // the r whose maps made J larger, ascending
}

// Source returns the Frobenius map of a prime r, mod the level's M.
type Source func(r uint64) (frobenius.Map, error)

// Confidence is the effort spent on making the bound sharp: J is called stable when, by Chebotarev,
// the chance that it is still too small is about 2^−Confidence.
type Confidence int

// maps returns how many maps in a row miss a given hyperplane except with that chance.
func (c Confidence) maps(l uint64) int { return int(math.Ceil(float64(c) / math.Log2(float64(l)))) }

// Span computes J^M.
func Span(ctx context.Context, s units.System, r linear.Ring, source Source, confidence Confidence) (*Lift, error) {
	next, stop := iter.Pull(frobenius.Primes(s.Field.N, r.M))
	defer stop()
	b := &builder{Lift: Lift{Ring: r, System: s}, source: source, next: next, sylow: newSylow(s.Field, r.L)}

	// A component that slips through the sieve costs only time, so a quarter of the confidence will do.
	survivors, err := b.sieve(ctx, max(1, (confidence/4).maps(r.L)))
	if err != nil {
		return nil, err
	}
	for _, survivor := range survivors {
		for _, factor := range (poly.Ring{M: r.L}).Factor(survivor.survivors, survivor.chi.Order) {
			if err := b.span(ctx, newComponent(r, s, b.sylow, survivor.chi, factor), confidence); err != nil {
				return nil, err
			}
		}
	}
	slices.Sort(b.Primes)
	b.Primes = slices.Compact(b.Primes)
	return &b.Lift, nil
}

type builder struct {
	Lift
	sylow  *sylow
	source Source
	next   func() (uint64, bool)
	maps   []frobenius.Map
}

// frobenius returns the map of the i-th prime r ≡ 1 mod 2nM. Each is first asked for in order.
func (b *builder) frobenius(ctx context.Context, i int) (frobenius.Map, error) {
	if i == len(b.maps) {
		r, found := b.next()
		if !found {
			return frobenius.Map{}, fmt.Errorf("%w: the primes r ≡ 1 mod 2·%d·%d that it needs exceed 2⁶³", ErrTooLarge, b.System.Field.N, b.M)
		}
		m, err := b.source(r)
		if err != nil {
			return m, err
		}
		b.maps = append(b.maps, m)
	}
	return b.maps[i], ctx.Err()
}

// sieve returns the characters that are not cleared once patience maps in a row have cleared nothing.
func (b *builder) sieve(ctx context.Context, patience int) ([]*candidate, error) {
	open := candidates(b.System, b.sylow, b.L)
	for i, idle := 0, 0; len(open) > 0 && idle < patience; i++ {
		m, err := b.frobenius(ctx, i)
		if err != nil {
			return nil, err
		}
		var coefficients [][]uint64
		for _, u := range b.System.Generators {
			coefficients = append(coefficients, b.System.Frobenius(u, m.Logs, b.M))
		}
		idle++
		for _, c := range open {
			if ctx.Err() == nil && c.sift(b.System, b.L, b.M, coefficients) {
				b.Primes, idle = append(b.Primes, m.R), 0
			}
		}
		open = slices.DeleteFunc(open, (*candidate).cleared)
	}
	return open, ctx.Err()
}

// span computes J on one component, and keeps the component unless J is everything there.
func (b *builder) span(ctx context.Context, c *Component, confidence Confidence) error {
	if c.width > MaxWidth {
		return fmt.Errorf("%w: a component for l = %d has %d columns, above the limit of %d", ErrTooLarge, b.L, c.width, MaxWidth)
	}
	var moves []func(linear.Vector) linear.Vector
	add := func(m move) {
		moves = append(moves, func(v linear.Vector) linear.Vector {
			if ctx.Err() != nil {
				return make(linear.Vector, len(v)) // ends the spinning
			}
			return m.row(v)
		})
	}
	add(c.moveBy(1, 1))
	for _, a := range b.sylow.generators() {
		add(c.moveBy(a, 0))
	}

	// The count of maps is nearly always the fixed minimum, so another unit system needs no other r.
	minimum, patience := (confidence + confidence/2).maps(b.L), max(1, confidence.maps(b.L))
	j, full := linear.NewHowell(b.Ring, c.width), c.rank()*b.K
	for i, idle := 0, 0; j.Length() < full && (i < minimum || idle < patience); i++ {
		m, err := b.frobenius(ctx, i)
		if err != nil {
			return err
		}
		if idle++; j.Spin(c.Row(m.Logs), moves) {
			b.Primes, idle = append(b.Primes, m.R), 0
		}
	}
	if j.Length() < full {
		c.describe(j.Smith())
		b.Components = append(b.Components, c)
	}
	return ctx.Err()
}

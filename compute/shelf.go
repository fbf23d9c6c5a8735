package compute

import (
	"bytes"
	"fmt"
	"iter"
	"slices"

	"hplus/compute/internal/abelian"
	"hplus/compute/internal/frobenius"
	"hplus/compute/internal/word"
	"hplus/index"
)

// mapName names the Frobenius map mod M = L^k at the prime R.
type mapName struct {
	L uint64 `json:"l"`
	M uint64 `json:"M"`
	R uint64 `json:"r"`
}

// bundleSize bounds the logarithms in one record of the screen's maps. A record for each map would spend
// more on keys and hashes than on computing it.
const bundleSize = 256 << 10

// shelf holds the Frobenius maps of one field for some primes l: those in the catalogue and those computed
// since. A map does not depend on the unit system, so every (g, h) and all degrees share it.
type shelf struct {
	*subject
	packed map[mapName][]byte
	used   map[mapName]bool
	fresh  []mapName // computed here, in order
	reused []uint64  // the l of each map that came from the catalogue
	count  Count
}

func emptyShelf(s *subject) *shelf {
	return &shelf{subject: s, packed: map[mapName][]byte{}, used: map[mapName]bool{}}
}

func (e *Engine) newShelf(s *subject, primes index.Primes) (*shelf, error) {
	sh := emptyShelf(s)
	for p, err := range pieces(e.store, index.Query{Kind: string(KindFrobenius), Conductors: []uint64{s.Conductor}, Primes: primes}) {
		if err != nil {
			return nil, err
		}
		if !p.inputs.is(s.Field) {
			continue
		}
		for name, packed := range p.maps(s.group) {
			sh.packed[name] = packed
		}
	}
	return sh, nil
}

// maps yields the maps of a Frobenius record, as far as its logarithms reach.
func (p piece) maps(f *abelian.Field) iter.Seq2[mapName, []byte] {
	return func(yield func(mapName, []byte) bool) {
		blob := p.blob
		for _, name := range p.inputs.Maps {
			size := frobenius.PackedSize(f, name.M)
			if size > len(blob) || !yield(name, blob[:size]) {
				return
			}
			blob = blob[size:]
		}
	}
}

// find returns a map that is on the shelf, if need be by reducing one mod a higher power of l.
func (sh *shelf) find(name mapName) ([]byte, bool) {
	packed, found := sh.packed[name]
	for rest, m := (name.R-1)/(2*sh.Conductor*name.M), name.M; !found && rest%name.L == 0; rest /= name.L {
		m *= name.L
		if higher, err := frobenius.Unpack(sh.group, name.L, m, name.R, sh.packed[mapName{L: name.L, M: m, R: name.R}]); err == nil {
			for i := range higher.Logs {
				higher.Logs[i] %= name.M
			}
			higher.M = name.M
			packed, found = higher.Pack(), true
			sh.packed[name] = packed
		}
	}
	if found && !sh.used[name] {
		sh.used[name], sh.reused = true, append(sh.reused, name.L)
		sh.count.Reused++
	}
	return packed, found
}

// add keeps a copy of a map that has just been computed.
func (sh *shelf) add(name mapName, packed []byte) {
	sh.packed[name], sh.used[name] = bytes.Clone(packed), true
	sh.fresh = append(sh.fresh, name)
	sh.count.Computed++
}

// get returns a map, and computes it if it is missing.
func (sh *shelf) get(name mapName) (frobenius.Map, error) {
	packed, found := sh.find(name)
	if !found {
		m := frobenius.Compute(sh.group, name.L, name.M, name.R)
		sh.add(name, m.Pack())
		return m, nil
	}
	m, err := frobenius.Unpack(sh.group, name.L, name.M, name.R, packed)
	if err != nil {
		return m, fmt.Errorf("the stored Frobenius map of %s at r = %d: %w", sh.Field, name.R, err)
	}
	return m, nil
}

// report moves the shelf's counts to the engine.
func (sh *shelf) report(e *Engine) {
	e.count(KindFrobenius, sh.count)
	sh.count = Count{}
}

// single returns the record of one map, which other records can name as their source.
func (sh *shelf) single(name mapName) piece {
	return piece{kind: KindFrobenius, inputs: inputs{Field: sh.Field, Maps: []mapName{name}}, blob: sh.packed[name]}
}

// bundles returns records of the fresh maps of the given primes.
func (sh *shelf) bundles(primes index.Primes) []piece {
	var bundles []piece
	names := slices.DeleteFunc(slices.Clone(sh.fresh), func(name mapName) bool { return !primes.Contains(name.L) })
	for len(names) > 0 {
		var maps [][]byte
		for size := 0; len(maps) < len(names) && size < bundleSize; size += len(maps[len(maps)-1]) {
			maps = append(maps, sh.packed[names[len(maps)]])
		}
		in := inputs{Field: sh.Field, Maps: names[:len(maps)], Screen: true}
		bundles, names = append(bundles, piece{kind: KindFrobenius, inputs: in, blob: bytes.Join(maps, nil)}), names[len(maps):]
	}
	return bundles
}

// screenStore is the shelf as the screen sees it for one prime l.
type screenStore struct {
	*shelf
	l uint64
}

func (s screenStore) Get(r uint64) ([]byte, bool) { return s.find(mapName{L: s.l, M: s.l, R: r}) }
func (s screenStore) Put(r uint64, packed []byte) { s.add(mapName{L: s.l, M: s.l, R: r}, packed) }

// leastPrime returns the least prime r ≡ 1 mod 2nm, if it fits a word.
func leastPrime(f Field, m uint64) (uint64, bool) {
	for r := range frobenius.Primes(int(f.Conductor), m) {
		return r, true
	}
	return 0, false
}

// suits reports whether r is a prime ≡ 1 mod 2nm below 2⁶³.
func suits(f Field, m, r uint64) bool {
	step, fits := word.Product(2*f.Conductor, m)
	return fits && r%step == 1 && r < word.Limit && word.IsPrime(r)
}

// check reports whether the name is that of a map of the field.
func (m mapName) check(f Field) error {
	if l, _, _ := word.AsPrimePower(m.M); l != m.L || l > MaxPrime || !suits(f, m.M, m.R) {
		return fmt.Errorf("r = %d is not a prime ≡ 1 mod 2·%d·%d below 2⁶³, or that M is no power of %d", m.R, f.Conductor, m.M, m.L)
	}
	return nil
}

package index

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// Prefix starts every key of the indexes. The rest of a store's keys are free for other uses.
const Prefix = "i"

// Each index is a family of lists, and each list is sorted by conductor. A key reads
//
//	Prefix, tag, kind, 0, selector, conductor, ref
//
// where everything before the conductor names the list.
const (
	byConductor  = 'c' // no selector
	byPrime      = 'l' // the record's one prime, or severalPrimes
	byModulus    = 'm' // M
	byNonTrivial = 'n' // no selector
	byStatus     = 's' // the status, 0
)

const severalPrimes = 0

// Ref names a record in the indexes: the first half of the hash of its recipe.
type Ref [16]byte

// Entry is a key and its value.
type Entry struct{ Key, Value []byte }

// Entries returns what the indexes hold for one record. Kind and status must hold no zero byte.
func Entries(kind string, l Labels, ref Ref) []Entry {
	lists := [][]byte{list(byConductor, kind)}
	switch least := l.Primes.first(2); len(least) {
	case 1:
		lists = append(lists, appendNumber(list(byPrime, kind), least[0]))
	case 2:
		lists = append(lists, appendNumber(list(byPrime, kind), severalPrimes))
	}
	if l.M != 0 {
		lists = append(lists, appendNumber(list(byModulus, kind), l.M))
	}
	if l.NonTrivial {
		lists = append(lists, list(byNonTrivial, kind))
	}
	if l.Status != "" {
		lists = append(lists, statusList(kind, l.Status))
	}
	entries := make([]Entry, len(lists))
	value := outline(l)
	for i, name := range lists {
		entries[i] = Entry{append(appendNumber(name, l.Conductor), ref[:]...), value}
	}
	return entries
}

// lists names the lists of the most selective index that together hold all that q selects.
func (q Query) lists(kind string) [][]byte {
	const maxMerged = 16
	least := q.Primes.first(maxMerged + 1)
	switch {
	case q.M != 0:
		return [][]byte{appendNumber(list(byModulus, kind), q.M)}
	case len(least) > 0 && len(least) <= maxMerged:
		var lists [][]byte
		for _, l := range append(least, severalPrimes) {
			lists = append(lists, appendNumber(list(byPrime, kind), l))
		}
		return lists
	case q.NonTrivial:
		return [][]byte{list(byNonTrivial, kind)}
	case q.Status != "":
		return [][]byte{statusList(kind, q.Status)}
	}
	return [][]byte{list(byConductor, kind)}
}

func list(tag byte, kind string) []byte {
	return slices.Concat([]byte(Prefix), []byte{tag}, []byte(kind), []byte{0})
}

func statusList(kind, status string) []byte {
	return append(append(list(byStatus, kind), status...), 0)
}

// appendNumber appends the length of n in bytes and then n, big-endian, so keys sort as numbers do.
func appendNumber(key []byte, n uint64) []byte {
	size := (bits.Len64(n) + 7) / 8
	return slices.Concat(key, []byte{byte(size)}, binary.BigEndian.AppendUint64(nil, n)[8-size:])
}

// parseTail reads the conductor and ref that end a key.
func parseTail(tail []byte) (conductor uint64, ref Ref, ok bool) {
	if len(tail) == 0 || len(tail) != 1+int(tail[0])+len(ref) {
		return 0, ref, false
	}
	for _, b := range tail[1 : 1+tail[0]] {
		conductor = conductor<<8 | uint64(b)
	}
	return conductor, Ref(tail[1+tail[0]:]), true
}

// outline is the value of each entry: the labels in brief, with the primes widened to one
// interval, so that any index can apply the other conditions of a query.
func outline(l Labels) []byte {
	var lo, hi, nonTrivial uint64
	if spans := l.Primes.spans; len(spans) > 0 {
		lo, hi = spans[0].lo, spans[len(spans)-1].hi
	}
	if l.NonTrivial {
		nonTrivial = 1
	}
	var value []byte
	for _, n := range []uint64{lo, hi, l.M, nonTrivial} {
		value = binary.AppendUvarint(value, n)
	}
	return append(value, l.Status...)
}

// admits reports whether a record with this outline may match q. In doubt it says yes.
func (q Query) admits(value []byte) bool {
	var numbers [4]uint64
	for i := range numbers {
		n, size := binary.Uvarint(value)
		if size <= 0 {
			return true
		}
		numbers[i], value = n, value[size:]
	}
	q.Kind, q.Conductors = "", nil
	return q.Matches("", Labels{
		Primes: Range(numbers[0], numbers[1]), M: numbers[2], NonTrivial: numbers[3] != 0, Status: string(value),
	})
}

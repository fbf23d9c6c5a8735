package index

import (
	"bytes"
	"cmp"
	"iter"
	"slices"
)

// Scanner reads an ordered store: it yields the entries whose keys start with prefix, ascending,
// from the first key that is not below from. An entry need stay valid only until the next.
type Scanner func(prefix, from []byte) iter.Seq[Entry]

// Position is a record's place in the order of all look-ups. The zero value precedes every record.
type Position struct {
	Conductor uint64
	Kind      string
	Ref       Ref
}

func (a Position) compare(b Position) int {
	return cmp.Or(cmp.Compare(a.Conductor, b.Conductor), cmp.Compare(a.Kind, b.Kind), bytes.Compare(a.Ref[:], b.Ref[:]))
}

// Page returns the next limit records after a position that q may select, or fewer at the end.
// It reads the indexes alone, which ignore gaps in a record's primes: Query.Matches decides.
func (scan Scanner) Page(q Query, after Position, limit int) []Position {
	if !slices.IsSorted(q.Conductors) {
		q.Conductors = slices.Sorted(slices.Values(q.Conductors))
	}
	kinds := []string{q.Kind}
	if q.Kind == "" {
		kinds = scan.kinds()
	}
	var page []Position
	for _, kind := range kinds {
		for _, name := range q.lists(kind) {
			page = append(page, scan.walk(name, kind, q, after, limit)...)
		}
	}
	slices.SortFunc(page, Position.compare)
	return page[:min(limit, len(page))]
}

// walk is Page for one list. It leaps over the conductors that q does not name.
func (scan Scanner) walk(name []byte, kind string, q Query, after Position, limit int) []Position {
	var found []Position
	next, more := q.nextConductor(after.Conductor)
	for more {
		from := appendNumber(name, next)
		if next == after.Conductor && kind == after.Kind {
			from = append(from, after.Ref[:]...)
		}
		more = false
		for entry := range scan(name, from) {
			conductor, ref, ok := parseTail(entry.Key[len(name):])
			if !ok {
				continue
			}
			if wanted, exists := q.nextConductor(conductor); !exists || wanted != conductor {
				next, more = wanted, exists
				break
			}
			if at := (Position{conductor, kind, ref}); at.compare(after) > 0 && q.admits(entry.Value) {
				if found = append(found, at); len(found) == limit {
					break
				}
			}
		}
	}
	return found
}

// nextConductor returns the least conductor from n on that q selects. q.Conductors is sorted.
func (q Query) nextConductor(n uint64) (uint64, bool) {
	if q.Conductors == nil {
		return n, true
	}
	if i, _ := slices.BinarySearch(q.Conductors, n); i < len(q.Conductors) {
		return q.Conductors[i], true
	}
	return 0, false
}

// kinds returns the kinds that have records, ascending, at one seek for each.
func (scan Scanner) kinds() []string {
	prefix := append([]byte(Prefix), byConductor)
	var kinds []string
	for from := prefix; from != nil; {
		entries := scan(prefix, from)
		from = nil
		for entry := range entries {
			kind, _, _ := bytes.Cut(entry.Key[len(prefix):], []byte{0})
			kinds = append(kinds, string(kind))
			from = slices.Concat(prefix, kind, []byte{1})
			break
		}
	}
	return kinds
}

// Counts returns the number of records of each kind.
func (scan Scanner) Counts() map[string]int {
	counts := map[string]int{}
	for _, kind := range scan.kinds() {
		name, n := list(byConductor, kind), 0
		for range scan(name, name) {
			n++
		}
		counts[kind] = n
	}
	return counts
}

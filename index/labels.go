// Package index says how records are found: the labels that they carry, the queries that match
// them, and the layout of the secondary indexes in an ordered key-value store.
package index

import "slices"

// Labels are what a record is found by. They are part of its hashed content.
type Labels struct {
	Conductor  uint64   `json:"conductor"`
	FixedBy    []uint64 `json:"fixed_by,omitempty"`
	Primes     Primes   `json:"primes,omitzero"`
	M          uint64   `json:"M,omitempty"`
	Status     string   `json:"status,omitempty"`
	NonTrivial bool     `json:"non_trivial,omitempty"`
}

// Query selects records. A field left at its zero value selects all.
type Query struct {
	Kind       string
	Conductors []uint64 // in any order; empty but not nil selects none
	Primes     Primes   // a record matches if it shares a prime with these
	M          uint64
	Status     string
	NonTrivial bool
}

// Matches reports whether q selects a record with this kind and these labels.
func (q Query) Matches(kind string, l Labels) bool {
	return (q.Kind == "" || q.Kind == kind) &&
		(q.Conductors == nil || slices.Contains(q.Conductors, l.Conductor)) &&
		(q.M == 0 || q.M == l.M) &&
		(q.Status == "" || q.Status == l.Status) &&
		(!q.NonTrivial || l.NonTrivial) &&
		(q.Primes.Empty() || !q.Primes.Intersect(l.Primes).Empty())
}

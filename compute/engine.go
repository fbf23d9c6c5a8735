// Package compute finds the l-parts of the class number h⁺ of real cyclotomic fields and their subfields.
//
// An Engine asks its catalogue for each piece of the computation, computes the missing ones, and assembles
// the parts. The pieces follow Agathocleous, "On the class numbers of real cyclotomic fields of conductor pq":
//
//	field → units → Frobenius maps → ideal J^M → annihilator → certificate → l-part
//
// docs/method.md gives the mathematics and its guarantees.
package compute

import (
	"iter"
	"maps"
	"sync"

	"hplus/catalog"
	"hplus/compute/internal/kernel"
	"hplus/compute/internal/lift"
	"hplus/index"
)

// Engine computes through a catalogue. It is safe for concurrent use.
//
// When its context ends, a method returns the context's error, and what it had finished is stored.
type Engine struct {
	store      store
	confidence lift.Confidence
	stats      *stats
}

type stats struct {
	mutex  sync.Mutex
	counts map[catalog.Kind]Count
}

// finder and store are what the engine needs of a catalogue.
type finder interface {
	Find(index.Query) iter.Seq2[catalog.Record, error]
}

type store interface {
	finder
	Get(catalog.RecipeID) (catalog.Record, bool, error)
	Put(...catalog.Record) error
}

// New returns an engine that keeps its work in c.
func New(c *catalog.Catalog) *Engine { return newEngine(c) }

func newEngine(s store) *Engine {
	counts := map[catalog.Kind]Count{}
	for _, kind := range stages {
		counts[kind] = Count{}
	}
	return &Engine{store: s, confidence: 28, stats: &stats{counts: counts}}
}

// Count says how many pieces of one kind were computed, and how many came from the catalogue.
type Count struct {
	Computed int `json:"computed"`
	Reused   int `json:"reused"`
}

// Stats returns the counts so far. Frobenius data counts by prime r, and results by pair of field and l.
func (e *Engine) Stats() map[catalog.Kind]Count {
	e.stats.mutex.Lock()
	defer e.stats.mutex.Unlock()
	return maps.Clone(e.stats.counts)
}

func (e *Engine) count(kind catalog.Kind, more Count) {
	e.stats.mutex.Lock()
	defer e.stats.mutex.Unlock()
	total := e.stats.counts[kind]
	e.stats.counts[kind] = Count{Computed: total.Computed + more.Computed, Reused: total.Reused + more.Reused}
}

// Kernels names the vector kernels in use: avx512, avx2 or go. The variable HPLUS_KERNELS chooses among
// them, and a value that cannot be honoured is an error.
func Kernels() (string, error) {
	name, err := kernel.InUse()
	if err != nil {
		return name, inputError{err}
	}
	return name, nil
}

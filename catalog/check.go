package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"hplus/catalog/internal/fault"
	"hplus/catalog/internal/folder"
	"hplus/catalog/internal/store"
	"hplus/index"
)

// CheckOptions adjust Check and Repair.
type CheckOptions struct {
	Audit  Audit  // recomputes a record; one that fails counts as damaged
	Sample int    // how many records to audit
	Seed   uint64 // the same seed picks the same sample of the same records
	Jobs   int    // concurrent audits; 0 means one for each core

	Support Support // a record that it refutes counts as damaged
}

// Report is the outcome of Check or Repair.
type Report struct {
	Records       int      `json:"records"` // the sound ones
	Audited       int      `json:"audited"`
	AbsentSources int      `json:"absent_sources"` // entries of From that are not stored; no damage
	Damaged       int      `json:"damaged"`        // the number of problems
	Problems      []string `json:"problems"`       // the first 100

	Unsupported []index.Labels `json:"-"` // of the records that lack their support; no damage
}

func (r *Report) note(problem string) {
	if r.Damaged++; len(r.Problems) < 100 {
		r.Problems = append(r.Problems, problem)
	}
}

// absorb notes an error that is damage, and returns any other.
func (r *Report) absorb(err error) error {
	if damage, ok := errors.AsType[*fault.Damage](err); ok {
		r.note(damage.Cause)
		return nil
	}
	return err
}

// Check verifies the hashes, pointers and indexes of the catalogue in dir, and audits a sample.
// Damage is in the report, and is no error. Readers may work meanwhile, but no writer.
// If every record passes an audit, no dump is Unchecked any longer.
func Check(ctx context.Context, dir string, o Options, c CheckOptions) (Report, error) {
	o = o.withDefaults()
	report := Report{Problems: []string{}}
	if err := report.absorb(mustExist(dir)); err != nil || report.Damaged > 0 {
		return report, err
	}
	held, err := waitForLocal(dir, o)
	if err == nil {
		defer held.Close()
		var found findings
		if found, err = report.inspect(ctx, held.Store, c); err == nil && found.complete && report.Damaged == 0 {
			allChecked(dir, o)
		}
	}
	err = report.absorb(err)
	return report, err
}

func mustExist(dir string) error {
	exists, err := folder.Identify(dir)
	if err == nil && !exists {
		return fmt.Errorf("%w: %s is missing or empty; name a catalogue with --catalog", ErrNotCatalog, dir)
	}
	return err
}

// waitForLocal opens the store itself for reading.
func waitForLocal(dir string, o Options) (*hold, error) {
	for start := time.Now(); ; time.Sleep(pollEvery) {
		if held, err := tryLocal(dir, o); held != nil || err != nil {
			return held, err
		}
		if holder := readHolder(dir); time.Since(start) > briefWait || holder != nil && time.Since(start) > writerWait {
			return nil, &InUseError{dir, holder}
		}
	}
}

// findings are what a repair needs to know of an inspection.
type findings struct {
	failed   []RecipeID // their audit
	disputes []dispute
	complete bool // every record was audited
}

// inspect checks an open store.
func (r *Report) inspect(ctx context.Context, s *store.Store, c CheckOptions) (found findings, err error) {
	pointers, entries, err := s.Census()
	if err != nil {
		return found, err
	}
	sample := sample{seed: c.Seed}
	if c.Audit != nil {
		sample.size = max(c.Sample, 0)
	}
	var related []Record // of the conductor in hand
	judge := func() {
		unsupported, disputes := c.Support.judge(related, related)
		r.Unsupported, found.disputes, related = append(r.Unsupported, unsupported...), append(found.disputes, disputes...), nil
	}
	before := r.Damaged
	for record, err := range scan(s.Read, index.Query{}) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return found, err
		}
		if record.damage != nil {
			_ = r.absorb(record.damage)
			continue
		}
		n, err := r.inspectLinks(s, record.Record)
		if err != nil {
			return found, err
		}
		r.Records++
		pointers, entries = pointers-1, entries-n
		if record.Labels.Conductor != 0 {
			sample.offer(record.Recipe.ID())
		}
		if len(related) > 0 && related[0].Labels.Conductor != record.Labels.Conductor {
			judge()
		}
		if c.Support.covers(record.Record) {
			related = append(related, record.Record)
		}
	}
	judge()
	if r.Damaged == before && (pointers != 0 || entries != 0) {
		r.note(fmt.Sprintf("%d pointers and %d index entries belong to no indexed record", pointers, entries))
	}
	found.complete = sample.offered <= sample.size
	found.failed, err = r.audit(ctx, s, sample.chosen(), c)
	for _, d := range found.disputes {
		if !slices.Contains(found.failed, d.record) {
			r.note(d.problem)
			r.Records--
		}
	}
	return found, err
}

// inspectLinks checks a record's index entries and sources, and returns the number of entries.
func (r *Report) inspectLinks(s *store.Store, record Record) (int, error) {
	entries := index.Entries(string(record.Recipe.Kind), record.Labels, record.Recipe.ID().ref())
	if indexed, err := s.Indexed(entries); err != nil {
		return 0, err
	} else if !indexed {
		r.note(record.name() + " is missing from an index")
	}
	for _, source := range record.From {
		if present, err := s.Has(source); err != nil {
			return 0, err
		} else if !present {
			r.AbsentSources++
		}
	}
	return len(entries), nil
}

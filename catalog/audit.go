package catalog

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"hplus/catalog/internal/store"
)

// Audit checks the claim of a record, and returns why it is false. Calls may be concurrent.
type Audit func(context.Context, Record) error

func workers(ctx context.Context, jobs int) (*errgroup.Group, context.Context) {
	if jobs <= 0 {
		jobs = runtime.GOMAXPROCS(0)
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	return group, ctx
}

func auditFailure(r Record, err error) string {
	return fmt.Sprintf("%s does not hold: %v", r.name(), err)
}

func (r *Report) audit(ctx context.Context, s *store.Store, ids []RecipeID, c CheckOptions) (failed []RecipeID, err error) {
	group, groupCtx := workers(ctx, c.Jobs)
	records := &reader{source: &hold{Store: s}, warn: func(string) {}}
	failures := make([]string, len(ids))
	for i, id := range ids {
		group.Go(func() error {
			record, ok, err := records.Get(id)
			if ok && groupCtx.Err() == nil {
				if err := c.Audit(groupCtx, record); err != nil {
					failures[i] = auditFailure(record, err)
				}
			}
			return err
		})
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return nil, err
	}
	for i, failure := range failures {
		if failure != "" {
			r.note(failure)
			failed = append(failed, ids[i])
		}
	}
	r.Audited += len(ids)
	r.Records -= len(failed)
	return failed, nil
}

// sample draws the records whose hashes, salted with the seed, are least.
type sample struct {
	seed    uint64
	size    int
	offered int
	draws   []draw
}

type draw struct {
	lot [sha256.Size]byte
	id  RecipeID
}

func (s *sample) offer(id RecipeID) {
	if s.offered++; s.size == 0 {
		return
	}
	s.draws = append(s.draws, draw{sha256.Sum256(binary.BigEndian.AppendUint64(id[:], s.seed)), id})
	if len(s.draws)/2 > s.size {
		s.trim()
	}
}

func (s *sample) trim() {
	slices.SortFunc(s.draws, func(a, b draw) int { return bytes.Compare(a.lot[:], b.lot[:]) })
	s.draws = s.draws[:min(s.size, len(s.draws))]
}

func (s *sample) chosen() []RecipeID {
	s.trim()
	ids := make([]RecipeID, len(s.draws))
	for i, d := range s.draws {
		ids[i] = d.id
	}
	return ids
}

package catalog

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"hplus/catalog/internal/disk"
	"hplus/catalog/internal/folder"
	"hplus/catalog/internal/store"
	"hplus/index"
)

// Repair checks the catalogue in dir and, if it is damaged, builds it anew from every record
// that is still sound. A record that fails its audit is dropped, with all that came from it.
// Records that contradict each other are audited to tell which is false; those that only lack support stay.
// The report has the problems that were mended, and the records that are left.
func Repair(ctx context.Context, dir string, o Options, c CheckOptions) (Report, error) {
	o = o.withDefaults()
	report := Report{Problems: []string{}}
	if err := report.absorb(mustExist(dir)); err != nil {
		return report, err
	}
	lock, err := lockForUpkeep(dir, o)
	if err != nil {
		return report, err
	}
	defer func() { _ = lock.Unlock() }()
	if report.Damaged > 0 {
		if err := folder.Mark(dir); err != nil {
			return report, err
		}
	}
	// Files first: a store that does not open cannot be audited.
	if _, _, err := report.survey(ctx, dir, o, CheckOptions{}); report.absorb(err) != nil {
		return report, err
	}
	if report.Damaged > 0 {
		if err := store.Rewrite(ctx, dir, sieve(nil)); err != nil {
			return report, err
		}
	} else if (c.Audit == nil || c.Sample <= 0) && c.Support.Check == nil {
		return report, nil
	}
	doomed, complete, err := report.survey(ctx, dir, o, c)
	if err == nil && len(doomed) > 0 {
		if err := store.Rewrite(ctx, dir, sieve(func(r Record) bool { return doomed[r.Recipe.ID()] })); err != nil {
			return report, err
		}
		_, _, err = report.survey(ctx, dir, o, CheckOptions{Support: c.Support})
	}
	if err == nil && complete {
		allChecked(dir, o)
	}
	return report, err
}

// lockForUpkeep takes the catalogue for work that readers cannot share.
func lockForUpkeep(dir string, o Options) (*folder.Lock, error) {
	lock, err := waitForLock(dir)
	if err != nil {
		return nil, err
	}
	if err := lock.Announce(o.Command, ""); err != nil {
		return nil, errors.Join(err, lock.Unlock())
	}
	return lock, nil
}

// survey checks the store under the exclusive lock, and counts its records afresh. It returns
// those that are false, with those that came from them, and whether all were audited.
func (r *Report) survey(ctx context.Context, dir string, o Options, c CheckOptions) (doomed map[RecipeID]bool, complete bool, err error) {
	s, err := openStore(dir, store.Recovering, o)
	if err != nil {
		return nil, false, err
	}
	defer func() { err = cmp.Or(err, s.Close()) }()
	r.Records, r.AbsentSources, r.Unsupported = 0, 0, nil
	found, err := r.inspect(ctx, s, c)
	if err != nil {
		return nil, false, err
	}
	doomed = map[RecipeID]bool{}
	for _, id := range found.failed {
		doomed[id] = true
	}
	for _, d := range found.disputes {
		if err := settle(ctx, s, d, c, doomed); err != nil {
			return nil, false, err
		}
	}
	return doomed, found.complete, r.doomDerived(ctx, s, doomed)
}

// settle dooms the parties to a dispute that fail their audit. If none does, it dooms the refuted record.
func settle(ctx context.Context, s *store.Store, d dispute, c CheckOptions, doomed map[RecipeID]bool) (err error) {
	if slices.ContainsFunc(d.parties, func(id RecipeID) bool { return doomed[id] }) {
		return nil
	}
	var failed []RecipeID
	if c.Audit != nil {
		failed, err = new(Report).audit(ctx, s, d.parties, c)
	}
	if failed == nil {
		failed = []RecipeID{d.record}
	}
	for _, id := range failed {
		doomed[id] = true
	}
	return err
}

// doomDerived adds all that came from a doomed record.
func (r *Report) doomDerived(ctx context.Context, s *store.Store, doomed map[RecipeID]bool) error {
	for known := 0; known < len(doomed); {
		known = len(doomed)
		for record, err := range scan(s.Read, index.Query{}) {
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if id := record.Recipe.ID(); !doomed[id] && slices.ContainsFunc(record.From, func(from RecipeID) bool { return doomed[from] }) {
				doomed[id] = true
				r.note(record.name() + " came from one that does not hold")
			}
		}
	}
	return nil
}

// sieve keeps every record but those that drop, if it is set, chooses.
func sieve(drop func(Record) bool) store.Sieve {
	return func(hash store.Hash, content []byte) (store.Item, bool) {
		record, err := decode(content)
		if err != nil || drop != nil && drop(record) {
			return store.Item{}, false
		}
		return record.item(hash, content), true
	}
}

// Pruned is the outcome of Prune.
type Pruned struct {
	Kept        int    `json:"kept"`
	Dropped     int    `json:"dropped"`
	BytesBefore uint64 `json:"bytes_before"`
	BytesAfter  uint64 `json:"bytes_after"`
}

// Prune builds the catalogue in dir anew, without dead or damaged data, and without the records
// that drop chooses, if it is set. It needs only a few megabytes of free space.
func Prune(ctx context.Context, dir string, o Options, drop func(Kind, index.Labels) bool) (Pruned, error) {
	o = o.withDefaults()
	if err := mustExist(dir); err != nil {
		return Pruned{}, err
	}
	pruned := Pruned{BytesBefore: disk.Usage(dir)}
	lock, err := lockForUpkeep(dir, o)
	if err != nil {
		return Pruned{}, err
	}
	err = store.Rewrite(ctx, dir, sieve(func(r Record) bool {
		if drop != nil && drop(r.Recipe.Kind, r.Labels) {
			pruned.Dropped++
			return true
		}
		return false
	}))
	if err == nil {
		pruned.Kept, err = countRecords(dir)
	}
	err = cmp.Or(err, lock.Unlock())
	pruned.BytesAfter = disk.Usage(dir)
	return pruned, err
}

func countRecords(dir string) (int, error) {
	s, err := store.Open(dir, store.Recovering, 0)
	if err != nil {
		return 0, err
	}
	records, _, err := s.Census()
	return records, cmp.Or(err, s.Close())
}

package compute

import (
	"cmp"
	"context"
	"sync"
)

// meter reports a sweep's progress.
type meter struct {
	mutex    sync.Mutex
	progress Progress
	report   func(Progress)
}

func (e *Engine) newMeter(ctx context.Context, fields []Field, o Options) (*meter, error) {
	m := &meter{progress: Progress{Fields: len(fields)}, report: o.Progress}
	if m.report == nil {
		return m, nil
	}
	counts := tally{}
	for book, err := range ledgers(e.store, fields, o) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		m.progress.Work += counts.cost(book.Field, book.degree, book.missing(o))
	}
	m.advance(0, 0)
	return m, nil
}

func (m *meter) advance(fields int, work float64) {
	if m.report == nil {
		return
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.progress.FieldsDone += fields
	m.progress.WorkDone = min(m.progress.WorkDone+work, m.progress.Work)
	m.report(m.progress)
}

package compute

import (
	"context"
	"iter"
	"slices"
	"strings"
	"sync"

	"hplus/index"
)

// Field returns the l-parts of one field.
func (e *Engine) Field(ctx context.Context, f Field, o Options) (Result, error) {
	fields, err := canonical([]Field{f}, o)
	if err != nil {
		return Result{}, err
	}
	var result Result
	err = e.run(ctx, fields, o, func(r Result) error {
		result = r
		return nil
	})
	return result, err
}

// Sweep computes many fields and passes their results to emit, in ascending order and without repeats.
// The same call after an interruption computes only what is still missing.
func (e *Engine) Sweep(ctx context.Context, fields []Field, o Options, emit func(Result) error) error {
	fields, err := canonical(fields, o)
	if err != nil || len(fields) == 0 {
		return err
	}
	note := inputs{Fields: fields, Primes: o.primes(), Units: o.Units, Roots: o.Roots, Prove: !o.NoProve}
	if err := e.put(piece{kind: KindSweep, inputs: note}); err != nil {
		return err
	}
	return e.run(ctx, fields, o, emit)
}

// lookAhead is how many fields may wait behind a slow one. A finished field holds only its ledger.
const lookAhead = 4096

// job is a field whose blocks are being computed.
type job struct {
	mutex  sync.Mutex
	ledger *ledger
	blocks sync.WaitGroup
}

// run hands out the missing blocks of each field to o.Jobs workers, and emits the fields in order.
func (e *Engine) run(ctx context.Context, fields []Field, o Options, emit func(Result) error) error {
	meter, err := e.newMeter(ctx, fields, o)
	if err != nil {
		return err
	}
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	jobs := make(chan *job, min(len(fields), lookAhead))
	workers := newPool(e.store, o.jobs())
	pooled := &Engine{store: workers, confidence: e.confidence, stats: e.stats}
	go func() {
		defer close(jobs)
		defer close(workers.tasks)
		for book, err := range ledgers(e.store, fields, o) {
			if err != nil {
				fail(err)
			}
			if ctx.Err() != nil {
				break
			}
			jobs <- pooled.start(ctx, fail, workers.tasks, book, o, meter)
		}
	}()

	emitted := 0
	for j := range jobs {
		if j.blocks.Wait(); ctx.Err() != nil {
			continue
		}
		slices.SortStableFunc(j.ledger.gaps, func(a, b Gap) int { return strings.Compare(a.Reason, b.Reason) })
		if err := emit(j.ledger.result(o.primes())); err != nil {
			fail(err)
			continue
		}
		emitted++
		meter.advance(1, 0)
	}
	if emitted == len(fields) {
		return nil
	}
	return context.Cause(ctx)
}

// start queues the blocks that a field lacks. It waits while the queue is full.
func (e *Engine) start(ctx context.Context, fail func(error), tasks chan<- func(), book *ledger, o Options, meter *meter) *job {
	j, f := &job{ledger: book}, book.Field
	j.ledger.gaps = []Gap{o.unsupported(f, j.ledger.degree)}
	e.count(KindResult, Count{Reused: j.ledger.known().Intersect(o.primes()).Count()})

	missing, prepare := j.ledger.missing(o), sync.OnceValue(func() *subject { return newSubject(f) })
	if missing.Empty() {
		return j
	}
	for primes := range blocks(f, j.ledger.degree, o.primes()) {
		if ctx.Err() != nil {
			break
		}
		if primes = primes.Intersect(missing); primes.Empty() {
			continue
		}
		j.blocks.Add(1)
		tasks <- func() {
			defer j.blocks.Done()
			if ctx.Err() != nil {
				return
			}
			results, gaps, err := e.block(ctx, prepare(), primes, o)
			if err == nil {
				err = j.enter(results, gaps)
			}
			if err != nil {
				fail(err)
				return
			}
			meter.advance(0, tally{}.cost(f, j.ledger.degree, primes))
		}
	}
	return j
}

func (j *job) enter(results []piece, gaps []Gap) error {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.ledger.gaps = append(j.ledger.gaps, gaps...)
	for _, result := range results {
		if err := j.ledger.enter(result); err != nil {
			return err
		}
	}
	return nil
}

// blocks cuts a field's primes into the pieces that are computed and stored as one. They depend only on the
// question, so an interrupted sweep ends with the same records as an undisturbed one.
func blocks(f Field, degree int, primes index.Primes) iter.Seq[index.Primes] {
	// A block of small primes holds about 2²⁰ logarithms: some milliseconds, and two megabytes.
	small, size := index.Range(0, 1<<20), min(max(1<<21/int(f.Conductor), 16), 4096)
	special := specialPrimes(degree)
	plain := primes.Minus(special)
	return func(yield func(index.Primes) bool) {
		for _, run := range []iter.Seq[index.Primes]{
			primes.Intersect(special).Blocks(1), plain.Intersect(small).Blocks(size), plain.Minus(small).Blocks(max(size/16, 4)),
		} {
			for block := range run {
				if !yield(block) {
					return
				}
			}
		}
	}
}

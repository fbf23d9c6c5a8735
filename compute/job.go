package compute

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"sync"

	"hplus/catalog"
	"hplus/compute/internal/record"
	"hplus/compute/internal/stage"
	"hplus/compute/internal/sweep"
)

// job computes what one field lacks, and adds it to what is known.
type job struct {
	*record.Known
	stages   *stage.Stages
	options  Options
	question stage.Question
	budget   uint64     // of memory
	mutex    sync.Mutex // among its tasks
}

// runner runs tasks on the sweep's cores, and waits for them.
type runner = func(iter.Seq[sweep.Task]) error

func newJob(stages *stage.Stages, known *record.Known, o Options, budget uint64) *job {
	return &job{Known: known, stages: stages, options: o, question: o.question(), budget: budget}
}

// inSweep finds the l-parts and h⁻, which may use that many cores, then the class number and the groups, and emits all.
func (j *job) inSweep(cores int, emit func(Result) error) sweep.Job {
	blocks, lacksMinus := j.blocks(cores), j.LacksMinus()
	if j.Imaginary && !lacksMinus {
		j.stages.Count(KindMinus, Count{Reused: 1})
	}
	minus := j.enter(sweep.MinusCost(int(j.Conductor), j.Degree), func(ctx context.Context, s stage.Stages) (stage.Outcome, error) {
		return s.Minus(ctx, j.Field, cores)
	})
	all := sweep.Job{
		Tasks: func(yield func(sweep.Task) bool) {
			if !lacksMinus || yield(minus) {
				blocks(yield)
			}
		},
		Finish: func() error { return emit(j.Result(j.question.Primes)) },
	}
	if j.options.Whole != Never || j.options.Structure != Never {
		all.Then = func(run runner) error {
			if j.options.Whole != Never {
				if err := j.findWhole(run); err != nil {
					return err
				}
			}
			return j.findGroups(run)
		}
	}
	return all
}

// blocks are the tasks for the primes that have no answer, where the field has that many cores.
func (j *job) blocks(cores int) iter.Seq[sweep.Task] {
	q := j.question
	missing := j.Missing(q.Question)
	j.stages.Count(KindResult, Count{Reused: j.Primes().Intersect(q.Primes).Minus(missing).Count()})
	return func(yield func(sweep.Task) bool) {
		if missing.Empty() {
			return
		}
		f, s := stage.NewField(j.Real), size(j.Known)
		for blocks := range s.Tasks(q.Primes, missing, s.Together(q.KeepMaps, cores, j.budget)) {
			cost := 0.0
			for _, block := range blocks {
				cost += sweep.Estimator{}.Cost(s, block)
			}
			if !yield(j.enter(cost, func(ctx context.Context, s stage.Stages) (stage.Outcome, error) { return s.Blocks(ctx, f, blocks, q) })) {
				return
			}
		}
	}
}

// task gives run stages that lend its core to another task while they write.
func (j *job) task(cost float64, run func(context.Context, stage.Stages) error) sweep.Task {
	return sweep.Task{Cost: cost, Run: func(ctx context.Context, idle func(wait func())) error {
		stages := *j.stages
		stages.Store = idleStore{Store: stages.Store, idle: idle}
		return run(ctx, stages)
	}}
}

// enter is a task whose outcome becomes known.
func (j *job) enter(cost float64, run func(context.Context, stage.Stages) (stage.Outcome, error)) sweep.Task {
	return j.task(cost, func(ctx context.Context, s stage.Stages) error {
		outcome, err := run(ctx, s)
		j.mutex.Lock()
		defer j.mutex.Unlock()
		j.Gaps, j.NoMinus = append(j.Gaps, outcome.Gaps...), cmp.Or(j.NoMinus, outcome.NoMinus)
		maps.Copy(j.NoGroup, outcome.NoGroup)
		if err != nil {
			return err
		}
		return j.Enter(outcome.Records...)
	})
}

func one(task sweep.Task) iter.Seq[sweep.Task] {
	return func(yield func(sweep.Task) bool) { yield(task) }
}

type idleStore struct {
	stage.Store
	idle func(wait func())
}

func (s idleStore) Put(records ...catalog.Record) (err error) {
	s.idle(func() { err = s.Store.Put(records...) })
	return err
}

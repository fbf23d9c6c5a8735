package compute

import (
	"context"
	"errors"

	"hplus/compute/internal/lift"
	"hplus/index"
)

// block runs Step 1 on some primes of a field, and settles those that it does not clear. It returns the
// stored results, and the primes that were beyond the engine's limits.
func (e *Engine) block(ctx context.Context, s *subject, primes index.Primes, o Options) ([]piece, []Gap, error) {
	sh, err := e.newShelf(s, primes)
	if err != nil {
		return nil, nil, err
	}
	v, err := e.screen(ctx, sh, primes, o.Keep)
	if err == nil {
		err = e.confirm(ctx, sh, v.cleared)
	}
	if err != nil {
		return nil, nil, err
	}
	results, err := e.storeCleared(sh, v.cleared, o.Keep)
	if err != nil {
		return nil, nil, err
	}
	for _, p := range v.suspects {
		if err := p.adopt(ctx, o); err != nil {
			return nil, nil, err
		}
		result, err := p.settle(ctx, o)
		if err == nil {
			results = append(results, result)
		} else if !v.skip(p.l, err) {
			return nil, nil, err
		}
	}
	return results, v.gaps, nil
}

// verdict is the outcome of Step 1.
type verdict struct {
	cleared  index.Primes // proven not to divide the index of Sinnott's units, and so not h⁺
	suspects []*pair
	gaps     []Gap
}

// skip makes l a gap if the error says that it is beyond the limits, and reports whether it did.
func (v *verdict) skip(l uint64, err error) bool {
	tooLarge := errors.Is(err, lift.ErrTooLarge)
	if tooLarge {
		v.gaps = append(v.gaps, Gap{Primes: index.List(l), Reason: err.Error()})
	}
	return tooLarge
}

// screen is Step 1. It does not depend on the unit system that Step 2 will use.
func (e *Engine) screen(ctx context.Context, sh *shelf, primes index.Primes, keep Keep) (verdict, error) {
	v := verdict{cleared: primes}
	for l := range sh.unscreened(ctx, primes, keep).All() {
		p := e.newPair(sh, l)
		switch j, err := p.lift(ctx, 1); {
		case err == nil && j.Length() == 0:
			continue
		case err == nil:
			v.suspects = append(v.suspects, p)
		case !v.skip(l, err):
			return verdict{}, err
		}
		v.cleared = v.cleared.Minus(index.List(l))
	}
	if err := ctx.Err(); err != nil {
		return verdict{}, err
	}
	return v, nil
}

// unscreened returns the primes that the fast screen does not clear, or does not take.
func (sh *shelf) unscreened(ctx context.Context, primes index.Primes, keep Keep) index.Primes {
	var open []uint64
	if sh.group.Degree == 1 {
		return index.List() // Q has no unit but ±1
	}
	for l := range primes.All() {
		if ctx.Err() != nil {
			break
		}
		if uint64(2*sh.group.Degree)%l == 0 || !sh.clears(l, keep) {
			open = append(open, l)
		}
	}
	return index.List(open...)
}

func (sh *shelf) clears(l uint64, keep Keep) bool {
	worker := sh.screen().NewWorker()
	if keep != KeepResults {
		cleared, _ := worker.Clears(l, screenStore{shelf: sh, l: l})
		return cleared
	}
	// Without the whole maps the screen is faster than reading them back.
	cleared, maps := worker.Clears(l, nil)
	sh.count.Computed += maps
	return cleared
}

// storeCleared stores the result that none of the primes divides h⁺, after the maps that show it.
func (e *Engine) storeCleared(sh *shelf, cleared index.Primes, keep Keep) ([]piece, error) {
	sh.report(e)
	if cleared.Empty() {
		return nil, nil
	}
	var made []piece
	if keep != KeepResults {
		made = sh.bundles(cleared)
	}
	result := piece{kind: KindResult, inputs: inputs{Field: sh.Field, Primes: cleared}}
	if err := e.put(append(made, result)...); err != nil {
		return nil, err
	}
	e.count(KindResult, Count{Computed: cleared.Count()})
	return []piece{result}, nil
}

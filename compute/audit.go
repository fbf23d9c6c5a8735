package compute

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"slices"

	"hplus/catalog"
	"hplus/compute/internal/frobenius"
	"hplus/compute/internal/linear"
	"hplus/index"
)

// Audit checks what a record claims, with no catalogue and on no trust. It computes the record again from its
// recipe and compares, and verifies a certificate as well.
func Audit(ctx context.Context, r catalog.Record) error {
	p, current, err := decode(r)
	switch {
	case err != nil:
		return err
	case !current:
		return fmt.Errorf("version %d of the kind %q is not one that this release computes", r.Recipe.Version, r.Recipe.Kind)
	case p.kind == KindSweep:
		return nil // it claims nothing
	}
	if f, err := p.inputs.Canonical(); err != nil || !f.is(p.inputs.Field) {
		return fmt.Errorf("the %s record names its field %s wrongly", p.kind, p.inputs.Field)
	}
	if p.kind == KindCertificate {
		if err := p.verify(ctx); err != nil {
			return fmt.Errorf("the certificate of %s for l = %d: %w", p.inputs.Field, p.inputs.L, err)
		}
	}
	made := scratch{}
	if err := newEngine(made).remake(ctx, p); err != nil {
		return errors.Join(ctx.Err(), fmt.Errorf("the %s record of %s cannot be computed again: %s", p.kind, p.inputs.Field, err.Error()))
	}
	if again, found := made[r.Recipe.ID()]; !found || !sameRecord(r, again) {
		return fmt.Errorf("the %s record of %s for l = %s is wrong: computing it again gives another answer", p.kind, p.inputs.Field, r.Labels.Primes)
	}
	return nil
}

func sameRecord(a, b catalog.Record) bool {
	text := func(r catalog.Record) []byte {
		labels, _ := json.Marshal(r.Labels)
		body, _ := json.Marshal(r.Body)
		return append(labels, body...)
	}
	return bytes.Equal(text(a), text(b)) && bytes.Equal(a.Blob, b.Blob) && slices.Equal(a.From, b.From)
}

// remake asks the question whose answer the piece claims to be.
func (e *Engine) remake(ctx context.Context, claim piece) error {
	in := claim.inputs
	o := Options{Units: in.Units, Roots: in.Roots, Degrees: in.Degrees, NoProve: !in.Prove, Keep: KeepResults}
	switch {
	case claim.kind == KindFrobenius:
		return e.remakeMaps(ctx, in)
	case claim.kind == KindResult && in.L == 0:
		if !in.Primes.Intersect(o.unsupported(in.Field, in.degree()).Primes).Empty() {
			return errors.New(subfieldNeedsPrime)
		}
		_, _, err := e.block(ctx, newSubject(in.Field), in.Primes, o)
		return err
	case in.Paper:
		_, err := e.ProveByPolynomial(ctx, in.Field, in.L, o)
		return err
	case claim.kind == KindCertificate || in.Prove:
		_, err := e.Prove(ctx, in.Field, in.L, o)
		return err
	case claim.kind == KindResult:
		p, err := e.openPrime(ctx, in.Field, in.L, o)
		if err == nil {
			_, err = p.settle(ctx, o)
		}
		return err
	}
	run := (*pair).ideal
	if claim.kind == KindAnnihilator {
		run = (*pair).annihilator
	}
	_, err := e.level(ctx, in.Field, in.M, o, func(p *pair, ctx context.Context, r linear.Ring, degrees []int) (piece, error) {
		p.retry = min(max(in.Retry, 0), maxRetries)
		return run(p, ctx, r, degrees)
	})
	return err
}

func (e *Engine) remakeMaps(ctx context.Context, in inputs) error {
	made, group := piece{kind: KindFrobenius, inputs: in}, in.build()
	for _, name := range in.Maps {
		if err := errors.Join(ctx.Err(), name.check(in.Field)); err != nil {
			return err
		}
		made.blob = frobenius.Compute(group, name.L, name.M, name.R).AppendPacked(made.blob)
	}
	return e.put(made)
}

// scratch is a store in memory, for one goroutine, in which nothing is found by its labels.
type scratch map[catalog.RecipeID]catalog.Record

func (s scratch) Get(id catalog.RecipeID) (catalog.Record, bool, error) {
	r, found := s[id]
	return r, found, nil
}

func (s scratch) Put(records ...catalog.Record) error {
	for _, r := range records {
		s[r.Recipe.ID()] = r
	}
	return nil
}

func (scratch) Find(index.Query) iter.Seq2[catalog.Record, error] {
	return func(func(catalog.Record, error) bool) {}
}

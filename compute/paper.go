package compute

import (
	"context"
	"errors"

	"hplus/catalog"
	"hplus/compute/internal/radical"
)

// maxPolynomialCost bounds the word multiplications of the paper's method: by estimate, some ten seconds.
const maxPolynomialCost = 3e10

// ProveByPolynomial is Prove by the paper's own test, for odd l: each generator of the annihilator is an M-th
// power because its P(X) passes an exact division. It refuses at once where P(X) would be too large.
func (e *Engine) ProveByPolynomial(ctx context.Context, f Field, l uint64, o Options) (Proof, error) {
	if l == 2 {
		return Proof{}, invalid("the paper's method needs an odd l: use the default method for l = 2")
	}
	p, err := e.openPrime(ctx, f, l, o)
	if err != nil {
		return Proof{}, err
	}
	made := piece{kind: KindCertificate, inputs: p.inputs()}
	made.inputs.Paper = true
	if stored, found, err := p.storedCertificate(ctx, made.inputs); err != nil {
		return Proof{}, err
	} else if found {
		return stored.proof()
	}
	if _, err := p.affordableTargets(ctx); err != nil {
		return Proof{}, errors.Join(err, p.flush())
	}

	// The certificate supplies what P(X) leaves open: the upper bound, and that no generator is missing.
	proof, err := p.proof(ctx)
	if err != nil || proof.Status != Proven {
		return proof, err
	}
	targets, err := p.affordableTargets(ctx)
	if err != nil {
		return Proof{}, err
	}
	for _, target := range targets {
		polynomial, err := target.Polynomial(ctx)
		if err != nil {
			return Proof{}, err
		}
		proof.Polynomials = append(proof.Polynomials, polynomial.String())
	}
	source := p.inputs()
	source.Retry = p.retry
	made.from = []catalog.RecipeID{source.recipe(KindCertificate).ID()}
	made.body = partBody(proof.Part)
	made.body.Certificate, made.body.Polynomials = proof.Certificate, proof.Polynomials
	p.keep(made)
	return proof, p.flush()
}

// affordableTargets returns the units that need a P(X), unless that would take too long.
func (p *pair) affordableTargets(ctx context.Context) ([]radical.Target, error) {
	j, err := p.stable(ctx)
	if err != nil || j.Length() == p.indexExponent() {
		return nil, err
	}
	targets, err := radical.Targets(j)
	for _, target := range targets {
		if target.PolynomialCost() > maxPolynomialCost {
			return nil, invalid("P(X) would be too large for conductor %s and l = %d (degree %d, M = %d): use the default method, whose certificate is small",
				p.Field, p.l, target.Subfield.Degree, target.Power)
		}
	}
	return targets, err
}

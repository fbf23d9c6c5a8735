package compute

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"hplus/compute/certificate"
	"hplus/index"
)

// A record that was imported without verification may be intact and false. These checks stop such a record
// from becoming a proof of our own.

// auditAdvice names the way out when a record is false.
const auditAdvice = "run `hplus check --sample 1000000000 --repair`, which computes every record again and drops the false ones"

func (s *subject) untrue(cause error) error {
	return fmt.Errorf("the catalogue holds a false record for %s (%w): %s", s.Field, cause, auditAdvice)
}

// certificate reads the certificate of a record, which must claim what the record does.
func (p piece) certificate() (*certificate.Certificate, error) {
	c, err := certificate.Read(bytes.NewReader(p.body.Certificate))
	if err != nil {
		return nil, err
	}
	if !p.inputs.is(Field{Conductor: c.Conductor, FixedBy: c.FixedBy}) || c.L != p.inputs.L || c.Exponent != p.body.Part.Exponent {
		return nil, errors.New("the certificate makes another claim than its record")
	}
	return c, nil
}

// proof reads a certificate record.
func (p piece) proof() (Proof, error) {
	c, err := p.certificate()
	if err != nil {
		return Proof{}, fmt.Errorf("the stored certificate %s: %w: %s", p.id(), err, auditAdvice)
	}
	return Proof{Field: p.inputs.Field, Part: p.body.part(), Certificate: c.Marshal(), Polynomials: p.body.Polynomials}, nil
}

func (p piece) verify(ctx context.Context) error {
	c, err := p.certificate()
	if err != nil {
		return err
	}
	return c.Verify(ctx)
}

// storedCertificate looks a certificate up, and verifies it.
func (p *pair) storedCertificate(ctx context.Context, in inputs) (piece, bool, error) {
	stored, found, err := p.lookUp(KindCertificate, in)
	if found {
		if err = stored.verify(ctx); err != nil && ctx.Err() == nil {
			err = p.untrue(err)
		}
	}
	return stored, found, err
}

// confirm repeats Step 1 for those cleared primes that used a stored map. A false map nearly always clears its
// prime, and the result of Step 1 does not name its maps, so a repair could not trace it.
func (e *Engine) confirm(ctx context.Context, sh *shelf, cleared index.Primes) error {
	doubted := index.List(sh.reused...).Intersect(cleared)
	if doubted.Empty() {
		return nil
	}
	again, err := e.screen(ctx, emptyShelf(sh.subject), doubted, KeepResults)
	if open := doubted.Minus(again.cleared); err == nil && !open.Empty() {
		return sh.untrue(fmt.Errorf("a Frobenius map for l = %s", open.Compact()))
	}
	return err
}

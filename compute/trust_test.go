package compute

import (
	"bytes"
	"strings"
	"testing"

	"hplus/catalog"
	"hplus/compute/internal/frobenius"
	"hplus/index"
)

func TestAuditAcceptsTrueRecordsAndRejectsChangedOnes(t *testing.T) {
	c, ctx := openCatalog(t), t.Context()
	e := New(c)
	table(t, e, []Field{{Conductor: 136}, field469, {Conductor: 420}}, Options{Primes: index.Range(2, 20)})
	must(e.Field(ctx, Field{Conductor: 321}, Options{Primes: index.List(3), NoProve: true}))(t)
	must(e.Prove(ctx, field469, 5, Options{}))(t)
	must(e.ProveByPolynomial(ctx, field469, 3, Options{}))(t)
	must(e.Annihilator(ctx, field469, 9, Options{Degrees: []int{6, 66}}))(t)
	rejected := map[catalog.Kind]int{}
	for _, r := range records(t, c) {
		if err := Audit(ctx, r); err != nil {
			t.Errorf("%s: %v", r.Recipe.Inputs, err)
		}
		changed := r
		changed.Body = bytes.Replace(bytes.Replace(r.Body, []byte(`"exponent":2`), []byte(`"exponent":1`), 1), []byte(`"order":"9"`), []byte(`"order":"3"`), 1)
		if len(r.Blob) > 0 {
			changed.Blob = append([]byte{r.Blob[0] ^ 1}, r.Blob[1:]...)
		}
		if !sameRecord(r, changed) {
			if Audit(ctx, changed) == nil {
				t.Errorf("a changed %s record passed: %s", r.Recipe.Kind, changed.Body)
			}
			rejected[r.Recipe.Kind]++
		}
	}
	if len(rejected) != len(stages) {
		t.Errorf("not every kind was changed: %v", rejected)
	}

	lie := piece{kind: KindResult, inputs: inputs{Field: field469, Primes: index.Range(3, 20)}}
	if Audit(ctx, lie.record()) == nil {
		t.Error("the claim that 3 does not divide h⁺(469) passed")
	}
	if err := e.put(lie); err != nil {
		t.Fatal(err)
	}
	if _, err := e.Field(ctx, field469, Options{Primes: index.List(3)}); err == nil || !strings.Contains(err.Error(), "contradict") {
		t.Errorf("contradicting results gave %v", err)
	}
}

// 7 divides h⁺(313). A changed logarithm makes the Frobenius polynomial a unit, which would clear it.
func TestAFalseMapProvesNothing(t *testing.T) {
	f := Field{Conductor: 313}
	name := mapName{L: 7, M: 7}
	name.R, _ = leastPrime(f, name.M)
	m := frobenius.Compute(f.build(), name.L, name.M, name.R)
	m.Logs[0] = (m.Logs[0] + 1) % m.M
	e := New(openCatalog(t))
	if err := e.put(piece{kind: KindFrobenius, inputs: inputs{Field: f, Maps: []mapName{name}}, blob: m.Pack()}); err != nil {
		t.Fatal(err)
	}
	_, proveErr := e.Prove(t.Context(), f, 7, Options{})
	_, fieldErr := e.Field(t.Context(), f, Options{Primes: index.List(7)})
	for _, err := range []error{proveErr, fieldErr} {
		if err == nil || !strings.Contains(err.Error(), "false record") {
			t.Errorf("got %v, want an error that blames a record", err)
		}
	}
}

func TestAStoredCertificateIsVerifiedAgain(t *testing.T) {
	source := New(openCatalog(t))
	p := must(source.openPrime(t.Context(), field469, 3, Options{}))(t)
	must(p.proof(t.Context()))(t)
	for _, inCertificate := range []bool{false, true} {
		record, _, err := source.get(KindCertificate, p.inputs())
		record.body.Part.Exponent = 5
		if inCertificate {
			record.body.Certificate = bytes.Replace(record.body.Certificate, []byte(`"exponent":2,"units"`), []byte(`"exponent":5,"units"`), 1)
		}
		e := New(openCatalog(t))
		if err != nil || e.put(record) != nil {
			t.Fatal(err)
		}
		if proof, err := e.Prove(t.Context(), field469, 3, Options{}); err == nil || strings.Contains(err.Error(), "another claim") == inCertificate {
			t.Errorf("got %+v, %v", proof.Part, err)
		}
	}
}

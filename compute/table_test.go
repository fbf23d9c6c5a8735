package compute

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"hplus/index"
)

func TestPaperRangeIsProven(t *testing.T) {
	fields := conductors(FamilyPQ, 2000)
	if len(fields) != 396 {
		t.Fatalf("%d conductors pq below 2000, want 396", len(fields))
	}
	got := table(t, New(openCatalog(t)), fields, Options{Primes: index.Range(3, 10000), Keep: KeepResults})
	if diff := cmp.Diff(fixture(t, "pq-odd.tsv"), got); diff != "" {
		t.Error(diff)
	}
}

func TestSmallConductorsAreProven(t *testing.T) {
	got := table(t, New(openCatalog(t)), conductors(FamilyAll, 1000), Options{Primes: index.Range(2, 500)})
	if diff := cmp.Diff(fixture(t, "small-conductors.tsv"), got); diff != "" {
		t.Error(diff)
	}
}

func TestTwoPartsOfPaperRangeAreProven(t *testing.T) {
	if rows := table(t, New(openCatalog(t)), conductors(FamilyPQ, 2000), Options{Primes: index.List(2)}); len(rows) == 0 {
		t.Error("no field has a 2-part")
	}
}

// Step 1 is shared, so this asks for Step 2 directly: on the trivial pairs too, where η must give exactly P.
func TestUnitSystemsAgree(t *testing.T) {
	e := newEngine(scratch{})
	withP := 0
	for _, f := range conductors(FamilyPQ, 2000) {
		for _, l := range []uint64{3, 5, 7, 11} {
			var bounds []bound
			for _, name := range []Units{Eta, Sinnott} {
				p := must(e.openPrime(t.Context(), f, l, Options{Units: name}))(t)
				bounds = append(bounds, must(p.bound(t.Context()))(t))
			}
			if bounds[0].Exponent != bounds[1].Exponent {
				t.Errorf("%s, l = %d: η gives %d and Sinnott's units %d", f, l, bounds[0].Exponent, bounds[1].Exponent)
			}
			withP += min(bounds[0].Detail.P, 1)
		}
	}
	if withP == 0 {
		t.Error("no pair had l in P")
	}
}

func TestSinnottUnitsProveThePaperRange(t *testing.T) {
	o := Options{Primes: index.Range(3, 200), Units: Sinnott, Keep: KeepResults}
	if diff := cmp.Diff(fixture(t, "pq-odd.tsv"), table(t, New(openCatalog(t)), conductors(FamilyPQ, 2000), o)); diff != "" {
		t.Error(diff)
	}
}

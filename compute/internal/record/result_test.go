package record

import (
	"testing"

	"hplus/index"
)

// Tasks add their gaps in the order in which they end.
func TestGapsOfOneReasonAscend(t *testing.T) {
	k := NewKnown(Field{Conductor: 469})
	k.Gaps = []Gap{{Primes: index.Range(11, 19), Reason: "too large"}, {Primes: index.Range(2, 7), Reason: "too large"}}
	if gaps := k.Result(index.Range(2, 19)).NotComputed; len(gaps) != 2 || !gaps[0].Primes.Contains(2) {
		t.Errorf("the gaps are %v", gaps)
	}
}

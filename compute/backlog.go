package compute

import (
	"cmp"
	"slices"

	"hplus/catalog"
	"hplus/compute/internal/record"
	"hplus/compute/internal/sweep"
	"hplus/index"
)

// Backlog is what a sweep that was started still lacks.
type Backlog struct {
	Fields  int          `json:"fields"` // in the whole sweep
	Primes  index.Primes `json:"primes"`
	Lacking []Field      `json:"lacking"`
	Pairs   int          `json:"pairs"`                  // of a field and a prime l, still to compute
	Beyond  bool         `json:"beyond_parts,omitempty"` // class numbers or groups are lacking too
}

// Unfinished returns the backlog of every sweep that has one.
func Unfinished(r catalog.Reader) (backlogs []Backlog, err error) {
	estimator := sweep.Estimator{}
	for note, err := range record.Find(r, index.Query{Kind: string(KindSweep)}) {
		o := Options{Primes: note.Primes, Units: note.Units, Roots: note.Roots, NoProve: !note.Prove}
		if err := cmp.Or(err, o.Check(note.Fields...)); err != nil {
			return nil, err
		}
		if note.AsksGroups {
			o.Structure = Always
		}
		var beyond map[string][]record.Record
		if note.AsksWhole {
			o.Whole, o.AssumeGRH = Always, note.GRH
			if beyond, err = (Query{Fields: note.Fields, AssumeGRH: note.GRH}).beyondParts(r); err != nil {
				return nil, err
			}
		}
		q, backlog := o.question().Question, Backlog{Fields: len(note.Fields), Primes: note.Primes}
		for known, err := range record.Read(r, note.Fields, q) {
			if err != nil {
				return nil, err
			}
			hasWhole := slices.ContainsFunc(beyond[known.Real.String()], func(r record.Record) bool { return r.Whole != nil })
			lacksMore := (!hasWhole && o.wholeCost(known.Real) > 0) || (note.AsksGroups && known.LacksGroups(q.Primes) != nil)
			backlog.Beyond = backlog.Beyond || lacksMore
			if pairs := estimator.Count(known.Missing(q)); pairs > 0 || known.LacksMinus() || lacksMore {
				backlog.Lacking, backlog.Pairs = append(backlog.Lacking, known.Field), backlog.Pairs+pairs
			}
		}
		if backlog.Lacking != nil {
			backlogs = append(backlogs, backlog)
		}
	}
	return backlogs, nil
}

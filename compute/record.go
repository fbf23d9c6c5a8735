package compute

import (
	"encoding/json"
	"fmt"
	"iter"
	"slices"

	"hplus/catalog"
	"hplus/index"
)

// The kinds of record.
const (
	KindFrobenius   catalog.Kind = "frobenius"
	KindIdeal       catalog.Kind = "ideal"
	KindAnnihilator catalog.Kind = "annihilator"
	KindCertificate catalog.Kind = "certificate"
	KindResult      catalog.Kind = "result"
	KindSweep       catalog.Kind = "sweep" // a catalogue's note of what it was asked for; not for export
)

// stages lists the kinds in the order in which each is made from those before.
var stages = []catalog.Kind{KindFrobenius, KindIdeal, KindAnnihilator, KindCertificate, KindResult}

// versions are those of the stages' algorithms. Raise one when its records change. A recipe also holds
// the versions of the earlier stages, so exactly what depends on the change is computed again.
var versions = map[catalog.Kind]int{
	KindFrobenius: 1, KindIdeal: 1, KindAnnihilator: 1, KindCertificate: 1, KindResult: 1, KindSweep: 1,
}

// inputs are the arguments of a stage. Each kind uses some of them; docs/formats.md says which.
type inputs struct {
	Field
	Fields  []Field      `json:"fields,omitempty"`
	Maps    []mapName    `json:"maps,omitempty"`
	Screen  bool         `json:"screen,omitempty"`
	Primes  index.Primes `json:"primes,omitzero"`
	L       uint64       `json:"l,omitempty"`
	M       uint64       `json:"M,omitempty"`
	Units   Units        `json:"units,omitempty"`
	Roots   []uint64     `json:"roots,omitempty"`
	Degrees []int        `json:"degrees,omitempty"`
	Retry   int          `json:"retry,omitempty"`
	Prove   bool         `json:"prove,omitempty"`
	Paper   bool         `json:"paper,omitempty"`
	After   []int        `json:"after,omitempty"`
}

// body is the content of a record, besides the packed logarithms of Frobenius maps.
type body struct {
	Ideal       *Ideal          `json:"ideal,omitempty"`
	Height      int             `json:"height,omitempty"` // with Ideal: l^Height is the least power that kills Q
	Annihilator *Annihilator    `json:"annihilator,omitempty"`
	Part        *Part           `json:"part,omitempty"`
	Detail      *Detail         `json:"detail,omitempty"`
	Certificate json.RawMessage `json:"certificate,omitempty"`
	Polynomials []string        `json:"polynomials,omitempty"`
}

// part returns the part with its detail.
func (b body) part() Part {
	part := *b.Part
	part.Detail = *b.Detail
	return part
}

func partBody(part Part) body { return body{Part: &part, Detail: &part.Detail} }

// piece is a record, decoded.
type piece struct {
	kind   catalog.Kind
	inputs inputs
	body   body
	from   []catalog.RecipeID
	blob   []byte
}

func earlierVersions(kind catalog.Kind) (list []int) {
	for _, earlier := range stages[:max(0, slices.Index(stages, kind))] {
		list = append(list, versions[earlier])
	}
	return list
}

func (in inputs) recipe(kind catalog.Kind) catalog.Recipe {
	in.After = earlierVersions(kind)
	return catalog.Recipe{Kind: kind, Version: versions[kind], Inputs: encode(in)}
}

func (p piece) id() catalog.RecipeID { return p.inputs.recipe(p.kind).ID() }

func encode[T inputs | body](value T) json.RawMessage {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err) // these types hold nothing that JSON cannot write
	}
	return text
}

func (p piece) record() catalog.Record {
	return catalog.Record{Recipe: p.inputs.recipe(p.kind), Labels: p.labels(), From: p.from, Body: encode(p.body), Blob: p.blob}
}

func (p piece) labels() index.Labels {
	in := p.inputs
	labels := index.Labels{Conductor: in.Conductor, FixedBy: in.FixedBy, Primes: index.List(in.L), M: in.M}
	switch {
	case p.kind == KindFrobenius:
		labels.Primes, labels.NonTrivial = index.Range(in.Maps[0].L, in.Maps[len(in.Maps)-1].L), !in.Screen
		if !in.Screen {
			labels.M = in.Maps[0].M
		}
	case p.body.Ideal != nil:
		labels.NonTrivial = p.body.Ideal.QuotientOrder != "1"
	case p.body.Annihilator != nil:
		labels.NonTrivial = p.body.Annihilator.Order != "1"
	case p.body.Part != nil:
		labels.M, labels.Status, labels.NonTrivial = p.body.Detail.M, string(p.body.Part.Status), p.body.Part.Exponent > 0
	case p.kind == KindResult:
		labels.Primes, labels.Status = in.Primes, string(Proven)
	}
	return labels
}

// decode reads a record. It is not current if another version of its algorithm made it.
func decode(r catalog.Record) (p piece, current bool, err error) {
	if r.Recipe.Version != versions[r.Recipe.Kind] {
		return p, false, nil
	}
	p = piece{kind: r.Recipe.Kind, from: r.From, blob: r.Blob}
	if json.Unmarshal(r.Recipe.Inputs, &p.inputs) != nil || json.Unmarshal(r.Body, &p.body) != nil || !p.wellFormed() ||
		p.inputs.Conductor != r.Labels.Conductor {
		return p, false, fmt.Errorf("the %s record %s is not well formed: %s", r.Recipe.Kind, r.Recipe.ID(), auditAdvice)
	}
	return p, slices.Equal(p.inputs.After, earlierVersions(p.kind)), nil
}

// maxExponent is far above any part that a field within the limits can have.
const maxExponent = 1 << 20

// wellFormed reports whether the piece has what its kind needs. A dump may come from anywhere.
func (p piece) wellFormed() bool {
	b := p.body
	hasPart := b.Part != nil && b.Detail != nil && b.Part.L == p.inputs.L && p.inputs.L >= 2 &&
		b.Part.Exponent >= 0 && b.Part.Exponent < maxExponent &&
		(b.Part.Status == Proven || (b.Part.Status == UpperBound && b.Part.Exponent > 0))
	if p.kind == KindSweep {
		return !slices.ContainsFunc(p.inputs.Fields, func(f Field) bool { return !f.wellFormed() })
	}
	switch {
	case !p.inputs.wellFormed():
		return false
	case p.kind == KindFrobenius:
		return len(p.inputs.Maps) > 0 && !slices.ContainsFunc(p.inputs.Maps, func(m mapName) bool { return m.L < 2 || m.M < m.L })
	case p.kind == KindIdeal:
		return b.Ideal != nil
	case p.kind == KindAnnihilator:
		return b.Annihilator != nil
	case p.kind == KindCertificate:
		return hasPart && b.Certificate != nil
	default:
		return hasPart || (b.Part == nil && p.inputs.L == 0)
	}
}

// get returns the stored piece with these inputs.
func (e *Engine) get(kind catalog.Kind, in inputs) (piece, bool, error) {
	record, found, err := e.store.Get(in.recipe(kind).ID())
	if err != nil || !found {
		return piece{}, false, err
	}
	return decode(record)
}

func (e *Engine) put(pieces ...piece) error {
	records := make([]catalog.Record, len(pieces))
	for i, p := range pieces {
		records[i] = p.record()
	}
	return e.store.Put(records...)
}

// pieces yields the current records that a query finds.
func pieces(from finder, q index.Query) iter.Seq2[piece, error] {
	return func(yield func(piece, error) bool) {
		for record, err := range from.Find(q) {
			p, current := piece{}, false
			if err == nil {
				p, current, err = decode(record)
			}
			if (current || err != nil) && (!yield(p, err) || err != nil) {
				return
			}
		}
	}
}

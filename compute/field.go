package compute

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"hplus/compute/internal/abelian"
	"hplus/compute/internal/screen"
	"hplus/compute/internal/units"
	"hplus/compute/internal/word"
)

// The limits of a question. Past them the engine refuses at once.
const (
	MaxConductor = 10_000_000 // with FixedBy; MaxDegree bounds the full fields
	MaxDegree    = 500_000
	MaxPrime     = 1<<31 - 1
)

// ErrInput marks, for errors.Is, every error that blames the question and not the computation.
var ErrInput = errors.New("invalid input")

type inputError struct{ error }

func (inputError) Is(target error) bool { return target == ErrInput }

func invalid(format string, args ...any) error { return inputError{fmt.Errorf(format, args...)} }

// Field names a real abelian field: the subfield of Q(ζ_Conductor)⁺ that the residues FixedBy fix,
// or all of it if there are none.
type Field struct {
	Conductor uint64   `json:"conductor"`
	FixedBy   []uint64 `json:"fixed_by,omitempty"`
}

// Canonical checks the field and returns the name under which it is stored and reported: a conductor
// that is 2 mod 4 is halved, and FixedBy becomes the least generators of its group.
func (f Field) Canonical() (Field, error) {
	if f.Conductor < 1 || f.Conductor > MaxConductor {
		return Field{}, invalid("conductor %d is out of range: give one from 1 to %d", f.Conductor, MaxConductor)
	}
	canonical := Field{Conductor: trueConductor(f.Conductor)}
	for _, a := range f.FixedBy {
		if word.GCD(a, f.Conductor) != 1 {
			return Field{}, invalid("the residue %d cannot fix a subfield: it must be prime to the conductor %d", a, f.Conductor)
		}
		canonical.FixedBy = append(canonical.FixedBy, a%canonical.Conductor)
	}
	order := 2
	if len(canonical.FixedBy) > 0 {
		h := canonical.subgroup()
		canonical.FixedBy, order = convert[uint64](h.Generators), len(h.Elements)
	}
	if degree := word.Totient(int(canonical.Conductor)) / order; degree > MaxDegree {
		return Field{}, invalid("the field of conductor %s has degree %d, above the limit of %d: choose a subfield", f, degree, MaxDegree)
	}
	return canonical, nil
}

// trueConductor halves an n ≡ 2 mod 4, since Q(ζ_n) is then Q(ζ_(n/2)).
func trueConductor(n uint64) uint64 {
	if n%4 == 2 {
		return n / 2
	}
	return n
}

// String gives the conductor, and the residues of a subfield.
func (f Field) String() string {
	name := strconv.FormatUint(f.Conductor, 10)
	if len(f.FixedBy) == 0 {
		return name
	}
	residues := make([]string, len(f.FixedBy))
	for i, a := range f.FixedBy {
		residues[i] = strconv.FormatUint(a, 10)
	}
	return name + " fixed by " + strings.Join(residues, ",")
}

func (f Field) subgroup() abelian.Subgroup {
	return abelian.NewSubgroup(int(f.Conductor), convert[int](f.FixedBy))
}

func (f Field) degree() int {
	totient := word.Totient(int(f.Conductor))
	if len(f.FixedBy) == 0 {
		return max(1, totient/2)
	}
	return totient / len(f.subgroup().Elements)
}

func (f Field) build() *abelian.Field {
	return abelian.New(int(f.Conductor), convert[int](f.FixedBy))
}

// wellFormed is the quick test, for a name that was stored, that the field can be built.
func (f Field) wellFormed() bool {
	return f.Conductor >= 1 && f.Conductor <= MaxConductor && f.Conductor%4 != 2 &&
		!slices.ContainsFunc(f.FixedBy, func(a uint64) bool { return a >= f.Conductor || word.GCD(a, f.Conductor) != 1 })
}

func compareFields(a, b Field) int {
	return cmp.Or(cmp.Compare(a.Conductor, b.Conductor), slices.Compare(a.FixedBy, b.FixedBy))
}

func (f Field) is(other Field) bool { return compareFields(f, other) == 0 }

// canonical returns the fields under their canonical names, ascending and without repeats.
func canonical(fields []Field, o Options) ([]Field, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	sorted := make([]Field, len(fields))
	for i, f := range fields {
		var err error
		if sorted[i], err = o.checkField(f); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(sorted, compareFields)
	return slices.CompactFunc(sorted, Field.is), nil
}

// subject is a field with the tables that its primes l share.
type subject struct {
	Field
	group  *abelian.Field
	screen func() *screen.Screen
	index  func() *units.EtaIndex
}

func newSubject(f Field) *subject {
	group := f.build()
	return &subject{
		Field:  f,
		group:  group,
		screen: sync.OnceValue(func() *screen.Screen { return screen.New(group) }),
		index:  sync.OnceValue(func() *units.EtaIndex { return units.NewEtaIndex(group) }),
	}
}

// Family is a kind of conductor.
type Family string

// The families.
const (
	FamilyAll   Family = "all"
	FamilyPrime Family = "prime"
	FamilyPQ    Family = "pq" // products of two distinct odd primes
)

// Contains reports whether the conductor is of this kind.
func (f Family) Contains(conductor uint64) bool {
	switch f {
	case FamilyPrime:
		return word.IsPrime(conductor)
	case FamilyPQ:
		if conductor%2 == 0 || conductor > MaxConductor {
			return false
		}
		factors := word.Factor(int(conductor))
		return len(factors) == 2 && factors[0].Exponent == 1 && factors[1].Exponent == 1
	default:
		return f == FamilyAll
	}
}

func convert[To, From word.Integer](values []From) []To {
	var converted []To
	for _, value := range values {
		converted = append(converted, To(value))
	}
	return converted
}

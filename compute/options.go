package compute

import (
	"cmp"
	"runtime"
	"slices"

	"hplus/compute/internal/abelian"
	"hplus/compute/internal/groupring"
	"hplus/compute/internal/linear"
	"hplus/compute/internal/units"
	"hplus/compute/internal/word"
	"hplus/index"
)

// Units names a unit system.
type Units string

// The unit systems.
const (
	Eta     Units = "eta"     // the paper's η_(g,h), for n = pq and odd l
	Sinnott Units = "sinnott" // all cyclotomic units, for any field and any l
)

// maxEtaConductor bounds the fields for which η is offered: finding its best pair takes cubic time.
const maxEtaConductor = 50_000

// Keep says which intermediates are stored.
type Keep string

// The choices.
const (
	KeepAll     Keep = "all"
	KeepResults Keep = "results" // leaves out the Frobenius maps of trivial pairs
)

// Options refine a question. The zero value gives the defaults.
type Options struct {
	Primes index.Primes // the l to compute; by default every prime below 10000
	Units  Units        // by default η where it applies, and Sinnott's units elsewhere
	Roots  []uint64     // η's (g, h); by default a pair with the least power of l in P
	// Degrees are those of the variables. By default a Frobenius polynomial has the whole group's, and an ideal
	// or annihilator the least (d₁·l^a₁, d₂·l^a₂, …) that carry I/J.
	Degrees  []int
	NoProve  bool // stop at the upper bound
	Keep     Keep
	Jobs     int            // by default one for each core
	Progress func(Progress) // if set, it is called as a sweep advances, one call at a time
}

// Progress says how far a sweep is. Work is the estimated cost of what the catalogue lacked.
type Progress struct {
	Fields, FieldsDone int
	Work, WorkDone     float64
}

func (o Options) primes() index.Primes {
	switch {
	case !o.Primes.Empty():
		return o.Primes
	case o.Units == Eta:
		return index.Range(3, 10000)
	default:
		return index.Range(2, 10000)
	}
}

// maxJobs is above the cores of any one machine.
const maxJobs = 4096

func (o Options) jobs() int {
	if o.Jobs > 0 {
		return min(o.Jobs, maxJobs)
	}
	return runtime.GOMAXPROCS(0)
}

// units returns the system that serves one prime of a canonical field.
func (o Options) units(f Field, l uint64) Units {
	switch {
	case o.Units != "":
		return o.Units
	case l != 2 && f.hasEta():
		return Eta
	default:
		return Sinnott
	}
}

func (f Field) hasEta() bool {
	return len(f.FixedBy) == 0 && f.Conductor <= maxEtaConductor && FamilyPQ.Contains(f.Conductor)
}

// Check reports whether the options are valid, for each of the fields. Its errors match ErrInput.
func (o Options) Check(fields ...Field) error {
	_, err := canonical(fields, o)
	return err
}

func (o Options) check() error {
	switch {
	case !slices.Contains([]Units{"", Eta, Sinnott}, o.Units):
		return invalid("there is no unit system %q: choose eta or sinnott", o.Units)
	case !slices.Contains([]Keep{"", KeepAll, KeepResults}, o.Keep):
		return invalid("cannot keep %q: choose all or results", o.Keep)
	case o.Jobs < 0:
		return invalid("cannot run %d jobs: give a positive number", o.Jobs)
	case o.Roots != nil && o.Units == Sinnott:
		return invalid("the roots (g,h) define η, not Sinnott's units: drop the roots or choose eta")
	case o.Roots != nil && len(o.Roots) != 2:
		return invalid("η needs two roots g,h, not %d", len(o.Roots))
	case o.Units == Eta && o.primes().Minus(index.List(2)).Empty():
		return invalid("%s: choose sinnott for l = 2", etaNeedsOdd)
	}
	return nil
}

// checkField returns the field's canonical name, if the options suit it.
func (o Options) checkField(f Field) (Field, error) {
	f, err := f.Canonical()
	if err != nil {
		return f, err
	}
	return f, cmp.Or(o.checkEta(f), o.checkDegrees(f))
}

func (o Options) checkEta(f Field) error {
	if o.Units != Eta && o.Roots == nil {
		return nil
	}
	if !f.hasEta() {
		return invalid("η is defined for full fields of conductor pq ≤ %d, with p and q distinct odd primes; %s needs Sinnott's units", maxEtaConductor, f)
	}
	for i, root := range o.Roots {
		if p := word.Factor(int(f.Conductor))[i].Prime; !units.IsPrimitiveRoot(root, p) {
			return invalid("%d is not a primitive root mod %d: the least one is %d", root, p, abelian.New(p, nil).Axes[0].Root)
		}
	}
	return nil
}

// roots returns the pair that was asked for, reduced mod p and q.
func (o Options) roots(f Field) []uint64 {
	roots := slices.Clone(o.Roots)
	for i := range roots {
		roots[i] %= uint64(word.Factor(int(f.Conductor))[i].Prime)
	}
	return roots
}

func (o Options) checkDegrees(f Field) error {
	if o.Degrees == nil {
		return nil
	}
	orders := groupring.Orders(f.build())
	if len(o.Degrees) != len(orders) {
		return invalid("the field %s has %d variables, so give that many degrees, dividing %v", f, len(orders), orders)
	}
	for i, degree := range o.Degrees {
		if degree < 1 || orders[i]%degree != 0 {
			return invalid("%s cannot have degree %d: give a divisor of its order %d", groupring.Name(i), degree, orders[i])
		}
	}
	return nil
}

const (
	etaNeedsOdd        = "η serves odd l only"
	subfieldNeedsPrime = "a subfield needs an odd l that does not divide its degree"
)

// unsupported returns the primes that the options cannot answer for a canonical field.
func (o Options) unsupported(f Field, degree int) Gap {
	switch {
	case len(f.FixedBy) > 0:
		return Gap{Primes: specialPrimes(degree), Reason: subfieldNeedsPrime}
	case o.Units == Eta:
		return Gap{Primes: index.List(2), Reason: etaNeedsOdd}
	default:
		return Gap{}
	}
}

// specialPrimes returns the l that divide twice the degree, which the fast screen does not take.
func specialPrimes(degree int) index.Primes {
	var primes []uint64
	for _, factor := range word.Factor(2 * degree) {
		primes = append(primes, uint64(factor.Prime))
	}
	return index.List(primes...)
}

// CheckLevel reports whether the field can be asked about mod m, and unless r is 0, at the prime r.
// Its errors match ErrInput.
func CheckLevel(f Field, m, r uint64, o Options) error {
	_, _, err := checkLevel(f, m, r, o)
	return err
}

func checkLevel(f Field, m, r uint64, o Options) (Field, linear.Ring, error) {
	l, k, isPower := word.AsPrimePower(m)
	if !isPower || l > MaxPrime {
		return f, linear.Ring{}, invalid("M = %d is not a power of a prime below 2³¹: give one such as 3, 9 or 37", m)
	}
	ring, _ := linear.NewRing(l, k)
	fields, err := canonical([]Field{f}, o)
	if err != nil {
		return f, ring, err
	}
	f = fields[0]
	if o.Roots != nil {
		o.Units = Eta
	}
	if gap := o.unsupported(f, f.degree()); gap.Primes.Contains(l) {
		return f, ring, invalid("l = %d is not supported for the field %s: %s", l, f, gap.Reason)
	}
	least, found := leastPrime(f, m)
	if !found {
		return f, ring, invalid("M = %d is too large: the primes r ≡ 1 mod 2·%d·M must be below 2⁶³", m, f.Conductor)
	}
	if r != 0 && !suits(f, m, r) {
		return f, ring, invalid("r = %d is not a prime ≡ 1 mod %d (2nM) below 2⁶³: the least one is %d", r, 2*f.Conductor*m, least)
	}
	return f, ring, nil
}

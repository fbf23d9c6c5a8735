package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// row is one or a few lines of the benchmark.
type row struct {
	name, about string
	run         func(b *bench, name string) error
}

var rows = []row{
	{"paper", "pq < 2000, odd l, --keep results, beside PARI/GP", paperRow(200, 25)},
	{"stored", "the same with every intermediate stored", paperRow(80, 700)},
	{"avx2", "the same as paper, with AVX2 only", paperRow(130, 25)},
	{"near2000", "4 conductors of each of 5 kinds near 2000, beside PARI/GP", nearRow(2000, 4, 30)},
	{"near20000", "1 conductor of each kind near 20000, beside PARI/GP", nearRow(20000, 1, 20)},
	{"go", "the same as paper in pure Go, beside the first release", pureGoRow},
	{"primes", "20 primes near 10⁵, beside the first release", largePrimesRow},
	{"manyprimes", "120120 and 255255, beside the first release", manyPrimesRow},
	{"last100", "every conductor from 19901 to 20000 with proofs, beside the first release", lastHundredRow},
	{"cores", "two cores against one, for the paper's range with everything stored", coresRow},
	{"proving", "what proofs add to the paper's range", provingRow},
	{"proofs", "four hard proofs, beside PARI/GP's", proofsRow},
	{"field", "hplus field 469", fieldRow},
	{"rerun", "the finished sweep again, and look-ups in its catalogue", rerunRow},
	{"tenfold", "look-ups in a catalogue ten times as large: pq < 6600, over 4 GB", tenfoldRow},
	{"everything", "every conductor up to 2000 and every l, with proofs", everythingRow},
	{"subfield", "a field of degree 4 and conductor near 10⁶", subfieldRow},
	{"half", "a subfield of degree 480 against its full field, for the l that divide the degree", halfRow},
	{"cubics", "all cyclic cubic fields of conductor up to 20000, with proofs", cubicsRow},
	{"twoparts", "the 2-parts of 32760, 43680 and 65520, proven", twoPartsRow},
	{"largel", "l = 1566401 in the quintic field of conductor 641491, proven", largePrimeRow},
	{"minus", "h⁻ of primes near 4000 and 10000, beside PARI/GP, and of 100003", minusRow},
	{"discriminant", "h⁺ for each conductor that the discriminant bound reaches, and under GRH up to 190", discriminantRow},
	{"smalldegree", "h for a sample of the real fields of each degree up to 12 but 11", smallDegreeRow},
	{"whole", "h for the quintic field of conductor 641491, and h⁺ for 2184, 2520 and 6552", wholeRow},
	{"whole65520", "h⁺ for 65520, of degree 6912", largestWholeRow},
	{"groups", "the group of an l-part with its proof, beside PARI/GP", groupsRow},
	{"growth", "ten times the conductor, and ten times the bound on l", growthRow},
	{"shards", "the balance of 16 shards of pq < 4000", shardsRow},
}

const usualBound = 10000

// sweepOf is a sweep over the primes of a range, with further flags in one string.
func sweepOf(conductors []int, from, to int, flags string) call {
	return call{args: append([]string{"sweep", list(conductors), "-l", fmt.Sprintf("%d..%d", from, to)}, strings.Fields(flags)...)}
}

// The flags of the rows that compare CPU times. One job, as PARI/GP has: two that share a core slow each other.
const (
	resultsOnly = "--no-prove --jobs 1 --keep results"
	allStored   = "--no-prove --jobs 1 --keep all"
)

// both runs two sweeps.
func (b *bench) both(first, second call) (one, two sweepRun, err error) {
	if one, err = b.sweep(first); err == nil {
		two, err = b.sweep(second)
	}
	return one, two, err
}

func proven(run sweepRun) string {
	return fmt.Sprintf("%d of %d parts proven", len(run.answers)-run.unproven, len(run.answers))
}

func provingRow(b *bench, name string) error {
	without, with, err := b.both(sweepOf(b.paper(), 3, b.bound, resultsOnly), sweepOf(b.paper(), 3, b.bound, "--jobs 1 --keep results"))
	if err == nil {
		report(name, with.cost, atMost((with.cpu-without.cpu).Seconds(), 60, "s of CPU added"), proven(with))
	}
	return err
}

const peerPatience = 40 * time.Second

func proofsRow(b *bench, name string) error {
	for _, p := range []pair{{1903, 173}, {1261, 97}, {1139, 89}, {1921, 17}} {
		ours, err := b.sweep(sweepOf([]int{p.conductor}, p.l, p.l, "--jobs 1"))
		if err != nil {
			return err
		}
		ctx, cancel := context.WithTimeout(b.ctx, peerPatience)
		peer, err := b.runPeer(ctx, []int{p.conductor}, p.l, p.l, peerProves)
		outcome := fmt.Sprintf("PARI/GP takes %.1f s, %s × as long", peer.cpu.Seconds(), figure(ratio(peer.cpu, ours.cpu)))
		switch {
		case err == nil:
			err = peer.compare(ours.answers)
		case errors.Is(ctx.Err(), context.DeadlineExceeded):
			outcome, err = fmt.Sprintf("PARI/GP gives no answer in %v", peerPatience), nil
		case strings.Contains(err.Error(), "stack overflows"):
			outcome, err = "PARI/GP gives no answer: its stack overflows", nil
		}
		if cancel(); err != nil {
			return err
		}
		report(fmt.Sprintf("%s: (%d, %d)", name, p.conductor, p.l), ours.cost, atMost(ours.cpu.Seconds(), 5, "s"), proven(ours), outcome)
	}
	return nil
}

// timed reports a call's wall time against a limit.
func (b *bench) timed(name string, c call, limit time.Duration) error {
	took, err := b.run(c)
	if err == nil {
		report(name, took, atMost(took.wall.Seconds(), limit.Seconds(), "s"))
	}
	return err
}

func fieldRow(b *bench, name string) error {
	return b.timed(name, call{args: []string{"field", "469"}}, 200*time.Millisecond)
}

func rerunRow(b *bench, name string) error {
	c := sweepOf(b.paper(), 3, b.bound, allStored)
	c.catalog = filepath.Join(b.scratch, name)
	defer os.RemoveAll(c.catalog)
	_, err := b.run(c)
	if err == nil {
		err = b.timed(name, c, time.Second)
	}
	if err != nil {
		return err
	}
	return b.lookUps(c.catalog, b.paper())
}

func tenfoldRow(b *bench, name string) error {
	conductors := b.reduced(between(1, 6600, pq))
	c := sweepOf(conductors, 3, b.bound, "--no-prove")
	c.catalog = filepath.Join(b.scratch, name)
	defer os.RemoveAll(c.catalog)
	took, err := b.run(c)
	if err != nil {
		return err
	}
	report(name, took)
	return b.lookUps(c.catalog, conductors)
}

func (b *bench) lookUps(catalog string, conductors []int) (err error) {
	last := strconv.Itoa(conductors[len(conductors)-1])
	for _, query := range [][]string{{"results", last}, {"ideals", "469"}, {"frobenius", last, "-l", "3"}} {
		if err == nil {
			c := call{args: append([]string{"query"}, query...), catalog: catalog}
			err = b.timed(strings.Join(c.args, " "), c, 100*time.Millisecond)
		}
	}
	return err
}

func everythingRow(b *bench, name string) error {
	run, err := b.sweep(sweepOf(b.reduced(between(1, 2000)), 2, b.bound, "--jobs 2"))
	if err == nil {
		report(name, run.cost, atMost(run.wall.Seconds(), 600, "s"), atMost(megabytes(run.memory), 2000, "MB of memory"), proven(run))
	}
	return err
}

func subfieldRow(b *bench, name string) error {
	// 5 generates the units mod the prime 1000033, so 5⁴ fixes the field of degree 4.
	return b.timed(name, sweepOf([]int{1000033}, 3, 3, "--fixed-by 625"), 10*time.Second)
}

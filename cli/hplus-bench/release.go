package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

// firstRelease is the commit that the rows in this file compare with.
const firstRelease = "1129210"

// releasedProgram builds that commit, once, unless --release names its binary.
func (b *bench) releasedProgram() (string, error) {
	if b.release != "" {
		return b.release, nil
	}
	clone, program := filepath.Join(b.scratch, "release"), filepath.Join(b.scratch, "release.exe")
	for _, words := range [][]string{
		{"git", "clone", "--quiet", "--no-checkout", ".", clone},
		{"git", "-C", clone, "checkout", "--quiet", firstRelease},
		{"go", "build", "-C", clone, "-o", program, "./cli/hplus"},
	} {
		if _, err := measure(exec.CommandContext(b.ctx, words[0], words[1:]...)); err != nil {
			return "", fmt.Errorf("run this at the top of a full clone, or give --release: %w", err)
		}
	}
	b.release = program
	return program, nil
}

// beside runs a sweep with this program and with the first release, and fails unless their answers agree.
func (b *bench) beside(c call) (ours, released sweepRun, err error) {
	old := c
	if old.program, err = b.releasedProgram(); err != nil {
		return ours, released, err
	}
	if ours, released, err = b.both(c, old); err == nil && !maps.Equal(ours.answers, released.answers) {
		err = errors.New("the answers differ from the first release's")
	}
	return ours, released, err
}

func gain(ours, released time.Duration, target float64) string {
	return fmt.Sprintf("%s; %.1f s there", atLeast(ratio(released, ours), target, "× the first release"), released.Seconds())
}

func (b *bench) versusRelease(name string, c call, target float64) error {
	ours, released, err := b.beside(c)
	if err == nil {
		report(name, ours.cost, gain(ours.cpu, released.cpu, target), proven(ours))
	}
	return err
}

func pureGoRow(b *bench, name string) error {
	c := sweepOf(b.paper(), 3, b.bound, resultsOnly)
	c.kernels = "go"
	return b.versusRelease(name, c, 1)
}

// byTurns sweeps each part with both programs in turn, so that they meet the same changes in the host's speed.
// It reports the sums, and returns our runs.
func (b *bench) byTurns(name string, parts [][]int, flags string, target float64) (runs []sweepRun, err error) {
	var ours, released cost
	fields, unproven := 0, 0
	for _, part := range parts {
		run, old, err := b.beside(sweepOf(part, 2, b.bound, flags))
		if err != nil {
			return nil, err
		}
		runs, ours, released = append(runs, run), ours.plus(run.cost), released.plus(old.cost)
		fields, unproven = fields+run.fields, unproven+run.unproven
	}
	report(name, ours, gain(ours.cpu, released.cpu, target), fmt.Sprintf("%d fields, %d parts not proven", fields, unproven))
	return runs, nil
}

func largePrimesRow(b *bench, name string) error {
	primes := b.draw(between(99_000, 101_000, prime), cmp.Or(b.sample, 20))
	runs, err := b.byTurns(name, deal(primes, len(primes)), resultsOnly, 6)
	if err != nil {
		return err
	}
	for range 2 { // the best of three rounds, so that a slow moment of the host does not pass for a slow prime
		for i, run := range runs {
			again, err := b.sweep(run.call)
			if err != nil {
				return err
			}
			runs[i] = slices.MinFunc([]sweepRun{run, again}, byCPU)
		}
	}
	slices.SortFunc(runs, byCPU)
	median, slowest := runs[len(runs)/2], runs[len(runs)-1]
	report(name+": "+slowest.call.args[1], slowest.cost, atMost(ratio(slowest.cpu, median.cpu), 4, "× the median"))
	return nil
}

func manyPrimesRow(b *bench, name string) error {
	for _, n := range []int{120120, 255255} {
		if err := b.versusRelease(fmt.Sprintf("%s: %d", name, n), sweepOf([]int{n}, 3, b.bound, resultsOnly), 5); err != nil {
			return err
		}
	}
	return nil
}

func lastHundredRow(b *bench, name string) error {
	for _, keep := range []string{"results", "all"} {
		if _, err := b.byTurns(name+": --keep "+keep, deal(b.reduced(between(19901, 20000)), 7), "--jobs 1 --keep "+keep, 4); err != nil {
			return err
		}
	}
	return nil
}

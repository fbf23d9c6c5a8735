package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// versus reports a sweep beside PARI/GP's on the same conductors.
func versus(name string, ours sweepRun, peer peerRun, target float64, more ...string) error {
	if ours.fields != len(peer.degrees) {
		return fmt.Errorf("hplus printed %d of %d fields", ours.fields, len(peer.degrees))
	}
	if err := peer.compare(ours.answers); err != nil {
		return err
	}
	results := []string{atLeast(ratio(peer.cpu, ours.cpu), target, "× PARI/GP"), fmt.Sprintf("answers agree, %d not trivial", len(peer.answers))}
	report(name, ours.cost, append(results, more...)...)
	return nil
}

func (peer peerRun) report(name string) {
	report(name+": PARI/GP", peer.cost, fmt.Sprintf("%d fields, %d pairs", len(peer.degrees), peer.pairs))
}

func nearRow(n, each int, target float64) func(*bench, string) error {
	return func(b *bench, name string) error {
		conductors := b.near(n, each)
		ours, err := b.sweep(sweepOf(conductors, 3, b.bound, resultsOnly))
		if err != nil {
			return err
		}
		peer, err := b.runPeer(b.ctx, conductors, 3, b.bound, peerBounds)
		if err != nil {
			return err
		}
		peer.report(name)
		return versus(name, ours, peer, target, "conductors "+list(conductors))
	}
}

// paperRuns are PARI/GP's work on the paper's range, and ours for each row.
type paperRuns struct {
	peer peerRun
	ours map[string][]sweepRun
}

// runPaper gives PARI/GP the range in parts, and runs each of our sweeps whole after every part. A shared host
// changes speed within a minute, and so both programs meet the same changes.
func (b *bench) runPaper() (*paperRuns, error) {
	runs := &paperRuns{peer: peerRun{answers: answers{}, degrees: map[int]int{}}, ours: map[string][]sweepRun{}}
	for _, part := range deal(b.paper(), 7) {
		peer, err := b.runPeer(b.ctx, part, 3, b.bound, peerBounds)
		if err != nil {
			return nil, err
		}
		runs.peer.add(peer)
		for _, row := range []struct{ name, flags, kernels string }{{"paper", resultsOnly, ""}, {"stored", allStored, ""}, {"avx2", resultsOnly, "avx2"}} {
			c := sweepOf(b.paper(), 3, b.bound, row.flags)
			c.kernels = row.kernels
			if run, err := b.sweep(c); err == nil {
				runs.ours[row.name] = append(runs.ours[row.name], run)
			} else if !strings.Contains(run.complaints, "HPLUS_KERNELS") {
				return nil, err
			}
		}
	}
	runs.peer.report("paper")
	return runs, nil
}

func paperRow(target, disk float64) func(*bench, string) error {
	return func(b *bench, name string) error {
		runs, err := b.paperRuns()
		if err != nil {
			return err
		}
		all := runs.ours[name]
		if all == nil {
			report(name, cost{}, "not run: this CPU lacks those kernels")
			return nil
		}
		slices.SortFunc(all, byCPU)
		ours, peak := all[len(all)/2], slices.MaxFunc(all, func(a, b sweepRun) int { return cmp.Compare(a.memory, b.memory) })
		return versus(name, ours, runs.peer, target,
			fmt.Sprintf("the median of %d runs from %.1f to %.1f s", len(all), all[0].cpu.Seconds(), all[len(all)-1].cpu.Seconds()),
			atMost(megabytes(peak.memory), 200, "MB of memory"), atMost(megabytes(ours.disk), disk, "MB of disk"))
	}
}

func byCPU(a, b sweepRun) int { return cmp.Compare(a.cpu, b.cpu) }

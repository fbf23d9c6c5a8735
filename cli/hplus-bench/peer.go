package main

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os/exec"
	"strings"
)

type pair struct{ conductor, l int }

// answers holds the exponents that are not 0.
type answers map[pair]int

// peerRun is PARI/GP's work on a list of conductors.
type peerRun struct {
	cost
	answers answers
	degrees map[int]int // by conductor
	pairs   int
}

// peerScript takes the conductors, the least and the greatest l, and subcyclopclgp's flag. It leaves out the
// primes that PARI/GP refuses.
const peerScript = `{
foreach([%s], n,
  my(degree = eulerphi(n) / 2, pairs = 0);
  forprime(l = %d, %d,
    if(degree %% l,
      pairs++;
      my(exponent = subcyclopclgp([n, [n - 1]], l, %d)[2][1]);
      if(exponent, print("part ", n, " ", l, " ", exponent))));
  print("field ", n, " ", degree, " ", pairs))
}
`

// The flags of subcyclopclgp.
const (
	peerBounds = 4
	peerProves = 5
)

func (b *bench) runGP(ctx context.Context, script string) (cost, error) {
	command := exec.CommandContext(ctx, b.gp, "-q", "-f", "-D", "nbthreads=1", "-D", "parisize=256M", "-D", "parisizemax=4G")
	command.Stdin = strings.NewReader(script)
	took, err := measure(command)
	if err != nil {
		err = fmt.Errorf("PARI/GP (Debian's pari-gp) is needed for this row: %w", err)
	}
	return took, err
}

func (b *bench) runPeer(ctx context.Context, conductors []int, from, to, flag int) (run peerRun, err error) {
	if run.cost, err = b.runGP(ctx, fmt.Sprintf(peerScript, list(conductors), from, to, flag)); err != nil {
		return run, err
	}
	run.answers, run.degrees = answers{}, map[int]int{}
	for line := range strings.Lines(run.output) {
		var kind string
		var n, first, second int
		if _, err := fmt.Sscan(line, &kind, &n, &first, &second); err != nil {
			return run, fmt.Errorf("PARI/GP printed %q", line)
		}
		if kind == "part" {
			run.answers[pair{n, first}] = second
		} else {
			run.degrees[n], run.pairs = first, run.pairs+second
		}
	}
	if len(run.degrees) != len(conductors) {
		return run, fmt.Errorf("PARI/GP finished %d of %d fields: %s", len(run.degrees), len(conductors), run.complaints)
	}
	return run, nil
}

// add takes in the work on other conductors.
func (peer *peerRun) add(more peerRun) {
	peer.cost, peer.pairs = peer.plus(more.cost), peer.pairs+more.pairs
	maps.Copy(peer.answers, more.answers)
	maps.Copy(peer.degrees, more.degrees)
}

// compare fails unless the answers agree on every pair that PARI/GP took.
func (peer peerRun) compare(ours answers) error {
	ours = maps.Clone(ours)
	maps.DeleteFunc(ours, func(p pair, _ int) bool { return peer.degrees[p.conductor]%p.l == 0 })
	for _, some := range []answers{ours, peer.answers} {
		for p := range some {
			if ours[p] != peer.answers[p] {
				return fmt.Errorf("conductor %d, l = %d: the exponent is %d here and %d in PARI/GP", p.conductor, p.l, ours[p], peer.answers[p])
			}
		}
	}
	return nil
}

// sweepRun is our work on a list of conductors.
type sweepRun struct {
	cost
	call     call
	answers  answers
	fields   int
	unproven int // parts
}

// sweep runs a command that prints a line for each field, and fails if it left a prime out.
func (b *bench) sweep(c call) (run sweepRun, err error) {
	run.call, run.answers = c, answers{}
	if run.cost, err = b.run(c); err != nil {
		return run, err
	}
	for line := range strings.Lines(run.output) {
		var field struct {
			Conductor int
			Parts     []struct {
				L, Exponent int
				Status      string
			}
			NotComputed json.RawMessage `json:"not_computed"`
		}
		if err := json.Unmarshal([]byte(line), &field); err != nil {
			return run, fmt.Errorf("hplus printed %q: %w", line, err)
		}
		if field.NotComputed != nil {
			return run, fmt.Errorf("conductor %d lacks primes: %s", field.Conductor, field.NotComputed)
		}
		run.fields++
		for _, part := range field.Parts {
			run.answers[pair{field.Conductor, part.L}] = part.Exponent
			if part.Status != "proven" {
				run.unproven++
			}
		}
	}
	return run, nil
}

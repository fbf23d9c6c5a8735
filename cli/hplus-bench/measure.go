package main

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// cost is what a finished process took, and what it printed.
type cost struct {
	cpu, wall    time.Duration
	memory, disk int64 // bytes: the peak resident set, and the catalogue afterwards
	output       string
	complaints   string
}

// plus returns the cost of two processes, one after the other.
func (c cost) plus(more cost) cost {
	return cost{cpu: c.cpu + more.cpu, wall: c.wall + more.wall, memory: max(c.memory, more.memory), disk: c.disk + more.disk}
}

func measure(command *exec.Cmd) (cost, error) {
	var output, complaints strings.Builder
	command.Stdout, command.Stderr = &output, &complaints
	start := time.Now()
	err := command.Run()
	c := cost{wall: time.Since(start), output: output.String(), complaints: strings.TrimSpace(complaints.String())}
	if state := command.ProcessState; state != nil {
		c.cpu, c.memory = state.UserTime()+state.SystemTime(), peakMemory(state)
	}
	if err != nil {
		return c, fmt.Errorf("%s: %w\n%s", filepath.Base(command.Path), err, c.complaints)
	}
	return c, nil
}

// call is one command line of hplus.
type call struct {
	args    []string
	program string // "" = the one that is timed
	kernels string // "" = the widest
	catalog string // "" = an empty one, which is removed afterwards
	pinned  bool   // to one core, where taskset exists; else the collector and the store use a second one
}

func (b *bench) run(c call) (cost, error) {
	if c.catalog == "" {
		c.catalog = filepath.Join(b.scratch, "empty")
		defer os.RemoveAll(c.catalog)
	}
	words := append([]string{cmp.Or(c.program, b.hplus), c.args[0], "--json", "--quiet", "--catalog", c.catalog}, c.args[1:]...)
	if taskset, err := exec.LookPath("taskset"); c.pinned && err == nil {
		words = append([]string{taskset, "--cpu-list", "0"}, words...)
	}
	command := exec.CommandContext(b.ctx, words[0], words[1:]...)
	command.Env = append(os.Environ(), "HPLUS_KERNELS="+c.kernels)
	took, err := measure(command)
	if err != nil {
		return took, err
	}
	return took, filepath.WalkDir(c.catalog, func(_ string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		info, err := entry.Info()
		if err == nil {
			took.disk += info.Size()
		}
		return err
	})
}

const layout = "%-30s %9s %9s %9s %9s  %s\n"

func printHeader() { fmt.Printf(layout, "row", "CPU", "wall", "memory", "disk", "result") }

func report(name string, c cost, results ...string) {
	seconds := func(d time.Duration) string { return fmt.Sprintf("%.3f s", d.Seconds()) }
	size := func(bytes int64) string {
		if bytes == 0 {
			return "-"
		}
		return fmt.Sprintf("%.1f MB", megabytes(bytes))
	}
	fmt.Printf(layout, name, seconds(c.cpu), seconds(c.wall), size(c.memory), size(c.disk), strings.Join(results, "; "))
}

func megabytes(bytes int64) float64 { return float64(bytes) / 1e6 }

func atLeast(value, target float64, unit string) string {
	return judge(value, unit, "at least", target, value >= target)
}

func atMost(value, target float64, unit string) string {
	return judge(value, unit, "at most", target, value <= target)
}

func judge(value float64, unit, relation string, target float64, met bool) string {
	verdict := "MISSED"
	if met {
		verdict = "met"
	}
	return fmt.Sprintf("%s %s (%s %g: %s)", figure(value), unit, relation, target, verdict)
}

// figure gives about three digits, without an exponent.
func figure(value float64) string {
	if value >= 100 {
		return fmt.Sprintf("%.0f", value)
	}
	return fmt.Sprintf("%.3g", value)
}

func ratio(a, b time.Duration) float64 { return float64(a) / float64(b) }

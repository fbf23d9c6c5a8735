package command

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"

	"github.com/spf13/pflag"

	"hplus/catalog"
	"hplus/cli/internal/render"
)

func checkCommand() command {
	return command{
		name:    "check",
		summary: "check the catalogue's hashes, references and indexes, and repair it",
		about: `Exits with 1 if anything is damaged. With --repair, what is damaged is dropped, so that the next
run computes it again.`,
		examples: []example{
			{"check", "read every record"},
			{"check --sample 50", "also compute 50 records again, and compare"},
			{"check --repair", "drop what is damaged"},
		},
		declare: func(flags *pflag.FlagSet) action {
			var c check
			flags.Var(countValue(&c.sample, math.MaxInt32), "sample", "compute this many records again, and compare")
			flags.Var(countValue(&c.seed, math.MaxInt32), "seed", "choose the same sample as an earlier run (default: a new one)")
			flags.BoolVar(&c.repair, "repair", false, "drop what is damaged")
			return c.run
		},
	}
}

type check struct {
	sample, seed int
	repair       bool
}

type checkLine struct {
	catalog.Report
	Seed     int  `json:"seed,omitempty"`
	Repaired bool `json:"repaired"`
}

func (c *check) run(s *session, args []string) error {
	if err := noArguments("check", args); err != nil {
		return err
	}
	dir, err := s.catalogDir()
	if err != nil {
		return err
	}
	if c.sample > 0 && c.seed == 0 {
		c.seed = 1 + rand.IntN(1e6)
	}
	inspect := catalog.Check
	if c.repair {
		inspect = catalog.Repair
	}
	s.startMeter()
	report, err := inspect(s.ctx, dir, s.catalogOptions(), catalog.CheckOptions{Audit: audit, Sample: c.sample, Seed: uint64(c.seed), Jobs: s.jobs})
	if err != nil {
		return err
	}
	report.Problems = append([]string{}, report.Problems...)
	if err := show(s, checkLine{report, c.seed, c.repair && report.Damaged > 0}, writeCheck); err != nil {
		return err
	}
	if report.Damaged > 0 && !c.repair {
		repair := "hplus check --repair"
		if c.sample > 0 {
			repair += fmt.Sprintf(" --sample %d --seed %d", c.sample, c.seed)
		}
		return fmt.Errorf("the catalogue has %s: %s drops what is damaged, so that it is computed again", render.Count(report.Damaged, "problem"), repair)
	}
	return nil
}

func writeCheck(w io.Writer, line checkLine) {
	for _, problem := range line.Problems {
		fmt.Fprintln(w, problem)
	}
	if more := line.Damaged - len(line.Problems); more > 0 {
		fmt.Fprintf(w, "and %d more\n", more)
	}
	fmt.Fprint(w, render.Count(line.Records, "sound record"))
	if line.Audited > 0 {
		fmt.Fprintf(w, "; %d computed again and compared (--seed %d)", line.Audited, line.Seed)
	}
	switch {
	case line.Repaired:
		fmt.Fprintf(w, "; %s repaired. What was dropped is computed again when it is next asked for.\n", render.Count(line.Damaged, "problem"))
	case line.Damaged > 0:
		fmt.Fprintf(w, "; %s.\n", render.Count(line.Damaged, "problem"))
	default:
		fmt.Fprintln(w, "; no damage.")
	}
}

package command

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"hplus/cli/internal/report"
)

func reportCommand() command {
	return command{
		name: "report", arguments: "[N...]",
		summary: "stored results as a table or a page",
		about: `Lays out stored results like the paper's Table 1, always with the range of l and the status.
The HTML is one page that works offline. Works while a sweep runs.`,
		examples: []example{
			{"report", "everything, as text"},
			{"report 1..2000 --family pq --format latex -o table.tex", "a table for a paper"},
			{"report -o results.html", "a page with plots; the name gives the format"},
		},
		declare: func(flags *pflag.FlagSet) action {
			r := reporting{lookup: declareLookup(flags)}
			flags.Var(choiceValue("FORMAT", &r.options.Format, report.Formats()...), "format", alternatives(report.Formats())+" (default: by the name of -o, else text)")
			flags.BoolVar(&r.options.All, "all", false, "a row for each trivial field too")
			flags.VarP(fileValue(&r.output), "output", "o", "write to this file")
			return r.run
		},
	}
}

type reporting struct {
	*lookup
	options report.Options
	output  string
}

var formatByExtension = map[string]report.Format{
	".csv": report.CSV, ".tsv": report.TSV, ".md": report.Markdown, ".tex": report.LaTeX, ".html": report.HTML, ".htm": report.HTML,
}

func (r *reporting) run(s *session, args []string) error {
	printsJSON := s.json && isStandard(r.output)
	if printsJSON && r.options.Format != "" {
		return clashesWithJSON("--format " + string(r.options.Format))
	}
	if err := checkOutput(r.output); err != nil {
		return err
	}
	reader, err := r.open(s, args)
	if err != nil {
		return err
	}
	if printsJSON {
		return r.showResults(s, reader, false)
	}
	if r.options.Format == "" {
		r.options.Format = formatByExtension[strings.ToLower(filepath.Ext(r.output))]
	}
	r.options.Query, r.options.Jobs = r.filter, s.jobs
	return s.writeOutput(r.output, func(w io.Writer) error { return report.Write(s.ctx, w, reader, r.options) })
}

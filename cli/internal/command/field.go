package command

import (
	"io"

	"github.com/spf13/pflag"

	"hplus/cli/internal/render"
	"hplus/compute"
)

func fieldCommand() command {
	return command{
		name: "field", arguments: "N",
		summary: "one field in detail: each l-part, its components and how it was settled",
		about: `Finds and proves the l-part of h⁺ for each prime l, where h⁺ is the class number of Q(ζ_N)⁺.
The product h̃⁺ of the parts divides h⁺, and need not equal it.`,
		examples: []example{
			{"field 469", "every prime l below 10000"},
			{"field 7x67 -l 3 --roots 3,7", "one prime, with a chosen unit η"},
			{"field 229 --fixed-by 3 -l 3..100", "the quadratic subfield"},
		},
		declare: func(flags *pflag.FlagSet) action {
			var q question
			declareWork(flags, &q.options)
			declareFixedBy(flags, &q.field.FixedBy)
			detail := declareDetail(flags)
			return func(s *session, args []string) error {
				if err := q.read(args); err != nil {
					return err
				}
				engine, err := s.startEngine(&q.options)
				if err != nil {
					return err
				}
				result, err := engine.Field(s.ctx, q.field, q.options)
				if err != nil {
					return err
				}
				return show(s, newResultLine(result, *detail), func(w io.Writer, _ resultLine) { render.Field(w, result) })
			}
		},
	}
}

func declareDetail(flags *pflag.FlagSet) *bool {
	return flags.Bool("detail", false, "add to the JSON the units, level and components of each part")
}

// resultLine is the JSON of a result, the same for field, sweep and query.
type resultLine struct {
	compute.Result
	Details []partDetail `json:"details,omitzero"`
}

type partDetail struct {
	L uint64 `json:"l"`
	compute.Detail
}

func newResultLine(result compute.Result, detailed bool) resultLine {
	line := resultLine{Result: result}
	if detailed {
		line.Details = make([]partDetail, len(result.Parts))
		for i, part := range result.Parts {
			line.Details[i] = partDetail{part.L, part.Detail}
		}
	}
	return line
}

// resultRows prints results a line each.
type resultRows struct {
	detailed bool
	table    render.Rows
}

func (rows *resultRows) add(s *session, result compute.Result) error {
	return show(s, newResultLine(result, rows.detailed), func(w io.Writer, _ resultLine) { rows.table.Add(w, result) })
}

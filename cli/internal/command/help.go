package command

import (
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"hplus/cli/internal/render"
)

func helpCommand() command {
	return command{
		name: "help", arguments: "[COMMAND]",
		summary:  "list the commands, or explain one",
		about:    "The flag --help does the same.",
		examples: []example{{"help sweep", "the flags of sweep, with examples"}},
		declare: func(*pflag.FlagSet) action {
			return func(s *session, args []string) error {
				if len(args) == 0 {
					writeOverview(s.text)
					return nil
				}
				c, err := findCommand(args[0])
				if err == nil {
					c.writeHelp(s.text)
				}
				return err
			}
		},
	}
}

func writeOverview(w io.Writer) {
	fmt.Fprint(w, `hplus computes and proves class numbers of abelian fields, such as h⁺ of Q(ζ_N)⁺.

Usage: hplus COMMAND [ARGUMENT...] [FLAG...]
`)
	for _, g := range groups() {
		fmt.Fprintf(w, "\n%s:\n", g.title)
		for _, c := range g.commands {
			fmt.Fprintf(w, "  %-13s%s\n", c.name, c.summary)
		}
	}
	writeGlobalFlags(w)
	writeExamples(w, []example{fieldCommand().examples[0], fieldCommand().examples[3], sweepCommand().examples[0], helpCommand().examples[0]})
	fmt.Fprintln(w, "\nExit codes: 0 done, 1 failed, 2 bad usage or input, 3 catalogue in use, 130 interrupted.")
}

func (c command) writeHelp(w io.Writer) {
	line := "hplus " + c.name
	if c.arguments != "" {
		line += " " + c.arguments
	}
	fmt.Fprintf(w, "hplus %s: %s\n\nUsage: %s [FLAG...]\n\n%s\n", c.name, c.summary, line, render.Paragraph(c.about))
	writeExamples(w, c.examples)
	flags, _ := c.flags()
	writeFlags(w, "Flags", flags)
	writeGlobalFlags(w)
}

func writeGlobalFlags(w io.Writer) {
	writeFlags(w, "Flags of every command", new(globals).globalFlags())
}

func writeExamples(w io.Writer, examples []example) {
	var table render.Table
	for _, e := range examples {
		table.Add("hplus "+e.line, "# "+e.purpose)
	}
	fmt.Fprintln(w, "\nExamples:")
	table.Write(w, "  ")
}

func writeFlags(w io.Writer, title string, flags *pflag.FlagSet) {
	var table render.Table
	flags.VisitAll(func(f *pflag.Flag) {
		name := "    --" + f.Name
		if f.Shorthand != "" {
			name = "-" + f.Shorthand + ", --" + f.Name
		}
		if f.NoOptDefVal == "" {
			name += " " + f.Value.Type()
		}
		table.Add(name, f.Usage)
	})
	if table != nil {
		fmt.Fprintf(w, "\n%s:\n", title)
		table.Write(w, "  ")
	}
}

// Package command is the command line of hplus: a file for each command, and what they share.
package command

import (
	"slices"

	"github.com/spf13/pflag"

	"hplus/cli/internal/completion"
	"hplus/compute"
)

// command is a row of the table from which parsing, help and completion all come.
type command struct {
	name      string
	arguments string // as the usage line shows them
	summary   string
	about     string
	examples  []example
	completes completion.Values
	// declare adds the command's flags, and gives the action that reads them.
	declare func(*pflag.FlagSet) action
}

type action func(s *session, args []string) error

type example struct{ line, purpose string }

// group is a section of the help.
type group struct {
	title    string
	commands []command
}

func groups() []group {
	return []group{
		{"Compute", []command{fieldCommand(), sweepCommand()}},
		{"Step by step", []command{unitCommand(), frobeniusCommand(), idealCommand(), annihilatorCommand(), proveCommand(), verifyCommand()}},
		{"Look up", []command{queryCommand(), reportCommand(), statusCommand()}},
		{"Share and maintain", []command{exportCommand(), importCommand(), checkCommand(), pruneCommand()}},
		{"Clusters", []command{slurmCommand(), mergeCommand()}},
		{"Other", []command{completionCommand(), helpCommand()}},
	}
}

func commands() []command {
	var all []command
	for _, g := range groups() {
		all = append(all, g.commands...)
	}
	return all
}

func commandNames() []string {
	var names []string
	for _, c := range commands() {
		names = append(names, c.name)
	}
	return names
}

func findCommand(name string) (command, error) {
	if i := slices.Index(commandNames(), name); i >= 0 {
		return commands()[i], nil
	}
	if startsWithDigit(name) {
		return command{}, usagef("a command must come before %q: try hplus field for one conductor, or hplus sweep for many", name)
	}
	return command{}, usagef("unknown command %q: %s", name, suggest(name, commandNames(), "hplus help lists the commands"))
}

// Run carries out a command line, and returns the exit code.
func Run(args []string) int {
	s := newSession()
	return s.exitCode(s.finish(s.dispatch(args)))
}

func (s *session) dispatch(args []string) error {
	before := s.globalFlags()
	before.SetInterspersed(false)
	if err := parse(before, args, ""); err != nil {
		return err
	}
	if before.NArg() == 0 {
		return s.withoutCommand()
	}
	c, err := findCommand(before.Arg(0))
	if err != nil {
		return err
	}
	flags, act := c.flags()
	flags.AddFlagSet(before)
	switch err := parse(flags, before.Args()[1:], c.name); {
	case err != nil:
		return err
	case s.help:
		c.writeHelp(s.text)
		return nil
	case s.version:
		return s.printVersion()
	}
	if _, err := compute.Kernels(); err != nil {
		return usage(err)
	}
	if err := s.expectStats(); err != nil {
		return err
	}
	s.warnOfLists(flags, before.Args()[1:])
	s.limitMemory()
	return act(s, flags.Args())
}

func (s *session) withoutCommand() error {
	switch {
	case s.help:
		writeOverview(s.text)
		return nil
	case s.version:
		return s.printVersion()
	}
	return usagef("the command is missing: try hplus field 469, or hplus help for the list")
}

func (c command) flags() (*pflag.FlagSet, action) {
	flags := newFlagSet()
	return flags, c.declare(flags)
}

func noArguments(name string, args []string) error {
	if len(args) > 0 {
		return usagef("%s takes no arguments, but got %q: name a catalogue with --catalog", name, args[0])
	}
	return nil
}

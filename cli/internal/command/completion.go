package command

import (
	"maps"
	"slices"

	"github.com/spf13/pflag"

	"hplus/cli/internal/completion"
)

func completionCommand() command {
	shells := slices.Sorted(maps.Keys(completion.Shells))
	return command{
		name: "completion", arguments: "SHELL",
		summary: "print the completion script for bash, zsh or fish",
		about:   "Save the script where the shell looks for it, or source it in the shell's start-up file.",
		examples: []example{
			{"completion bash > ~/.local/share/bash-completion/completions/hplus", "bash"},
			{`completion zsh > "${fpath[1]}/_hplus"`, "zsh"},
			{"completion fish > ~/.config/fish/completions/hplus.fish", "fish"},
		},
		completes: completion.Values{Words: shells},
		declare: func(*pflag.FlagSet) action {
			return func(s *session, args []string) error {
				if len(args) != 1 || completion.Shells[args[0]] == nil {
					return usagef("completion needs the name of one shell: %s", alternatives(shells))
				}
				completion.Shells[args[0]](s.out, program())
				return nil
			}
		},
	}
}

func program() completion.Program {
	p := completion.Program{Flags: completedFlags(new(globals).globalFlags())}
	for _, c := range commands() {
		if c.name == "help" { // its own row cannot list the table that it is part of
			c.completes.Words = commandNames()
		}
		flags, _ := c.flags()
		p.Commands = append(p.Commands, completion.Command{
			Name: c.name, Summary: c.summary, Arguments: c.completes, Flags: append(completedFlags(flags), p.Flags...),
		})
	}
	return p
}

func completedFlags(flags *pflag.FlagSet) []completion.Flag {
	var completed []completion.Flag
	flags.VisitAll(func(f *pflag.Flag) {
		v, _ := f.Value.(value)
		completed = append(completed, completion.Flag{
			Name: f.Name, Shorthand: f.Shorthand, Usage: f.Usage, TakesValue: f.NoOptDefVal == "", Values: v.completes,
		})
	})
	return completed
}

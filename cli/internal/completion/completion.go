// Package completion writes the scripts with which shells complete hplus's command line.
package completion

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// Values is what a flag or an argument may be.
type Values struct {
	Words   []string
	Files   bool
	Folders bool
}

// Flag is an option of a command.
type Flag struct {
	Name, Shorthand, Usage string
	TakesValue             bool
	Values                 Values
}

// Command is a subcommand, with every flag that it takes.
type Command struct {
	Name, Summary string
	Flags         []Flag
	Arguments     Values // words are offered for the first argument only
}

// Program is the whole command line.
type Program struct {
	Flags    []Flag // those that may come before the command
	Commands []Command
}

// Shells gives the writer of each shell's script.
var Shells = map[string]func(io.Writer, Program){"bash": bash, "zsh": zsh, "fish": fish}

func (f Flag) spellings() []string {
	if f.Shorthand == "" {
		return []string{"--" + f.Name}
	}
	return []string{"--" + f.Name, "-" + f.Shorthand}
}

// valued gives every spelling of a flag whose next word is its value.
func (p Program) valued() []string {
	flags := slices.Clone(p.Flags)
	for _, c := range p.Commands {
		flags = append(flags, c.Flags...)
	}
	var spellings []string
	for _, f := range flags {
		if f.TakesValue {
			spellings = append(spellings, f.spellings()...)
		}
	}
	slices.Sort(spellings)
	return slices.Compact(spellings)
}

// root is the program before a command is named, as a command without a name.
func (p Program) root() Command {
	root := Command{Flags: p.Flags}
	for _, c := range p.Commands {
		root.Arguments.Words = append(root.Arguments.Words, c.Name)
	}
	return root
}

// quote makes one word of text in each of the three shells.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

func lines(w io.Writer, format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

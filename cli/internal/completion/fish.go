package completion

import (
	"io"
	"strings"
)

const fishStart = `# fish completion for hplus
function __hplus_words --description 'The command and its arguments so far'
    set -l value
    for word in (commandline -opc)[2..-1]
        if set -q value[1]
            set value
        else if contains -- $word %s
            set value next
        else if not string match -q -- '-*' $word
            echo $word
        end
    end
end
function __hplus_at --description 'Whether these are all the words so far'
    set -l words (__hplus_words)
    test "$words" = "$argv"
end
function __hplus_in --description 'Whether this is the command'
    set -l words (__hplus_words)
    test "$words[1]" = "$argv"
end
complete -c hplus -f`

func fish(w io.Writer, p Program) {
	lines(w, fishStart, strings.Join(p.valued(), " "))
	fishFlags(w, "", p.Flags)
	for _, c := range p.Commands {
		lines(w, "complete -c hplus -n __hplus_at -a %s -d %s", c.Name, quote(c.Summary))
		fishFlags(w, c.Name, c.Flags)
		if len(c.Arguments.Words) > 0 {
			lines(w, "complete -c hplus -n '__hplus_at %s' %s", c.Name, fishOffer(c.Arguments))
		} else {
			lines(w, "complete -c hplus -n '__hplus_in %s' %s", c.Name, fishOffer(c.Arguments))
		}
	}
}

func fishFlags(w io.Writer, command string, flags []Flag) {
	for _, f := range flags {
		spec := "-l " + f.Name
		if f.Shorthand != "" {
			spec += " -s " + f.Shorthand
		}
		if f.TakesValue {
			spec += " -r " + fishOffer(f.Values)
		}
		lines(w, "complete -c hplus -n '__hplus_in %s' %s -d %s", command, spec, quote(f.Usage))
	}
}

func fishOffer(v Values) string {
	switch {
	case v.Files:
		return "-F"
	case v.Folders:
		return "-f -a '(__fish_complete_directories)'"
	case len(v.Words) > 0:
		return "-f -a " + quote(strings.Join(v.Words, " "))
	}
	return "-f"
}

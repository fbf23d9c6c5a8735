package completion

import (
	"io"
	"strings"
)

// zshEnd lets the script be sourced as well as found on $fpath.
const zshEnd = `  esac
}
if [[ $funcstack[1] == _hplus ]]; then _hplus "$@"; else compdef _hplus hplus; fi`

func zsh(w io.Writer, p Program) {
	lines(w, "#compdef hplus\n_hplus() {\n  local curcontext=$curcontext state line\n  local -a commands=(")
	for _, c := range p.Commands {
		lines(w, "    %s", quote(c.Name+":"+c.Summary))
	}
	lines(w, "  )\n  _arguments -C%s '1: :->command' '*:: :->rest' && return", zshFlags(p.Flags))
	lines(w, "  case $state:$words[1] in\n    command:*) _describe command commands ;;")
	for _, c := range p.Commands {
		arguments := "*:argument:" + zshAction(c.Arguments)
		if len(c.Arguments.Words) > 0 {
			arguments = "1" + arguments[1:] + "' '*:argument:()"
		}
		lines(w, "    rest:%s) _arguments%s '%s' ;;", c.Name, zshFlags(c.Flags), arguments)
	}
	lines(w, "%s", zshEnd)
}

func zshFlags(flags []Flag) string {
	escape := strings.NewReplacer("[", `\[`, "]", `\]`, ":", `\:`)
	var specs strings.Builder
	for _, f := range flags {
		for i, spelling := range f.spellings() {
			spec := spelling + "[" + escape.Replace(f.Usage) + "]"
			if f.TakesValue {
				spec = strings.Replace(spec, "[", "=+"[i:i+1]+"[", 1) + ":" + f.Name + ":" + zshAction(f.Values)
			}
			specs.WriteString(" \\\n      " + quote(spec))
		}
	}
	return specs.String()
}

func zshAction(v Values) string {
	switch {
	case v.Files:
		return "_files"
	case v.Folders:
		return "_files -/"
	case len(v.Words) > 0:
		return "(" + strings.Join(v.Words, " ") + ")"
	}
	return "()"
}

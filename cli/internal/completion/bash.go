package completion

import (
	"io"
	"strings"
)

// Bash splits --flag=value into three words, so the script steps over the "=".
const bashStart = `# bash completion for hplus
_hplus() {
  local word=${COMP_WORDS[COMP_CWORD]} command= flag= arguments=0 i
  for ((i = 1; i < COMP_CWORD; i++)); do
    case ${COMP_WORDS[i]} in
      =) ;;
      %s) flag=${COMP_WORDS[i]} ;;
      -*) flag= ;;
      *) if [[ $flag ]]; then flag=; elif [[ $command ]]; then arguments=1; else command=${COMP_WORDS[i]}; fi ;;
    esac
  done
  [[ $word == = ]] && word=
  [[ ! $flag && $word == -* ]] && flag=-
  local offer=()
  case $command:$flag in`

const bashEnd = `  esac
  [[ ${offer[0]} == -[fd] ]] && compopt -o filenames 2>/dev/null
  COMPREPLY=()
  ((${#offer[@]})) || return 0
  while IFS= read -r i; do COMPREPLY+=("$i"); done < <(compgen "${offer[@]}" -- "$word")
}
complete -F _hplus hplus`

func bash(w io.Writer, p Program) {
	lines(w, bashStart, strings.Join(p.valued(), "|"))
	for _, c := range append([]Command{p.root()}, p.Commands...) {
		var flags []string
		for _, f := range c.Flags {
			flags = append(flags, "--"+f.Name)
			if offer := compgen(f.Values); offer != "" {
				lines(w, "    %s:%s) offer=(%s) ;;", c.Name, strings.Join(f.spellings(), "|"+c.Name+":"), offer)
			}
		}
		lines(w, "    %s:-) offer=(%s) ;;", c.Name, compgen(Values{Words: flags}))
		if len(c.Arguments.Words) > 0 {
			lines(w, "    %s:) ((arguments)) || offer=(%s) ;;", c.Name, compgen(c.Arguments))
		} else if offer := compgen(c.Arguments); offer != "" {
			lines(w, "    %s:) offer=(%s) ;;", c.Name, offer)
		}
	}
	lines(w, "%s", bashEnd)
}

func compgen(v Values) string {
	switch {
	case v.Files:
		return "-f"
	case v.Folders:
		return "-d"
	case len(v.Words) > 0:
		return "-W " + quote(strings.Join(v.Words, " "))
	}
	return ""
}

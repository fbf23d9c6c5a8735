package report

import (
	"bufio"
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

var latexNotation = notation{
	times:    ` \cdot `,
	atMost:   `\le `,
	exponent: func(digits string) string { return "^{" + digits + "}" },
	math:     func(formula string) string { return "$" + formula + "$" },
	prose:    latexProse,
}

var (
	latexEscapes = strings.NewReplacer(
		`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\char36{}`, "&", `\&`, "#", `\#`, "_", `\_`, "%", `\%`,
		"^", `\^{}`, "~", `\~{}`, "<", "$<$", ">", "$>$", "|", "$|$",
		"h̃⁺", `$\tilde h^+$`, "⁺", "$^+$", "≤", `$\le$`, "≥", `$\ge$`, "…", `\dots{}`, "·", `$\cdot$`, "−", "$-$",
		"ζ", `$\zeta$`, "η", `$\eta$`, "..", "--")
	latexVariable = regexp.MustCompile(`\b([flxyP]|pq)\b`)
)

// latexProse escapes text for pdflatex, and sets the names of variables as mathematics.
func latexProse(text string) string {
	text = latexEscapes.Replace(strings.ReplaceAll(oneLine(text), "h⁺", "\x00"))
	text = strings.ReplaceAll(latexVariable.ReplaceAllString(text, "$$$1$$"), "\x00", "$h^+$")
	return strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII {
			return '?'
		}
		return r
	}, text)
}

// latexColumns have fixed widths, so that long products wrap and one run of pdflatex is enough.
var latexColumns = row{
	columnField:  `L{0.18}`,
	columnGCD:    `L{0.19}`,
	columnPrime:  `R{0.06}`,
	columnDegree: `L{0.13}`,
	columnOrder:  `L{0.16}`,
	columnStatus: `L{0.12}`,
}

const latexPreamble = `\documentclass[a4paper]{article}
\usepackage[margin=2.2cm]{geometry}
\usepackage{array,booktabs,longtable}
\newcolumntype{L}[1]{>{\raggedright\arraybackslash}p{#1\textwidth}}
\newcolumntype{R}[1]{>{\raggedleft\arraybackslash}p{#1\textwidth}}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\begin{document}
`

func writeLaTeX(w *bufio.Writer, doc document) {
	fmt.Fprintf(w, "%s{\\Large %s\\par}\n\n%s\n", latexPreamble, doc.title, wrap(doc.legend))
	for i, t := range doc.tables {
		fmt.Fprintf(w, "\n\\bigskip\\textbf{Table %d.}\n%s\n\n", i+1, wrap(t.caption))
		if len(t.fields) > 0 {
			writeLongTable(w, t, i+1)
		}
		for _, note := range t.notes {
			fmt.Fprintf(w, "\n{\\small\\raggedright\n%s\\par}\n", wrap(note))
		}
	}
	fmt.Fprintln(w, `\end{document}`)
}

func writeLongTable(w *bufio.Writer, t table, number int) {
	head := `\toprule ` + list(t.cells(headings), " & ", latexProse) + ` \\ \midrule`
	fmt.Fprintf(w, "{\\small\\renewcommand{\\arraystretch}{1.1}\n\\begin{longtable}{%s}\n", strings.Join(t.cells(latexColumns), ""))
	fmt.Fprintf(w, "%s \\endfirsthead\n", head)
	fmt.Fprintf(w, "\\multicolumn{%d}{l}{\\textbf{Table %d}, continued} \\\\\n%s \\endhead\n", len(t.columns), number, head)
	fmt.Fprintln(w, `\bottomrule \endfoot`)
	for _, rows := range t.fields {
		// \\* keeps the rows of one field on one page.
		fmt.Fprintln(w, list(rows, " \\\\*\n", func(r row) string { return strings.Join(t.cells(r), " & ") }), `\\`)
	}
	fmt.Fprintln(w, `\end{longtable}}`)
}

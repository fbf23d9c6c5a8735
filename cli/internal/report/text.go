package report

import (
	"bufio"
	"fmt"
	"strings"

	"hplus/cli/internal/render"
)

var textNotation = notation{
	times:      "·",
	atMost:     "≤ ",
	exponent:   func(digits string) string { return "^" + digits },
	math:       verbatim,
	polynomial: verbatim,
	prose:      oneLine,
}

func writeText(w *bufio.Writer, tables []table) {
	for _, t := range tables {
		fmt.Fprintf(w, "%s\n\n", render.Paragraph(oneLine(caption(t.entries))))
		if len(t.shown) > 0 {
			for _, cells := range aligned(t, textNotation) {
				fmt.Fprintln(w, strings.TrimRight(strings.Join(cells, "  "), " "))
			}
			fmt.Fprintln(w)
		}
		for _, note := range t.notes() {
			fmt.Fprintf(w, "%s\n\n", render.Paragraph(oneLine(note)))
		}
	}
	fmt.Fprintln(w, render.Paragraph(strings.Join(legend(tables), " ")))
}

// aligned gives the headings, a rule and the rows, with the cells of each column padded to one width.
func aligned(t table, n notation) [][]string {
	all := []row{t.headings(), {}}
	for _, e := range t.shown {
		all = append(all, rows(e, n)...)
	}
	for c := range columnCount {
		widest := 3 // Markdown's least rule
		for _, r := range all {
			widest = max(widest, render.Width(r[c]))
		}
		all[1][c] = strings.Repeat("-", widest)
		for i, r := range all {
			all[i][c] = render.Pad(r[c], widest)
		}
	}
	lines := make([][]string, len(all))
	for i, r := range all {
		lines[i] = t.cells(r)
	}
	return lines
}

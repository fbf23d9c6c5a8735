// Package render lays out answers for people, and ideals for other algebra systems. Its functions
// leave write errors to the writer, which is expected to remember them.
package render

import (
	"fmt"
	"io"
	"strings"

	"hplus/compute"
)

// Pad fills the columns with spaces after the text.
func Pad(text string, columns int) string {
	return text + strings.Repeat(" ", max(0, columns-Width(text)))
}

// Table gathers rows, and aligns their cells on the left.
type Table [][]string

// Add appends a row.
func (t *Table) Add(cells ...string) { *t = append(*t, cells) }

// AddList appends a row for each value, with the label on the first.
func (t *Table) AddList(label string, values []string) {
	for _, value := range values {
		t.Add(label, value)
		label = ""
	}
}

// Write prints the rows after the indent.
func (t Table) Write(w io.Writer, indent string) {
	var widths []int
	for _, row := range t {
		for i, cell := range row[:len(row)-1] {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], Width(cell))
		}
	}
	for _, row := range t {
		line := indent
		for i, cell := range row[:len(row)-1] {
			line += Pad(cell, widths[i]+2)
		}
		fmt.Fprintln(w, strings.TrimRight(line+row[len(row)-1], " "))
	}
}

// Count gives "1 field" or "2 fields".
func Count[N int | int64 | uint64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Some lists the first few items, and counts the rest.
func Some(items []string) string {
	const shown = 12
	if len(items) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
	}
	return strings.Join(items, ", ")
}

// Strings formats each value.
func Strings[T any](values []T) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = fmt.Sprint(value)
	}
	return texts
}

func tuple[T any](values []T) string { return "(" + strings.Join(Strings(values), ", ") + ")" }

func power[Base uint64 | string](base Base, exponent int) string {
	switch {
	case exponent < 0:
		return "1/" + power(base, -exponent)
	case exponent == 0:
		return "1"
	case exponent == 1:
		return fmt.Sprint(base)
	}
	return fmt.Sprintf("%v^%d", base, exponent)
}

// product gives "63 = 3^2 · 7", or just "7".
func product(value string, factors []string) string {
	if factored := strings.Join(factors, " · "); factored != "" && factored != value {
		if strings.HasPrefix(factored, value+" (") { // one factor, with its mark
			return factored
		}
		return value + " = " + factored
	}
	return value
}

func units(system compute.Units, roots []uint64) string {
	if system == compute.Eta {
		return "η with (g, h) = " + tuple(roots)
	}
	return "Sinnott's cyclotomic units"
}

package conductors

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"hplus/compute"
)

// gap stands for the delimiter of an aligned table, which is two blanks or more: a polynomial holds single ones.
const gap = ' '

// polynomialTable is a table whose rows name their fields by polynomials.
type polynomialTable struct {
	table
	head line
}

// findPolynomials looks for a header with a column of polynomials, and gives nil if the file is to be read otherwise.
func findPolynomials(lines []line, column string) *polynomialTable {
	for i, l := range lines[:min(len(lines), maxPreamble)] {
		if isList(l.text) {
			break
		}
		for _, delimiter := range delimiters {
			t := polynomialTable{table{delimiter: delimiter, rows: lines[i+1:]}, l}
			t.header = t.cells(l.text)
			t.column = polynomialColumn(t.header, column)
			if t.column >= 0 && (len(t.header) > 1 || delimiter == gap) {
				return &t
			}
		}
	}
	return nil
}

// polynomialColumn gives the column to read, or −1. Conductors with residues win over any, as in a report, and
// conductors alone over all but one headed "polynomial".
func polynomialColumn(header []string, wanted string) int {
	for i, heading := range header {
		words := strings.Join(terms(heading), " ")
		isPlain := words == "polynomial" || words == "polynomials"
		switch {
		case !isPlain && !slices.Contains([]string{"poly", "defining polynomial", "minimal polynomial"}, words):
		case wanted != "":
			if strings.EqualFold(heading, wanted) || wanted == strconv.Itoa(i+1) {
				return i
			}
		case findSideColumns(header).fixedBy < 0 && (isPlain || bestColumns(header, "") == nil):
			return i
		}
	}
	return -1
}

func (t *polynomialTable) cells(text string) []string {
	if t.delimiter != gap {
		return split(text, t.delimiter)
	}
	if len(t.header) == 1 {
		return []string{strings.TrimSpace(text)}
	}
	return cellGap().Split(strings.TrimSpace(text), -1)
}

func (t *polynomialTable) read(ctx context.Context, f *file) error {
	if others := bestColumns(t.header, ""); others != nil && f.column == "" {
		f.warnf(t.head, "read the fields from column %d, headed %s: --column %[1]d confirms it, and --column %[3]d reads conductors",
			t.column+1, quote(t.header[t.column]), others[0]+1)
	}
	return t.eachRow(t.cells, func(_ line, cells []string) error { return t.readRow(ctx, f, cells) })
}

func (t *polynomialTable) readRow(ctx context.Context, f *file, cells []string) error {
	if err := cmp.Or(checkFilled(cells, t.column, "polynomial"), t.checkWidth(cells)); err != nil {
		return err
	}
	text := strings.Trim(withoutComment(cells[t.column]), `"', `)
	if _, err := parseCell(text); err == nil {
		return fmt.Errorf("%s is no polynomial: head a column of conductors with \"conductor\"", quote(text))
	}
	field, err := compute.FieldOfPolynomial(ctx, text)
	if err == nil {
		f.ofPolynomials, f.count = append(f.ofPolynomials, field), f.count+1
	}
	return err
}

package report

import (
	"fmt"
	"slices"
	"strings"

	"hplus/compute"
)

// document is a report as the text, Markdown and LaTeX formats lay it out, already in their notation.
type document struct {
	title  string
	legend string
	tables []table
}

// table holds the fields that were computed for one set of primes.
type table struct {
	caption string
	columns []column
	fields  [][]row  // a row for each part of each field
	notes   []string // paragraphs
}

type column int

const (
	columnField column = iota
	columnGCD
	columnPrime
	columnDegree
	columnOrder
	columnStatus
	columnCount
)

type row [columnCount]string

var headings = row{"f", "GCD", "l", "Degree", "h̃⁺", "Status"}

// cells picks from a row the columns that apply to the table.
func (t table) cells(r row) []string {
	cells := make([]string, len(t.columns))
	for i, c := range t.columns {
		cells[i] = r[c]
	}
	return cells
}

const (
	title       = "The l-parts of class numbers of real cyclotomic fields"
	orderLegend = "h̃⁺ is the product of the l-parts of the class number h⁺ over the primes l that were computed. " +
		"When proven it divides h⁺, and need not equal it. A computed prime that is not listed is proven not to divide h⁺."
	boundLegend  = "A value marked ≤ is an upper bound and not a result: the true product divides it."
	degreeLegend = "Degree gives, for each l, the least degrees in x, y, … that carry its components."
	gcdLegend    = "GCD, given for the non-trivial fields of conductor pq, is the greatest common divisor of the " +
		"factors P over all pairs of primitive roots, without 2 and the primes above 10000."
)

func tabulate(entries []entry, all bool, n notation) document {
	legend := []string{orderLegend}
	if slices.ContainsFunc(entries, isBounded) {
		legend = append(legend, boundLegend)
	}
	if slices.ContainsFunc(entries, isNonTrivial) {
		legend = append(legend, degreeLegend)
	}
	if slices.ContainsFunc(entries, hasGCD) {
		legend = append(legend, gcdLegend)
	}
	doc := document{title: n.prose(title), legend: n.prose(strings.Join(legend, " "))}
	for _, group := range byCoverage(entries) {
		doc.tables = append(doc.tables, newTable(group, all, n))
	}
	return doc
}

func isBounded(e entry) bool    { return e.status() == compute.UpperBound }
func isNonTrivial(e entry) bool { return len(e.Parts) > 0 }
func hasGCD(e entry) bool       { return e.GCD != nil }

// coverage says for which primes the entry speaks, and for which it does not.
func coverage(e entry) string {
	text := "Primes l computed: " + spaced(e.Primes) + "."
	if e.Primes.Empty() {
		text = "No prime l computed."
	}
	if len(e.NotComputed) > 0 {
		text += " Not computed: " + gaps(e) + "."
	}
	return text
}

// byCoverage groups the entries with the same coverage, in order of first appearance.
func byCoverage(entries []entry) [][]entry {
	var groups [][]entry
	place := map[string]int{}
	for _, e := range entries {
		key := coverage(e)
		if _, seen := place[key]; !seen {
			place[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[place[key]] = append(groups[place[key]], e)
	}
	return groups
}

func newTable(group []entry, all bool, n notation) table {
	t := table{
		caption: n.prose(coverage(group[0]) + " " + census(group)),
		columns: []column{columnField, columnPrime, columnDegree, columnOrder, columnStatus},
	}
	if slices.ContainsFunc(group, hasGCD) {
		t.columns = slices.Insert(t.columns, 1, columnGCD)
	}
	var listed []entry
	for _, e := range group {
		if !all && !isNonTrivial(e) {
			listed = append(listed, e)
			continue
		}
		t.fields = append(t.fields, rows(e, n))
		for _, part := range e.bounded() {
			if part.Reason != "" {
				t.notes = append(t.notes, n.prose(fmt.Sprintf("No proof for f = %s, l = %d: %s.", e.Field, part.L, part.Reason)))
			}
		}
	}
	if len(listed) > 0 {
		t.notes = append(t.notes, n.prose(listing(listed)))
	}
	return t
}

func census(group []entry) string {
	fields := fmt.Sprintf("%d fields", len(group))
	if len(group) == 1 {
		fields = "1 field"
	}
	if group[0].status() == notComputed {
		return fields + "."
	}
	var nonTrivial, bounded int
	for _, e := range group {
		if isBounded(e) {
			bounded++
		} else if isNonTrivial(e) {
			nonTrivial++
		}
	}
	if bounded == 0 {
		return fmt.Sprintf("%s, %d with h̃⁺ > 1, all proven.", fields, nonTrivial)
	}
	return fmt.Sprintf("%s, %d with h̃⁺ > 1 proven, %d with only an upper bound.", fields, nonTrivial, bounded)
}

// listing names the fields that have no row, so that a reader can tell them from those never tried.
func listing(entries []entry) string {
	names := list(entries, ", ", func(e entry) string {
		if len(e.FixedBy) > 0 {
			return "(" + e.String() + ")"
		}
		return e.String()
	})
	if entries[0].status() == notComputed {
		return "Nothing is known of these primes for f = " + names + "."
	}
	return "h̃⁺ = 1, proven, for f = " + names + "."
}

func rows(e entry, n notation) []row {
	lines := make([]row, max(1, len(e.Parts)))
	lines[0] = row{
		columnField:  n.field(e.Field),
		columnGCD:    n.gcd(e),
		columnOrder:  n.qualified(e, n.product(e.order())),
		columnStatus: n.prose(verdict(e)),
	}
	for i, part := range e.Parts {
		lines[i][columnPrime], lines[i][columnDegree] = partPrime(part), degrees(part)
	}
	return lines
}

func verdict(e entry) string {
	if bounded := e.bounded(); len(bounded) > 0 && len(bounded) < len(e.Parts) {
		return "upper bound for l = " + list(bounded, ", ", partPrime)
	}
	return strings.ReplaceAll(string(e.status()), "-", " ")
}

package report

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"hplus/compute"
)

// csvNotation is ASCII that PARI/GP and spreadsheets read.
var csvNotation = notation{times: "*", atMost: "<=", exponent: textNotation.exponent, math: verbatim, prose: oneLine}

// csvLines gives the headings, and then a line for each field. Columns that no field needs are left out.
func csvLines(entries []entry, groups bool) (lines []string) {
	n, k := csvNotation, widestKind(entries)
	header := []string{
		"conductor", "fixed_by", "field_degree", "f", "gcd", "l", "degree", "order", "order_factored",
		"status", "upper_bound_l", "primes", "not_computed",
	}
	if k >= realAbelian {
		header = append(header, "true_conductor", "galois_group", "polynomial")
	}
	if k == imaginaryAbelian {
		header = append(header, "imaginary", "real_subfield", "h_minus", "h_minus_factored", "h_minus_not_computed")
	}
	var line strings.Builder
	writer, described := csv.NewWriter(&line), len(header)
	add := func(cells, whole []string, group string) {
		if cells = append(cells, whole...); groups {
			cells = append(cells, group)
		}
		_ = writer.Write(cells) // to memory
		writer.Flush()
		lines = append(lines, line.String())
		line.Reset()
	}
	anyWhole := slices.ContainsFunc(entries, isWhole)
	wholeCells := func(cells ...string) []string {
		if !anyWhole {
			return nil
		}
		return cells
	}
	add(header, wholeCells("class_number", "assumes", "class_group"), "groups")
	for _, e := range entries {
		var minusFactored string
		if e.Minus != nil {
			minusFactored = n.factored(e.Minus.Factored)
		}
		add([]string{
			decimal(e.Conductor),
			list(e.FixedBy, " ", decimal),
			strconv.Itoa(e.Degree),
			n.product(factor(e.Conductor)),
			n.gcd(e),
			list(e.Parts, " ", partPrime),
			list(e.Parts, " ", orders),
			n.qualified(e, e.Order),
			n.qualified(e, n.product(e.order())),
			string(e.Status),
			list(e.bounded(), " ", partPrime),
			e.Primes.String(),
			n.prose(gaps(e)),

			decimal(e.Identity.Conductor),
			strings.ReplaceAll(galoisGroup(e), " × ", "x"),
			e.Identity.Polynomial,

			strconv.FormatBool(e.Imaginary),
			realSubfield(e),
			e.HMinus,
			minusFactored,
			n.prose(e.NoMinus),
		}[:described], wholeCells(e.ClassNumber, e.Assumes, invariants(e.ClassGroup)), list(e.Parts, " ", partGroup))
	}
	return lines
}

// invariants spells a group as PARI/GP does, or is empty if that is not known.
func invariants(group []string) string {
	if group == nil {
		return ""
	}
	return "[" + strings.Join(group, ",") + "]"
}

// partGroup is never empty, so that a list of them stays in step with the list of primes.
func partGroup(part compute.Part) string { return cmp.Or(invariants(part.Group), "?") }

func realSubfield(e entry) string {
	if !e.Imaginary {
		return ""
	}
	return e.realField().String()
}

// writeTSV writes a row for each non-trivial part, once, under the real field to which it belongs. An imaginary
// field has a row without l, for h⁻.
func writeTSV(w *bufio.Writer, entries []entry, groups bool) {
	header, padding := "conductor\tl\texponent\tstatus", ""
	if widestKind(entries) == imaginaryAbelian {
		header, padding = header+"\treal_subfield\th_minus", "\t\t"
	}
	group := func(cell string) string {
		if !groups {
			return ""
		}
		return "\t" + cell
	}
	fmt.Fprintln(w, header+group("group"))
	written := map[string]bool{}
	for _, e := range entries {
		if e.Imaginary && (hasParts(e) || e.HMinus != "1") {
			status := compute.Proven
			if lacksMinus(e) {
				status = compute.NotComputed
			}
			fmt.Fprintf(w, "%s\t\t\t%s\t%s\t%s%s\n", e.Field, status, e.realField(), e.HMinus, group(""))
		}
		if name := e.realField().String(); !written[name] {
			written[name] = true
			for _, part := range e.Parts {
				fmt.Fprintf(w, "%s\t%d\t%d\t%s%s\n", name, part.L, part.Exponent, part.Status, padding+group(partGroup(part)))
			}
		}
	}
}

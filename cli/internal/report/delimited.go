package report

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"strconv"
)

// csvNotation is ASCII that PARI/GP and spreadsheets read.
var csvNotation = notation{times: "*", atMost: "<=", exponent: textNotation.exponent, math: verbatim, prose: oneLine}

// writeCSV writes a row for each field.
func writeCSV(w *bufio.Writer, entries []entry) error {
	n := csvNotation
	records := [][]string{{
		"conductor", "fixed_by", "field_degree", "f", "gcd", "l", "degree", "order", "order_factored",
		"status", "upper_bound_l", "primes", "not_computed",
	}}
	for _, e := range entries {
		records = append(records, []string{
			decimal(e.Conductor),
			list(e.FixedBy, " ", decimal),
			strconv.Itoa(e.Degree),
			n.product(factor(e.Conductor)),
			n.gcd(e),
			list(e.Parts, " ", partPrime),
			list(e.Parts, " ", degrees),
			n.qualified(e, e.Order),
			n.qualified(e, n.product(e.order())),
			string(e.status()),
			list(e.bounded(), " ", partPrime),
			e.Primes.String(),
			n.prose(gaps(e)),
		})
	}
	return csv.NewWriter(w).WriteAll(records)
}

// writeTSV writes a row for each non-trivial part.
func writeTSV(w *bufio.Writer, entries []entry) {
	fmt.Fprintln(w, "conductor\tl\texponent\tstatus")
	for _, e := range entries {
		for _, part := range e.Parts {
			fmt.Fprintf(w, "%s\t%d\t%d\t%s\n", e.Field, part.L, part.Exponent, part.Status)
		}
	}
}

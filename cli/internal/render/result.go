package render

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"hplus/compute"
)

// meaning says what the figure in a result is, and is not.
const meaning = "h̃⁺ is the product of these l-parts. When proven it divides h⁺, and need not equal it."

// Field describes one field, with each l-part and how it was settled.
func Field(w io.Writer, r compute.Result) {
	fmt.Fprintf(w, "Conductor %s, degree %d\n", r.Field, r.Degree)
	var summary Table
	if !r.Primes.Empty() {
		summary.Add("primes l", r.Primes.String())
		summary.Add("h̃⁺", order(r))
		summary.Add("status", string(r.Status))
	}
	summary.AddList("not computed", gaps(r))
	summary.Write(w, "  ")
	for _, part := range r.Parts {
		fmt.Fprintf(w, "\nl = %d: %s\n", part.L, claim(part))
		partTable(part).Write(w, "  ")
	}
	if r.Primes.Empty() {
		return
	}
	fmt.Fprintln(w)
	switch count := r.Primes.Count(); {
	case count == len(r.Parts):
	case count == 1:
		fmt.Fprintf(w, "%s, proven.\n", Claim(slices.Collect(r.Primes.All())[0], 0))
	case len(r.Parts) == 0:
		fmt.Fprintf(w, "No prime l in %s divides h⁺, proven.\n", r.Primes)
	default:
		fmt.Fprintf(w, "No other prime l in %s divides h⁺, proven.\n", r.Primes)
	}
	fmt.Fprintln(w, meaning)
}

// Proof describes the outcome of Step 3.
func Proof(w io.Writer, p compute.Proof) {
	fmt.Fprintf(w, "Conductor %s, l = %d: %s\n", p.Field, p.L, claim(p.Part))
	table := partTable(p.Part)
	table.AddList("P(X)", p.Polynomials)
	table.Write(w, "  ")
}

// Claim words what is proven of an l-part.
func Claim(l uint64, exponent int) string {
	if exponent == 0 {
		return fmt.Sprintf("%d does not divide h⁺", l)
	}
	return fmt.Sprintf("the %d-part of h⁺ is %s", l, power(l, exponent))
}

func claim(part compute.Part) string {
	if part.Status == compute.Proven {
		return Claim(part.L, part.Exponent) + ", proven"
	}
	return fmt.Sprintf("the %d-part of h⁺ divides %s, an upper bound", part.L, power(part.L, part.Exponent))
}

func partTable(part compute.Part) Table {
	var table Table
	detail := part.Detail
	if detail.Units != "" {
		table.Add("units", fmt.Sprintf("%s; the %d-part of P is %s", units(detail.Units, detail.Roots), part.L, power(part.L, detail.P)))
	}
	if len(detail.Components) > 0 {
		table.Add("level", fmt.Sprintf("M = %d, degrees %s", detail.M, tuple(detail.Degrees)))
	}
	addComponents(&table, part.L, detail.Components)
	table.Add("settled", settlement(part))
	return table
}

func settlement(part compute.Part) string {
	switch {
	case part.Status == compute.Proven && part.Exponent == 0:
		return "by Frobenius maps, whose upper bound leaves nothing beyond P"
	case part.Status == compute.Proven:
		return "from above by Frobenius maps, from below by M-th roots of units"
	case part.Reason != "":
		return "from above only, as the proof failed: " + part.Reason
	}
	return "from above only, by Frobenius maps; no proof was tried"
}

func addComponents(table *Table, l uint64, components []compute.Component) {
	for _, c := range components {
		var terms []string
		for _, factor := range c.Factors {
			terms = append(terms, fmt.Sprintf("φ_%s = %s", variableOf(factor), factor))
		}
		table.Add("component", strings.Join(terms, ", "))
		table.Add("", fmt.Sprintf("order %s, degrees %s, characters of order %d", power(l, c.Exponent), tuple(c.Degrees), c.CharacterOrder))
	}
}

// variableOf gives the name with which a monic polynomial in one variable starts.
func variableOf(polynomial string) string {
	if end := strings.IndexFunc(polynomial, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }); end >= 0 {
		return polynomial[:end]
	}
	return polynomial
}

func order(r compute.Result) string {
	var factors []string
	for _, part := range r.Parts {
		factors = append(factors, power(part.L, part.Exponent))
	}
	if r.Status == compute.Proven {
		return product(r.Order, factors)
	}
	return "divides " + product(r.Order, factors)
}

func gaps(r compute.Result) []string {
	var texts []string
	for _, gap := range r.NotComputed {
		texts = append(texts, fmt.Sprintf("l = %s (%s)", gap.Primes, gap.Reason))
	}
	return texts
}

// Rows prints results a row each, as they come.
type Rows struct {
	primesWidth                 int
	fields, nonTrivial, bounded int
}

// Add prints a row, and the heading before the first.
func (rows *Rows) Add(w io.Writer, r compute.Result) {
	primes, status, value := r.Primes.String(), string(r.Status), order(r)
	if r.Primes.Empty() {
		primes, status, value = "none", "-", "-"
	}
	if rows.fields == 0 {
		rows.primesWidth = max(len(primes), len("2..10000"))
		rows.line(w, "conductor", "degree", "primes l", "status", "h̃⁺")
	}
	if len(r.FixedBy) > 0 {
		value += "; subfield fixed by " + strings.Join(Strings(r.FixedBy), ",")
	}
	if len(r.NotComputed) > 0 {
		value += "; not computed: " + strings.Join(gaps(r), ", ")
	}
	rows.line(w, fmt.Sprint(r.Conductor), fmt.Sprint(r.Degree), primes, status, value)
	rows.fields++
	if len(r.Parts) > 0 {
		rows.nonTrivial++
	}
	if r.Status != compute.Proven {
		rows.bounded++
	}
}

func (rows *Rows) line(w io.Writer, conductor, degree, primes, status, value string) {
	fmt.Fprintf(w, "%9s  %6s  %-*s  %-11s  %s\n", conductor, degree, rows.primesWidth, primes, status, value)
}

// Finish prints the totals, if there were rows.
func (rows *Rows) Finish(w io.Writer) {
	if rows.fields == 0 {
		return
	}
	fmt.Fprintf(w, "\n%s, %d with h̃⁺ > 1", Count(rows.fields, "field"), rows.nonTrivial)
	if rows.bounded > 0 {
		fmt.Fprintf(w, ", %d of them only bounded from above", rows.bounded)
	}
	fmt.Fprintf(w, ".\n%s\n", meaning)
}

package report

import (
	"slices"
	"strconv"
	"strings"

	"hplus/cli/internal/render"
	"hplus/compute"
)

// table holds the real fields, or the imaginary ones, that were computed for one set of primes.
type table struct {
	kind          kind
	entries       []entry
	shown, listed []entry // with rows, and without
	columns       []column
}

type column int

// The answer comes first, and the status last: by that the package conductors knows a row without its headings.
const (
	columnField column = iota
	columnOrder
	columnMinus
	columnWhole
	columnClassGroup
	columnSame
	columnReal
	columnDegree
	columnGalois
	columnPolynomial
	columnGCD
	columnPrime
	columnGroup
	columnOrders
	columnStatus
	columnCount
)

// isOfPart reports whether the column has a cell for each part, and not one for each field.
func (c column) isOfPart() bool { return c >= columnPrime && c <= columnOrders }

type row [columnCount]string

func (t table) headings() row {
	return row{
		columnField: "f", columnOrder: t.kind.order(), columnMinus: "h⁻", columnWhole: t.kind.whole(), columnClassGroup: "Class group",
		columnSame: "Same as", columnReal: "K⁺", columnDegree: "[K:Q]", columnGalois: "Galois group", columnPolynomial: "Polynomial",
		columnGCD: "GCD", columnPrime: "l", columnGroup: "l-part", columnOrders: "Orders", columnStatus: "Status",
	}
}

// cells picks from a row the columns that apply to the table.
func (t table) cells(r row) []string {
	cells := make([]string, len(t.columns))
	for i, c := range t.columns {
		cells[i] = r[c]
	}
	return cells
}

// tabulate makes a table of the entries with the same coverage, in order of first appearance.
func tabulate(entries []entry, all bool) (tables []table) {
	place := map[string]int{}
	for _, e := range entries {
		key := coverage(e)
		if _, seen := place[key]; !seen {
			place[key], tables = len(tables), append(tables, table{})
		}
		t := &tables[place[key]]
		if t.kind, t.entries = max(t.kind, e.kind()), append(t.entries, e); all || needsRow(e) {
			t.shown = append(t.shown, e)
		} else {
			t.listed = append(t.listed, e)
		}
	}
	for i := range tables {
		for c := range columnCount {
			if t := &tables[i]; t.has(c) {
				t.columns = append(t.columns, c)
			}
		}
	}
	return tables
}

// needsRow reports whether a place in the list of trivial fields would leave something out.
func needsRow(e entry) bool {
	return render.MayHaveFactor(e.Result) || hasSmallerConductor(e) || e.Imaginary && e.Status == compute.NotComputed
}

func (t table) has(c column) bool {
	some := func(test func(entry) bool) bool { return slices.ContainsFunc(t.shown, test) }
	switch c {
	case columnWhole:
		return some(isWhole)
	case columnClassGroup:
		return some(func(e entry) bool { return len(e.ClassGroup) > 0 })
	case columnSame:
		return some(hasSmallerConductor)
	case columnDegree, columnGalois:
		return t.kind != realCyclotomic
	case columnMinus, columnReal:
		return t.kind == imaginaryAbelian
	case columnGCD:
		return some(hasGCD)
	case columnGroup:
		return some(hasTellingGroup)
	case columnPolynomial:
		return t.kind != realCyclotomic && some(hasPolynomial)
	default:
		return true
	}
}

// rows gives a field a row for each part.
func rows(e entry, n notation) []row {
	first := row{
		columnField:  n.field(e.Field),
		columnOrder:  n.qualified(e, n.product(e.order())),
		columnWhole:  n.whole(e),
		columnDegree: strconv.Itoa(e.Degree),
		columnGalois: n.prose(galoisGroup(e)),
		columnGCD:    n.gcd(e),
		columnStatus: n.prose(verdict(e)),
	}
	if e.ClassGroup != nil {
		first[columnClassGroup] = n.prose(render.Cyclic(e.ClassGroup) + assumption(e))
	}
	if hasSmallerConductor(e) {
		first[columnSame] = plainName(e.Identity.Field)
	}
	if hasPolynomial(e) {
		first[columnPolynomial] = n.polynomial(e.Identity.Polynomial)
	}
	if e.Imaginary {
		first[columnMinus], first[columnReal] = n.minus(e), realName(e)
	}
	lines := make([]row, max(1, len(e.Parts)))
	lines[0] = first
	for i, part := range e.Parts {
		if lines[i][columnPrime], lines[i][columnOrders] = partPrime(part), orders(part); part.Group != nil {
			lines[i][columnGroup] = n.prose(render.Cyclic(part.Group))
		}
	}
	return lines
}

// realName names K⁺ so that Q is not read as a class number 1.
func realName(e entry) string {
	if e.realField().Conductor == 1 {
		return "Q"
	}
	return plainName(e.realField())
}

func verdict(e entry) string {
	status := strings.ReplaceAll(string(e.Status), "-", " ")
	switch bounded := e.bounded(); {
	case len(bounded) > 0 && len(bounded) < len(e.Parts):
		return "upper bound for l = " + list(bounded, ", ", partPrime)
	case lacksMinus(e) && e.Status == compute.Proven:
		return "proven for K⁺ only"
	case e.Imaginary && e.Minus != nil && e.Status != compute.Proven:
		return status + " for K⁺"
	default:
		return status
	}
}

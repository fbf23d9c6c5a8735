package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"hplus/cli/internal/render"
	"hplus/compute"
	"hplus/index"
)

// The package conductors reads these sentences back: it counts by "N fields," and takes the list after "f =".

func caption(group []entry) string {
	sentences := []string{coverage(group[0]), census(group)}
	if widestKind(group) == realCyclotomic {
		return strings.Join(sentences, " ")
	}
	if galois := commonGroup(group); galois != "" {
		sentences = append(sentences, fmt.Sprintf("Each field of this table has degree %d and Galois group %s.", group[0].Degree, galois))
	}
	if repeats := repeats(group); repeats != "" {
		sentences = append(sentences, repeats)
	}
	return strings.Join(sentences, " ")
}

// commonGroup returns the Galois group of the fields, if they have one and the same.
func commonGroup(entries []entry) string {
	first := galoisGroup(entries[0])
	if slices.ContainsFunc(entries, func(e entry) bool { return galoisGroup(e) != first }) {
		return ""
	}
	return first
}

// population describes the fields, and reports whether that tells which they are.
func population(entries []entry) (description string, isComplete bool) {
	first, last := entries[0].Conductor, entries[len(entries)-1].Conductor
	if len(entries) == 1 {
		return "the field f = " + plainName(entries[0].Field), true
	}
	within := fmt.Sprintf(" with %d ≤ f ≤ %d", first, last)
	for _, family := range []struct {
		compute.Family
		name string
	}{{compute.FamilyAll, "all conductors"}, {compute.FamilyPQ, "all conductors f = pq, a product of two odd primes,"}, {compute.FamilyPrime, "all prime conductors"}} {
		rest := entries
		for n := first; n <= last; n++ {
			if n%4 == 2 || !family.Contains(n) {
				continue
			}
			if len(rest) == 0 || rest[0].Conductor != n || rest[0].FixedBy != nil {
				rest = entries
				break
			}
			rest = rest[1:]
		}
		if len(rest) == 0 {
			return family.name + within, true
		}
	}
	return "the fields that were examined" + within, false
}

// coverage says for which primes the entry speaks, and for which it does not.
func coverage(e entry) string {
	var of string
	if e.Imaginary {
		of = " for the real subfields K⁺ of these imaginary fields"
	}
	text := "Primes l computed" + of + ": " + spaced(e.Primes) + "."
	if e.Primes.Empty() {
		text = "No prime l computed" + of + "."
	}
	if len(e.NotComputed) > 0 {
		text += " Not computed: " + gaps(e) + "."
	}
	return text
}

func count(entries []entry, test func(entry) bool) (n int) {
	for _, e := range entries {
		if test(e) {
			n++
		}
	}
	return n
}

func census(group []entry) string {
	text, k := render.Count(len(group), "field"), widestKind(group)
	unknown := count(group, lacksMinus)
	if k == imaginaryAbelian && unknown < len(group) {
		text += fmt.Sprintf(", %d with h⁻ > 1", count(group, func(e entry) bool { return e.Minus != nil && e.HMinus != "1" }))
	}
	if unknown > 0 {
		text += fmt.Sprintf(", %d with h⁻ not computed", unknown)
	}
	bounded := count(group, isBounded)
	proven := count(group, hasParts) - bounded
	switch {
	case group[0].Status == compute.NotComputed:
		return text + "."
	case bounded > 0:
		return fmt.Sprintf("%s, %d with %s > 1 proven, %d with only an upper bound.", text, proven, k.order(), bounded)
	case unknown > 0:
		return fmt.Sprintf("%s, %d with %s > 1 proven.", text, proven, k.order())
	default:
		return fmt.Sprintf("%s, %d with %s > 1, all proven.", text, proven, k.order())
	}
}

// repeats warns, if it must, that one field is counted under several names. The entries have their identities.
func repeats(entries []entry) string {
	distinct := map[string]bool{}
	for _, e := range entries {
		distinct[e.Identity.String()] = true
	}
	if len(distinct) == len(entries) {
		return ""
	}
	return fmt.Sprintf("The counts are of names, and the number of distinct fields among them is %d.", len(distinct))
}

// shortfalls give the reasons why a row has no proof of a part, or no h⁻.
func (t table) shortfalls() (notes []string) {
	for _, e := range t.shown {
		for _, part := range e.bounded() {
			if part.Reason != "" {
				notes = append(notes, fmt.Sprintf("No proof for f = %s, l = %d: %s.", e.realField(), part.L, part.Reason))
			}
		}
		if lacksMinus(e) {
			notes = append(notes, fmt.Sprintf("h⁻ is not computed for the field %s (%s).", e.Field, e.NoMinus))
		}
	}
	return notes
}

// notes are the shortfalls, and lists of the fields that have no row, so that a reader can tell them from those never tried.
func (t table) notes() []string {
	notes, lists := t.shortfalls(), map[string][]entry{}
	for _, e := range t.listed {
		claim := t.trivial(e)
		lists[claim] = append(lists[claim], e)
	}
	for _, claim := range slices.Sorted(maps.Keys(lists)) {
		notes = append(notes, fmt.Sprintf("%s for f = %s.", claim, fieldList(lists[claim])))
	}
	return notes
}

// trivial says what is known of a field that has no row.
func (t table) trivial(e entry) string {
	claim := t.kind.order() + " = 1"
	if e.Imaginary {
		claim += " and h⁻ = 1"
	}
	switch {
	case e.Status == compute.NotComputed:
		var unknown index.Primes
		for _, gap := range e.NotComputed {
			unknown = unknown.Union(gap.Primes)
		}
		return "Nothing is known of the primes l in " + spaced(unknown)
	case assumesGRH(e):
		return fmt.Sprintf("With l in %s: %s, proven, and assuming GRH %s = 1,", spaced(e.Primes), claim, t.kind.whole())
	case isWhole(e):
		return fmt.Sprintf("The class number %s itself is 1, proven,", t.kind.whole())
	}
	return fmt.Sprintf("With l in %s: %s, proven,", spaced(e.Primes), claim)
}

func fieldList(entries []entry) string {
	return list(entries, ", ", func(e entry) string {
		if e.kind() != realCyclotomic {
			return "(" + e.String() + ")"
		}
		return e.String()
	})
}

// legend explains the symbols of the tables, each once.
func legend(tables []table) (sentences []string) {
	add := func(applies func(table) bool, sentence string) {
		if slices.ContainsFunc(tables, applies) {
			sentences = append(sentences, sentence)
		}
	}
	is := func(k kind) func(table) bool { return func(t table) bool { return t.kind == k } }
	shows := func(c column) func(table) bool {
		return func(t table) bool { return len(t.shown) > 0 && slices.Contains(t.columns, c) }
	}
	some := func(test func(entry) bool) func(table) bool {
		return func(t table) bool { return slices.ContainsFunc(t.entries, test) }
	}
	add(is(realCyclotomic), "h̃⁺ is the product of the l-parts of the class number h⁺ of Q(ζ_f)⁺, over the primes l that were computed.")
	add(is(realAbelian), "A real field K is Q(ζ_f)⁺, or its subfield that the given residues fix. "+
		"h̃(K) is the product of the l-parts of its class number h(K), over the primes l that were computed.")
	add(is(imaginaryAbelian), "A field K that is marked imaginary is Q(ζ_f), or its subfield that the given residues fix. "+
		"Its class number is h⁻ · h(K⁺), where K⁺ is its real subfield, and h̃(K⁺) is the product of the l-parts of h(K⁺), "+
		"over the primes l that were computed. A prime that does not divide it may still divide h⁻.")
	add(some(func(e entry) bool { return !isWhole(e) }), "When proven, that product divides the class number, and need not equal it.")
	add(some(isBounded), "A value marked ≤ is an upper bound and not a result: the true product divides it.")
	add(some(assumesGRH), "A class number marked GRH rests on the generalised Riemann hypothesis.")
	add(some(hasUnfactoredMinus), "A factor of h⁻ in parentheses is not known to be prime.")
	add(shows(columnWhole), "The class number itself is given where it is known.")
	add(shows(columnGroup), "The l-part is given as a group where that is known.")
	add(shows(columnOrders), "Orders gives, for each l, the least orders of the variables x, y, … that carry its components.")
	add(shows(columnGCD), "GCD, given for non-trivial fields Q(ζ_f)⁺ of conductor pq, is the greatest common divisor of the "+
		"factors P over all choices of primitive roots, without 2 and the primes above 10000.")
	add(shows(columnSame), "Where f is not the conductor of K, Same as names K at its conductor.")
	return sentences
}

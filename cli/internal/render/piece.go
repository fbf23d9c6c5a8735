package render

import (
	"fmt"
	"io"
	"strings"

	"hplus/compute"
)

// Unit describes η and its index factor P.
func Unit(w io.Writer, u compute.UnitIndex) {
	fmt.Fprintf(w, "Conductor %d: %s, and [E : H] = P · h⁺\n", u.Conductor, units(compute.Eta, u.Roots))
	Table{{"P", factored(u.P)}, {"GCD(P)", factored(u.GCD)}}.Write(w, "  ")
}

func factored(n compute.Factored) string {
	var factors []string
	for _, factor := range n.Factors {
		text := power(factor.Base, factor.Exponent)
		if factor.Composite {
			text += " (composite)"
		}
		factors = append(factors, text)
	}
	return product(n.Value, factors)
}

// Frobenius describes the Frobenius polynomials of one prime r.
func Frobenius(w io.Writer, f compute.Frobenius) {
	table := ringTable(w, "Frobenius polynomial", f.Ring)
	table.Add("r", fmt.Sprint(f.R))
	table.Add("f_R", f.Polynomial)
	for _, lower := range f.Lower {
		table.Add(fmt.Sprintf("of 1 − ζ_%d", lower.Level), lower.Polynomial)
	}
	table.Write(w, "  ")
}

// Ideal describes J^M.
func Ideal(w io.Writer, j compute.Ideal) {
	table := ringTable(w, "Ideal J^M", j.Ring)
	table.AddList("Gröbner basis", j.Basis)
	table.Add("order of "+quotient(j.Ring), j.QuotientOrder)
	addComponents(&table, j.L, j.Components)
	if len(j.Primes) > 0 {
		table.Add("primes r", Some(Strings(j.Primes)))
	}
	table.Write(w, "  ")
}

func quotient(ring compute.Ring) string {
	if ring.Units == compute.Eta {
		return "I/J^M"
	}
	return "Hom(U, Z/M)/J^M"
}

// Annihilator describes (J : I) and the generators of Ann(J).
func Annihilator(w io.Writer, a compute.Annihilator) {
	table := ringTable(w, "Annihilator", a.Ring)
	table.AddList("(J : I)", a.IdealQuotient)
	table.Add("order", a.Order+", of Ann(J) modulo the norm")
	for i, generator := range a.Generators {
		var lines []string
		for _, h := range generator {
			if a.Units == compute.Eta {
				lines = append(lines, h.Polynomial)
			} else {
				lines = append(lines, fmt.Sprintf("on 1 − ζ_%d: %s", h.Level, h.Polynomial))
			}
		}
		table.AddList(fmt.Sprintf("generator %d", i+1), lines)
	}
	table.Write(w, "  ")
}

// ringTable prints the title of a piece, and starts its table.
func ringTable(w io.Writer, title string, ring compute.Ring) Table {
	fmt.Fprintf(w, "%s of conductor %s, l = %d, M = %d\n", title, ring.Field, ring.L, ring.M)
	table := Table{{"units", units(ring.Units, ring.Roots)}}
	if len(ring.Variables) == 0 { // the field is Q
		return table
	}
	table.Add("ring", fmt.Sprintf("(Z/%d)[%s]/(%s)", ring.M, strings.Join(names(ring), ", "), strings.Join(relations(ring), ", ")))
	for _, v := range ring.Variables {
		table.Add(v.Name, fmt.Sprintf("ζ ↦ ζ^%d (%d mod %d), of order %d", v.Generator, v.Root, v.Modulus, v.Order))
	}
	return table
}

func names(ring compute.Ring) []string {
	var names []string
	for _, v := range ring.Variables {
		names = append(names, v.Name)
	}
	return names
}

func relations(ring compute.Ring) []string {
	var relations []string
	for i, v := range ring.Variables {
		relations = append(relations, power(v.Name, ring.Degrees[i])+" - 1")
	}
	return relations
}

package report

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"hplus/compute"
	"hplus/index"
)

// notation is how one format spells mathematics and prose.
type notation struct {
	times    string
	atMost   string
	exponent func(digits string) string
	math     func(formula string) string
	prose    func(text string) string // escapes any text: a reason may come from a stranger's dump
}

func verbatim(text string) string { return text }

// oneLine turns line breaks and other control characters into spaces.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

func (n notation) product(factors product) string {
	if len(factors) == 0 {
		return "1"
	}
	return list(factors, n.times, func(f power) string {
		if f.Exponent == 1 {
			return decimal(f.Base)
		}
		return decimal(f.Base) + n.exponent(strconv.Itoa(f.Exponent))
	})
}

// field spells the column f: "469 = 7·67", "163" or "1009 fixed by 3".
func (n notation) field(f compute.Field) string {
	name := decimal(f.Conductor)
	if factored := n.product(factor(f.Conductor)); factored != name {
		name += " = " + factored
	}
	if len(f.FixedBy) == 0 {
		return n.math(name)
	}
	return n.math(name) + " fixed by " + list(f.FixedBy, ", ", decimal)
}

func (n notation) gcd(e entry) string {
	if e.GCD == nil {
		return ""
	}
	return n.math(n.product(e.GCD))
}

// qualified marks a value of h̃⁺ that is only a bound, and drops one that stands for no prime.
func (n notation) qualified(e entry, value string) string {
	switch e.status() {
	case notComputed:
		return ""
	case compute.Proven:
		return n.math(value)
	default:
		return n.math(n.atMost + value)
	}
}

func degrees(part compute.Part) string {
	if len(part.Detail.Degrees) == 0 {
		return ""
	}
	return "(" + list(part.Detail.Degrees, ",", strconv.Itoa) + ")"
}

func partPrime(part compute.Part) string { return decimal(part.L) }

// spaced spells a set of primes so that lines can break inside it.
func spaced(primes index.Primes) string { return strings.ReplaceAll(primes.String(), ",", ", ") }

func gaps(e entry) string {
	return list(e.NotComputed, "; ", func(gap compute.Gap) string {
		return fmt.Sprintf("%s (%s)", spaced(gap.Primes), gap.Reason)
	})
}

func decimal(n uint64) string { return strconv.FormatUint(n, 10) }

func list[T any](items []T, separator string, spell func(T) string) string {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = spell(item)
	}
	return strings.Join(words, separator)
}

package certificate

import (
	"fmt"
	"math/big"
	"strings"
)

// Marshal returns the certificate as a JSON file, with a line for each factor and coordinate. Equal
// certificates give equal bytes.
func (c *Certificate) Marshal() []byte {
	text := fmt.Appendf(nil, "{\n \"format\": %d,\n \"conductor\": %d,\n", c.Format, c.Conductor)
	if len(c.FixedBy) > 0 {
		text = fmt.Appendf(text, " \"fixed_by\": %s,\n", list("%d", c.FixedBy))
	}
	text = fmt.Appendf(text, " \"l\": %d,\n \"exponent\": %d,\n \"units\": %q,\n", c.L, c.Exponent, c.Units)
	if len(c.Roots) > 0 {
		text = fmt.Appendf(text, " \"roots\": %s,\n", list("%d", c.Roots))
	}
	radicals := lines(c.Radicals, " ", func(r Radical) string {
		return fmt.Sprintf("{\n   \"power\": %d,\n   \"fixed_by\": %s,\n   \"unit\": %s,\n   \"coordinates\": %s\n  }",
			r.Power, list("%d", r.FixedBy),
			lines(r.Unit, "   ", func(f Factor) string {
				return fmt.Sprintf(`{"level":%d,"conjugate":%d,"exponent":%d}`, f.Level, f.Conjugate, f.Exponent)
			}),
			lines(r.Coordinates, "   ", func(x Coordinate) string {
				return fmt.Sprintf(`{"period":%d,"value":"%d"}`, x.Period, x.Value)
			}))
	})
	return fmt.Appendf(text, " \"M\": \"%d\",\n \"primes\": %s,\n \"radicals\": %s\n}\n", c.M, list(`"%d"`, c.Primes), radicals)
}

// list writes numbers in brackets on one line.
func list[Number uint64 | *big.Int](format string, numbers []Number) string {
	items := make([]string, len(numbers))
	for i, number := range numbers {
		items[i] = fmt.Sprintf(format, number)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// lines writes items in brackets, each on a line of its own.
func lines[Item any](items []Item, indent string, write func(Item) string) string {
	if len(items) == 0 {
		return "[]"
	}
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = indent + " " + write(item)
	}
	return "[\n" + strings.Join(texts, ",\n") + "\n" + indent + "]"
}

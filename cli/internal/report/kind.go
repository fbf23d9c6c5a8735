package report

// kind is a class of fields that share their symbols. What is said of one kind holds of those before it.
type kind int

const (
	realCyclotomic kind = iota // Q(ζ_f)⁺
	realAbelian
	imaginaryAbelian
)

func (e entry) kind() kind {
	switch {
	case e.Imaginary:
		return imaginaryAbelian
	case len(e.FixedBy) > 0:
		return realAbelian
	default:
		return realCyclotomic
	}
}

// widestKind is the kind whose words are true of all the entries.
func widestKind(entries []entry) kind {
	widest := realCyclotomic
	for _, e := range entries {
		widest = max(widest, e.kind())
	}
	return widest
}

func (k kind) title() string {
	return [...]string{
		realCyclotomic:   "Class numbers of real cyclotomic fields",
		realAbelian:      "Class numbers of real abelian fields",
		imaginaryAbelian: "Class numbers of abelian fields",
	}[k]
}

// whole is the symbol for the class number.
func (k kind) whole() string {
	if k == realCyclotomic {
		return "h⁺"
	}
	return "h(K)"
}

// order is the symbol for the product of the computed l-parts.
func (k kind) order() string {
	return [...]string{realCyclotomic: "h̃⁺", realAbelian: "h̃(K)", imaginaryAbelian: "h̃(K⁺)"}[k]
}

package report

import (
	"embed"
	"html/template"
	"io"
	"slices"
	"strings"

	"hplus/cli/internal/conductors"
	"hplus/cli/internal/render"
	"hplus/compute"
)

//go:embed page
var pageFiles embed.FS

// Past these, a page would be slow to make or to load. It then gives the command for the ideals, and no GCD.
const (
	mostFieldsWithIdeals = 1000
	mostIdealBytes       = 20_000
	pageGCDConductor     = 2000
)

// page is what page/page.html sees.
type page struct {
	Title   string
	Legend  []string
	Order   string // the symbol that is true of every field
	Repeats string
	// These say which further columns the fields need.
	Identified, Imaginary, GCD bool
	Style                      template.CSS
	Scripts                    []template.JS
	Fields                     []pageField
	// Details, in the order of Fields, and the lines of the CSV are most of the page's bytes. It parses them on first demand.
	Details []pageDetail
	CSV     []string
}

type pageField struct {
	compute.Result
	Factors    product        `json:"factors"`
	GCD        product        `json:"gcd,omitzero"`
	Verdict    string         `json:"verdict"`
	SameAs     *compute.Field `json:"same_as,omitempty"` // at the true conductor, if that is smaller
	Galois     []int          `json:"galois"`
	Polynomial string         `json:"polynomial,omitempty"`
	MinusCell  string         `json:"minus_cell,omitempty"`
}

type pageDetail struct {
	Parts         []compute.Detail `json:"parts,omitempty"`
	Ideals        []compute.Ideal  `json:"ideals,omitempty"`
	OmitsIdeals   bool             `json:"omits_ideals,omitempty"`
	MinusFactored string           `json:"minus_factored,omitempty"`
	// The arguments that name the field and its real subfield, where the conductor alone does not.
	Arguments     string `json:"arguments,omitempty"`
	RealArguments string `json:"real_arguments,omitempty"`
}

func isTooLong(j compute.Ideal) bool { return len(strings.Join(j.Basis, "")) > mostIdealBytes }

func newPage(entries []entry) page {
	k := widestKind(entries)
	p := page{Title: k.title(), Order: k.order(), Identified: k != realCyclotomic, Imaginary: k == imaginaryAbelian, GCD: slices.ContainsFunc(entries, hasGCD)}
	for _, e := range entries {
		field := pageField{Result: e.Result, Factors: factor(e.Conductor), GCD: e.GCD, Verdict: verdict(e), Galois: e.Identity.Group, Polynomial: e.Identity.Polynomial}
		detail := pageDetail{Ideals: slices.DeleteFunc(slices.Clone(e.Ideals), isTooLong)}
		detail.OmitsIdeals = len(detail.Ideals) < len(e.Ideals) || len(entries) > mostFieldsWithIdeals && hasParts(e)
		for _, part := range e.Parts {
			detail.Parts = append(detail.Parts, part.Detail)
		}
		if !render.IsFull(e.Field) {
			detail.Arguments, detail.RealArguments = conductors.Arguments(e.Field), conductors.Arguments(e.realField())
		}
		if hasSmallerConductor(e) {
			field.SameAs = &e.Identity.Field
		}
		if e.Imaginary {
			field.MinusCell, field.Minus = markdownNotation.minus(e), nil
		}
		detail.MinusFactored = markdownNotation.factoredMinus(e)
		p.Fields, p.Details = append(p.Fields, field), append(p.Details, detail)
	}
	tables := tabulate(entries, true)
	for i, t := range tables {
		tables[i].columns = slices.DeleteFunc(t.columns, column.isOfPart)
	}
	p.Legend, p.CSV = legend(tables), csvLines(entries, true)
	if p.Imaginary && slices.ContainsFunc(entries, func(e entry) bool { return !e.Imaginary }) {
		p.Legend = append(p.Legend, "For a real field, K⁺ is K itself.")
	}
	if p.Identified {
		p.Repeats = repeats(entries)
	}
	return p
}

func writeHTML(w io.Writer, entries []entry) error {
	p := newPage(entries)
	style, err := pageFiles.ReadFile("page/page.css")
	if err != nil {
		return err
	}
	p.Style = template.CSS(style)
	for _, name := range []string{"notation.js", "search.js", "detail.js", "heuristic.js", "plots.js", "table.js"} {
		script, err := pageFiles.ReadFile("page/" + name)
		if err != nil {
			return err
		}
		p.Scripts = append(p.Scripts, template.JS(script))
	}
	layout, err := template.ParseFS(pageFiles, "page/page.html")
	if err != nil {
		return err
	}
	return layout.Execute(w, p)
}

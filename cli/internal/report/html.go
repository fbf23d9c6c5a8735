package report

import (
	"embed"
	"html/template"
	"io"

	"hplus/compute"
)

//go:embed page
var pageFiles embed.FS

// page is what page/page.html sees.
type page struct {
	Title   string
	Legend  []string
	Style   template.CSS
	Scripts []template.JS
	Fields  []pageField
	// Details, in the order of Fields, are most of the page's bytes. It parses them on first demand.
	Details []pageDetail
}

type pageField struct {
	compute.Result
	Status  compute.Status `json:"status"`
	Factors product        `json:"factors"`
	GCD     product        `json:"gcd,omitzero"`
	Degrees []string       `json:"degrees,omitempty"` // for each part
}

type pageDetail struct {
	Parts  []compute.Detail `json:"parts,omitempty"`
	Ideals []compute.Ideal  `json:"ideals,omitempty"`
}

func writeHTML(w io.Writer, entries []entry) error {
	p := page{Title: title, Legend: []string{orderLegend, boundLegend, degreeLegend, gcdLegend}}
	for _, e := range entries {
		field := pageField{Result: e.Result, Status: e.status(), Factors: factor(e.Conductor), GCD: e.GCD}
		detail := pageDetail{Ideals: e.Ideals}
		for _, part := range e.Parts {
			field.Degrees = append(field.Degrees, degrees(part))
			detail.Parts = append(detail.Parts, part.Detail)
		}
		p.Fields, p.Details = append(p.Fields, field), append(p.Details, detail)
	}
	style, err := pageFiles.ReadFile("page/page.css")
	if err != nil {
		return err
	}
	p.Style = template.CSS(style)
	for _, name := range []string{"notation.js", "detail.js", "plots.js", "table.js"} {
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

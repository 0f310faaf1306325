package picture

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/internal/render/layout"
	"github.com/routeproof/routeproof/plan"
)

// A Tab is a table of the page.
type Tab struct {
	Title string `json:"title"`
	// Choice is "result" or "failure" if choosing a row shows that one on the map.
	Choice string `json:"kind,omitempty"`
	// Facet is the title of the column that has a menu to filter by.
	Facet   string   `json:"facet,omitempty"`
	Last    bool     `json:"last,omitempty"`
	Rows    int      `json:"rows"`
	Columns []Column `json:"columns"`
}

// A Column is part of a table of the page. One without values is not shown.
type Column struct {
	Title string `json:"title"`
	// Help says what its figures mean, where the title cannot.
	Help string `json:"help,omitempty"`
	Show Show   `json:"show,omitempty"`
	// First puts the column's largest values at the top when the table opens.
	First  bool   `json:"first,omitempty"`
	Values Values `json:"values"`
}

// Values returns a number, a string or nil for each row. Only a page asks for them.
type Values func() []any

// MarshalJSON writes the values as a list.
func (v Values) MarshalJSON() ([]byte, error) { return json.Marshal(v()) }

// A Show is a way to show a column's values, other than as they are.
type Show string

// The ways, which page/tables.js implements.
const (
	Badge      Show = "badge"
	Percent    Show = "percent" // of a share of 1
	Prose      Show = "prose"
	Hundredths Show = "hundredths"
)

// A Report is all the data of a page. page/types.d.ts describes it to the script.
type Report struct {
	Title    string         `json:"title"`
	Facts    Facts          `json:"facts"`
	Reason   string         `json:"reason,omitempty"`
	Warnings []plan.Warning `json:"warnings,omitempty"`
	Tabs     []Tab          `json:"tabs,omitempty"`
	// Plots is SVG markup.
	Plots string `json:"plots,omitempty"`

	Noun        string   `json:"noun,omitempty"`
	Radio       bool     `json:"radio,omitempty"`
	EnergyUnit  string   `json:"energyUnit,omitempty"`
	Steps       bool     `json:"steps,omitempty"`
	NodeColumns []Column `json:"nodeColumns,omitempty"`
	LinkColumns []Column `json:"linkColumns,omitempty"`

	Loads    []plan.Load        `json:"loads,omitempty"`
	Failures []failures.Failure `json:"failures,omitzero"`
	Results  []pageResult       `json:"results"`
	Services []service          `json:"services,omitempty"`

	Map       *Map     `json:"map,omitempty"`
	Scene     *Scene   `json:"scene,omitempty"`
	Base      *Scene   `json:"base,omitempty"`
	NodeRoles []string `json:"nodeRoles,omitempty"`
	LinkRoles []string `json:"linkRoles,omitempty"`
}

// NewReport returns the data of a picture's page. It leaves out the map if the
// page has that which NewMap gives for the network, and that one will do.
func NewReport(p *Picture, hasMap bool) (*Report, error) {
	r := &Report{
		Title: p.Title, Tabs: p.Tabs, Loads: p.Loads, Plots: inlinePlots(p), Results: []pageResult{},
		Facts: slices.DeleteFunc(append(Facts{}, p.Facts...), func(f Fact) bool { return f.Detail }),
		Noun:  p.Noun, Radio: p.Radio, EnergyUnit: p.EnergyUnit, Steps: p.Steps, NodeColumns: p.NodeColumns, LinkColumns: p.LinkColumns,
	}
	for _, w := range p.Warnings {
		r.Warnings = append(r.Warnings, plan.Warning{Code: w.Code, Level: w.Level, Message: w.String()})
	}
	if p.Failures != nil {
		r.Failures = make([]failures.Failure, len(p.Failures.Outcomes))
		for i := range r.Failures {
			r.Failures[i] = p.Failures.Outcomes[i].Failure
		}
	}
	if p.Failures != nil || len(p.Results) != 1 || p.Noun == "" { // A demand's own details give its reason.
		r.Reason = p.Reason
	}
	if p.Network == nil && len(p.Plots) > 0 {
		return r, nil
	}
	d, err := newDrawing(p)
	if err != nil {
		return nil, err
	}
	for i := range p.Results {
		r.Results = append(r.Results, d.pageResult(&p.Results[i], d.routes[i]))
	}
	r.Services, r.Scene = d.services(), d.scene()
	if p.Failures != nil && p.Noun == "" { // The page draws each failure over the plan's own marks.
		r.Base = &Scene{}
		d.markPlan(r.Base)
	}
	r.NodeRoles, r.LinkRoles = d.PartsPlayed()
	if hasMap && !p.Radio {
		if p.Network.HasGeometry() {
			g := newGround(p.Network, false)
			g.pinClosest(r.Results, g.placer())
		}
		return r, nil
	}
	g := d.groundFor(r.Scene)
	place := g.placer()
	g.pinClosest(r.Results, place)
	scale := mapSpan / layout.Span(g.whole())
	for _, l := range slices.Concat(r.Scene.Layers, cmp.Or(r.Base, &Scene{}).Layers) {
		for i, c := range l.Discs {
			l.Discs[i].Radius = g.reach(c) * scale
		}
		for i, pin := range l.Pins {
			l.Pins[i] = place(g.Projection.Place(pin))
		}
	}
	r.Map, err = g.pageMap()
	return r, err
}

// inlinePlots draws each plot twice, since scaling one picture would make its text too small on a phone.
func inlinePlots(p *Picture) string {
	var plots []byte
	for _, plot := range p.Plots {
		for i, width := range []float64{780, 400} {
			s := &sheet{title: p.Title, width: width, aboveMap: p.Network != nil}
			plot.draw(s)
			plots = append(plots, s.inline([...]string{"wide", "narrow"}[i])...)
		}
	}
	return string(plots)
}

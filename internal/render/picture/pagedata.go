package picture

import (
	"cmp"
	"encoding/json"
	"slices"
	"time"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/internal/render/layout"
	"github.com/routeproof/routeproof/network"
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
	Show  Show   `json:"show,omitempty"`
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

// The ways, which page/tabs.js implements.
const (
	Badge      Show = "badge"
	Percent    Show = "percent" // of a share of 1
	Prose      Show = "prose"
	Hundredths Show = "hundredths"
)

// A report is all the data of a page. page/types.d.ts describes it to the script.
type report struct {
	Title    string         `json:"title"`
	Facts    Facts          `json:"facts"`
	Reason   string         `json:"reason,omitempty"`
	Warnings []plan.Warning `json:"warnings,omitempty"`
	Tabs     []Tab          `json:"tabs,omitempty"`

	Noun        string   `json:"noun,omitempty"`
	Placed      bool     `json:"placed,omitempty"`
	Radio       bool     `json:"radio,omitempty"`
	Steps       bool     `json:"steps,omitempty"`
	NodeColumns []Column `json:"nodeColumns,omitempty"`
	LinkColumns []Column `json:"linkColumns,omitempty"`

	Loads    []plan.Load        `json:"loads,omitempty"`
	Failures []failures.Failure `json:"failures,omitzero"`
	// Results lack their paths, which Routes holds in a shorter form.
	Results  []plan.Result `json:"results"`
	Routes   [][]pageRoute `json:"routes,omitempty"`
	Services []service     `json:"services,omitempty"`

	Map       *Map     `json:"map,omitempty"`
	Scene     *Scene   `json:"scene,omitempty"`
	Base      *Scene   `json:"base,omitempty"`
	NodeRoles []string `json:"nodeRoles,omitempty"`
	LinkRoles []string `json:"linkRoles,omitempty"`
}

type pageRoute struct {
	Start  int                             `json:"start"`
	Links  []int                           `json:"links"`
	Cost   float64                         `json:"cost"`
	Delay  network.Optional[time.Duration] `json:"delay,omitzero"`
	Amount network.Optional[float64]       `json:"amount,omitzero"`
	// Role names a path that is neither a primary nor a backup.
	Role string `json:"role,omitempty"`
}

func newReport(p *Picture) (*report, error) {
	r := &report{
		Title: p.Title, Tabs: p.Tabs, Loads: p.Loads, Results: append([]plan.Result{}, p.Results...),
		Facts: slices.DeleteFunc(append(Facts{}, p.Facts...), func(f Fact) bool { return f.Detail }),
		Noun:  p.Noun, Placed: p.Placed, Radio: p.Radio, Steps: p.Steps, NodeColumns: p.NodeColumns, LinkColumns: p.LinkColumns,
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
	if p.Failures != nil || len(p.Results) != 1 || p.Results[0].From == "" { // A demand's own details give its reason.
		r.Reason = p.Reason
	}
	if p.Network == nil && len(p.Plots) > 0 {
		return r, nil
	}
	d, err := newDrawing(p)
	if err != nil {
		return nil, err
	}
	r.Routes, r.Services = make([][]pageRoute, len(r.Results)), d.services()
	for i, routes := range d.routes {
		result := &p.Results[i]
		r.Routes[i] = make([]pageRoute, len(routes))
		for j, path := range result.Paths {
			r.Routes[i][j] = pageRoute{routes[j].nodes[0], routes[j].links, path.Cost, d.delay(path.Delay), path.Amount, ""}
			if d.Streams || d.split(result) {
				r.Routes[i][j].Role = d.role(result, j)
			}
		}
		r.Results[i].Paths = nil
	}
	r.Scene = d.scene()
	g := d.groundFor(r.Scene)
	if p.Failures != nil && p.Noun == "" { // The page draws each failure over the plan's own marks.
		r.Base = &Scene{}
		d.markPlan(r.Base)
	}
	scale := mapSpan / layout.Span(g.whole())
	for _, l := range slices.Concat(r.Scene.Layers, cmp.Or(r.Base, &Scene{}).Layers) {
		for i, c := range l.Discs {
			l.Discs[i].Radius = g.reach(c) * scale
		}
	}
	r.NodeRoles, r.LinkRoles = d.PartsPlayed()
	r.Map, err = g.pageMap()
	return r, err
}

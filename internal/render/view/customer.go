package view

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// CustomerFormats lists the formats in which a customer's copy is written.
func CustomerFormats() []string { return []string{"text", "csv", "xlsx", "svg", "html", "kml", "kmz"} }

// CheckCustomerFormat refuses a format that is made for programs, which expect the whole plan.
func CheckCustomerFormat(format string) error {
	if slices.Contains(CustomerFormats(), format) {
		return nil
	}
	return fmt.Errorf("a customer's copy is not written as %s, which holds the whole plan; use %s", format, words.List(CustomerFormats(), "or"))
}

// Customer returns the copy of a verified plan that may leave the company: each
// order's routes by site name, their delays, the availability, and their map.
func Customer(whole *plan.Plan) (*render.Document, error) {
	noOrder := func(r plan.Result) bool {
		return !r.HasDemand() && r.Status != plan.Invalid
	}
	if whole.Network == nil || whole.Kind == plan.KindFrontier || slices.ContainsFunc(whole.Results, noOrder) {
		return nil, fmt.Errorf("a customer's copy shows the routes of orders, and a plan of kind %s has none", whole.Kind)
	}
	p, err := redact(whole)
	if err != nil {
		return nil, err
	}
	return &render.Document{
		Refuse:  CheckCustomerFormat,
		Text:    func(pg *render.Page) { customerText(pg, p) },
		Tables:  func() []render.Table { return []render.Table{customerColumns(p).Table("routes", p.Results)} },
		Picture: func() *picture.Picture { return customerPicture(p) },
		HTML:    func(w io.Writer) error { return customerPage(w, p) },
	}, nil
}

// offer says in a customer's words what a status means for an order.
func offer(status plan.Status) string {
	switch {
	case status.Met():
		return "offered"
	case status.Answered():
		return "falls short of the request"
	}
	return "not offered"
}

func orderTitle(r *plan.Result) string {
	from, to := orderEnds(r)
	return r.ID + ": " + from + " to " + to
}

// orderEnds names the ends that the routes have, or else those that were asked for.
func orderEnds(r *plan.Result) (sources, targets string) {
	if len(r.Paths) == 0 {
		return r.EndNames()
	}
	var from, to []string
	for _, path := range r.Paths {
		if first := path.Nodes[0]; !slices.Contains(from, first) {
			from = append(from, first)
		}
		if last := path.Nodes[len(path.Nodes)-1]; !slices.Contains(to, last) {
			to = append(to, last)
		}
	}
	return words.List(from, "and"), words.List(to, "and")
}

// orderFacts returns what was asked, and what is offered.
func orderFacts(r *plan.Result) (facts picture.Facts) {
	d := &r.Demand
	var asked []string
	if d.Paths > 0 {
		asked = append(asked, words.Count(d.Paths, "route"))
	}
	if d.Paths > 1 {
		apart := []string{"span"}
		if d.Disjoint&network.NodeDisjoint != 0 {
			apart = append(apart, "site on the way")
		}
		if d.Disjoint&network.SRLGDisjoint != 0 {
			apart = append(apart, "known common risk")
		}
		asked[0] += " that share no " + words.List(apart, "or")
	}
	if bound, ok := d.MaxDelay.Get(); ok {
		asked = append(asked, "within "+words.ShortMillis(bound)+" one way")
	}
	if bound, ok := d.MaxBackupDelay.Get(); ok {
		asked = append(asked, "backups within "+words.ShortMillis(bound))
	}
	if least, ok := d.MinDelay.Get(); ok {
		asked = append(asked, "no faster than "+words.ShortMillis(least))
	}
	if least, ok := d.MinAvailability.Get(); ok {
		asked = append(asked, "available "+decimal.Format(least)+" % of the time")
	}
	beyondEnds := ", beyond " + words.Distance(d.EndRadius.Or(network.DefaultEndRadius)) + " of the ends"
	if least := d.MinSeparation.Or(0); least > 0 && d.Paths > 1 {
		asked = append(asked, words.Distance(least)+" apart"+beyondEnds)
	}
	if len(asked) > 0 {
		facts.Add("asked", strings.Join(asked, "; "))
	}
	facts.Add("status", offer(r.Status))
	if s := r.Separation; s != nil {
		facts.Add("closest approach", words.Distance(s.Metres)+beyondEnds)
	}
	addAvailability(&facts, r)
	return facts
}

// routeFigures sums up a path in a line.
func routeFigures(path *plan.Path) string {
	var figures []string
	if !path.DelayUnknown {
		figures = append(figures, words.Millis(path.Delay)+" one way")
	}
	if roundTrip, ok := path.RoundTrip.Get(); ok {
		figures = append(figures, words.Millis(roundTrip)+" round trip")
	}
	if path.Km > 0 {
		figures = append(figures, kmText(path.Km))
	}
	return strings.Join(append(figures, words.Count(len(path.Links), "hop")), ", ")
}

// routeName names a path of an order. Those of an unprotected order that is split carry it together.
func routeName(r *plan.Result, i int) string {
	if len(r.Paths) > 1 && r.Demand.Paths <= 1 {
		return fmt.Sprint("Part ", i+1)
	}
	return picture.PathName(i, len(r.Paths))
}

func customerText(pg *render.Page, p *plan.Plan) {
	for i := range p.Results {
		r := &p.Results[i]
		if i > 0 {
			pg.Blank()
		}
		pg.Linef("%s", orderTitle(r))
		for _, fact := range orderFacts(r) {
			pg.Wrap("  "+words.Capital(fact.Label)+": ", fact.Value)
		}
		for j := range r.Paths {
			pg.Linef("  %s: %s", routeName(r, j), routeFigures(&r.Paths[j]))
			pg.WrapWords("    ", routeWords(r.Paths[j].Nodes))
		}
	}
}

func customerColumns(p *plan.Plan) columns {
	all := columns{
		{Name: "id", Cell: func(r *plan.Result) any { return r.ID }},
		{Name: "from", Cell: func(r *plan.Result) any { from, _ := orderEnds(r); return from }},
		{Name: "to", Cell: func(r *plan.Result) any { _, to := orderEnds(r); return to }},
		{Name: "status", Cell: func(r *plan.Result) any { return offer(r.Status) }},
		{Name: "availability", Cell: func(r *plan.Result) any { return render.CellOf(r.Availability) }},
		{Name: "downtime_minutes", Cell: func(r *plan.Result) any { return render.CellOf(r.DowntimeMinutes) }},
		{Name: "separation_metres", Cell: ofSeparation(func(s *plan.Separation) any { return s.Metres })},
	}
	const always = 4
	for i := range mostPaths(p.Results) {
		all = append(all,
			pathColumn(i, "nodes", func(p *plan.Path) any { return p.Nodes }),
			pathColumn(i, "delay", func(p *plan.Path) any { return cellIf(!p.DelayUnknown, p.Delay) }),
			pathColumn(i, "round_trip", func(p *plan.Path) any { return render.CellOf(p.RoundTrip) }),
			pathColumn(i, "km", func(p *plan.Path) any { return cellIf(p.Km > 0, p.Km) }))
	}
	filled := slices.DeleteFunc(all[always:], func(c column) bool {
		return !slices.ContainsFunc(p.Results, func(r plan.Result) bool { return c.Cell(&r) != nil })
	})
	return all[:always+len(filled)]
}

func customerPicture(p *plan.Plan) *picture.Picture {
	pic := &picture.Picture{Network: p.Network, Results: p.Results, Title: "Routes of " + words.GroupedCount(len(p.Results), "order")}
	pic.Noun = "order"
	pic.Outcome = func(r *plan.Result) string {
		from, to := orderEnds(r)
		return from + " to " + to + ": " + offer(r.Status)
	}
	pic.Describe = func(r *plan.Result, i int) string { return routeName(r, i) + ": " + routeFigures(&r.Paths[i]) }
	if len(p.Results) == 1 {
		pic.Title, pic.Facts = orderTitle(&p.Results[0]), orderFacts(&p.Results[0])
	}
	return pic
}

// customerPage gives each of a few orders its own map, and many one map together.
func customerPage(w io.Writer, p *plan.Plan) error {
	const mostMaps = 20
	letter := picture.Letter{Title: "Routes"}
	if len(p.Results) > mostMaps {
		letter.Map = customerPicture(p)
	}
	for i := range p.Results {
		r := &p.Results[i]
		section := picture.Section{Heading: orderTitle(r), Facts: orderFacts(r)}
		for j := range r.Paths {
			section.Routes = append(section.Routes, picture.LetterRoute{Name: routeName(r, j), Figures: routeFigures(&r.Paths[j]), Sites: r.Paths[j].Nodes})
		}
		if letter.Map == nil && len(r.Paths) > 0 {
			alone, err := redact(plan.New(p.Kind, p.Network, p.Options, p.Results[i:i+1]))
			if err != nil {
				return err
			}
			section.Map = customerPicture(alone)
		}
		letter.Sections = append(letter.Sections, section)
	}
	return letter.Write(w)
}

package view

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A hub is a node that a backbone pays for, with the far ends of its links.
type hub struct {
	node   network.Node
	trunks []string // other hubs
	serves []string
}

// hubsOf returns the hubs of a backbone by name, and the links that it buys.
func hubsOf(net *network.Network, r *plan.Result) (hubs map[string]*hub, links []network.Link) {
	hubs = map[string]*hub{}
	for _, id := range r.Inner {
		hubs[id] = &hub{node: network.Node{ID: id}}
		if net == nil {
			continue
		}
		if v, known := net.NodeIndex(id); known {
			hubs[id].node = net.Node(v)
		}
	}
	for _, id := range r.Links {
		if net == nil {
			break
		}
		if i, known := net.LinkIndex(id); known {
			links = append(links, net.Link(i))
		}
	}
	for _, l := range links {
		for _, ends := range [...][2]string{{l.From, l.To}, {l.To, l.From}} {
			if h := hubs[ends[0]]; h != nil && hubs[ends[1]] != nil {
				h.trunks = append(h.trunks, ends[1])
			} else if h != nil {
				h.serves = append(h.serves, ends[1])
			}
		}
	}
	return hubs, links
}

func backboneText(pg *render.Page, p *plan.Plan) {
	for i := range p.Results {
		r := &p.Results[i]
		backboneHeading(pg, p, r)
		if r.Status.Answered() {
			hubsText(pg, p, r)
		} else if r.Reason != nil {
			componentsText(pg, r.Reason.Components)
		}
	}
}

func backboneHeading(pg *render.Page, p *plan.Plan, r *plan.Result) {
	title := fmt.Sprintf("Backbone (%s)", cmp.Or(p.Options.Shape, plan.ShapeTree))
	if p.Network != nil {
		title += " for " + words.Count(p.Network.NumNodes(), "node")
	}
	if budget, ok := p.Options.MaxTotalDelay.Get(); ok {
		title += ", total delay at most " + words.Millis(budget)
	}
	if method := p.Options.Method; method != "" && method != "auto" {
		title += ", by " + method
	}
	pg.Wrap("", title)
	pg.Blank()
	if r.Status.Answered() {
		pg.Linef("Cost    %s = %s for %s + %s for %s", words.Number(r.Cost),
			words.Number(r.LinkCost.Or(r.Cost)), words.Count(len(r.Links), "link"), words.Number(r.NodeCost.Or(0)), words.Count(len(r.Inner), "hub"))
	}
	if delay, ok := r.TotalDelay.Get(); ok {
		pg.Linef("Delay   %s over all links", words.Millis(delay))
	}
	pg.Linef("Status  %s", proof(r.Status, r.Cost, r.LowerBound))
	if r.Reason != nil {
		pg.Wrap("        ", r.Reason.Message)
	}
	if s, ok := r.SolveSeconds.Get(); ok {
		pg.Linef("Time    %s", words.Seconds(s))
	}
}

func hubsText(pg *render.Page, p *plan.Plan, r *plan.Result) {
	hubs, links := hubsOf(p.Network, r)
	order, ring := r.Inner, p.Options.Shape == plan.ShapeRing
	if ring && len(order) > 0 {
		order = ringOrder(hubs, order)
		pg.Blank()
		pg.WrapWords("Ring    ", routeWords(slices.Concat(order, order[:1])))
	}
	pg.Blank()
	for _, id := range order {
		h := hubs[id]
		pg.Linef("%s (%s)", id, words.Number(h.node.Cost))
		if len(h.trunks) > 0 && !ring {
			pg.WrapWords("  joins   ", separated(h.trunks, ","))
		}
		if len(h.serves) > 0 {
			pg.WrapWords("  serves  ", separated(h.serves, ","))
		}
	}
	if len(order) == 0 {
		pg.Linef("No hub is needed.")
		for _, l := range links {
			pg.Linef("Link %s joins %s and %s.", l.ID, l.From, l.To)
		}
	}
	switch {
	case ring:
		pg.Blank()
		pg.Wrap("", "No one failure splits the ring. A node that it serves depends on one link and one hub.")
	case p.Options.Shape == plan.ShapeDualHomed:
		pg.Blank()
		pg.Wrap("", "Only the links to the hubs are protected. The hubs are joined by a tree, which one failure can split.")
	}
}

// ringOrder follows the ring from its first hub. It keeps the given order if the hubs form none.
func ringOrder(hubs map[string]*hub, inner []string) []string {
	order, seen := []string{inner[0]}, map[string]bool{inner[0]: true}
	for len(order) < len(inner) {
		trunks := hubs[order[len(order)-1]].trunks
		next := slices.IndexFunc(trunks, func(id string) bool { return !seen[id] })
		if next < 0 {
			return inner
		}
		order, seen[trunks[next]] = append(order, trunks[next]), true
	}
	return order
}

func componentsText(pg *render.Page, components [][]string) {
	const mostParts, mostNames = 20, 30
	if len(components) > 0 {
		pg.Blank()
	}
	for i, names := range components[:min(len(components), mostParts)] {
		parts := separated(names[:min(len(names), mostNames)], ",")
		if len(names) > mostNames {
			parts = append(parts, fmt.Sprintf("and %d more", len(names)-mostNames))
		}
		pg.WrapWords(fmt.Sprintf("Part %-2d ", i+1), parts)
	}
	if len(components) > mostParts {
		pg.Linef("and %s; --format json lists them all", words.Count(len(components)-mostParts, "more part"))
	}
}

func backboneTables(p *plan.Plan) []render.Table {
	sheets := []render.Table{columnsFor(p.Results, 0, columns{
		{Name: "links", Cell: func(r *plan.Result) any { return r.Links }},
		{Name: "inner", Cell: func(r *plan.Result) any { return r.Inner }},
		{Name: "link_cost", Cell: func(r *plan.Result) any { return render.CellOf(r.LinkCost) }},
		{Name: "node_cost", Cell: func(r *plan.Result) any { return render.CellOf(r.NodeCost) }},
		{Name: "total_delay", Cell: func(r *plan.Result) any { return render.CellOf(r.TotalDelay) }},
	}...).Table("results", p.Results)}
	if len(p.Results) == 0 || !p.Results[0].Status.Answered() {
		return sheets
	}
	hubs, links := hubsOf(p.Network, &p.Results[0])
	hubRow := func(id *string) []any { return []any{*id, hubs[*id].node.Cost, hubs[*id].trunks, hubs[*id].serves} }
	linkRow := func(l *network.Link) []any {
		row := []any{l.ID, l.From, l.To, "access", max(l.Cost, l.CostBack.Or(0)), nil}
		if hubs[l.From] != nil && hubs[l.To] != nil {
			row[3] = "core"
		}
		if !l.DelayUnknown {
			row[5] = max(l.Delay, l.DelayBack.Or(0))
		}
		return row
	}
	return append(sheets,
		render.NewTable("hubs", []string{"id", "cost", "joins", "serves"}, render.RowsOf(p.Results[0].Inner, hubRow)),
		render.NewTable("links", []string{"id", "from", "to", "role", "cost", "delay"}, render.RowsOf(links, linkRow)),
	)
}

func drawBackbone(p *plan.Plan, pic *picture.Picture) {
	pic.Title = "Backbone (" + cmp.Or(p.Options.Shape, plan.ShapeTree) + ")"
	if len(p.Results) == 0 {
		return
	}
	r, f := &p.Results[0], &pic.Facts
	addVerdict(f, r, measure(r))
	if r.Status.Answered() {
		f.AddTally("links", len(r.Links))
		f.AddTally("hubs", len(r.Inner))
		if delay, ok := r.TotalDelay.Get(); ok && p.Options.MaxTotalDelay.IsSet() {
			f.Add("total delay", words.ShortMillis(delay))
		}
	}
	pic.Mark = func(d *picture.Drawing, s *picture.Scene) { markBackbone(d, s, r) }
	pic.Roles = func(d *picture.Drawing, nodes, links []string) {
		picture.Assign(nodes, "hub", d.Nodes(r.Inner...))
		for _, link := range d.Links(r.Links...) {
			links[link] = "access"
			if a, b := d.Network.Ends(link); nodes[a] == "hub" && nodes[b] == "hub" {
				links[link] = "core"
			}
		}
	}
	pic.NodeColumns = []picture.Column{{Title: "Links", First: true, Values: func() []any {
		built := map[string]int{}
		_, links := hubsOf(p.Network, r)
		for _, l := range links {
			built[l.From]++
			built[l.To]++
		}
		return byNode(p.Network, func(id string) any { return render.CountCell(built[id]) })
	}}}
}

// markBackbone tells the links between hubs from those that hang a node on a hub.
func markBackbone(d *picture.Drawing, s *picture.Scene, r *plan.Result) {
	hubs := d.Nodes(r.Inner...)
	_, roles := d.PartsPlayed()
	core := picture.Where(len(roles), func(i int) bool { return roles[i] == "core" })
	access := picture.Where(len(roles), func(i int) bool { return roles[i] == "access" })
	hub, coreClass := picture.Square, "core"
	if len(hubs) > 80 {
		hub, coreClass = picture.SmallSquare, "use2"
	}
	s.Add(picture.Layer{Class: "access", Label: "Access link", Links: access})
	s.Add(picture.Layer{Class: coreClass, Label: "Link between hubs", Links: core})
	s.Add(picture.Layer{Class: "hub", Label: "Hub, paid for", Nodes: hubs, Shape: hub})
	if len(hubs) <= 40 {
		s.Named = hubs
	}
	if r.Reason != nil && len(r.Reason.Components) > 1 {
		parts := slices.Clone(r.Reason.Components)
		slices.SortStableFunc(parts, func(a, b []string) int { return cmp.Compare(len(b), len(a)) })
		s.Named = d.Nodes(slices.Concat(parts[1:]...)...)
		s.Add(picture.CrossNodes("Apart from the rest", s.Named))
	}
}

package picture

import (
	"slices"

	"github.com/paulmach/orb"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render/layout"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A Scene is what a map shows on top of the plain network.
type Scene struct {
	Layers []Layer `json:"layers"` // lowest first
	// Named lists the nodes that most deserve a label, in that order.
	Named []int `json:"named,omitempty"`
	// Tags are labels on links.
	Tags []tag `json:"tags,omitempty"`
	// Close asks for a view of the marks rather than of the whole network.
	Close bool `json:"close,omitempty"`

	closest *plan.Separation // gets a pin
}

// A Layer is a set of marks in one style of marks.css.
type Layer struct {
	Class string `json:"class"`
	Label string `json:"label,omitempty"` // for the legend

	Links []int    `json:"links,omitempty"`
	Lines [][2]int `json:"lines,omitempty"` // between nodes that need no link
	Discs []Disc   `json:"discs,omitempty"`
	Nodes []int    `json:"nodes,omitempty"`
	// Pins are longitudes and latitudes; on a page, places on its Map.
	Pins []orb.Point `json:"pins,omitempty"`
	// Shape is the symbol on each node and pin. A cross goes on each link too.
	Shape shape `json:"shape,omitempty"`
}

// A Disc is what a sender covers.
type Disc struct {
	Node   int     `json:"node"`
	Radius float64 `json:"radius"` // in metres; on a page, in the units of its Map
}

// A tag is a label on a link.
type tag struct {
	Link int    `json:"link"`
	Text string `json:"text"`

	pin *orb.Point // the place on the link that it is about, if not the whole
}

// Add drops a layer without marks, so that the legend explains only what is there.
func (s *Scene) Add(l Layer) {
	if len(l.Links)+len(l.Lines)+len(l.Discs)+len(l.Nodes)+len(l.Pins) > 0 {
		s.Layers = append(s.Layers, l)
	}
}

// scene returns the picture of the plan as a whole.
func (d *Drawing) scene() *Scene {
	s := &Scene{Layers: []Layer{}}
	if d.Failures != nil {
		d.markFailures(s)
	} else {
		d.markPlan(s)
	}
	return s
}

func (d *Drawing) markPlan(s *Scene) {
	switch {
	case len(d.Results) == 0:
		d.markDucts(s)
	case d.Mark != nil:
		d.Mark(d, s)
	case d.oneRequest():
		d.markPaths(s)
	default:
		d.markUse(s)
	}
}

// joins returns the pairs of nodes that the scene's marks join.
func (s *Scene) joins(net *network.Network) [][2]int {
	var pairs [][2]int
	for _, l := range s.Layers {
		pairs = append(pairs, l.Lines...)
		for _, link := range l.Links {
			a, b := net.Ends(link)
			pairs = append(pairs, [2]int{a, b})
		}
	}
	return pairs
}

// mostNamed is the most nodes that a crowded map marks and names one by one.
const mostNamed = 60

// manyLinks is the most links of a layer that do not run together at the usual width.
const manyLinks = 500

// located holds the numbers of some plan.Elements, with the members of their groups.
type located struct{ nodes, links []int }

func (d *Drawing) locate(e *plan.Elements) located {
	if e == nil {
		return located{}
	}
	found := located{d.Nodes(e.Nodes...), d.Links(e.Links...)}
	if len(e.SRLGs) > 0 {
		groups := setOf(e.SRLGs)
		named := func(group string) bool { return groups[group] }
		for i, link := range d.Network.Links() {
			if slices.ContainsFunc(link.SRLGs, named) {
				found.links = append(found.links, i)
			}
		}
		for i, node := range d.Network.Nodes() {
			if slices.ContainsFunc(node.SRLGs, named) {
				found.nodes = append(found.nodes, i)
			}
		}
	}
	return located{distinct(found.nodes), distinct(found.links)}
}

func listElements(e *plan.Elements) string {
	if e == nil {
		return ""
	}
	var items []string
	for i, names := range [][]string{e.SRLGs, e.Nodes, e.Links} {
		for _, name := range names {
			items = append(items, [...]string{"group ", "node ", "link "}[i]+name)
		}
	}
	return words.First(items, 5)
}

func (d *Drawing) endsOf(links []int) []int {
	var nodes []int
	for _, link := range links {
		a, b := d.Network.Ends(link)
		nodes = append(nodes, a, b)
	}
	return nodes
}

func setOf[T comparable](list []T) map[T]bool {
	set := make(map[T]bool, len(list))
	for _, item := range list {
		set[item] = true
	}
	return set
}

// distinct keeps the first of each number.
func distinct(list []int) []int {
	seen := make(map[int]bool, len(list))
	return slices.DeleteFunc(slices.Clone(list), func(v int) bool {
		again := seen[v]
		seen[v] = true
		return again
	})
}

// nameLandmarks names a few nodes of a map that is too crowded to name all and
// has no coasts to go by: those in the way, and the ends of the busiest links.
func (d *Drawing) nameLandmarks(s *Scene, inTheWay located, busiest []int) {
	if d.Network.NumNodes() <= mostLabelled || basisFor(d.Network, d.Radio) == layout.Geography {
		return
	}
	const each = 10
	first := func(nodes []int) []int {
		nodes = distinct(nodes)
		return nodes[:min(len(nodes), each)]
	}
	s.Named = distinct(slices.Concat(first(slices.Concat(inTheWay.nodes, d.endsOf(inTheWay.links))), first(d.endsOf(busiest))))
	s.Add(Layer{Class: "stop", Nodes: slices.DeleteFunc(slices.Clone(s.Named), func(v int) bool { return slices.Contains(inTheWay.nodes, v) }), Shape: Dot})
}

// crosses marks what is in the way.
func crosses(label string, at located) Layer {
	l := Layer{Class: "cut", Label: label, Links: at.links, Nodes: at.nodes, Shape: cross}
	if len(at.links)+len(at.nodes) > 20 { // So many full-size crosses would hide the map.
		l.Class, l.Shape = "cuts", smallCross
	}
	return l
}

// Where returns the numbers below n that pass the test.
func Where(n int, test func(int) bool) []int {
	var found []int
	for i := range n {
		if test(i) {
			found = append(found, i)
		}
	}
	return found
}

// blocking returns the elements of every cut that leaves a demand without a route.
func (d *Drawing) blocking() located {
	var all plan.Elements
	for i := range d.Results {
		if r := d.Results[i].Reason; r != nil && r.Code == plan.ReasonCut {
			all.SRLGs, all.Nodes, all.Links = append(all.SRLGs, r.SRLGs...), append(all.Nodes, r.Nodes...), append(all.Links, r.Links...)
		}
	}
	return d.locate(&all)
}

// CrossNodes marks nodes that are left out.
func CrossNodes(label string, nodes []int) Layer { return crosses(label, located{nodes: nodes}) }

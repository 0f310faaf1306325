package picture

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/render/layout"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A scene is what a map shows on top of the plain network.
type scene struct {
	Layers []layer `json:"layers"` // lowest first
	// Named lists the nodes that most deserve a label, in that order.
	Named []int `json:"named,omitempty"`
	// Tags are labels on links.
	Tags []tag `json:"tags,omitempty"`
	// Close asks for a view of the marks rather than of the whole network.
	Close bool `json:"close,omitempty"`
}

// A layer is a set of marks in one style of marks.css.
type layer struct {
	Class string `json:"class"`
	Label string `json:"label,omitempty"` // for the legend

	Links []int    `json:"links,omitempty"`
	Lines [][2]int `json:"lines,omitempty"` // between nodes that need no link
	Discs []disc   `json:"discs,omitempty"`
	Nodes []int    `json:"nodes,omitempty"`
	// Shape is the symbol on each node. A cross goes on each link too.
	Shape shape `json:"shape,omitempty"`
}

type disc struct {
	Node   int     `json:"node"`
	Radius float64 `json:"radius"` // in metres; on a page, in the units of its Map
}

type tag struct {
	Link int    `json:"link"`
	Text string `json:"text"`
}

// add drops a layer without marks, so that the legend explains only what is there.
func (s *scene) add(l layer) {
	if len(l.Links)+len(l.Lines)+len(l.Discs)+len(l.Nodes) > 0 {
		s.Layers = append(s.Layers, l)
	}
}

// scene returns the picture of the plan as a whole.
func (d *drawing) scene() *scene {
	s := &scene{Layers: []layer{}}
	if d.Failures != nil {
		d.markFailures(s)
	} else {
		d.markPlan(s)
	}
	return s
}

func (d *drawing) markPlan(s *scene) {
	switch {
	case len(d.Results) == 0:
	case d.Kind == plan.KindBackbone:
		d.markBackbone(s, &d.Results[0])
	case d.Kind == plan.KindBroadcast:
		d.markBroadcast(s, &d.Results[0])
	case d.Kind == plan.KindPlace:
		d.markLoads(s)
	case d.oneRequest():
		d.markPaths(s)
	default:
		d.markUse(s)
	}
}

// joins returns the pairs of nodes that the scene's marks join.
func (s *scene) joins(net *network.Network) [][2]int {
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

// pathStyles is the number of path classes in marks.css.
const pathStyles = 4

// oneRequest reports whether the plan answers one demand, or one small group.
func (d *drawing) oneRequest() bool {
	group := d.Results[0].Demand.Group
	other := func(r plan.Result) bool { return r.Demand.Group != group }
	return len(d.Results) == 1 || group != "" && len(d.Results) <= pathStyles && !slices.ContainsFunc(d.Results, other)
}

// markPaths gives each path a style of its own.
func (d *drawing) markPaths(s *scene) {
	s.Close = true
	var endNodes, passed []int
	var paths []layer
	for i := range d.Results {
		r := &d.Results[i]
		endNodes = append(endNodes, d.nodes(r.From, r.To)...)
		for j, route := range d.routes[i] {
			passed = append(passed, route.nodes...)
			paths = append(paths, layer{Class: fmt.Sprint("path", len(paths)%pathStyles+1), Label: d.describePath(r, j), Links: route.links})
		}
	}
	first := &d.Results[0]
	shared := d.locate(first.Shared)
	s.add(layer{Class: "shared", Label: "Shared: " + listElements(first.Shared), Links: shared.links, Nodes: shared.nodes, Shape: ring})
	for _, l := range paths {
		s.add(l)
	}
	if stops := distinct(passed); len(stops) <= mostNamed {
		s.add(layer{Class: "stop", Nodes: stops, Shape: dot})
	}
	var blocking located
	if first.Reason != nil && !first.Status.Answered() {
		blocking = d.locate(&first.Reason.Elements)
		s.add(layer{Class: "wanted", Label: "No route", Lines: d.unrouted()})
		s.add(crosses("Blocks: "+listElements(&first.Reason.Elements), blocking))
	}
	s.add(layer{Class: "end", Nodes: endNodes, Shape: ring})
	s.Named = distinct(slices.Concat(endNodes, blocking.nodes, shared.nodes, d.endsOf(blocking.links), passed))
}

// describePath returns the legend's line for path j of a result.
func (d *drawing) describePath(r *plan.Result, j int) string {
	path := &r.Paths[j]
	text := fmt.Sprintf("%s: cost %s, %s", d.role(r, j), number(path.Cost), count(len(path.Links), "hop"))
	if !d.Network.HasDelays() {
		return text
	}
	text += ", " + millis(path.Delay)
	bound := r.Demand.MaxDelay
	if j > 0 && r.Demand.MaxBackupDelay.IsSet() {
		bound = r.Demand.MaxBackupDelay
	}
	switch limit, ok := bound.Get(); {
	case !ok:
		return text
	case path.Delay > limit:
		return text + " (" + millis(path.Delay-limit) + " over)"
	default:
		return text + " (" + millis(limit-path.Delay) + " to spare)"
	}
}

// role names path j of a result.
func (d *drawing) role(r *plan.Result, j int) string {
	switch {
	case d.Kind == plan.KindVideo:
		return fmt.Sprint("Stream ", j+1)
	case d.split(r):
		return fmt.Sprint("Part ", j+1)
	case r.Demand.Group != "":
		return ends(r)
	case len(r.Paths) == 1:
		return "Path"
	case j == 0:
		return "Primary"
	case len(r.Paths) == 2:
		return "Backup"
	}
	return fmt.Sprint("Backup ", j)
}

// split reports whether the result's paths share its traffic rather than protect each other.
func (d *drawing) split(r *plan.Result) bool {
	return d.Kind == plan.KindPlace && len(r.Paths) > 1 && r.Demand.Paths <= 1
}

// works reports whether path j of a result carries traffic rather than stands by.
func (d *drawing) works(r *plan.Result, j int) bool {
	return j == 0 || d.Kind == plan.KindVideo || d.split(r)
}

// unrouted returns the ends of the demands without an answer.
func (d *drawing) unrouted() [][2]int {
	var lines [][2]int
	for i := range d.Results {
		r := &d.Results[i]
		if pair := d.nodes(r.From, r.To); len(pair) == 2 && !r.Status.Answered() {
			lines = append(lines, [2]int(pair))
		}
	}
	return lines
}

// located holds the numbers of some plan.Elements, with the members of their groups.
type located struct{ nodes, links []int }

func (d *drawing) locate(e *plan.Elements) located {
	if e == nil {
		return located{}
	}
	found := located{d.nodes(e.Nodes...), d.links(e.Links...)}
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
	return firstFew(items)
}

func (d *drawing) endsOf(links []int) []int {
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

// use counts, by link, the paths that carry traffic and those that stand by.
func (d *drawing) use() (working, standby []int) {
	working, standby = make([]int, d.Network.NumLinks()), make([]int, d.Network.NumLinks())
	for i, routes := range d.routes {
		for j, r := range routes {
			counts := standby
			if d.works(&d.Results[i], j) {
				counts = working
			}
			for _, link := range r.links {
				counts[link]++
			}
		}
	}
	return working, standby
}

// markUse draws each link as wide as the number of working paths on it.
func (d *drawing) markUse(s *scene) {
	working, standby := d.use()
	s.add(layer{Class: "standby", Label: "Backups only", Links: where(len(working), func(i int) bool { return working[i] == 0 && standby[i] > 0 })})
	noun := "working path"
	if d.Kind == plan.KindVideo {
		noun = "stream"
	}
	s.addBands(working, noun)
	if lines := d.unrouted(); len(lines) <= 10 { // More would hide the paths; the summary counts them.
		s.add(layer{Class: "wanted", Label: "No route", Lines: lines})
	}
	blocking := d.blocking()
	s.add(crosses("Blocks a demand", blocking))
	busiest := where(len(working), func(i int) bool { return working[i] > 0 })
	slices.SortStableFunc(busiest, func(a, b int) int { return cmp.Compare(working[b], working[a]) })
	d.nameLandmarks(s, blocking, busiest)
}

// nameLandmarks names a few nodes of a map that is too crowded to name all and
// has no coasts to go by: those in the way, and the ends of the busiest links.
func (d *drawing) nameLandmarks(s *scene, inTheWay located, busiest []int) {
	if d.Network.NumNodes() <= mostLabelled || basisFor(d.Network, d.Kind) == layout.Geography {
		return
	}
	const each = 10
	first := func(nodes []int) []int {
		nodes = distinct(nodes)
		return nodes[:min(len(nodes), each)]
	}
	s.Named = distinct(slices.Concat(first(slices.Concat(inTheWay.nodes, d.endsOf(inTheWay.links))), first(d.endsOf(busiest))))
	s.add(layer{Class: "stop", Nodes: slices.DeleteFunc(slices.Clone(s.Named), func(v int) bool { return slices.Contains(inTheWay.nodes, v) }), Shape: dot})
}

// crosses marks what is in the way.
func crosses(label string, at located) layer {
	l := layer{Class: "cut", Label: label, Links: at.links, Nodes: at.nodes, Shape: cross}
	if len(at.links)+len(at.nodes) > 20 { // So many full-size crosses would hide the map.
		l.Class, l.Shape = "cuts", smallCross
	}
	return l
}

// addBands sorts the links with a count into four bands of equal width.
func (s *scene) addBands(counts []int, noun string) {
	const bands = 4
	most := slices.Max(append([]int{0}, counts...))
	width := (most + bands - 1) / bands
	if width > 10 {
		width = int(roundUp(float64(width), 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8))
	}
	named := false
	for band := range bands {
		low, high := band*width+1, min(most, (band+1)*width)
		links := where(len(counts), func(i int) bool { return low <= counts[i] && counts[i] <= high })
		label := whole(high)
		if !named && len(links) > 0 {
			label, named = count(high, noun), true
		}
		if high > low {
			label = whole(low) + "–" + label
		}
		class := fmt.Sprint("use", band+1)
		if band == 0 && len(links) > manyLinks {
			class = "use0"
		}
		s.add(layer{Class: class, Label: label, Links: links})
	}
}

// where returns the numbers below n that pass the test.
func where(n int, test func(int) bool) []int {
	var found []int
	for i := range n {
		if test(i) {
			found = append(found, i)
		}
	}
	return found
}

// busiest returns, by link, the load of its fuller direction.
func (d *drawing) busiest() []plan.Load {
	loads := make([]plan.Load, d.Network.NumLinks())
	for _, load := range d.Summary.Loads {
		i, ok := d.Network.LinkIndex(load.Link)
		if ok && cmp.Or(cmp.Compare(load.Utilisation.Or(0), loads[i].Utilisation.Or(0)), cmp.Compare(load.Load, loads[i].Load)) > 0 {
			loads[i] = load
		}
	}
	return loads
}

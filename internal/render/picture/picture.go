// Package picture draws an answer: as an SVG map or plot, as GeoJSON, as a
// Graphviz graph and as a page that works offline. It knows no kind of plan.
//
// A map is a Scene, which is a list of marks on nodes and links. Every format
// shows the same scene, and the same Picture always gives the same bytes.
package picture

import (
	"errors"
	"fmt"
	"io"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// ErrNoNetwork is returned for a format that needs a network when the plan has none.
var ErrNoNetwork = errors.New("this plan has no network to map; write .svg or .html for its plot")

// A Picture is all that the formats of this package show.
type Picture struct {
	Title string
	Facts Facts
	// Reason says why the plan as a whole, or its lone result, is not met.
	Reason   string
	Warnings []plan.Warning
	// Plots stand above the page's map, and in SVG in its place.
	Plots []Plot
	// Panels are further maps, which SVG has below the first.
	Panels []*Picture
	// Tabs come before the page's tables of the network, or after them if Last is set.
	Tabs []Tab

	Network *network.Network // nil if there is no map
	Results []plan.Result
	Loads   []plan.Load
	// Failures, unless it is nil, is a replay of the results.
	Failures *failures.Report
	// Ducts are drawn where there are no results.
	Ducts []plan.Duct
	Style
}

// A Style says how results lie on the map.
type Style struct {
	// Mark draws the results. If it is nil, their paths are drawn.
	Mark func(*Drawing, *Scene)
	// Account words a result for the page.
	Account func(*plan.Result) Account
	// Roles, which may be nil, names the part that a node or a link plays.
	Roles func(d *Drawing, nodes, links []string)
	// Describe, if not nil, gives all that may be said of a path.
	Describe func(r *plan.Result, path int) string
	// Outcome, if not nil, words the ends and the status of a result.
	Outcome func(*plan.Result) string
	// NodeColumns and LinkColumns add to the page's tables, with a row for each node or link.
	NodeColumns, LinkColumns []Column

	// Noun is the word for one result, such as "demand". It is empty where results
	// have no paths, and then a failure is measured in the nodes that it cuts off.
	Noun string
	// Placed says that paths reserve bandwidth. Each row is then a service, and may be split.
	Placed bool
	// Streams says that all of a result's paths carry traffic at once.
	Streams bool
	// Radio says that distances matter and links do not.
	Radio bool
	// EnergyUnit is that of what a radio spends.
	EnergyUnit string
	// Steps says that the results are other answers to one request, so the page opens at the first.
	Steps bool
}

// SVG writes the plots, or the map if there are none.
func SVG(w io.Writer, p *Picture) error {
	var s *sheet
	if len(p.Plots) > 0 {
		s = newSheet(p.Title+p.Plots[len(p.Plots)-1].heading, p.subtitle())
		for _, plot := range p.Plots {
			plot.draw(s)
		}
	} else {
		s = newSheet(p.Title, p.subtitle())
		for i, panel := range append([]*Picture{p}, p.Panels...) {
			d, err := newDrawing(panel)
			if err != nil {
				return err
			}
			if err := d.drawMap(s, i); err != nil {
				return err
			}
		}
	}
	_, err := io.WriteString(w, s.document())
	return err
}

// A Drawing is a Picture with its names turned into the numbers of nodes and links.
type Drawing struct {
	*Picture
	routes [][]route // by result, then by path
}

// A route is a plan.Path by number.
type route struct {
	nodes, links []int
}

func newDrawing(p *Picture) (*Drawing, error) {
	if p.Network == nil {
		return nil, ErrNoNetwork
	}
	d := &Drawing{Picture: p, routes: make([][]route, len(p.Results))}
	for i := range p.Results {
		for _, path := range p.Results[i].Paths {
			r, ok := trace(p.Network, path)
			if !ok {
				return nil, fmt.Errorf("a path of result %d does not follow the links of the plan's network; routeproof verify says where", i+1)
			}
			d.routes[i] = append(d.routes[i], r)
		}
	}
	return d, nil
}

// trace follows a path through the network, and reports whether it is one.
func trace(net *network.Network, path plan.Path) (route, bool) {
	if len(path.Nodes) == 0 {
		return route{}, false
	}
	at, ok := net.NodeIndex(path.Nodes[0])
	r := route{nodes: append(make([]int, 0, len(path.Nodes)), at), links: numbers(path.Links, net.LinkIndex)}
	for _, link := range r.links {
		a, b := net.Ends(link)
		if at != a && at != b {
			return route{}, false
		}
		at = a + b - at
		r.nodes = append(r.nodes, at)
	}
	return r, ok && len(r.links) == len(path.Links)
}

// numbers looks names up, and leaves out those that are unknown.
func numbers(names []string, index func(string) (int, bool)) []int {
	found := make([]int, 0, len(names))
	for _, name := range names {
		if i, ok := index(name); ok {
			found = append(found, i)
		}
	}
	return found
}

// Nodes returns the numbers of the nodes that are known.
func (d *Drawing) Nodes(names ...string) []int { return numbers(names, d.Network.NodeIndex) }

// Links returns the numbers of the links that are known.
func (d *Drawing) Links(names ...string) []int { return numbers(names, d.Network.LinkIndex) }

// PartsPlayed returns the role of each node and each link. Most have none.
func (d *Drawing) PartsPlayed() (nodes, links []string) {
	nodes, links = make([]string, d.Network.NumNodes()), make([]string, d.Network.NumLinks())
	if d.Roles != nil {
		d.Roles(d, nodes, links)
	}
	blocking := d.blocking()
	Assign(nodes, "blocking", blocking.nodes)
	Assign(links, "blocking", blocking.links)
	return nodes, links
}

// Assign gives the listed nodes or links a role.
func Assign(roles []string, role string, list []int) {
	for _, i := range list {
		roles[i] = role
	}
}

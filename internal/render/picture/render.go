// Package picture draws plans: as an SVG map or plot, as GeoJSON, as a Graphviz
// graph and as a page that works offline.
//
// A plan becomes a scene, which is a list of marks on nodes and links. Every
// format shows the same scene, and the same plan always gives the same bytes.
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

// A Subject is what a picture shows: a plan, or what failures do to it.
type Subject struct {
	*plan.Plan
	// Failures, unless it is nil, is a replay of the plan.
	Failures *failures.Report
}

// SVG writes the plan as one picture: a plot for a frontier, an experiment or
// a comparison of methods, and else a map.
func SVG(w io.Writer, p Subject) error {
	var s *sheet
	if plots := plotsOf(p); len(plots) > 0 {
		heading := title(p)
		if len(p.Summary.Comparison) > 0 {
			heading += " · methods compared"
		}
		s = newSheet(heading, subtitle(p))
		for _, draw := range plots {
			draw(s, p.Plan)
		}
	} else {
		d, err := newDrawing(p)
		if err != nil {
			return err
		}
		if s, err = d.mapSheet(); err != nil {
			return err
		}
	}
	_, err := io.WriteString(w, s.document())
	return err
}

// A drawing is a plan with its names turned into the numbers of nodes and links.
type drawing struct {
	Subject
	routes [][]route // by result, then by path
}

// A route is a plan.Path by number.
type route struct {
	nodes, links []int
}

func newDrawing(p Subject) (*drawing, error) {
	if p.Network == nil {
		return nil, ErrNoNetwork
	}
	d := &drawing{Subject: p, routes: make([][]route, len(p.Results))}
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

func (d *drawing) nodes(names ...string) []int { return numbers(names, d.Network.NodeIndex) }
func (d *drawing) links(names ...string) []int { return numbers(names, d.Network.LinkIndex) }

package place

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A deployment is a service as it stands before a replan.
type deployment struct {
	plan.Deployment
	given  *plan.Result
	arcs   [][]int32 // of the surviving paths
	places []int     // by path that was given: its number among those, or -1
	held   int64     // the units that those carry when the steps start
}

// match pairs the orders with the services that have paths, and returns the orders with their ids and numbers of paths.
func (r *replanner) match(deployed []plan.Result, orders []network.Demand) ([]network.Demand, error) {
	var all []*deployment
	unmatched := map[string]*deployment{}
	for i := range deployed {
		s := &deployed[i]
		if len(s.Paths) == 0 {
			continue
		}
		if err := checkDeployed(s, unmatched[s.ID] != nil); err != nil {
			return nil, err
		}
		unmatched[s.ID] = &deployment{given: s, Deployment: plan.Deployment{Bandwidth: s.Demand.Bandwidth, BothWays: s.Demand.BothWays}}
		all = append(all, unmatched[s.ID])
	}
	orders, r.deployed = slices.Clone(orders), make([]*deployment, len(orders))
	ordered := map[string]bool{}
	for i := range orders {
		d := &orders[i]
		if d.ID = cmp.Or(d.ID, fmt.Sprint("d", i+1)); ordered[d.ID] {
			return nil, answer.At(d, fmt.Errorf("two orders have the id %q; replan matches them with the deployed services by id, so give each its own", d.ID))
		}
		ordered[d.ID], r.deployed[i] = true, unmatched[d.ID]
		if old := r.deployed[i]; old != nil && d.Paths == 0 {
			d.Paths = len(old.given.Paths)
		}
	}
	r.released = slices.DeleteFunc(all, func(old *deployment) bool { return ordered[old.given.ID] })
	return orders, nil
}

func checkDeployed(s *plan.Result, repeated bool) error {
	d := &s.Demand
	switch {
	case d.Fault != nil:
		return fmt.Errorf("the deployed service %s cannot be read: %w", s.ID, d.Fault)
	case repeated:
		return fmt.Errorf("two deployed services have the id %q; give each its own", s.ID)
	case !(d.Bandwidth >= 0 && d.Bandwidth <= decimal.MaxUnits):
		return fmt.Errorf("the deployed service %s has a bandwidth of %v; give 0 to 1e15", s.ID, d.Bandwidth)
	case d.Paths <= 1 && len(s.Paths) > 1 && s.Paths[0].Amount.Or(d.Bandwidth) < d.Bandwidth:
		return fmt.Errorf("the deployed service %s is split over %d paths, which replan does not take; list each part as a service of its own", s.ID, len(s.Paths))
	}
	return nil
}

// takeAmounts assumes that a service has what its order asks for, where nothing says otherwise.
func (old *deployment) takeAmounts(order *network.Demand) {
	if order.Bandwidth >= 0 && order.Bandwidth <= decimal.MaxUnits {
		old.Bandwidth = cmp.Or(old.Bandwidth, order.Bandwidth)
	}
	if stated := old.given.Paths[0].Amount.IsSet(); !stated { // Only a placement tells one way from both.
		old.BothWays = old.BothWays || order.BothWays
	}
}

// trace sorts the paths into those that survive and those that are gone. The order may be nil.
func (old *deployment) trace(g *graph.Graph, order *network.Demand) error {
	starts := []string{old.given.From}
	if order != nil {
		starts = append(starts, order.Sources()...)
	}
	for _, path := range old.given.Paths {
		arcs, from, err := follow(g, &path, starts)
		switch {
		case err != nil:
			return fmt.Errorf("the deployed service %s %w", old.given.ID, err)
		case from == graph.None:
			old.Gone = append(old.Gone, plan.Path{Nodes: append([]string{}, path.Nodes...), Links: append([]string{}, path.Links...),
				Cost: path.Cost, Delay: path.Delay, DelayUnknown: path.DelayUnknown || len(path.Nodes) == 0 || len(path.Links) == 0})
			old.places = append(old.places, -1)
			continue
		}
		// Where direction makes no difference, people write a circuit from either end.
		if n := len(arcs); n > 0 && order != nil && g.Net.Symmetric() && !path.Amount.IsSet() &&
			slices.Contains(order.Targets(), g.Net.NodeID(int(from))) && slices.Contains(order.Sources(), g.Net.NodeID(int(g.Head[arcs[n-1]]))) {
			slices.Reverse(arcs)
			for k, a := range arcs {
				arcs[k] = g.Twin[a]
			}
		}
		old.places = append(old.places, len(old.arcs))
		old.arcs, old.Paths = append(old.arcs, arcs), append(old.Paths, answer.Paths(g, from, arcs)...)
	}
	return nil
}

// follow returns the arcs of a path and its first node, which is graph.None if the network has no such path.
func follow(g *graph.Graph, path *plan.Path, starts []string) (arcs []int32, from int32, err error) {
	nodes := make([]int32, len(path.Nodes))
	for i, name := range path.Nodes {
		v, err := g.Net.FindNode(name)
		if err != nil {
			return nil, graph.None, nil
		}
		nodes[i] = int32(v)
	}
	var candidates []int32
	switch {
	case len(nodes) > 0 && len(path.Links) == 0:
		if arcs, err = arcsAlong(g, nodes); err != nil || len(arcs) < len(nodes)-1 || hasLoop(nodes) {
			return nil, graph.None, err
		}
		return arcs, nodes[0], nil
	case len(nodes) > 0:
		candidates = nodes[:1]
	case len(path.Links) > 0:
		for _, name := range starts {
			if v, err := g.Net.FindNode(name); name != "" && err == nil {
				candidates = append(candidates, int32(v))
			}
		}
		if link, known := g.Net.LinkIndex(path.Links[0]); known {
			a, b := g.Net.Ends(link)
			candidates = append(candidates, int32(a), int32(b))
		}
	}
	for _, from := range candidates {
		if arcs, passed := walkLinks(g, from, path.Links); arcs != nil && !hasLoop(passed) && (len(nodes) == 0 || slices.Equal(passed, nodes)) {
			return arcs, from, nil
		}
	}
	return nil, graph.None, nil
}

// walkLinks returns the arcs and nodes along some links, or nil if they do not lead on from a node.
func walkLinks(g *graph.Graph, from int32, ids []string) (arcs, nodes []int32) {
	nodes = []int32{from}
	for _, id := range ids {
		link, known := g.Net.LinkIndex(id)
		if !known {
			return nil, nil
		}
		a, at := g.Forward[link], nodes[len(nodes)-1]
		if a != graph.None && g.Tail[a] != at {
			a = g.Twin[a]
		}
		if a == graph.None || g.Tail[a] != at {
			return nil, nil
		}
		arcs, nodes = append(arcs, a), append(nodes, g.Head[a])
	}
	return arcs, nodes
}

// arcsAlong returns the arcs between some nodes, up to the first gap. A guess among parallel links could book the wrong one.
func arcsAlong(g *graph.Graph, nodes []int32) (arcs []int32, err error) {
	for i, v := range nodes[:len(nodes)-1] {
		var ids []string
		for a := g.First[v]; a < g.First[v+1]; a++ {
			if g.Head[a] == nodes[i+1] {
				arcs, ids = append(arcs, a), append(ids, g.Net.LinkID(int(g.Link[a])))
			}
		}
		if len(ids) == 0 {
			break
		}
		if len(ids) > 1 {
			return nil, fmt.Errorf("may use any of links %s from %q to %q; give its path as link ids", strings.Join(ids, ", "), g.Net.NodeID(int(v)), g.Net.NodeID(int(nodes[i+1])))
		}
	}
	return arcs, nil
}

func hasLoop(nodes []int32) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(nodes)))) < len(nodes)
}

// rows returns the arcs that the surviving paths load. An arc that two of them share comes twice.
func (old *deployment) rows(g *graph.Graph, bothWays bool) []int32 {
	rows := slices.Concat(old.arcs...)
	for _, a := range slices.Clip(rows) {
		if bothWays && g.Twin[a] != graph.None {
			rows = append(rows, g.Twin[a])
		}
	}
	return rows
}

// has reports whether a path is one of the surviving ones.
func (old *deployment) has(path []int32) bool {
	return slices.ContainsFunc(old.arcs, func(arcs []int32) bool { return slices.Equal(arcs, path) })
}

// fresh counts the paths that were not deployed, and reports whether the paths are just the deployed ones.
func (old *deployment) fresh(paths [][]int32) (count int, same bool) {
	for _, path := range paths {
		if !old.has(path) {
			count++
		}
	}
	return count, count == 0 && len(old.Gone) == 0 && len(paths) == len(old.arcs)
}

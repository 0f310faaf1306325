package verify

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Deployed checks paths that another tool made. Of each service only the id, the
// demand and the paths count. A path may give its nodes, its links or both. Ends
// that are left out are those of the first path, and Demand.Paths defaults to the
// number of paths given.
//
// The plan holds the services in order, with whole paths and their figures on
// this network. A service is feasible there if its paths exist, even if they have
// faults, and invalid otherwise.
func Deployed(net *network.Network, services []plan.Result) (*plan.Plan, Report) {
	c, results := NewChecker(net), make([]plan.Result, len(services))
	c.unreadable, c.deployed = map[*plan.Path]string{}, true
	for i := range services {
		s, r := &services[i], &results[i]
		*r = plan.Result{ID: s.ID, From: c.exactNode(s.From), To: c.exactNode(s.To), Demand: s.Demand, Status: plan.Feasible, Paths: slices.Clone(s.Paths)}
		c.takeEndLists(r)
		whole := c.completePaths(r)
		if whole && net.HasAvailability() {
			c.completeAvailabilities(r)
		}
		c.completeDemand(r)
		before := len(c.faults)
		c.checkPaths(r, wanted(&r.Demand))
		if whole {
			continue
		}
		r.Status, r.Cost, r.Paths = plan.Invalid, 0, nil
		if len(c.faults) > before {
			r.Reason = &plan.Reason{Code: plan.ReasonInput, Message: c.faults[before].Message}
		}
	}
	c.checkGroups()
	return plan.New(plan.KindPaths, net, plan.Options{}, results), c.report(len(results))
}

func (v *view) exactNode(name string) string {
	if name == "" {
		return ""
	}
	if i, err := v.net.FindNode(name); err == nil {
		return v.net.NodeID(i)
	}
	return name
}

// takeEndLists lets a list take the place of an end, and spells its nodes as the network does.
func (v *view) takeEndLists(r *plan.Result) {
	take := func(list *[]string, end *string) {
		var exact []string
		for _, name := range *list {
			if id := v.exactNode(name); !slices.Contains(exact, id) {
				exact, *end = append(exact, id), ""
			}
		}
		*list = exact
	}
	take(&r.Demand.FromAny, &r.From)
	take(&r.Demand.ToAny, &r.To)
}

// completeDemand resolves the demand where it can. One that names something
// unknown is still checked as it stands.
func (c *Checker) completeDemand(r *plan.Result) {
	d := &r.Demand
	d.ID, d.From, d.To, d.Paths = r.ID, r.From, r.To, cmp.Or(d.Paths, len(r.Paths), 1)
	resolved, err := c.net.Resolve(*d)
	if _, known := c.net.NodeIndex(d.Sources()[0]); err != nil && d.Fault == nil && known {
		c.notes = append(c.notes, Fault{ID: r.ID, Code: Broken, Message: "the demand does not fit the network: " + err.Error()})
	}
	*d = resolved
}

// completePaths fills in the paths and the cost, and reports whether the paths are all whole.
func (c *Checker) completePaths(r *plan.Result) (whole bool) {
	var total int64
	var p route
	whole = len(r.Paths) > 0
	for i := range r.Paths {
		path := &r.Paths[i]
		path.Availability = network.Optional[float64]{}
		c.unreadable[path] = c.completePath(r, path)
		if n := len(path.Nodes); n > 0 && len(r.Demand.FromAny) == 0 {
			r.From = cmp.Or(r.From, path.Nodes[0])
		}
		if n := len(path.Nodes); n > 0 && len(r.Demand.ToAny) == 0 {
			r.To = cmp.Or(r.To, path.Nodes[n-1])
		}
		if problem, _ := c.walk(r, i, &p); problem != "" {
			whole = false
			continue
		}
		path.Cost, path.Delay, total = c.value(network.MinCost, p.cost), duration(p.delay), total+p.measure(r.Demand.Minimize)
		if path.DelayUnknown = p.delayUnknown; path.DelayUnknown {
			path.Delay = 0
		}
	}
	r.Cost = c.value(r.Demand.Minimize, total)
	return whole
}

// completePath finds the links of a path from its nodes, or the reverse, or says why it cannot.
func (v *view) completePath(r *plan.Result, path *plan.Path) (problem string) {
	path.Nodes, path.Links = slices.Clone(path.Nodes), slices.Clone(path.Links)
	for i, name := range path.Nodes {
		node, err := v.net.FindNode(name)
		if err != nil {
			return "cannot be followed: " + err.Error()
		}
		path.Nodes[i] = v.net.NodeID(node)
	}
	if len(path.Nodes) == 0 && len(path.Links) > 0 {
		path.Nodes, problem = v.nodesAlong(path.Links, sources(r))
		if problem != "" {
			return problem
		}
	}
	// Where direction makes no difference, people write a circuit from either end.
	if n := len(path.Nodes); n > 1 && isTarget(r, path.Nodes[0]) && isSource(r, path.Nodes[n-1]) && v.net.Symmetric() {
		slices.Reverse(path.Nodes)
		slices.Reverse(path.Links)
	}
	if len(path.Links) == 0 {
		path.Links, problem = v.linksAlong(path.Nodes)
	}
	return problem
}

// nodesAlong follows links, from one of the nodes given where they leave a choice.
func (v *view) nodesAlong(ids, from []string) (nodes []string, problem string) {
	ends := make([][2]int32, len(ids))
	for i, id := range ids {
		number, known := v.net.LinkIndex(id)
		if !known {
			return nil, fmt.Sprintf("uses link %q, which is not in the network", id)
		}
		ends[i] = v.link(number).ends
	}
	at := ends[0][0]
	starts := func(node int32) bool { return slices.Contains(from, v.net.NodeID(int(node))) }
	if !starts(at) && (starts(ends[0][1]) || len(ids) > 1 && slices.Contains(ends[1][:], at)) {
		at = ends[0][1]
	}
	nodes = []string{v.net.NodeID(int(at))}
	for i, pair := range ends {
		side := slices.Index(pair[:], at)
		if side < 0 {
			return nil, fmt.Sprintf("breaks at %q: link %q does not lead on from there", nodes[i], ids[i])
		}
		at = pair[1-side]
		nodes = append(nodes, v.net.NodeID(int(at)))
	}
	return nodes, ""
}

// linksAlong does not guess among parallel links, since that could hide a shared one.
func (v *view) linksAlong(nodes []string) (links []string, problem string) {
	for i := 1; i < len(nodes); i++ {
		from, _ := v.net.NodeIndex(nodes[i-1])
		var found []string
		for _, s := range v.leaving(int32(from)) {
			if v.net.NodeID(int(v.head(s))) == nodes[i] && (!s.back() || !v.link(s.link()).directed) {
				found = append(found, v.net.LinkID(s.link()))
			}
		}
		switch len(found) {
		case 0:
			return nil, fmt.Sprintf("goes from %q to %q, but no link leads that way", nodes[i-1], nodes[i])
		case 1:
			links = append(links, found[0])
		default:
			return nil, fmt.Sprintf("may use any of links %s from %q to %q; give it as link ids", strings.Join(found, ", "), nodes[i-1], nodes[i])
		}
	}
	return links, ""
}

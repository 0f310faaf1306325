package job

import (
	"cmp"
	"slices"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// renamed returns a plan's results with the ids that their links have in a later network.
// What a demand avoids and the network no longer has is dropped.
func (t *task) renamed(p *plan.Plan, now *network.Network) []plan.Result {
	rename := slices.Clone[[]string]
	if relinked := relink(p.Network, now); relinked != nil {
		t.warnf(plan.LevelWarning, "relinked", "the links have no ids of their own and their rows have moved, so they are matched by their ends and go by today's ids")
		rename = func(ids []string) (current []string) {
			for _, id := range ids {
				if i, known := relinked.LinkIndex(id); known {
					current = append(current, now.LinkID(i))
				} else {
					current = append(current, "old-"+id)
				}
			}
			return current
		}
	}
	groups := map[string]bool{}
	for _, link := range now.Links() {
		for _, name := range link.SRLGs {
			groups[name] = true
		}
	}
	for _, node := range now.Nodes() {
		for _, name := range node.SRLGs {
			groups[name] = true
		}
	}
	results := slices.Clone(p.Results)
	for i := range results {
		r, d := &results[i], &results[i].Demand
		r.Paths, d.Keep = slices.Clone(r.Paths), rename(d.Keep)
		for k := range r.Paths {
			r.Paths[k].Links = rename(r.Paths[k].Links)
		}
		d.AvoidLinks = slices.DeleteFunc(rename(d.AvoidLinks), func(id string) bool { _, known := now.LinkIndex(id); return !known })
		d.AvoidNodes = slices.DeleteFunc(slices.Clone(d.AvoidNodes), func(id string) bool { _, err := now.FindNode(id); return err != nil })
		d.AvoidSRLGs = slices.DeleteFunc(slices.Clone(d.AvoidSRLGs), func(name string) bool { return !groups[name] })
	}
	return results
}

// followNodesIfShifted returns the services without the link ids of their paths, if
// those are numbers of rows and some now stand for a link between other nodes.
func (t *task) followNodesIfShifted(services []plan.Result, net *network.Network) []plan.Result {
	shifted := func(path plan.Path) bool {
		for hop, id := range path.Links {
			i, known := net.LinkIndex(id)
			if known && len(path.Nodes) == len(path.Links)+1 {
				a, b := net.Ends(i)
				from, _ := net.FindNode(path.Nodes[hop])
				if to, _ := net.FindNode(path.Nodes[hop+1]); min(a, b) != min(from, to) || max(a, b) != max(from, to) {
					return true
				}
			}
		}
		return false
	}
	services = slices.Clone(services)
	if !numberedByRow(net) || !slices.ContainsFunc(services, func(s plan.Result) bool { return slices.ContainsFunc(s.Paths, shifted) }) {
		return services
	}
	t.warnf(plan.LevelWarning, "relinked", "the links have no ids of their own and their rows have moved, so the paths are followed by their nodes")
	for i := range services {
		services[i].Paths = slices.Clone(services[i].Paths)
		for k := range services[i].Paths {
			if path := &services[i].Paths[k]; len(path.Nodes) > 0 {
				path.Links = nil
			}
		}
	}
	return services
}

// endsOf returns the ends of a service: its own, or else those of its first path that shows them.
func endsOf(net *network.Network, s *plan.Result) (from, to string) {
	from, to = s.From, s.To
	for _, path := range s.Paths {
		if from != "" && to != "" {
			break
		}
		if len(path.Nodes) == 0 {
			path = completed(net, s, path)
		}
		if n := len(path.Nodes); n > 0 {
			from, to = cmp.Or(from, path.Nodes[0]), cmp.Or(to, path.Nodes[n-1])
		}
	}
	return from, to
}

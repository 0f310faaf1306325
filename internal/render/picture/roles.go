package picture

import "github.com/routeproof/routeproof/plan"

// roles names, by node and by link, the part that each plays in the plan. Most play none.
func (d *drawing) roles() (nodes, links []string) {
	nodes, links = make([]string, d.Network.NumNodes()), make([]string, d.Network.NumLinks())
	for i := range d.Results {
		r := &d.Results[i]
		assign(nodes, "hub", d.nodes(r.Inner...))
		for _, link := range d.links(r.Links...) {
			links[link] = "access"
			if a, b := d.Network.Ends(link); nodes[a] == "hub" && nodes[b] == "hub" {
				links[link] = "core"
			}
		}
		for _, t := range r.Transmissions {
			assign(nodes, "sender", d.nodes(t.Node))
		}
		assign(nodes, "unreached", d.nodes(r.Unreached...))
	}
	if d.Kind == plan.KindBroadcast {
		assign(nodes, "source", d.nodes(d.Options.Source))
	}
	blocking := d.blocking()
	assign(nodes, "blocking", blocking.nodes)
	assign(links, "blocking", blocking.links)
	return nodes, links
}

func assign(roles []string, role string, list []int) {
	for _, i := range list {
		roles[i] = role
	}
}

// blocking returns the elements of every cut that leaves a demand without a route.
func (d *drawing) blocking() located {
	var all plan.Elements
	for i := range d.Results {
		if r := d.Results[i].Reason; r != nil && r.Code == plan.ReasonCut {
			all.SRLGs, all.Nodes, all.Links = append(all.SRLGs, r.SRLGs...), append(all.Nodes, r.Nodes...), append(all.Links, r.Links...)
		}
	}
	return d.locate(&all)
}

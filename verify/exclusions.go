package verify

import (
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A bar is a ground on which a demand may not use a link or a node.
type bar uint8

const (
	barNone bar = iota
	barNamed
	barRisk
	barTag
	barNoTag
	barNoneOfTags
	barSmall
	barOneWay
	barSmallBack
)

func restrictsLinks(d *network.Demand, bandwidth float64) bool {
	return bandwidth > 0 || d.BothWays || len(d.AvoidLinks)+len(d.AvoidSRLGs)+len(d.AvoidTags)+len(d.NeedTags)+len(d.AnyTags) > 0
}

// linkBar returns the first ground on which a demand may not take a step, and the group or tag concerned.
func (v *view) linkBar(d *network.Demand, s step, bandwidth float64) (bar, string) {
	l := v.net.Link(s.link())
	if slices.Contains(d.AvoidLinks, l.ID) {
		return barNamed, ""
	}
	if name, found := common(d.AvoidSRLGs, l.SRLGs); found {
		return barRisk, name
	}
	for _, back := range [...]bool{false, true} {
		if back != s.back() && !d.BothWays {
			continue
		}
		if ground, tag := tagBar(d, &l, back); ground != barNone {
			return ground, tag
		}
	}
	switch {
	case capacityOf(&l, s.back()).Or(bandwidth) < bandwidth:
		return barSmall, ""
	case d.BothWays && l.Directed:
		return barOneWay, ""
	case d.BothWays && capacityOf(&l, !s.back()).Or(bandwidth) < bandwidth:
		return barSmallBack, ""
	}
	return barNone, ""
}

func capacityOf(l *network.Link, back bool) network.Optional[float64] {
	if back && l.CapacityBack.IsSet() {
		return l.CapacityBack
	}
	return l.Capacity
}

// nodeBar is linkBar for a node. The risk groups of the result's own ends do not count.
func (v *view) nodeBar(r *plan.Result, node int32) (bar, string) {
	d, id := &r.Demand, v.net.NodeID(int(node))
	if slices.Contains(d.AvoidNodes, id) {
		return barNamed, ""
	}
	if len(d.AvoidSRLGs) > 0 && !isEnd(r, id) {
		if name, found := common(d.AvoidSRLGs, v.net.Node(int(node)).SRLGs); found {
			return barRisk, name
		}
	}
	return barNone, ""
}

// allows reports whether a path of r may take a step.
func (v *view) allows(r *plan.Result, s step) bool {
	d, l := &r.Demand, v.link(s.link())
	if s.back() && l.directed {
		return false
	}
	if (d.HasEndLists() || !v.net.AllTransit()) && !v.mayPass(r, v.head(s^1), v.head(s)) {
		return false
	}
	if restrictsLinks(d, d.Bandwidth) {
		if ground, _ := v.linkBar(d, s, d.Bandwidth); ground != barNone {
			return false
		}
	}
	if len(d.AvoidNodes)+len(d.AvoidSRLGs) > 0 {
		for _, node := range l.ends {
			if ground, _ := v.nodeBar(r, node); ground != barNone {
				return false
			}
		}
	}
	return true
}

func common(a, b []string) (string, bool) {
	for _, name := range a {
		if slices.Contains(b, name) {
			return name, true
		}
	}
	return "", false
}

// checkExclusions checks a route against the demand's exclusions and tags, and
// that each link is large enough for the bandwidth given.
func (c *Checker) checkExclusions(r *plan.Result, p *route, bandwidth float64) {
	d := &r.Demand
	c.checkInnerNodes(r, p)
	if restrictsLinks(d, bandwidth) {
		for _, s := range p.steps {
			if ground, name := c.linkBar(d, s, bandwidth); ground != barNone {
				c.barredLink(r, p.index+1, s, ground, name, bandwidth).Links = []string{c.net.LinkID(s.link())}
			}
		}
	}
	if len(d.AvoidNodes)+len(d.AvoidSRLGs) == 0 {
		return
	}
	for _, node := range p.nodes {
		id := c.net.NodeID(int(node))
		if ground, name := c.nodeBar(r, node); ground == barNamed {
			c.fault(r, Excluded, "path %d visits %q, which is in avoid_nodes", p.index+1, id).Nodes = []string{id}
		} else if ground == barRisk {
			c.fault(r, Excluded, "path %d visits %q of risk group %q, which is in avoid_srlgs", p.index+1, id, name).Nodes = []string{id}
		}
	}
}

func (c *Checker) barredLink(r *plan.Result, path int, s step, ground bar, name string, bandwidth float64) *Fault {
	l := c.net.Link(s.link())
	switch ground {
	case barRisk:
		return c.fault(r, Excluded, "path %d uses link %q of risk group %q, which is in avoid_srlgs", path, l.ID, name)
	case barTag:
		return c.fault(r, Excluded, "path %d uses link %q with the tag %q, which is in avoid_tags", path, l.ID, name)
	case barNoTag:
		return c.fault(r, Excluded, "path %d uses link %q, which lacks the tag %q of need_tags", path, l.ID, name)
	case barNoneOfTags:
		return c.fault(r, Excluded, "path %d uses link %q, which has no tag of any_tags", path, l.ID)
	case barSmall:
		return c.fault(r, Capacity, "path %d needs a bandwidth of %s, but link %q has %s",
			path, decimal.Format(bandwidth), l.ID, decimal.Format(capacityOf(&l, s.back()).Or(0)))
	case barOneWay:
		return c.fault(r, Capacity, "path %d must work both ways, but link %q is one-way", path, l.ID)
	case barSmallBack:
		return c.fault(r, Capacity, "path %d needs a bandwidth of %s both ways, but link %q has %s on the way back",
			path, decimal.Format(bandwidth), l.ID, decimal.Format(capacityOf(&l, !s.back()).Or(0)))
	default:
		return c.fault(r, Excluded, "path %d uses link %q, which is in avoid_links", path, l.ID)
	}
}

// tagBar is linkBar for the tags of one direction.
func tagBar(d *network.Demand, l *network.Link, back bool) (bar, string) {
	start := l.From
	if back {
		start = l.To
	}
	tags := l.TagsFrom(start)
	if tag, found := common(d.AvoidTags, tags); found {
		return barTag, tag
	}
	for _, tag := range d.NeedTags {
		if !slices.Contains(tags, tag) {
			return barNoTag, tag
		}
	}
	if _, found := common(d.AnyTags, tags); !found && len(d.AnyTags) > 0 {
		return barNoneOfTags, ""
	}
	return barNone, ""
}

package verify

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An element is a link, a node or a risk group.
type element struct {
	sort elementSort
	name string
}

type elementSort string

const (
	sortRisk elementSort = "risk group"
	sortNode elementSort = "node"
	sortLink elementSort = "link"
)

func (e element) list(in *plan.Elements) *[]string {
	switch e.sort {
	case sortRisk:
		return &in.SRLGs
	case sortNode:
		return &in.Nodes
	default:
		return &in.Links
	}
}

func listElements(in *plan.Elements) (all []element) {
	if in == nil {
		return nil
	}
	for _, sort := range [...]elementSort{sortRisk, sortNode, sortLink} {
		for _, name := range *(element{sort: sort}).list(in) {
			if e := (element{sort, name}); !slices.Contains(all, e) {
				all = append(all, e)
			}
		}
	}
	return all
}

// A touch is one route meeting an element. Its node is the element, or inside if that is no node.
type touch struct {
	route int
	node  int32
}

const inside = -1

// A clash is an element that two routes may not both touch.
type clash struct {
	element
	a, b int
}

// checkDisjoint checks the routes of one demand against each other, and reports
// whether they share anything, even by leave.
func (c *Checker) checkDisjoint(r *plan.Result, routes []route) (shares bool) {
	if r.Shared == nil && !c.overlap(routes, r.Demand.Disjoint) {
		return false
	}
	owners := make([]*plan.Result, len(routes))
	for i := range owners {
		owners[i] = r
	}
	return c.checkSharing(owners, routes, r.Demand.Disjoint, r.Demand.Fallback)
}

// overlap is a quick test of whether routes of one demand have any clash.
func (v *view) overlap(routes []route, mode network.Disjointness) (found bool) {
	if len(routes) < 2 {
		return false
	}
	began := v.stamp + 1
	for i := range routes {
		p, stamp := &routes[i], v.nextStamp()
		take := func(mark *uint64) {
			found = found || (*mark >= began && *mark != stamp)
			*mark = stamp
		}
		if p.choseEnd && mode&network.NodeDisjoint != 0 {
			take(&v.nodes[p.nodes[len(p.steps)]].mark)
		}
		for j, s := range p.steps {
			take(&v.links[s.link()].mark)
			if (j > 0 || p.choseStart) && mode&network.NodeDisjoint != 0 {
				take(&v.nodes[p.nodes[j]].mark)
			}
			if mode&network.SRLGDisjoint == 0 {
				continue
			}
			for _, risk := range v.linkRisks(s.link()) {
				take(&v.riskMarks[risk])
			}
			if j > 0 {
				for _, risk := range v.nodeRisks(p.nodes[j]) {
					take(&v.riskMarks[risk])
				}
			}
		}
	}
	return found
}

// clashes lists, once each, the elements that the routes share against the mode.
func (v *view) clashes(routes []route, mode network.Disjointness) (found []clash) {
	var order []element
	touches := map[element][]touch{}
	note := func(sort elementSort, name string, t touch) {
		e := element{sort, name}
		if touches[e] == nil {
			order = append(order, e)
		}
		touches[e] = append(touches[e], t)
	}
	noteRisks := func(risks []int32, t touch) {
		for _, risk := range risks {
			if mode&network.SRLGDisjoint != 0 {
				note(sortRisk, v.riskNames[risk], t)
			}
		}
	}
	for i := range routes {
		for _, s := range routes[i].steps {
			note(sortLink, v.net.LinkID(s.link()), touch{i, inside})
			noteRisks(v.linkRisks(s.link()), touch{i, inside})
		}
		for _, node := range routes[i].nodes {
			if mode&network.NodeDisjoint != 0 {
				note(sortNode, v.net.NodeID(int(node)), touch{i, node})
			}
			if !routes[i].endsAt(node) {
				noteRisks(v.nodeRisks(node), touch{i, inside})
			}
		}
	}
	for _, e := range order {
		if a, b, ok := firstClash(routes, touches[e]); ok {
			found = append(found, clash{e, a, b})
		}
	}
	return found
}

// firstClash finds two routes that touch one element. A touch at a node where both must end does not count.
func firstClash(routes []route, touches []touch) (a, b int, ok bool) {
	for i, x := range touches {
		for _, y := range touches[i+1:] {
			if x.route != y.route && (!routes[x.route].mayShare(x.node) || !routes[y.route].mayShare(x.node)) {
				return x.route, y.route, true
			}
		}
	}
	return 0, 0, false
}

// checkSharing compares what the routes share with what their results declare.
func (c *Checker) checkSharing(owners []*plan.Result, routes []route, mode network.Disjointness, fallback bool) (shares bool) {
	pair := func(a, b int) string {
		if owners[a] == owners[b] {
			return fmt.Sprintf("paths %d and %d", routes[a].index+1, routes[b].index+1)
		}
		return fmt.Sprintf("%s and %s of group %q", owners[a].ID, owners[b].ID, owners[a].Demand.Group)
	}
	actual, undeclared := map[element]bool{}, map[[2]int]*plan.Elements{}
	var pairs [][2]int
	for _, x := range c.clashes(routes, mode) {
		actual[x.element] = true
		if fallback && declares(owners[x.a], x.element) && declares(owners[x.b], x.element) {
			continue
		}
		key := [2]int{x.a, x.b}
		if undeclared[key] == nil {
			undeclared[key], pairs = &plan.Elements{}, append(pairs, key)
		}
		*x.list(undeclared[key]) = append(*x.list(undeclared[key]), x.name)
	}
	for _, key := range pairs {
		c.fault(owners[key[1]], Shared, "%s share %s", pair(key[0], key[1]), describe(undeclared[key])).Elements = *undeclared[key]
	}
	if a, b, found := sameLinks(routes); found && fallback {
		c.fault(owners[b], Shared, "%s are the same path", pair(a, b))
	}
	for _, r := range slices.Compact(slices.Clone(owners)) {
		for _, e := range listElements(r.Shared) {
			if !actual[e] {
				c.fault(r, Status, "%s %q is declared as shared, but is not", e.sort, e.name)
			}
		}
	}
	return len(actual) > 0
}

func declares(r *plan.Result, e element) bool {
	return r.Status == plan.Relaxed && r.Shared != nil && slices.Contains(*e.list(r.Shared), e.name)
}

// sameLinks finds two routes over the same links in the same order.
func sameLinks(routes []route) (a, b int, found bool) {
	seen := map[string]int{}
	for i := range routes {
		links := make([]int, len(routes[i].steps))
		for j, s := range routes[i].steps {
			links[j] = s.link()
		}
		key := fmt.Sprint(links)
		if first, taken := seen[key]; taken && len(links) > 0 {
			return first, i, true
		}
		seen[key] = i
	}
	return 0, 0, false
}

// describe names elements in words, such as `risk group "a" and links "e1", "e2"`.
func describe(in *plan.Elements) string {
	var parts []string
	for _, sort := range [...]elementSort{sortRisk, sortNode, sortLink} {
		var names []string
		for _, name := range *(element{sort: sort}).list(in) {
			names = append(names, strconv.Quote(name))
		}
		if len(names) == 1 {
			parts = append(parts, string(sort)+" "+names[0])
		} else if len(names) > 1 {
			parts = append(parts, string(sort)+"s "+strings.Join(names, ", "))
		}
	}
	return strings.Join(parts, " and ")
}

// checkGroups checks the rows of each group that checkPaths and checkUnanswered
// have seen against each other.
func (c *Checker) checkGroups() {
	for _, name := range c.groupOrder {
		c.checkGroup(c.groups[name])
	}
	c.groups, c.groupOrder = nil, nil
}

func (c *Checker) checkGroup(rows []*plan.Result) {
	var owners []*plan.Result
	var routes []route
	var checked *plan.Reason
	mode, fallback := groupMode(rows)
	for _, r := range rows {
		if r.Status == plan.Infeasible {
			if checked == nil || checked.Code != r.Reason.Code || describe(&checked.Elements) != describe(&r.Reason.Elements) {
				c.checkReason(r, rows)
			}
			checked = r.Reason
			continue
		}
		for i := range r.Paths {
			var p route
			c.walk(r, i, &p) // Only rows whose paths are whole are held.
			owners, routes = append(owners, r), append(routes, p)
		}
	}
	if checked != nil && len(owners) > 0 {
		c.fault(owners[0], Status, "it has a route, but another row says that group %q is infeasible", owners[0].Demand.Group)
	}
	c.checkSharing(owners, routes, mode, fallback)
	c.checkSeparation(owners, routes)
	c.checkAlternatives(rows...)
}

// groupMode returns the union of what the rows forbid, and whether any has fallback.
func groupMode(rows []*plan.Result) (mode network.Disjointness, fallback bool) {
	for _, r := range rows {
		mode, fallback = mode|r.Demand.Disjoint, fallback || r.Demand.Fallback
	}
	return mode, fallback
}

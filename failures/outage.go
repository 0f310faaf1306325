package failures

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An outage holds the links and nodes that one failure takes down.
type outage struct {
	net                *network.Network
	links, nodes       []int  // the numbers of those that are down; a node's links are too
	linkDown, nodeDown []bool // by number
	brief              bool   // leave out the tables of loads, of which there would be too many to hold

	groups  map[string]members
	linksAt [][]int // by node
}

type members struct{ links, nodes []int }

func newOutage(net *network.Network) *outage {
	o := &outage{
		net: net, linkDown: make([]bool, net.NumLinks()), nodeDown: make([]bool, net.NumNodes()),
		groups: map[string]members{}, linksAt: make([][]int, net.NumNodes()),
	}
	for i, link := range net.Links() {
		from, to := net.Ends(i)
		o.linksAt[from], o.linksAt[to] = append(o.linksAt[from], i), append(o.linksAt[to], i)
		for _, name := range link.SRLGs {
			o.groups[name] = members{links: append(o.groups[name].links, i)}
		}
	}
	for i, node := range net.Nodes() {
		for _, name := range node.SRLGs {
			o.groups[name] = members{o.groups[name].links, append(o.groups[name].nodes, i)}
		}
	}
	return o
}

func (o *outage) groupNames() []string { return slices.Sorted(maps.Keys(o.groups)) }

// list returns the failures that the options ask for.
func (o *outage) list(options Options) []Failure {
	all := !options.Links && !options.Nodes && !options.SRLGs && len(options.Sets) == 0
	list := slices.Clone(options.Sets)
	if all || options.SRLGs {
		for _, name := range o.groupNames() {
			list = append(list, Failure{Elements: plan.Elements{SRLGs: []string{name}}})
		}
	}
	if all || options.Links {
		for i := range o.net.NumLinks() {
			list = append(list, Failure{Elements: plan.Elements{Links: []string{o.net.LinkID(i)}}})
		}
	}
	if all || options.Nodes {
		for i := range o.net.NumNodes() {
			list = append(list, Failure{Elements: plan.Elements{Nodes: []string{o.net.NodeID(i)}}})
		}
	}
	return list
}

// set makes the outage that of a failure, and names the failure if it has no name.
func (o *outage) set(f *Failure) error {
	for _, i := range o.links {
		o.linkDown[i] = false
	}
	for _, i := range o.nodes {
		o.nodeDown[i] = false
	}
	o.links, o.nodes = o.links[:0], o.nodes[:0]
	for _, name := range f.SRLGs {
		group, known := o.groups[name]
		if !known {
			return fmt.Errorf("no risk group is named %q%s", name, spell.Hint(name, slices.Values(o.groupNames())))
		}
		o.failLinks(group.links...)
		o.failNodes(group.nodes...)
	}
	for _, name := range f.Nodes {
		i, err := o.net.FindNode(name)
		if err != nil {
			return err
		}
		o.failNodes(i)
	}
	for _, id := range f.Links {
		i, known := o.net.LinkIndex(id)
		if !known {
			return fmt.Errorf("no link has the id %q", id)
		}
		o.failLinks(i)
	}
	if f.Name == "" {
		f.Name = strings.Join(slices.Concat(f.SRLGs, f.Nodes, f.Links), ", ")
	}
	return nil
}

func (o *outage) failLinks(links ...int) {
	for _, i := range links {
		if !o.linkDown[i] {
			o.linkDown[i], o.links = true, append(o.links, i)
		}
	}
}

func (o *outage) failNodes(nodes ...int) {
	for _, i := range nodes {
		if !o.nodeDown[i] {
			o.nodeDown[i], o.nodes = true, append(o.nodes, i)
			o.failLinks(o.linksAt[i]...)
		}
	}
}

// Find sorts names into links, nodes and risk groups. A name that fits more
// than one needs "link:", "node:" or "srlg:" before it.
func Find(net *network.Network, names ...string) (plan.Elements, error) {
	var found plan.Elements
	o := newOutage(net)
	for _, name := range names {
		if err := o.find(name, &found); err != nil {
			return plan.Elements{}, err
		}
	}
	return found, nil
}

func (o *outage) find(name string, found *plan.Elements) error {
	lists := map[string]*[]string{"link": &found.Links, "node": &found.Nodes, "srlg": &found.SRLGs}
	sorts := o.sortsOf(name)
	if prefix, rest, _ := strings.Cut(name, ":"); len(sorts) == 0 && slices.Contains(o.sortsOf(rest), prefix) {
		name, sorts = rest, []string{prefix}
	}
	if len(sorts) > 1 {
		return fmt.Errorf("%q names more than one thing; write %s:%s or %s:%s", name, sorts[0], name, sorts[1], name)
	}
	if len(sorts) == 1 {
		*lists[sorts[0]] = append(*lists[sorts[0]], name)
		return nil
	}
	if i, err := o.net.FindNode(name); err == nil {
		found.Nodes = append(found.Nodes, o.net.NodeID(i))
		return nil
	}
	var known []string
	for _, f := range o.list(Options{}) {
		known = append(known, slices.Concat(f.SRLGs, f.Nodes, f.Links)...)
	}
	return fmt.Errorf("no link, node or risk group is named %q%s", name, spell.Hint(name, slices.Values(known)))
}

func (o *outage) sortsOf(name string) (sorts []string) {
	if _, ok := o.net.LinkIndex(name); ok {
		sorts = append(sorts, "link")
	}
	if _, ok := o.net.NodeIndex(name); ok {
		sorts = append(sorts, "node")
	}
	if _, ok := o.groups[name]; ok {
		sorts = append(sorts, "srlg")
	}
	return sorts
}

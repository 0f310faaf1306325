// Package uptime works out how often some path of a service is up, when links,
// nodes and risk groups fail independently.
//
// A path is up when all its elements are: its links, its inner nodes and the
// risk groups of both. An element that several paths hold counts once.
package uptime

import (
	"sync"

	"github.com/routeproof/routeproof/network"
)

// mostRisk stands for the risk of an element that is never up.
const mostRisk = 50

// A Table numbers the elements of a network that can fail. It is safe for concurrent use.
type Table struct {
	elements       []element
	ofLink, ofNode [][]int32
	meters         sync.Pool
}

type element struct {
	up      share
	down    float64
	risk    float64
	members int32 // the links and nodes that it takes down
}

// NewTable returns the table of a network, or nil if that has no availabilities.
func NewTable(net *network.Network) *Table {
	if !net.HasAvailability() {
		return nil
	}
	t := &Table{ofLink: make([][]int32, net.NumLinks()), ofNode: make([][]int32, net.NumNodes())}
	groups := map[string]int32{}
	for _, group := range net.RiskGroups() {
		if group.Availability < 100 {
			groups[group.ID] = t.add(group.Availability)
		}
	}
	var lists []int32
	list := func(own network.Optional[float64], names []string) []int32 {
		start := len(lists)
		if percent := own.Or(100); percent < 100 {
			lists = append(lists, t.add(percent))
		}
		for _, name := range names {
			if group, fails := groups[name]; fails {
				lists = append(lists, group)
			}
		}
		for _, e := range lists[start:] {
			t.elements[e].members++
		}
		return lists[start:len(lists):len(lists)]
	}
	for i, link := range net.Links() {
		t.ofLink[i] = list(link.Availability, link.SRLGs)
	}
	for i, node := range net.Nodes() {
		t.ofNode[i] = list(node.Availability, node.SRLGs)
	}
	return t
}

func (t *Table) add(percent float64) int32 {
	up := shareOf(percent)
	t.elements = append(t.elements, element{up: up, down: up.rest(), risk: min(mostRisk, Target{up}.Risk())})
	return int32(len(t.elements) - 1)
}

// Elements returns how many elements can fail.
func (t *Table) Elements() int { return len(t.elements) }

// OfLink returns the elements that take a link down: itself and its risk groups.
func (t *Table) OfLink(link int32) []int32 { return t.ofLink[link] }

// OfNode is OfLink for a node.
func (t *Table) OfNode(node int32) []int32 { return t.ofNode[node] }

// Risk returns −ln of an element's availability, so that risks add up along a path. It is finite, and errs low for that.
func (t *Table) Risk(e int32) float64 { return t.elements[e].risk }

// Members returns how many links and nodes an element takes down.
func (t *Table) Members(e int32) int32 { return t.elements[e].members }

// Spread returns the risk of a link's or a node's elements, with that of each group
// spread evenly over its members. Its sum over a path is at most the path's risk.
func (t *Table) Spread(elements []int32) (risk float64) {
	for _, e := range elements {
		risk += t.elements[e].risk / float64(t.elements[e].members)
	}
	return risk
}

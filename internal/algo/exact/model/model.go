// Package model is the problem as the later stages see it. It contracts the
// chains of the corridors into single arcs, and names what each arc holds that
// no other path may: its resources. A path of the model is a column of the master.
package model

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Model has chains of the graph's arcs for its arcs. Its resources are links, nodes and risk groups, numbered afresh.
type Model struct {
	p     *problem.Problem
	views *view.Workspace

	Whole     *view.View   // the one corridor of a demand
	corridors []*view.View // contracted
	byKind    []*view.View

	// Narrowed says that the layers lack arcs, for want of memory. An answer in the model is then an answer, but its bounds prove nothing.
	Narrowed bool
	Floor    int64 // the scaled weight of the narrowed legs' lightest ways
	layering

	// By arc.
	chains        scratch.Lists // the graph's arcs
	Holds         scratch.Lists
	Start, End    []int32 // the graph's nodes
	Guard         []int32 // a resource of every path that uses the arc; it takes the arc's dual in a flow
	Layer         []int32 // how many stops a path has made before the arc
	weight, delay []int64
	amounts       view.Amounts

	// By resource.
	global  []int32 // its number in the graph
	Class   []uint8
	Size    []int64       // how many of the graph's elements it stands for, where they may be shared
	Once    []bool        // a path may meet it on several arcs, and pays its price once
	Members scratch.Lists // the arcs that hold it

	local []int32 // by the graph's resource, and then by node for the private ones

	links, other []int32 // by node of a corridor: how many links it has, and the xor of their far ends
	held         []int32
	seen, stops  scratch.Marks
	allowed      scratch.Bitset
	trial        [][]int32
	detours      detours
}

// New returns an empty Model.
func New(p *problem.Problem, views *view.Workspace, stock *scratch.Stock) *Model {
	m := &Model{p: p, views: views, trial: stock.Paths(), byKind: scratch.Room[*view.View](2), Class: scratch.Room[uint8](stock.Arcs), Once: scratch.Room[bool](stock.Arcs)}
	m.local = scratch.Filled(m.local, p.NumResources()+p.G.Nodes, graph.None)
	m.seen.Reset(p.G.Links)
	m.amounts.Problem, m.amounts.Chains = p, &m.chains
	stock.Int32(stock.Nodes, &m.links, &m.other, &m.held)
	stock.Int32(stock.Arcs, &m.Start, &m.End, &m.Guard, &m.Layer, &m.global)
	stock.Int64(stock.Arcs, &m.weight, &m.delay, &m.Size)
	stock.Lists(&m.chains, &m.Holds, &m.Members)
	return m
}

// Arcs returns the number of arcs.
func (m *Model) Arcs() int { return len(m.End) }

// Resources returns the number of resources.
func (m *Model) Resources() int { return len(m.global) }

// Words returns the length of a set of resources.
func (m *Model) Words() int { return (len(m.global) + 63) / 64 }

// Build contracts the corridors, and reports whether each still has a way through. It also reports false if the search is stopped.
func (m *Model) Build(corridors []*view.View) bool {
	p := m.p
	m.reset()
	for i, v := range corridors {
		corridors[i] = m.contract(v, i)
		if corridors[i].Arcs() == 0 || p.Apart && p.Expired() {
			return false
		}
	}
	m.corridors, m.Whole, m.byKind = corridors, corridors[0], scratch.Sized(m.byKind, len(p.Kinds))
	for i := range p.Kinds {
		if stops := p.Kinds[i].Via; stops != nil {
			m.byKind[i] = m.layers(corridors[min(i, len(corridors)-1)], stops)
			if m.byKind[i] == nil {
				return false
			}
		}
	}
	m.measureSums()
	m.Members.Invert(&m.Holds, len(m.global))
	m.Once = scratch.Sized(m.Once, len(m.global))
	for r := range m.Once {
		m.Once[r] = problem.Scattered(int(m.Class[r])) && !m.exclusive(m.Members.At(int32(r)))
	}
	return true
}

func (m *Model) reset() {
	for _, r := range m.global {
		m.local[r] = graph.None
	}
	for len(m.local) < m.p.NumResources()+m.p.G.Nodes { // Conflicts add to them.
		m.local = append(m.local, graph.None)
	}
	m.Narrowed, m.Floor = false, 0
	m.p.Release(problem.HolderLayers)
	m.detours.byResource = m.detours.byResource[:0]
	m.chains.Reset()
	m.Holds.Reset()
	m.Start, m.End, m.Guard, m.Layer, m.weight, m.delay = m.Start[:0], m.End[:0], m.Guard[:0], m.Layer[:0], m.weight[:0], m.delay[:0]
	m.global, m.Class, m.Size = m.global[:0], m.Class[:0], m.Size[:0]
}

// resource returns the model's number for one of the graph's resources.
func (m *Model) resource(r int32) int32 {
	if m.local[r] == graph.None {
		class := problem.ClassPrivate
		if int(r) < m.p.NumResources() {
			class = m.p.ClassOf(r)
		}
		m.local[r] = int32(len(m.global))
		m.global, m.Class, m.Size = append(m.global, r), append(m.Class, uint8(class)), append(m.Size, 1)
	}
	return m.local[r]
}

// exclusive reports whether a loop-free path can use at most one of the arcs.
func (m *Model) exclusive(arcs []int32) bool {
	first := arcs[0]
	sameStart, sameEnd, sameEnds := true, true, true
	for _, a := range arcs[1:] {
		start, end := m.Start[a] == m.Start[first], m.End[a] == m.End[first]
		sameStart, sameEnd = sameStart && start, sameEnd && end
		sameEnds = sameEnds && (start && end || m.Start[a] == m.End[first] && m.End[a] == m.Start[first])
	}
	return sameStart || sameEnd || sameEnds
}

func (m *Model) measureSums() {
	for sum := range problem.NumSums {
		if !slices.ContainsFunc(m.p.Kinds, func(k problem.Kind) bool { return k.MaxSum[sum] < graph.Inf }) {
			continue
		}
		m.amounts.BySum[sum] = scratch.Sized(m.amounts.BySum[sum], m.Arcs())
		for id := range m.amounts.BySum[sum] {
			m.amounts.BySum[sum][id] = m.p.Amount(sum, m.chains.At(int32(id)))
		}
	}
}

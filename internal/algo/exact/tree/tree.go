// Package tree is branch and price. It takes the open branches best first,
// bounds each by column generation, and splits it on a conflict in the master's
// solution (split.go), on delay (window.go) or on a path (pin.go). A branch with none is enumerated.
// A long search also gives a share of its work to other ways of finding an answer (aside.go).
package tree

import (
	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/colgen"
	"github.com/routeproof/routeproof/internal/algo/exact/dual"
	"github.com/routeproof/routeproof/internal/algo/exact/enumerate"
	"github.com/routeproof/routeproof/internal/algo/exact/forcing"
	"github.com/routeproof/routeproof/internal/algo/exact/hazard"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/pool"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/shortlist"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// nodeBytes is about what a node takes, without its lists.
const nodeBytes = 300

// A node is a branch in the tree.
type node struct {
	branch.Branch
	depth int64
	bytes int64 // what it holds while it is queued
	pins  int   // how many of the splits above it were for skew

	origin origin
	window window

	// A settled node has nothing left that prices could tell apart. It is
	// enumerated up to a ceiling, which rises by a growing step on each visit.
	settled bool
	step    int64
	pin     pin           // the path to split on if that is slow, if any
	slight  *hazard.Split // or else the split for availability
}

func (b *node) child() *node {
	return &node{Branch: b.Child(), depth: b.depth + 1, window: b.window, pins: b.pins}
}

// A Tree is the memory of the stage.
type Tree struct {
	p         *problem.Problem
	views     *view.Workspace
	model     *model.Model
	pool      *pool.Pool
	shortlist *shortlist.List
	generator *colgen.Generator
	enumerate *enumerate.Search
	hazard    *hazard.Bound

	root   node
	byKind []*view.View // the root's views
	nodes  []*node      // nil once taken from open
	open   graph.Heap

	history history
	aside

	total, most, share []float64 // by resource
	owner              []int32
}

// New returns a Tree.
func New(p *problem.Problem, parts colgen.Parts, stock *scratch.Stock) *Tree {
	return &Tree{
		p: p, views: parts.Views, model: parts.Model, pool: parts.Pool, shortlist: parts.Shortlist,
		aside:     aside{repair: parts.Repair, forcing: forcing.New(p, parts.Model)},
		hazard:    hazard.New(p, parts.Model, parts.Views),
		generator: colgen.New(p, parts, stock), enumerate: enumerate.New(p, parts.Model, parts.Costs, parts.Labels),
	}
}

// Search offers the best answer under a root that has a class for each kind.
// It returns the least scaled bound of a branch that is still open, or graph.Inf.
func (t *Tree) Search(root *branch.Branch) int64 {
	p := t.p
	t.start(root)
	defer func() { clear(t.nodes) }()
	kept := t.views.Arena.Used
	for b := &t.root; ; {
		open := b.Lower <= p.Cutoff
		if open && b.Classes[0].View == nil {
			open = t.load(b)
		}
		if open {
			open = t.constrainRisk(b)
		}
		if open {
			t.visit(b)
		}
		if t.open.Len() == 0 || t.impossible() {
			return graph.Inf
		}
		p.Work += 20
		if p.Expired() {
			return t.lowest()
		}
		_, i := t.open.Pop()
		b, t.nodes[i] = t.nodes[i], nil
		p.Hold(problem.HolderBranches, -b.bytes)
		t.views.Arena.Used = kept
	}
}

func (t *Tree) start(root *branch.Branch) {
	t.root = node{Branch: *root, window: window{0, graph.Inf}}
	if t.p.MaxTotal != t.p.DelayBudget {
		t.root.Duals.Side[dual.SideDelay] = 0 // each path meets its own bound exactly from here on
	}
	t.root.Columns, t.byKind, t.nodes = t.pool.All(), t.byKind[:0], t.nodes[:0]
	for i := range root.Classes {
		t.byKind = append(t.byKind, root.Classes[i].View)
	}
	t.save(&t.root)
	if t.p.Availability.Binds() {
		t.hazard.Start()
	}
	t.open.Reset()
	t.history.reset(t.model.Resources())
	t.resetAside(t.p.Work, root)
}

func (t *Tree) lowest() int64 {
	lower := int64(graph.Inf)
	for _, b := range t.nodes {
		if b != nil {
			lower = min(lower, b.Lower)
		}
	}
	return lower
}

// push queues a node: the lowest bound first, and among equals the deepest. Its views do not last until then.
func (t *Tree) push(b *node) {
	for i := range b.Classes {
		b.Classes[i].View = nil
	}
	// Two siblings share most of their lists, of 8 bytes an item.
	b.bytes = int64(nodeBytes + 4*(len(b.Classes)*t.model.Arcs()/64+len(b.Columns)+2*len(b.Duals.Prices)))
	t.p.Hold(problem.HolderBranches, b.bytes)
	t.open.Push(min(t.p.Unscaled(b.Lower)/t.p.Unit, graph.Inf>>10)<<10-min(b.depth, 1023), int32(len(t.nodes)))
	t.nodes = append(t.nodes, b)
}

// save notes each class's arcs, since its view lasts only for the visit.
func (t *Tree) save(b *node) {
	for i := range b.Classes {
		c := &b.Classes[i]
		c.Alive = make(scratch.Bitset, (t.model.Arcs()+63)/64)
		for _, id := range c.View.ID {
			c.Alive.Add(id)
		}
	}
}

// load builds the views of a node, and reports whether it can still hold an answer.
func (t *Tree) load(b *node) bool {
	p := t.p
	for i := range b.Classes {
		c := &b.Classes[i]
		c.View = t.views.Reduce(b.window.narrow(t.byKind[c.Kind]), c.Alive)
		if c.View == nil {
			return false
		}
	}
	open := true
	if p.MaxSkew < graph.Inf {
		open = t.reduceBySkew(b)
	}
	return open && (!p.Sharing.Allowed || p.Apart || b.canDiffer())
}

// visit works on a node, and queues what is left of it: nothing, its children or itself.
func (t *Tree) visit(b *node) {
	p := t.p
	if b.settled {
		t.negotiate(b)
		t.finish(b)
		return
	}
	open := t.generator.Run(&b.Branch, t.impossible)
	if !open {
		b.Lower = p.Cutoff + 1
	}
	t.history.learn(b.origin, b.Lower)
	b.origin = origin{}
	if !open {
		return
	}
	if p.Stopped {
		t.push(b)
		return
	}
	t.save(b)
	t.negotiate(b)
	switch split := t.splitRisk(b) || t.splitWindow(b) || t.split(b); {
	case split:
	case t.outdated(b):
		t.push(b)
	default:
		b.settled, b.step, b.pin = true, max(p.Grain(), b.Lower>>8), pin{}
		if p.MaxSkew < graph.Inf {
			b.pin = t.fastestPin(b, 0)
		}
		t.finish(b)
	}
}

// finish is visit for a settled node.
func (t *Tree) finish(b *node) {
	p := t.p
	ceiling, room, patience := min(b.Lower+b.step, p.Cutoff), 200*p.Tuning.ListRoom, int64(graph.Inf)
	if b.pin.path != nil || b.slight != nil {
		// The first few splits on a path help most. After those, enumeration is the faster.
		patience = p.Tuning.Patience << min(2*b.pins, 24)
		room = min(room, int(patience>>8))
	}
	closed := t.shortlist.Close(&b.Branch, ceiling, shortlist.Exact, room)
	if !closed {
		closed = t.enumerate.Close(&b.Branch, ceiling, patience)
	}
	if closed {
		b.Lower, b.step = ceiling+1, b.step+b.step/2+1
	} else if !p.Stopped {
		if b.slight != nil {
			t.applyRisk(b, *b.slight)
			return
		}
		split := t.splitPin(b, b.pin, b.pins+1)
		if split {
			return
		}
		b.pin = pin{}
	}
	if b.Lower <= p.Cutoff {
		t.push(b)
	}
}

// outdated reports whether the master's solution uses an arc that has since been removed.
func (t *Tree) outdated(b *node) bool {
	for c := range t.generator.Master.Used {
		if !b.Classes[c.Class].Admits(c.Path) {
			return true
		}
	}
	return false
}

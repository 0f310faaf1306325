package tree

import (
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
)

// Prices know nothing of skew, but pricing can keep each path's delay within a window.
// The fastest path of an answer is either at most some delay, and then none is more than
// the skew above that, or all are slower. Unlike a split on a path, this one
// keeps the slots interchangeable. Two paths are better served by enumeration.

// A window holds the delay of every path of a node.
type window struct{ least, most int64 }

// narrow returns a view whose paths must also keep to the window.
func (w window) narrow(v *view.View) *view.View {
	if w.least <= v.MinDelay && w.most >= v.MaxDelay {
		return v
	}
	narrow := *v
	narrow.MinDelay, narrow.MaxDelay = max(v.MinDelay, w.least), min(v.MaxDelay, w.most)
	return &narrow
}

// splitWindow queues a child without the slowest path of the master's solution and one
// without the fastest. It reports false, and queues nothing, if the two keep the skew.
func (t *Tree) splitWindow(b *node) bool {
	delays, skew := problem.NoDelays(), t.p.MaxSkew
	for c := range t.generator.Master.Used {
		delays = delays.With(c.Path.Delay)
	}
	if len(t.p.Slots) <= 2 || delays.Slowest-delays.Fastest <= skew {
		return false
	}
	edge := (delays.Fastest + delays.Slowest - skew - 1) / 2
	fast, slow := b.child(), b.child()
	fast.window.most, slow.window.least = edge+skew, edge+1
	t.push(fast)
	t.push(slow)
	return true
}

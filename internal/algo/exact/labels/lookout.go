package labels

import (
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// Potentials know nothing of loops. A depth-first search that has entered a region whose best way out is
// the way in would list every path there, and only a search for more than the best path, or for a slow one, goes in.
// So once such a search has gone on for long without reaching the target, it measures the rest of the way
// again, round what it has visited. It does so at each step until one leads somewhere, which undoes the detour.

// A Lookout says when that is due, and measures.
type Lookout struct {
	z        *Search
	due      int64 // in work
	closed   []bool
	w, ahead []int64
}

// Lookout returns a Lookout that is never due until Reset.
func (z *Search) Lookout() Lookout { return Lookout{z: z, due: graph.Inf} }

// patience returns the work after which a search of a view seems to be lost.
func (z *Search) patience(v *view.View) int64 {
	slow := v.MinDelay > 0 && z.p.MaxSkew == graph.Inf // The windows of a skew are too narrow to get lost in.
	if z.p.Ranking == nil && !slow {
		return graph.Inf
	}
	return int64(v.Arcs()*z.p.Tuning.ListRoom) / 32
}

// Reset notes that the search is on its way.
func (l *Lookout) Reset(v *view.View) { l.due = l.z.p.Work + l.z.patience(v) }

// Due reports whether the next step should be checked.
func (l *Lookout) Due() bool { return l.z.p.Work >= l.due }

// Close says which arcs of a view the rest of the path cannot use.
func (l *Lookout) Close(v *view.View, closed func(a int32) bool) {
	l.closed = scratch.Sized(l.closed, v.Arcs())
	for a := range l.closed {
		l.closed[a] = closed(int32(a))
	}
	l.z.p.Work += int64(v.Arcs() / 4)
}

// Ahead returns the distance from a node to the target over the open arcs, under weight + λ·delay.
func (l *Lookout) Ahead(v *view.View, node int32, weight []int64, lambda int64) int64 {
	l.w = scratch.Sized(l.w, v.Arcs())
	for a, closed := range l.closed {
		if l.w[a] = min(weight[a]+lambda*v.Delay[a], graph.Inf); closed {
			l.w[a] = graph.Inf
		}
	}
	l.ahead = l.z.views.ToTarget(v, l.w, l.ahead)
	return min(l.ahead[node], graph.Inf)
}

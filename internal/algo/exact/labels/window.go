package labels

import (
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// Among walks, which may loop, labels can dominate each other even where delay has a least value.
// If two lighter labels lie on either side of one, and no farther apart than the window is wide,
// then whatever brings that one into the window brings one of them there too. A loop is a dear
// way to lose time, so the lightest walk is nearly always a path, and else it gives a bound.
// Labels are compared by their last arc, since no walk may turn straight back.

// walksPerArc is how many labels the search for a walk may set for each arc.
const walksPerArc = 16

// lightestWalkInWindow returns a bound on the paths within a request's window. It accepts the lightest
// walk if that has no loop. It needs the potentials and the surplus, and knows no limit but delay.
func (z *Search) lightestWalkInWindow(r *Request) (lower int64) {
	s, v := &z.slow, r.View
	z.labels, s.before = append(z.labels[:0], label{arc: graph.None, prev: graph.None}), append(s.before[:0], graph.None)
	s.last = scratch.Filled(s.last, v.Arcs(), graph.None)
	key := s.rest(r, v.S, 0)
	z.queue.Reset(key, min(r.Below-key, key+1))
	budget := min(s.budget, walksPerArc*int64(v.Arcs()), z.p.Room()/labelBytes/4)
	for at := int32(0); key < r.Below; key, at = z.queue.Pop() {
		u := v.S
		if at > 0 {
			u = v.Head[z.labels[at].arc]
		}
		if u == v.T {
			z.acceptIfPath(r, at)
			return key
		}
		if at == 0 || z.admitInWindow(at, r.MaxDelay-v.MinDelay) {
			budget--
			if budget < 0 || z.p.Expired() {
				return key
			}
			z.extendInWindow(r, u, at)
		}
		if z.queue.Empty() {
			break
		}
	}
	return r.Below
}

// admitInWindow lists a label at its arc, unless two lighter ones there enclose it within a width.
func (z *Search) admitInWindow(at int32, width int64) bool {
	s, l := &z.slow, &z.labels[at]
	faster, slower := int64(graph.Inf), int64(graph.Inf) // how far off the nearest are
	z.p.Work += 3
	for i := s.last[l.arc]; i != graph.None; i = s.before[i] {
		old := &z.labels[i]
		z.p.Work += int64(i & 1)
		if old.Weight > l.Weight {
			continue
		}
		if old.Delay <= l.Delay {
			faster = min(faster, l.Delay-old.Delay)
		}
		if old.Delay >= l.Delay {
			slower = min(slower, old.Delay-l.Delay)
		}
		if faster+slower <= min(width, graph.Inf-1) {
			return false
		}
	}
	s.before[at], s.last[l.arc] = s.last[l.arc], at
	return true
}

// extendInWindow queues the labels that follow label at, which is at node u.
func (z *Search) extendInWindow(r *Request, u, at int32) {
	s, v, l, from := &z.slow, r.View, z.labels[at], int32(graph.None)
	if at > 0 {
		from = v.Tail[l.arc]
	}
	for a := v.First[u]; a < v.First[u+1]; a++ {
		head, next := v.Head[a], view.Length{Weight: l.Weight + r.Weight[a], Delay: l.Delay + v.Delay[a]}
		if head == from || next.Delay+v.ToGo[head] > r.MaxDelay || head == v.T && next.Delay < v.MinDelay {
			continue
		}
		if key := next.Weight + s.rest(r, head, next.Delay); key < r.Below {
			z.queue.Push(key, int32(len(z.labels)))
			z.labels, s.before = append(z.labels, label{next, a, at}), append(s.before, graph.None)
		}
	}
}

// acceptIfPath makes the walk of a label at the target the request's best, if it has no loop.
func (z *Search) acceptIfPath(r *Request, end int32) {
	visited := z.slow.visited
	defer clear(visited)
	for at := end; at != 0; at = z.labels[at].prev {
		head := r.View.Head[z.labels[at].arc]
		if visited[head] {
			return
		}
		visited[head] = true
	}
	r.accept(z.labels[end].Length)
	z.trace(r.View, end)
}

package problem

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/segment"
)

// The count of a path's segments is no sum over its arcs, so searches carry a [segment.Stack] along.

// CountsSegments reports whether some path of the query has a max_labels.
func (q *Query) CountsSegments() bool {
	return slices.ContainsFunc(q.Kinds(), func(k Kind) bool { return k.countsSegments })
}

// WithoutSegments returns the query without any max_labels.
func (q *Query) WithoutSegments() Query {
	free := *q
	free.rows = slices.Clone(q.rows)
	for i := range free.Kinds() {
		free.Kinds()[i].countsSegments = false
	}
	return free
}

// CountsSegments reports whether the kind has a max_labels.
func (k *Kind) CountsSegments() bool { return k.countsSegments }

// Push adds some of the graph's arcs to the stack of a path, and reports whether that can still end within its kind's max_labels.
func (p *Problem) Push(k *Kind, s *segment.Stack, arcs []int32) bool {
	if len(arcs) == 0 {
		return true
	}
	p.chargeSegments(arcs)
	for _, a := range arcs {
		if *s = p.Segments.Push(*s, a); s.Count > k.maxSegments {
			return false
		}
	}
	oneTarget := k.Ends == nil || len(k.Ends.Targets) == 1
	return !oneTarget || p.Segments.MayEnd(*s, p.G.Head[arcs[len(arcs)-1]], k.To, k.maxSegments)
}

// SegmentsFit reports whether a whole path keeps its kind's max_labels, if there is one.
func (p *Problem) SegmentsFit(k *Kind, path []int32) bool {
	if !k.countsSegments {
		return true
	}
	p.chargeSegments(path)
	return p.Segments.Fits(path, k.maxSegments)
}

func (p *Problem) chargeSegments(arcs []int32) {
	p.Work += int64(len(arcs))
	p.nextPoll -= int64(len(arcs) * p.G.Nodes / 16) // An arc that is new to the table costs a search of the whole graph.
}

// boundSegments keeps even a loose bound, since it rules out the arcs that no segment can name.
func (k *Kind) boundSegments(g *graph.Graph, most int) {
	k.countsSegments, k.maxSegments = true, int32(min(most, g.Nodes))
}

package mip

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/segment"
	"github.com/routeproof/routeproof/network"
)

// mostSegmentBytes bounds the rows of a program that has a max_labels. Each path adds about one for each pair of a node and an arc.
const mostSegmentBytes = 64 << 20

// A cutter states where the segments of one path must end.
type cutter struct {
	*model
	*flow
	ends map[int32]term // by node
}

// limitSegments states max_labels. A segment must end inside each shortest run of arcs that is
// no forced stretch. Such rows form an interval matrix along a path, so the ends need not be binary.
func (m *model) limitSegments(f *flow, d *network.Demand) {
	if m.segments == nil {
		m.segments = segment.NewTable(m.g)
		m.commentf("max_labels: endP_N is 1 if a segment of path P ends at node number N, short of the target.")
	}
	if err := answer.CheckMetrics(m.segments, d); err != nil {
		m.err = err
		return
	}
	c := cutter{m, f, map[int32]term{}}
	for _, a := range f.arcs {
		if m.rows.Len() > mostSegmentBytes {
			m.err = answer.At(d, errors.New("max_labels takes too many rows for an integer program on this network; give a tighter max_delay"))
			return
		}
		switch alone := m.segments.Push(segment.Stack{}, a); {
		case alone.IsStretch():
			c.extend([]int32{a}, alone, segment.Stack{})
		case alone.Count == segment.Never:
			m.require("no_label", sum{{1, f.variable[a]}}, "=", 0)
		default:
			c.endAround(a)
		}
	}
	var ends sum
	for _, node := range slices.Sorted(maps.Keys(c.ends)) {
		ends = append(ends, c.ends[node])
	}
	m.requireIfPresent("max_labels", ends, "<=", float64(min(d.MaxLabels.Or(0), m.g.Nodes)-1))
}

func (c *cutter) end(node int32) term {
	c.ends[node] = term{1, fmt.Sprintf("end%d_%d", c.number, node+1)}
	return c.ends[node]
}

// endAround makes an arc a link segment, if it is used.
func (c *cutter) endAround(a int32) {
	for _, node := range []int32{c.g.Tail[a], c.g.Head[a]} {
		if !c.endsAt(node) {
			c.require("link_segment", sum{c.end(node), {-1, c.variable[a]}}, ">=", 0)
		}
	}
}

// extend states the runs that begin with a forced stretch, given its stack and that of all but its first arc.
func (c *cutter) extend(stretch []int32, whole, rest segment.Stack) {
	g := c.g
	at := g.Head[stretch[len(stretch)-1]]
	for a := g.First[at]; a < g.First[at+1]; a++ {
		loops := slices.ContainsFunc(stretch, func(earlier int32) bool { return g.Tail[earlier] == g.Head[a] })
		if c.variable[a] == "" || loops {
			continue
		}
		run, longer, longerRest := append(stretch, a), c.segments.Push(whole, a), c.segments.Push(rest, a) //nolint:gocritic // Each run is done with before the next.
		switch {
		case longer.IsStretch():
			c.extend(run, longer, longerRest)
		case longerRest.IsStretch():
			c.endInside(run)
		}
	}
}

// endInside makes a segment end inside a run, if all its arcs are used.
func (c *cutter) endInside(run []int32) {
	var row sum
	for i, a := range run {
		if row = append(row, term{-1, c.variable[a]}); i > 0 {
			row = append(row, c.end(c.g.Tail[a]))
		}
	}
	c.require("node_segment", row, ">=", float64(1-len(run)))
}

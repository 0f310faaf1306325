package verify

import (
	"container/heap"
	"fmt"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/plan"
)

// checkLabels checks the segments that a path lists, and max_labels. A path
// that lists none, as another tool's, is held to the fewest that could name it.
func (c *Checker) checkLabels(r *plan.Result, p *route) (exceeds bool) {
	listed := r.Paths[p.index].Segments
	most, bounded := r.Demand.MaxLabels.Get()
	if !bounded && len(listed) == 0 {
		return false
	}
	if c.igp == nil {
		c.igp = newIGP(&c.view)
	}
	count, problem := len(listed), ""
	if count > 0 {
		problem = c.igp.follow(p, listed)
	} else {
		count, problem = c.igp.fewest(p)
	}
	if problem != "" {
		c.fault(r, Bound, "path %d %s", p.index+1, problem)
		return false
	}
	if bounded && count > most {
		c.exceeded(r, "max_labels", fmt.Sprintf("path %d has a label count of", p.index+1), float64(count), float64(most), "")
		return true
	}
	return false
}

// An igp is how the routers forward: over all links, whatever a demand avoids.
type igp struct {
	*view
	metric           []int64  // by step; nil if the sums could overflow
	label            []uint32 // by step
	anySID, anyLabel bool
	distances        map[int32][]int64 // to a node
}

const unreached = math.MaxInt64 / 4

func newIGP(v *view) *igp {
	g := &igp{view: v, distances: map[int32][]int64{}}
	var metrics []float64
	places, total := 0, 0.0
	for _, l := range v.net.Links() {
		there, back := l.Metrics()
		metrics, g.label = append(metrics, there, back), append(g.label, l.Label, l.LabelBack)
		places, total = max(places, decimal.Places(there), decimal.Places(back)), total+max(there, back)
		g.anyLabel = g.anyLabel || l.Label != 0 || l.LabelBack != 0
	}
	for _, node := range v.net.Nodes() {
		g.anySID = g.anySID || node.SID.IsSet()
	}
	if total <= decimal.Value(unreached/2, places) {
		for _, metric := range metrics {
			g.metric = append(g.metric, decimal.Units(metric, places))
		}
	}
	return g
}

// follow says why the segments do not hold every packet to the path, or returns "".
func (g *igp) follow(p *route, listed []plan.Segment) string {
	at := 0
	for i, s := range listed {
		var label uint32
		switch {
		case (s.Node == "") == (s.Link == ""):
			return fmt.Sprintf("has a segment %d that names neither one node nor one link", i+1)
		case s.Link != "":
			if at == len(p.steps) || g.net.LinkID(p.steps[at].link()) != s.Link {
				return fmt.Sprintf("does not take link %q where segment %d does", s.Link, i+1)
			}
			if label = g.label[p.steps[at]]; label == 0 && g.anyLabel {
				return fmt.Sprintf("has link %q as a segment, which has no label that way", s.Link)
			}
			at++
		default:
			node, known := g.net.NodeIndex(s.Node)
			end := slices.Index(p.nodes, int32(node))
			if !known || end <= at || !g.forced(p.steps[at:end]) {
				return fmt.Sprintf("is not the one way that packets take from %q to the node segment %q", g.net.NodeID(int(p.nodes[at])), s.Node)
			}
			at, label = end, g.net.Node(node).SID.Or(0)
		}
		if s.Label != label {
			return fmt.Sprintf("gives segment %d the label %d, where the network has %d", i+1, s.Label, label)
		}
	}
	if at < len(p.steps) {
		return fmt.Sprintf("has segments that end at %q", g.net.NodeID(int(p.nodes[at])))
	}
	return ""
}

// fewest returns the least number of segments that name the path, or says why none do.
func (g *igp) fewest(p *route) (count int, problem string) {
	for rest := p.steps; len(rest) > 0; count++ {
		length := 0
		for length < len(rest) && g.forced(rest[:length+1]) {
			length++
		}
		if length == 0 && g.anyLabel && g.label[rest[0]] == 0 {
			return 0, fmt.Sprintf("uses link %q, which no segment can name", g.net.LinkID(rest[0].link()))
		}
		rest = rest[max(1, length):]
	}
	return count, ""
}

// forced reports whether each step is its router's only shortest next hop towards the last node.
func (g *igp) forced(steps []step) bool {
	if g.metric == nil {
		return false
	}
	lengths := g.distancesTo(g.head(steps[len(steps)-1]))
	for _, taken := range steps {
		if g.anySID && g.net.Node(int(g.head(taken))).SID.Or(0) == 0 {
			return false
		}
		tail := g.head(taken ^ 1)
		for _, s := range g.leaving(tail) {
			shortest := g.forwards(s) && g.metric[s]+lengths[g.head(s)] == lengths[tail]
			if shortest != (s == taken) {
				return false
			}
		}
	}
	return true
}

func (g *igp) forwards(s step) bool {
	l := g.link(s.link())
	return l.ends[0] != l.ends[1] && (!s.back() || !l.directed)
}

func (g *igp) distancesTo(target int32) []int64 {
	if known := g.distances[target]; known != nil {
		return known
	}
	const mostKept = 1 << 22
	if len(g.distances)*len(g.nodes) > mostKept {
		clear(g.distances)
	}
	lengths := slices.Repeat([]int64{unreached}, len(g.nodes))
	lengths[target] = 0
	for open := (&distanceQueue{{target, 0}}); open.Len() > 0; {
		nearest, _ := heap.Pop(open).(distance)
		if nearest.length > lengths[nearest.node] {
			continue
		}
		for _, out := range g.leaving(nearest.node) {
			in, from := out^1, g.head(out)
			if sum := nearest.length + g.metric[in]; g.forwards(in) && sum < lengths[from] {
				lengths[from] = sum
				heap.Push(open, distance{from, sum})
			}
		}
	}
	g.distances[target] = lengths
	return lengths
}

package distance

import (
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Lens finds the nodes on short walks between two ends. A ball grows from each
// end until their radii add up to the limit, and from then on only inside the other.
type Lens struct {
	outward, inward Ball
	forth, back     Reach
	nodes           []int32
}

// Reserve gives a new lens its memory, for a graph of so many nodes.
func (l *Lens) Reserve(nodes int, stock *scratch.Stock) {
	l.outward.Reserve(nodes, stock)
	l.inward.Reserve(nodes, stock)
	stock.Int32(stock.Nodes, &l.nodes)
}

// Start sets the ends and the metric, which is made of the graph's own measures. If inside is not nil, the walks keep to the nodes that it marks.
func (l *Lens) Start(t *Trees, k *problem.Kind, m Metric, inside []bool) {
	l.forth, l.back = t.Forth(m, k.Filter), t.Back(m, k.Filter)
	l.forth.Inside, l.back.Inside = inside, inside
	l.outward.Start(k.From, &m)
	l.inward.Start(k.To, &m)
}

// StartIn is Start on another graph, with the caller's memory for its distances.
func (l *Lens) StartIn(behind, ahead []int64, from, to int32, forth, back Reach) {
	l.forth, l.back = forth, back
	l.outward.StartIn(behind, from, &forth.Metric)
	l.inward.StartIn(ahead, to, &back.Metric)
}

// Behind and Ahead return the distances from the source and to the target. They are exact at the nodes last asked for, and elsewhere may be too high.
func (l *Lens) Behind() []int64 { return l.outward.Dist }

// Ahead is described at Behind.
func (l *Lens) Ahead() []int64 { return l.inward.Dist }

// Scanned returns how many nodes the lens has scanned since its start.
func (l *Lens) Scanned() int { return l.outward.scanned + l.inward.scanned }

// Shortest reports whether some walk is within a limit, and then makes Ahead exact along the shortest. Call it first, if at all.
func (l *Lens) Shortest(limit int64) (found bool) {
	least := int64(graph.Inf)
	for l.outward.floor+l.inward.floor <= min(least, limit) {
		fresh, other := l.advance(limit)
		for _, o := range fresh {
			least = min(least, o.dist+other[o.node])
		}
	}
	if least > limit {
		return false
	}
	l.inward.growInside(&l.back, &l.outward, least)
	return true
}

// Within returns the nodes on walks within a limit, in no order, until the next call.
func (l *Lens) Within(limit int64) []int32 {
	l.inward.unpark()
	for l.outward.floor+l.inward.floor <= limit {
		l.advance(limit)
	}
	l.inward.growInside(&l.back, &l.outward, limit)
	l.outward.growInside(&l.forth, &l.inward, limit)
	return l.meeting(limit)
}

// meeting lists the nodes of the inward ball whose distances add up to at most a limit.
func (l *Lens) meeting(limit int64) []int32 {
	behind, ahead, nodes, n := l.outward.Dist, l.inward.Dist, scratch.Sized(l.nodes, len(l.inward.touched)), 0
	for _, v := range l.inward.touched {
		nodes[n] = v
		n += scratch.Bit(behind[v]+ahead[v] <= limit)
	}
	l.nodes = nodes[:n]
	return l.nodes
}

// advance gives a round to the ball with the smaller frontier. It returns the new offers, and the other ball's distances.
func (l *Lens) advance(limit int64) (fresh []offer, other []int64) {
	if len(l.outward.frontier) <= len(l.inward.frontier) {
		return l.outward.round(&l.forth, limit-l.inward.floor), l.inward.Dist
	}
	return l.inward.round(&l.back, limit-l.outward.floor), l.outward.Dist
}

package broadcast

import (
	"context"
	"math"
)

// A sharing bounds the energy by splitting it among the needed nodes. Each step
// from one radius of a node to the next is split in proportion to weights. Every
// needed node then takes its cheapest path from the source at its own shares, and
// no broadcast costs less than those paths together. Each round shifts weight to
// the paths just taken, which leads toward the bound of the linear relaxation.
//
// On a large field a node has shares only in a ball around it, and its path may
// start anywhere outside the ball.
type sharing struct {
	*field
	terminals []terminal
	total     []float64 // by arc: the sum of the weights
	unit      []float64 // by arc: the share that a weight of 1 pays in this round
	round     int
	work      int // arcs looked at

	// These describe the terminal in hand.
	slot   []int32 // by node: its place among the terminal's senders, or none
	priced []bool  // by slot: price is filled in
	price  []float64
	tree   *pathTree
}

// A terminal is a needed node with its weights.
type terminal struct {
	node    int32
	senders []int32 // the ball, then the nodes that reach into it
	ball    int32
	first   []int32 // by sender: where its weights start, one for each of its first arcs
	weight  []float64
}

const (
	// maxWeights caps the memory of a sharing, at 8 bytes a weight.
	maxWeights = 12_000_000
	// Balls are as large as about quickWeights allow, and no smaller than leastBall.
	// Larger ones lead to a better bound, but more slowly.
	quickWeights = 600_000
	leastBall    = 32
)

// newSharing returns nil if the weights would not fit. Up to maxExact nodes, every
// ball holds them all.
func newSharing(ctx context.Context, f *field) *sharing {
	perNode := f.targets() * (1 + len(f.arcs)/f.size())
	if perNode*leastBall > maxWeights {
		return nil
	}
	return shareInBalls(ctx, f, max(leastBall, quickWeights/max(1, perNode)))
}

func shareInBalls(ctx context.Context, f *field, ball int) *sharing {
	s := &sharing{
		field: f, total: make([]float64, len(f.arcs)), unit: make([]float64, len(f.arcs)),
		slot: filled(f.size(), int32(none)), tree: newPathTree(f.size()),
	}
	var finder ballFinder
	weights := 0
	for t, needed := range f.needed {
		if !needed {
			continue
		}
		p := s.newPayer(finder.nearest(f, int32(t), ball, nil))
		weights += len(p.weight)
		if weights > maxWeights || ctx.Err() != nil {
			return nil
		}
		s.terminals = append(s.terminals, p)
		if len(p.weight) > len(s.price) {
			s.price = make([]float64, len(p.weight))
		}
	}
	s.priced = make([]bool, f.size())
	s.rescale()
	return s
}

func (s *sharing) newPayer(ball []int32) terminal {
	p := terminal{node: ball[0], senders: ball, ball: int32(len(ball)), first: make([]int32, len(ball)+1)}
	s.take(&p)
	for _, v := range ball {
		for _, a := range s.around(v) {
			if a.back >= s.usable[a.to] || a.to == p.node || v == s.source {
				continue
			}
			if s.slot[a.to] == none {
				s.slot[a.to], p.senders, p.first = int32(len(p.senders)), append(p.senders, a.to), append(p.first, 0)
			}
			count := &p.first[s.slot[a.to]+1]
			*count = max(*count, a.back+1)
		}
	}
	s.drop(&p)
	for i := range p.senders {
		p.first[i+1] += p.first[i]
	}
	// Near terminals make the best use of a share, so they start with the most.
	p.weight = make([]float64, p.first[len(p.senders)])
	for i := range p.senders {
		for j := p.first[i]; j < p.first[i+1]; j++ {
			p.weight[j] = 1 / float64((i+1)*(i+1))
		}
	}
	return p
}

func (s *sharing) take(p *terminal) {
	for i, u := range p.senders {
		s.slot[u] = int32(i)
	}
}

func (s *sharing) drop(p *terminal) {
	for _, u := range p.senders {
		s.slot[u] = none
	}
}

// rescale makes each arc's weights sum to about 1, against overflow. It lifts the
// least weights, so that a terminal can come back to an arc that it had left.
func (s *sharing) rescale() {
	old := s.total
	s.total = make([]float64, len(old))
	for i := range s.terminals {
		p := &s.terminals[i]
		for slot, u := range p.senders {
			weights, at := p.weight[p.first[slot]:p.first[slot+1]], int(s.first[u])
			for j, w := range weights {
				if old[at+j] > 0 {
					weights[j] = max(w/old[at+j], 1e-6)
				}
				s.total[at+j] += weights[j]
			}
		}
	}
}

// split fixes the shares for one round.
func (s *sharing) split() {
	for u := range int32(s.size()) {
		before := 0.0
		for i := s.first[u]; i < s.first[u+1] && s.total[i] > 0; i++ {
			s.unit[i], before = (s.arcs[i].cost-before)/s.total[i], s.arcs[i].cost
		}
	}
}

// search grows paths back from the terminal, which must have been taken, and returns
// the node at which the cheapest starts. With whole, it goes on through the ball.
func (s *sharing) search(p *terminal, whole bool) (start int32) {
	clear(s.priced[:len(p.senders)])
	tree, start := s.tree, int32(none)
	tree.start(p.node)
	for v := tree.next(); v != none; v = tree.next() {
		if v == s.source || s.slot[v] >= p.ball {
			if start == none {
				start = v
			}
			if !whole {
				break
			}
			continue
		}
		list := s.around(v)
		s.work += len(list)
		for i := range list {
			if u, place := list[i].to, list[i].back; !tree.settled[u] && place < s.usable[u] {
				slot := s.slot[u]
				if !s.priced[slot] {
					s.addUp(p, u)
				}
				tree.relax(v, u, s.price[p.first[slot]+place])
			}
		}
	}
	return start
}

// addUp works out what the terminal pays for each disc of u.
func (s *sharing) addUp(p *terminal, u int32) {
	slot := s.slot[u]
	weights := p.weight[p.first[slot]:p.first[slot+1]]
	price, unit, sum := s.price[p.first[slot]:][:len(weights)], s.unit[s.first[u]:][:len(weights)], 0.0
	for j, w := range weights {
		sum += float64(w * unit[j])
		price[j] = sum
	}
	s.priced[slot] = true
}

// step makes one round and returns its bound.
func (s *sharing) step() float64 {
	s.round++
	if s.round%16 == 0 {
		s.rescale()
	}
	s.split()
	sum, growth := 0.0, 1.5/math.Sqrt(1+float64(s.round)/10)
	for i := range s.terminals {
		p := &s.terminals[i]
		s.take(p)
		start := s.search(p, false)
		sum += s.tree.dist[start]
		s.work += len(p.senders)
		for u := start; u != p.node; u = s.tree.parent[u] {
			weights, total := p.weight[p.first[s.slot[u]]:], s.total[s.first[u]:]
			for j, a := range s.around(u) {
				gain := float64(weights[j] * growth)
				weights[j] += gain
				total[j] += gain
				if a.to == s.tree.parent[u] {
					break
				}
			}
		}
		s.drop(p)
	}
	return sum
}

// settle returns the bound of the present shares, raised by an ascent on all that
// the terminals leave unused. A terminal's distances stand for nested cuts around it.
func (s *sharing) settle(ctx context.Context) float64 {
	s.split()
	slack, sum := s.fullSlack(), 0.0
	for i := range s.terminals {
		p := &s.terminals[i]
		s.take(p)
		far := s.tree.dist[s.search(p, false)]
		sum += far
		for _, u := range s.tree.touched {
			from, used := min(s.tree.dist[u], far), 0.0
			for j, a := range s.out(u) {
				used = max(used, from-s.tree.dist[a.to])
				slack[int(s.first[u])+j] -= used
			}
		}
		s.drop(p)
	}
	for u := range int32(s.size()) {
		for i := s.first[u] + s.usable[u] - 2; i >= s.first[u]; i-- {
			slack[i] = min(slack[i], slack[i+1])
		}
	}
	return sum + ascend(ctx, s.field, slack)
}

// distances returns, for each node, what each terminal pays for its cheapest path
// from there. The balls must hold all nodes.
func (s *sharing) distances() [][]float64 {
	s.split()
	table := make([][]float64, s.size())
	for i := range s.terminals {
		p := &s.terminals[i]
		s.take(p)
		s.search(p, true)
		for u := range table {
			table[u] = append(table[u], s.tree.dist[u])
		}
		s.drop(p)
	}
	return table
}

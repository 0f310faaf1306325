package video

import (
	"context"
	"math"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// The search bounds lateness with a clock that ticks at random, meanTicks times
// on average before the deadline. An exponential delay is then exactly a
// geometric number of ticks, and adding a link to a path takes one pass over a
// vector. A link faster than one tick counts as instant, which keeps a bound safe.
const (
	meanTicks = 128
	maxTicks  = 224 // More have a chance of about 10^-14.
)

// A byTicks holds a chance for each number of ticks that are left.
type byTicks [maxTicks]float64

// atStart returns the chance of each number of ticks before the deadline.
func atStart() (left byTicks) {
	left[0] = math.Exp(-meanTicks)
	for k := 1; k < maxTicks; k++ {
		left[k] = left[k-1] * meanTicks / float64(k)
	}
	return left
}

// tickChance returns the chance that a tick takes a packet across an arc; 1 or more if it is instant.
func (s *session) tickChance(a int32) float64 {
	return float64(s.deadline) / meanTicks / float64(s.g.Delay[a])
}

// forward sets after to the chances of being past arc a, given those of being before it.
func (s *session) forward(after, before *byTicks, a int32) {
	p, kept := s.tickChance(a), 1-s.loss(a)
	if p >= 1 {
		for k := range after {
			after[k] = kept * before[k]
		}
		return
	}
	var crossing float64
	for k := maxTicks - 1; k >= 0; k-- {
		after[k], crossing = crossing, kept*p*before[k]+(1-p)*crossing
	}
}

// backward raises the chances of delivery from the tail of arc a by those from
// its head, and reports whether any rose by more than rounding.
func (s *session) backward(tail, head *byTicks, a int32) (rose bool) {
	const rounding = 1e-14
	p, kept := s.tickChance(a), 1-s.loss(a)
	var crossing float64
	for k := range tail {
		chance := crossing
		if p >= 1 {
			chance = kept * head[k]
		} else {
			crossing = kept*p*head[k] + (1-p)*crossing
		}
		if chance > tail[k]+rounding {
			tail[k], rose = chance, true
		}
	}
	return rose
}

// outlook returns, by node, the best chance of delivery in time for a packet
// that may choose its way as it goes. No fixed path does better. A node that
// cannot reach the end has nil. The whole is nil if ctx ends or it would be too large.
func (s *session) outlook(ctx context.Context, cost []int64) []*byTicks {
	const maxNodes = 50_000 // 90 MB
	g := s.g
	best, queued, nodes := make([]*byTicks, g.Nodes), make([]bool, g.Nodes), 1
	best[s.to] = new(byTicks)
	for k := range best[s.to] {
		best[s.to][k] = 1
	}
	for queue := []int32{s.to}; len(queue) > 0; queue = queue[1:] {
		if nodes > maxNodes || ctx.Err() != nil {
			return nil
		}
		w := queue[0]
		queued[w] = false
		for _, a := range g.In[g.FirstIn[w]:g.FirstIn[w+1]] {
			if cost[a] >= graph.Inf {
				continue
			}
			v := g.Tail[a]
			fresh := best[v] == nil
			if fresh {
				best[v], nodes = new(byTicks), nodes+1
			}
			if (s.backward(best[v], best[w], a) || fresh) && !queued[v] {
				queue, queued[v] = append(queue, v), true
			}
		}
	}
	return best
}

// delivered returns the chance of delivery from a node, and that of having reached it in time.
func delivered(left, outlook *byTicks) (chance, reached float64) {
	for k, p := range left {
		chance, reached = chance+p*outlook[k], reached+p
	}
	return chance, reached
}

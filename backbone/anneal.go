package backbone

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A schedule cools from a temperature to 0 over an amount of work, counted in
// steps of about a nanosecond. It counts work and not time, so that runs repeat,
// and hurries only when the deadline is near.
type schedule struct {
	rng         *rand.Rand
	spent, work int64
	nextLook    int64
	hottest     float64
	temperature float64
	start       time.Time
}

func newSchedule(rng *rand.Rand, temperature float64, work int64) *schedule {
	return &schedule{rng: rng, work: work, hottest: temperature, temperature: temperature, start: time.Now()}
}

// running reports whether there is time for another move.
func (s *schedule) running(ctx context.Context) bool {
	if s.spent < s.nextLook {
		return true
	}
	s.nextLook = s.spent + min(s.work/200, 200_000)
	left := 1 - float64(s.spent)/float64(s.work)
	if deadline, ok := ctx.Deadline(); ok {
		left = min(left, 3*float64(time.Until(deadline))/float64(deadline.Sub(s.start)))
	}
	s.temperature = s.hottest * left
	return left > 0 && ctx.Err() == nil
}

// allowance returns by how much the next move may make things worse.
func (s *schedule) allowance() float64 { return s.temperature * s.rng.ExpFloat64() }

// randomArc returns an arc out of v. Among many it favours the light ones.
func (s *schedule) randomArc(g *graph.Graph, v int32) int32 {
	const few = 8
	choices := degree(g, v)
	for choices > few && s.rng.IntN(4) > 0 {
		choices /= 2
	}
	return g.First[v] + s.rng.Int32N(choices)
}

// A membership is a core under change, with the lightest way for each node to hang on it.
type membership struct {
	*view
	core []bool
	// By node, whether in the core or not: the last arc that it would hang by, or
	// the end of its arcs if it has too few, and the load of those arcs.
	last   []int32
	access []load

	total    load // the core's prices, and the access links of the other nodes
	stranded int  // nodes outside the core with too few links into it
	steps    int64
}

func newMembership(v *view, core []bool) *membership {
	n := v.p.n
	m := &membership{view: v, core: core, last: make([]int32, n), access: make([]load, n)}
	for u := range int32(n) {
		m.rescan(u)
		m.count(u, 1)
	}
	return m
}

func (m *membership) isStranded(u int32) bool { return m.last[u] == m.g.First[u+1] }

func (m *membership) rescan(u int32) {
	g, missing, access := m.g, m.p.homes, load{}
	a := g.First[u]
	for ; a < g.First[u+1]; a++ {
		if m.core[g.Head[a]] {
			access, missing = access.plus(arcLoad(g, a)), missing-1
			if missing == 0 {
				break
			}
		}
	}
	m.last[u], m.access[u] = a, access
	m.steps += int64(20 + 2*(a-g.First[u]))
}

// count adds a node's part to the totals, or takes it away if sign is -1.
func (m *membership) count(u int32, sign int64) {
	if m.core[u] {
		m.total.cost += sign * m.p.price[u]
		return
	}
	m.total = m.total.plus(load{sign * m.access[u].cost, sign * m.access[u].delay})
	if m.isStranded(u) {
		m.stranded += int(sign)
	}
}

// flip moves v into the core, or out of it.
func (m *membership) flip(v int32) {
	g := m.g
	m.count(v, -1)
	m.core[v] = !m.core[v]
	m.count(v, 1)
	for a := g.First[v]; a < g.First[v+1]; a++ {
		if u := g.Head[a]; g.Twin[a] <= m.last[u] {
			m.count(u, -1)
			m.rescan(u)
			m.count(u, 1)
		}
	}
	m.steps += int64(20 + 3*degree(g, v))
}

// lossWithout returns what the access links would gain in weight if v left the
// core, its own included. ok is false if a node would be stranded.
func (m *membership) lossWithout(v int32) (loss float64, ok bool) {
	g, change := m.g, m.access[v]
	if m.isStranded(v) {
		return 0, false
	}
	for a := g.First[v]; a < g.First[v+1]; a++ {
		u := g.Head[a]
		m.steps += 4
		if m.core[u] || g.Twin[a] > m.last[u] {
			continue
		}
		next := m.last[u] + 1
		for next < g.First[u+1] && !m.core[g.Head[next]] {
			next++
		}
		m.steps += int64(10 + 2*(next-m.last[u]))
		if next >= g.First[u+1] {
			return 0, false
		}
		change = change.plus(arcLoad(g, next)).minus(arcLoad(g, a))
	}
	return m.weigh(change), true
}

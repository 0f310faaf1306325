package verify

import (
	"container/heap"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// checkPrimary checks via, keep and shortest_first. A kept primary leaves shortest_first nothing to choose.
func (c *Checker) checkPrimary(r *plan.Result, p *route) {
	d, path := &r.Demand, &r.Paths[0]
	if missed := c.viaLeft(d.Via, p.nodes); len(missed) > 0 {
		problem := "does not visit %q, which is in via"
		if slices.Contains(path.Nodes, missed[0]) {
			problem = "visits %q out of the order of via"
		}
		c.fault(r, Primary, "the primary "+problem, missed[0]).Nodes = []string{missed[0]}
	}
	switch {
	case len(d.Keep) > 0 && !slices.Equal(d.Keep, path.Links) && !slices.Equal(d.Keep, path.Nodes):
		c.fault(r, Primary, "the primary is not the one to keep, %s", strings.Join(d.Keep, ", "))
	case len(d.Keep) == 0 && d.ShortestFirst:
		c.checkShortest(r, p)
	}
}

// viaLeft returns the waypoints that are still to come after the nodes.
func (v *view) viaLeft(via []string, nodes []int32) []string {
	for i := 0; i < len(nodes) && len(via) > 0; {
		if via[0] == v.net.NodeID(int(nodes[i])) {
			via = via[1:]
		} else {
			i++
		}
	}
	return via
}

// rivalSteps bounds the search for a better primary, which is NP-hard, to about a millisecond.
const rivalSteps = 20_000

// A rival is a depth-first search for a path that beats the primary under the primary's own constraints.
type rival struct {
	*view
	r                *plan.Result
	sources, targets []int32
	limits           []limit
	nodes            []int32
	steps            []step
	work             int
}

// A limit bounds one measure of a path.
type limit struct {
	measure network.Measure
	left    int64
	toGo    map[int32]int64 // the least from each node to the target; absent if that is over the limit
}

func (c *Checker) checkShortest(r *plan.Result, p *route) {
	d := &r.Demand
	s := rival{view: &c.view, r: r, sources: c.numbers(sources(r)), targets: c.numbers(targets(r))}
	s.addLimit(d.Minimize, p.measure(d.Minimize)-1)
	if most, ok := d.MaxDelay.Get(); ok {
		s.addLimit(network.MinDelay, most.Microseconds())
	}
	if most, ok := r.MaxDelay.Get(); ok {
		s.addLimit(network.MinDelay, most.Microseconds())
	}
	if most, ok := d.MaxTotalDelay.Get(); ok && len(r.Paths) == 1 {
		s.addLimit(network.MinDelay, most.Microseconds())
	}
	if most, ok := d.MaxHops.Get(); ok {
		s.addLimit(network.MinHops, int64(most))
	}
	if !slices.ContainsFunc(s.sources, s.startAt) {
		if s.work > rivalSteps {
			c.notes = append(c.notes, Fault{ID: r.ID, Code: Primary, Message: "a limited search found no better primary, which does not prove shortest_first"})
		}
		return
	}
	var links []string
	var sum int64
	for _, taken := range s.steps {
		links, sum = append(links, c.net.LinkID(taken.link())), sum+s.adds(taken, d.Minimize)
	}
	c.fault(r, Primary, "shortest_first is set, but the primary comes to %s and the path over %s to %s",
		decimal.Format(c.value(d.Minimize, p.measure(d.Minimize))), strings.Join(links, ", "), decimal.Format(c.value(d.Minimize, sum))).Links = links
}

// addLimit adds a bound, with distances to the target by Dijkstra's method.
func (s *rival) addLimit(measure network.Measure, most int64) {
	open := func(source int32) bool { _, near := s.limits[0].toGo[source]; return near }
	if len(s.limits) > 0 && !slices.ContainsFunc(s.sources, open) {
		return // Nothing beats the primary even without bounds.
	}
	toGo, queue := map[int32]int64{}, &distanceQueue{}
	for _, target := range s.targets {
		heap.Push(queue, distance{target, 0})
	}
	for queue.Len() > 0 {
		next, _ := heap.Pop(queue).(distance)
		if _, done := toGo[next.node]; done || next.length > most {
			continue
		}
		toGo[next.node] = next.length
		for _, out := range s.leaving(next.node) {
			if _, done := toGo[s.head(out)]; !done && s.allows(s.r, out^1) {
				heap.Push(queue, distance{s.head(out), next.length + s.adds(out^1, measure)})
			}
		}
	}
	s.limits = append(s.limits, limit{measure, most, toGo})
}

// adds is weight with the delay of the node that the step reaches, unless the path ends there.
func (s *rival) adds(taken step, measure network.Measure) int64 {
	if head := s.head(taken); measure == network.MinDelay && !slices.Contains(s.targets, head) {
		return s.weight(taken, measure) + s.nodeDelay(head)
	}
	return s.weight(taken, measure)
}

func (s *rival) startAt(source int32) bool {
	s.nodes = append(s.nodes[:0], source)
	return s.extend(source)
}

// extend reports whether the path so far, which ends at a node, can be completed within the limits.
func (s *rival) extend(at int32) bool {
	for _, l := range s.limits {
		if toGo, ok := l.toGo[at]; !ok || toGo > l.left {
			return false
		}
	}
	if most, ok := s.r.Demand.MaxLoss.Get(); ok && s.losesMore(s.steps, most) {
		return false
	}
	if len(s.r.Paths) == 1 && s.lessAvailable(&s.r.Demand, route{nodes: s.nodes, steps: s.steps}) {
		return false
	}
	if s.r.Demand.BothWays {
		if back := s.delayBack(s.steps); over(back, s.r.Demand.MaxDelay) || over(back, s.r.MaxDelay) {
			return false
		}
	}
	if !s.keepsSums(&s.r.Demand, s.steps) {
		return false
	}
	if most, ok := s.r.Demand.MaxLabels.Get(); ok {
		if count, problem := s.fewestSegments(s.steps); problem != "" || count > most {
			return false
		}
	}
	if slices.Contains(s.targets, at) {
		var delay int64
		for _, taken := range s.steps {
			delay += s.adds(taken, network.MinDelay)
		}
		return len(s.viaLeft(s.r.Demand.Via, s.nodes)) == 0 && duration(delay) >= s.r.Demand.MinDelay.Or(0)
	}
	for _, out := range s.leaving(at) {
		s.work++
		if s.work > rivalSteps {
			return false
		}
		if slices.Contains(s.nodes, s.head(out)) || !s.allows(s.r, out) {
			continue
		}
		s.nodes, s.steps = append(s.nodes, s.head(out)), append(s.steps, out)
		s.spend(out, 1)
		if s.extend(s.head(out)) {
			return true
		}
		s.spend(out, -1)
		s.nodes, s.steps = s.nodes[:len(s.nodes)-1], s.steps[:len(s.steps)-1]
	}
	return false
}

func (s *rival) spend(taken step, times int64) {
	for i := range s.limits {
		s.limits[i].left -= times * s.adds(taken, s.limits[i].measure)
	}
}

type distance struct {
	node   int32
	length int64
}

type distanceQueue []distance

func (q *distanceQueue) Len() int           { return len(*q) }
func (q *distanceQueue) Less(i, j int) bool { return (*q)[i].length < (*q)[j].length }
func (q *distanceQueue) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }

func (q *distanceQueue) Push(x any) {
	if d, ok := x.(distance); ok {
		*q = append(*q, d)
	}
}

func (q *distanceQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

package proof

import (
	"math/bits"
	"slices"

	"github.com/routeproof/routeproof/internal/check/igp"
)

// weights say what a path weighs.
type weights struct {
	cost, delay uint64
	prices      map[element]uint64
}

// A search looks for a path that weighs less than a floor. Weights stop at the floor,
// which is below 2⁶³, so two of them add up safely, and an arc that weighs it is closed.
type search struct {
	*question
	*rules
	window    slot
	floor     uint64
	byArc     []uint64   // without risk groups, which are paid once
	riskPrice []uint64   // nil if none has a price
	toGo      [][]uint64 // by stops passed, and node
	once      []int32    // the nodes that a walk may not repeat
}

// A label is a walk from the source. Its totals of the bounded sums are in Checker.amounts.
type label struct {
	weight       uint64
	node, passed int32
	arc, parent  int32
	stack        igp.Stack
	rival        int32   // the label that was settled before it at this node and stop
	paid, seen   []int32 // risk groups, and nodes of once
}

// leastCost returns the least cost of a path that meets the rules, or endless.
func (q *question) leastCost(ways choice) uint64 {
	least := uint64(endless)
	for _, r := range ways {
		for found := true; found; {
			var cost uint64
			if cost, found = q.lighter(r, slot{to: r.sums[0].most}, &weights{cost: 1}, least); found {
				least = cost
			}
		}
	}
	return least
}

// lighter looks for a path that meets the rules and the slot, and weighs less than the floor.
func (q *question) lighter(r *rules, in slot, w *weights, floor uint64) (weight uint64, found bool) {
	if in.from > in.to || (len(in.start) > 0 && q.tail(in.start[0]) != r.from) || q.spent() {
		return 0, false
	}
	q.guide(r)
	if in.riskBelow > 0 && r.riskSum > 0 {
		safer := *r
		safer.sums = slices.Clone(r.sums)
		safer.sums[r.riskSum].most = in.riskBelow - 1
		r = &safer
	}
	s := &search{question: q, rules: r, window: in, floor: floor}
	first := label{weight: s.weigh(w), node: r.from, passed: int32(r.passed(0, r.from)), parent: -1}
	s.toGo = q.distances(r, s.byArc, floor)
	for !q.spent() {
		end, found := s.lightestWalk(first)
		if !found {
			break
		}
		walk := s.walkTo(end)
		repeated := s.repeated(walk)
		if len(repeated) == 0 && s.meets(walk) {
			return q.labels[end].weight, true
		}
		if len(repeated) == 0 {
			q.labels, q.amounts = q.labels[:1], q.amounts[:len(r.sums)]
			return s.listPaths(make([]bool, len(q.out)))
		}
		s.once = append(s.once, repeated...)
	}
	return 0, false
}

// guide works out, once, the least of each sum that is still to go from each node, and the arcs that are open.
func (q *question) guide(r *rules) {
	if r.open != nil {
		return
	}
	r.open = make([]bool, len(q.head))
	for a := range r.open {
		r.open[a] = q.head[a] != r.from && q.tail(arc(a)) != r.to && q.allows(r.row, arc(a))
	}
	d := &r.row.Demand
	q.work += len(r.open) * (2 + len(d.AvoidLinks) + len(d.AvoidNodes) + len(d.AvoidSRLGs) + len(d.AvoidTags) + len(d.NeedTags) + len(d.AnyTags) + len(d.FromAny) + len(d.ToAny))
	q.words += len(r.open)/8 + (len(r.via)+1)*(len(r.sums)+1)*len(q.out)
	for i := range r.sums {
		s := &r.sums[i]
		if s.most == endless || q.spent() {
			continue
		}
		s.toGo = q.distances(r, s.byArc, s.most+1)
		if q.spent() {
			return
		}
		toTarget := s.toGo[len(r.via)]
		fromSource := q.tree(r.from, 0, r.open, s.byArc, 0, s.most+1, toTarget)
		for a, open := range r.open {
			r.open[a] = open && fromSource[q.tail(arc(a))]+s.byArc[a]+toTarget[q.head[a]] <= s.most
		}
	}
}

// distances returns, by stops passed and by node, the least amount to the target, up to a limit.
func (q *question) distances(r *rules, byArc []uint64, limit uint64) [][]uint64 {
	layers, goal, beyond := make([][]uint64, len(r.via)+1), r.to, uint64(0)
	for i := len(r.via); i >= 0 && !q.spent(); i-- {
		if i < len(r.via) {
			goal, beyond = r.via[i], layers[i+1][r.via[i]]
		}
		layers[i] = q.tree(goal, beyond, r.open, byArc, 1, limit, nil)
	}
	return layers
}

// tree is Dijkstra's method from a root, against the arcs if flip is 1. A node gets the limit
// if it is no nearer than that, counting what is ahead of it if that is given.
func (c *Checker) tree(root int32, start uint64, open []bool, byArc []uint64, flip arc, limit uint64, ahead []uint64) []uint64 {
	distance := slices.Repeat([]uint64{limit}, len(c.out))
	distance[root] = start
	c.work += len(distance) / 4
	c.queue = append(c.queue[:0], entry{key: start, item: root})
	for len(c.queue) > 0 {
		e := c.queue.pop()
		if e.key > distance[e.item] {
			continue
		}
		c.work += 4 + len(c.out[e.item])
		for _, a := range c.out[e.item] {
			next, far := c.head[a], e.key+byArc[a^flip]
			if open[a^flip] && far < distance[next] && (ahead == nil || far+ahead[next] < limit) {
				distance[next] = far
				c.queue.push(entry{key: far, item: next})
			}
		}
	}
	return distance
}

func (s *search) plus(x, y uint64) uint64 { return min(x+min(y, s.floor), s.floor) }

func (s *search) times(x, y uint64) uint64 {
	if high, low := bits.Mul64(x, y); high == 0 {
		return min(low, s.floor)
	}
	return s.floor
}

// weigh sets the weights of the arcs and risk groups, and returns what the path pays for its ends.
func (s *search) weigh(w *weights) (ends uint64) {
	s.byArc = make([]uint64, len(s.head))
	s.work += len(s.byArc)
	for a, open := range s.open {
		if open {
			s.byArc[a] = s.plus(s.times(w.cost, s.measure[a]), s.times(w.delay, s.sums[0].byArc[a]))
		}
	}
	charge := func(e element, price uint64) {
		s.work += 4
		switch {
		case e.sort == linkSort:
			s.byArc[2*e.number] = s.plus(s.byArc[2*e.number], price)
			s.byArc[2*e.number+1] = s.plus(s.byArc[2*e.number+1], price)
		case e.number != s.from && e.number != s.to:
			s.work += len(s.out[e.number])
			for _, a := range s.out[e.number] {
				s.byArc[a^1] = s.plus(s.byArc[a^1], price)
			}
		}
	}
	for e, price := range w.prices {
		switch {
		case slices.Contains(s.ends, e):
			ends = s.plus(ends, price)
		case e.sort != riskSort:
			charge(e, price)
		default:
			if s.riskPrice == nil {
				s.riskPrice = make([]uint64, len(s.inRisk)+len(s.near))
				s.work += len(s.riskPrice)
			}
			s.riskPrice[e.number] = price
		}
	}
	for ban := s.window.bans; ban != nil && !s.spent(); ban = ban.rest {
		switch {
		case slices.Contains(s.ends, ban.element):
			ends = s.floor
		case ban.sort != riskSort:
			charge(ban.element, s.floor)
		default:
			for _, member := range s.membersOf(ban.number) {
				charge(member, s.floor)
			}
		}
	}
	for _, fixed := range s.window.start { // It is the only way out of its tail, and into its head.
		kept := s.byArc[fixed]
		for _, a := range s.out[s.tail(fixed)] {
			s.byArc[a] = s.floor
		}
		for _, a := range s.out[s.head[fixed]] {
			s.byArc[a^1] = s.floor
		}
		s.byArc[fixed] = kept
	}
	return ends
}

// lightestWalk is A* over walks. It ignores the window's lower end and all rules but the sums and max_labels.
func (s *search) lightestWalk(first label) (end int32, found bool) {
	c := s.Checker
	if s.plus(first.weight, s.toGo[first.passed][first.node]) == s.floor {
		return 0, false
	}
	c.labels, c.amounts = append(c.labels[:0], first), append(c.amounts[:0], make([]uint64, len(s.sums))...)
	settled := slices.Repeat([]int32{-1}, len(s.toGo)*len(s.out))
	fastest := slices.Repeat([]uint64{noLimit}, len(settled))
	s.work += len(settled)
	for c.queue = append(c.queue[:0], entry{}); len(c.queue) > 0 && !s.spent(); {
		i := c.queue.pop().item
		l := &c.labels[i]
		node, state := l.node, int(l.passed)*len(s.out)+int(l.node)
		if s.totals(i)[0] >= fastest[state] && s.dominated(i, settled[state]) {
			continue
		}
		if node == s.to && int(l.passed) == len(s.via) {
			return i, true
		}
		l.rival, settled[state], fastest[state] = settled[state], i, min(fastest[state], s.totals(i)[0])
		for _, a := range s.out[node] {
			if estimate, ok := s.extend(i, a); ok {
				newest := int32(len(c.labels) - 1)
				c.queue.push(entry{estimate, s.totals(newest)[0], newest})
			}
		}
		if len(c.labels)*(13+len(s.sums)+(len(c.labels[i].paid)+len(c.labels[i].seen))/2) > mostWords {
			s.work = mostWork + 1
		}
	}
	return 0, false
}

func (s *search) totals(i int32) []uint64 {
	size := len(s.sums)
	return s.amounts[int(i)*size:][:size]
}

// extend adds the label that follows label i over an arc, and returns the least weight that it
// can end with. It adds none if that reaches the floor, or if a sum must pass its bound.
func (s *search) extend(i int32, a arc) (estimate uint64, ok bool) {
	s.work += 2
	if !s.open[a] {
		return 0, false
	}
	c, l := s.Checker, s.labels[i]
	l.node, l.arc, l.parent = s.head[a], a, i
	l.passed, l.weight = int32(s.passed(int(l.passed), l.node)), s.plus(l.weight, s.byArc[a])
	if s.riskPrice != nil {
		s.pay(&l, s.risks[a/2])
		s.pay(&l, s.nearOf[a/2])
		if l.node != s.to {
			s.pay(&l, s.nodeRisks[l.node])
		}
	}
	estimate = s.plus(l.weight, s.toGo[l.passed][l.node])
	if estimate == s.floor || slices.Contains(l.seen, l.node) {
		return 0, false
	}
	before := s.totals(i)
	for j := range s.sums {
		sum := &s.sums[j]
		least := before[j] + sum.byArc[a]
		if sum.toGo != nil {
			least += sum.toGo[l.passed][l.node]
		}
		if least > sum.most || (j == 0 && least > s.window.to) {
			return 0, false
		}
	}
	if !s.push(s.rules, &l.stack, a) {
		return 0, false
	}
	for j := range s.sums {
		c.amounts = append(c.amounts, before[j]+s.sums[j].byArc[a])
	}
	if slices.Contains(s.once, l.node) {
		l.seen = append(slices.Clip(l.seen), l.node)
	}
	c.labels = append(c.labels, l)
	s.work += 8 + len(s.once)
	return estimate, true
}

func (s *search) pay(l *label, risks []int32) {
	for _, risk := range risks {
		s.work += 1 + len(l.paid)
		if price := s.riskPrice[risk]; price > 0 && !slices.Contains(l.paid, risk) {
			l.weight, l.paid = s.plus(l.weight, price), append(slices.Clip(l.paid), risk)
		}
	}
}

// dominated reports whether one of a chain of rivals can go on wherever label i can, and is never heavier.
func (s *search) dominated(i, rival int32) bool {
	l, totals := &s.labels[i], s.totals(i)
rivals:
	for ; rival >= 0; rival = s.labels[rival].rival {
		r := &s.labels[rival]
		s.work += 2
		if !r.stack.Covers(l.stack) {
			continue
		}
		for j, amount := range s.totals(rival) {
			if amount > totals[j] {
				continue rivals
			}
		}
		s.work += (len(l.seen)*len(r.seen) + len(l.paid)*len(r.paid)) / 2
		for _, node := range r.seen {
			if !slices.Contains(l.seen, node) {
				continue rivals
			}
		}
		weight := r.weight
		for _, risk := range l.paid {
			if !slices.Contains(r.paid, risk) {
				weight = s.plus(weight, s.riskPrice[risk])
			}
		}
		if weight <= l.weight {
			return true
		}
	}
	return false
}

func (s *search) walkTo(end int32) (walk []arc) {
	for l := &s.labels[end]; l.parent >= 0; l = &s.labels[l.parent] {
		walk = append(walk, l.arc)
	}
	slices.Reverse(walk)
	return walk
}

func (s *search) repeated(walk []arc) (nodes []int32) {
	visits := map[int32]int{}
	for _, a := range walk {
		visits[s.head[a]]++
		if visits[s.head[a]] == 2 {
			nodes = append(nodes, s.head[a])
		}
	}
	return nodes
}

func (s *search) meets(path []arc) bool {
	return total(s.sums[0].byArc, path) >= s.window.from && s.fits(s.rules, path)
}

// listPaths tries every loop-free way on from the last label, with no dominance.
func (s *search) listPaths(visited []bool) (weight uint64, found bool) {
	c := s.Checker
	last := int32(len(c.labels) - 1)
	l := c.labels[last]
	if l.node == s.to {
		s.work += int(last)
		return l.weight, s.totals(last)[0] >= s.window.from && s.meets(s.walkTo(last))
	}
	visited[l.node] = true
	for _, a := range s.out[l.node] {
		if visited[s.head[a]] || s.spent() {
			continue
		}
		if _, ok := s.extend(last, a); !ok {
			continue
		}
		if weight, found = s.listPaths(visited); found {
			return weight, true
		}
		c.labels, c.amounts = c.labels[:last+1], c.amounts[:int(last+1)*len(s.sums)]
	}
	visited[l.node] = false
	return 0, false
}

package prove

import (
	"math/bits"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/segment"
)

const (
	mostLabels = 1 << 20
	maskBits   = 64
)

// A tariff says what a path weighs, in whole numbers. It prices at most maskBits risk groups.
type tariff struct {
	perCost, perDelay int64
	prices            []price[int64]
}

type price[T int64 | float64] struct {
	element int32
	amount  T
}

// A pricer finds the lightest path of a class, as a checker will: see docs/proofs.md.
type pricer struct {
	*class
	ceiling int64 // a path that weighs this much is of no interest

	byElement, byArc, toGo []int64
	riskBit, riskMask      []uint64 // by risk group, and by arc; the latter is empty if none has a price
	bitPrice               [maskBits]int64
	onceBit                []uint64 // by node that a walk may not repeat
	visited                []bool

	toll toll

	labels  []label
	totals  []int64 // by label and sum
	settled []int32 // by state: the newest label
	fastest []int64 // by state: the least delay among them
	best    []int32
}

type label struct {
	weight       int64
	paid, seen   uint64
	node, passed int32
	arc, parent  int32
	rival        int32
	stack        segment.Stack
}

// leastCost returns the least cost of a path of the kind, or inf.
func (p *prover) leastCost(k *kind) int64 {
	least, _ := p.lightest(&class{slot: slot{kind: k, to: k.sums[0].most}}, &tariff{perCost: 1}, inf)
	return least
}

// lightestOfKind is lightest for one pair of ends.
func (p *prover) lightestOfKind(c *class, t *tariff, ceiling int64) (int64, *path) {
	k, s := c.kind, &p.pricer
	if c.from > c.to || k.never || p.late || ceiling <= 0 {
		return ceiling, nil
	}
	s.class, s.ceiling = c, ceiling
	first := label{weight: p.weigh(t), node: k.source, passed: k.passed(0, k.source), parent: none}
	s.toGo = refill(s.toGo, (len(k.stops)+1)*p.h.Nodes, ceiling)
	p.layers(k, s.byArc, s.toGo)
	if first.weight+s.toGo[p.state(&first)] >= ceiling {
		return ceiling, nil
	}
	s.onceBit, s.visited = refill(s.onceBit, p.h.Nodes, 0), refill(s.visited, p.h.Nodes, false)
	s.toll.perDelay = 0
	if s.affordable(k.lastToll) {
		p.levy(k.lastToll)
	}
	// Tuning the toll costs about as much as this many labels, so it waits for a search that needs more.
	budget := 64 + 2*p.h.Nodes
	for once := 0; ; {
		end := p.lightestWalk(first, budget)
		if end == none && len(s.labels) > budget && budget < mostLabels {
			budget = mostLabels
			p.tuneToll()
			continue
		}
		p.late = p.late || len(s.labels) > mostLabels
		if end == none {
			return ceiling, nil
		}
		arcs := s.walkTo(end)
		repeated := p.repeated(arcs)
		if len(repeated) == 0 && p.meets(end, arcs) {
			return s.labels[end].weight, p.newPath(k, arcs)
		}
		if len(repeated) == 0 || once+len(repeated) > maskBits {
			break
		}
		for _, v := range repeated {
			s.onceBit[v] = 1 << once
			once++
		}
	}
	s.labels, s.totals, s.best = s.labels[:1], s.totals[:len(k.bounded)], nil
	p.listPaths()
	if s.ceiling == ceiling {
		return ceiling, nil
	}
	return s.ceiling, p.newPath(k, s.best)
}

func (p *prover) state(l *label) int { return int(l.passed)*p.h.Nodes + int(l.node) }

// weigh sets the weights of the arcs, and returns what a path pays for its ends.
func (p *prover) weigh(t *tariff) (ends int64) {
	s, h := &p.pricer, p.h
	k := s.kind
	s.byElement = refill(s.byElement, p.elements, 0)
	s.riskBit = refill(s.riskBit, p.elements-int(p.firstRisk), 0)
	priced, banned := 0, false
	for _, e := range t.prices {
		if e.element < p.firstRisk {
			s.byElement[e.element] = e.amount
			continue
		}
		s.riskBit[e.element-p.firstRisk], s.bitPrice[priced] = 1<<priced, e.amount
		priced++
	}
	for ban := s.bans; ban != nil; ban = ban.rest {
		s.byElement[ban.element], banned = inf, banned || ban.element >= p.firstRisk
	}
	for _, end := range k.ends {
		ends = plus(ends, s.byElement[p.firstNode+p.nodeAt[end]])
	}
	s.byElement[p.firstNode+k.target] = 0
	s.byArc = refill(s.byArc, h.Arcs(), inf)
	for a, open := range k.open {
		if open {
			own := times(t.perCost, k.cost[a]) + times(t.perDelay, k.delay[a])
			s.byArc[a] = min(own+s.byElement[p.link[a]]+s.byElement[p.firstNode+h.Head[a]], inf)
		}
	}
	s.riskMask = s.riskMask[:0]
	if priced > 0 || banned {
		p.weighRisks()
	}
	for _, fixed := range s.start {
		kept, tail, head := s.byArc[fixed], h.Tail[fixed], h.Head[fixed]
		fill(s.byArc[h.First[tail]:h.First[tail+1]], inf)
		for _, a := range h.In[h.FirstIn[head]:h.FirstIn[head+1]] {
			s.byArc[a] = inf
		}
		s.byArc[fixed] = kept
	}
	return ends
}

func (p *prover) weighRisks() {
	s := &p.pricer
	s.riskMask = refill(s.riskMask, p.h.Arcs(), 0)
	for a := range s.riskMask {
		for _, risks := range p.risksOn(s.kind, int32(a)) {
			for _, risk := range risks {
				s.riskMask[a] |= s.riskBit[risk]
				s.byArc[a] = plus(s.byArc[a], s.byElement[p.firstRisk+risk]) // inf if it is banned
			}
		}
	}
}

func (s *pricer) priceOf(risks uint64) (sum int64) {
	for ; risks != 0; risks &= risks - 1 {
		sum = plus(sum, s.bitPrice[bits.TrailingZeros64(risks)])
	}
	return sum
}

// lightestWalk is A* with dominance. It ignores the window's lower end and the rules of fits but max_labels.
// It also returns none once it has more labels than the budget.
func (p *prover) lightestWalk(first label, budget int) int32 {
	s, h := &p.pricer, p.h
	k, width := s.kind, len(s.kind.bounded)
	s.labels, s.totals = append(s.labels[:0], first), refill(s.totals, width, 0)
	s.settled, s.fastest = refill(s.settled, len(s.toGo), none), refill(s.fastest, len(s.toGo), inf)
	// The low bits of a key break ties towards the least delay, where the weights leave room for them.
	tieBits := max(0, 62-bits.Len64(uint64(s.ceiling)))
	slowest := min(s.to, 16*k.bounded[0].toGo[p.state(&first)])
	coarse := max(0, bits.Len64(uint64(slowest))-tieBits)
	p.heap.Reset()
	for p.heap.Push(0, 0); p.heap.Len() > 0 && len(s.labels) <= budget && !p.tick(2); {
		_, i := p.heap.Pop()
		l := &s.labels[i]
		node, state, delay := l.node, p.state(l), s.totals[int(i)*width]
		if delay >= s.fastest[state] && p.dominated(i, s.settled[state]) {
			continue
		}
		if node == k.target && int(l.passed) == len(k.stops) {
			return i
		}
		l.rival, s.settled[state], s.fastest[state] = s.settled[state], i, min(s.fastest[state], delay)
		for a := h.First[node]; a < h.First[node+1]; a++ {
			if estimate, soonest, ok := p.extend(i, a); ok {
				p.heap.Push(estimate<<tieBits|min(soonest, slowest)>>coarse, int32(len(s.labels)-1))
			}
		}
	}
	return none
}

// extend adds the label after label i and an arc, and returns the least weight and delay
// that it can end with. It adds none if that weight reaches the ceiling, or a sum must pass its bound.
func (p *prover) extend(i, a int32) (estimate, soonest int64, ok bool) {
	s := &p.pricer
	k, l := s.kind, s.labels[i]
	l.node, l.arc, l.parent, l.weight = p.h.Head[a], a, i, l.weight+s.byArc[a]
	l.passed = k.passed(l.passed, l.node)
	if len(s.riskMask) > 0 {
		l.weight += s.priceOf(s.riskMask[a] &^ l.paid)
		l.paid |= s.riskMask[a]
	}
	state := p.state(&l)
	estimate = l.weight + s.toGo[state]
	if estimate >= s.ceiling || l.seen&s.onceBit[l.node] != 0 {
		return 0, 0, false
	}
	before := s.totals[int(i)*len(k.bounded):]
	soonest = before[0] + k.delay[a] + k.bounded[0].toGo[state]
	if soonest > s.to {
		return 0, 0, false
	}
	if t := &s.toll; t.perDelay > 0 {
		estimate = max(estimate, l.weight+t.toGo[state]-t.refund(s.to-before[0]-k.delay[a]))
		if estimate >= s.ceiling {
			return 0, 0, false
		}
	}
	for j := 1; j < len(k.bounded); j++ {
		b := &k.bounded[j]
		if least := before[j] + b.byArc[a] + b.toGo[state]; least > b.most || (j == k.riskSum && s.riskBelow > 0 && least >= s.riskBelow) {
			return 0, 0, false
		}
	}
	if k.maxLabels.IsSet() && !p.push(k, &l.stack, p.arcOf[a]) {
		return 0, 0, false
	}
	for j := range k.bounded {
		s.totals = append(s.totals, before[j]+k.bounded[j].byArc[a])
	}
	l.seen |= s.onceBit[l.node]
	s.labels = append(s.labels, l)
	return estimate, soonest, true
}

func (p *prover) dominated(i, rival int32) bool {
	s := &p.pricer
	l, width := &s.labels[i], len(s.kind.bounded)
	for ; rival != none; rival = s.labels[rival].rival {
		p.ticks++
		r := &s.labels[rival]
		better := r.seen&^l.seen == 0 && r.stack.Dominates(l.stack)
		for j := 0; better && j < width; j++ {
			better = s.totals[int(rival)*width+j] <= s.totals[int(i)*width+j]
		}
		if better && r.weight+s.priceOf(l.paid&^r.paid) <= l.weight {
			return true
		}
	}
	return false
}

func (s *pricer) walkTo(end int32) []int32 {
	size := 0
	for i := end; i != 0; i = s.labels[i].parent {
		size++
	}
	arcs := make([]int32, size)
	for i := end; i != 0; i = s.labels[i].parent {
		size--
		arcs[size] = s.labels[i].arc
	}
	return arcs
}

func (p *prover) repeated(arcs []int32) (nodes []int32) {
	visited := p.pricer.visited
	for _, a := range arcs {
		v := p.h.Head[a]
		if visited[v] && !slices.Contains(nodes, v) {
			nodes = append(nodes, v)
		}
		visited[v] = true
	}
	for _, a := range arcs {
		visited[p.h.Head[a]] = false
	}
	return nodes
}

// meets tests a label at the target against what the searches ignore.
func (p *prover) meets(end int32, arcs []int32) bool {
	s := &p.pricer
	return s.totals[int(end)*len(s.kind.bounded)] >= s.from && p.fits(s.kind, p.onGraph(arcs))
}

// listPaths tries every loop-free way on from the last label. Each path that it finds lowers the ceiling.
func (p *prover) listPaths() {
	s := &p.pricer
	k, last := s.kind, int32(len(s.labels)-1)
	l, width := s.labels[last], len(k.bounded)
	if l.node == k.target {
		if int(l.passed) < len(k.stops) || s.totals[int(last)*width] < s.from {
			return
		}
		if arcs := s.walkTo(last); p.meets(last, arcs) {
			s.ceiling, s.best = l.weight, arcs
		}
		return
	}
	s.visited[l.node] = true
	for a := p.h.First[l.node]; a < p.h.First[l.node+1] && !p.tick(1); a++ {
		if s.visited[p.h.Head[a]] {
			continue
		}
		if _, _, ok := p.extend(last, a); ok {
			p.listPaths()
			s.labels, s.totals = s.labels[:last+1], s.totals[:int(last+1)*width]
		}
	}
	s.visited[l.node] = false
}

package prove

import (
	"cmp"
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// A branch is a case of the proof, with what the search has learnt on the way to it.
type branch struct {
	limits
	spare [sorts]int64
	known *chain // the elements known to be shared
	paths []slot

	pool  []*path
	guess guess
}

// A slot is what a case asks of one path.
type slot struct {
	kind     *kind
	twin     bool
	bans     *chain
	from, to int64 // the window of delay
	start    []int32

	leastRisk, riskBelow int64 // the window of risk, which has no end if riskBelow is 0
}

// A class is a slot with its window narrowed, and the paths that have it: the twins, or one other.
type class struct {
	slot
	members  []int
	lightest *path
}

type chain struct {
	element int32
	rest    *chain
}

func (c *chain) has(element int32) bool {
	for c != nil && c.element != element {
		c = c.rest
	}
	return c != nil
}

func (p *prover) closeRoot(l limits, stated [][]int32) {
	b := branch{limits: l, spare: l.shared}
	for i, k := range p.paths {
		b.paths = append(b.paths, slot{kind: k, twin: i >= p.twins, to: k.sums[0].most, start: k.start})
	}
	if p.closeByFlow(&b) || p.late {
		return
	}
	for i, arcs := range stated {
		if one := p.adopt(p.paths[i], arcs); one != nil {
			b.pool = append(b.pool, one)
		}
	}
	p.close(b)
}

// close writes the steps that close a case.
func (p *prover) close(b branch) {
	p.late = p.late || len(p.steps) > mostSteps
	if p.err != nil || p.late {
		return
	}
	if p.broken(&b, p.fixedPaths(&b)) || (p.minAvailability > 0 && p.tooRisky(b.leastRisks())) {
		p.steps = append(p.steps, plan.Step{Rule: plan.RuleBroken})
		return
	}
	classes := p.classes(&b)
	b.pool = slices.Clip(b.pool)
	if p.closeByPrices(&b, classes) {
		return
	}
	for _, child := range p.split(b, classes) {
		p.close(child)
	}
}

func (p *prover) fixedPaths(b *branch) []*path {
	paths := make([]*path, len(b.paths))
	for i := range b.paths {
		if way := p.fixedWay(&b.paths[i]); way != nil {
			paths[i] = p.newPath(way, b.paths[i].start)
		}
	}
	return paths
}

// broken reports whether no answer in the case contains some paths.
func (p *prover) broken(b *branch, paths []*path) bool {
	var holds []int32
	cost := int64(0)
	for _, one := range paths {
		if one != nil {
			holds, cost = append(holds, one.holds...), cost+one.cost
		}
	}
	slices.Sort(holds)
	left := b.shared
	for i := 1; i < len(holds); i++ {
		if holds[i] == holds[i-1] && (i == 1 || holds[i] != holds[i-2]) {
			left[p.sortOf(holds[i])]--
		}
	}
	return slices.Min(left[:]) < 0 || cost > b.cost || p.breaks(paths)
}

func (p *prover) classes(b *branch) (classes []class) {
	sum, latest, earliest := int64(0), int64(0), int64(inf)
	for _, s := range b.paths {
		sum, latest, earliest = plus(sum, s.from), max(latest, s.from), min(earliest, s.to)
	}
	twins := none
	for i, s := range b.paths {
		if s.twin && twins != none {
			classes[twins].members = append(classes[twins].members, i)
			continue
		}
		if s.twin {
			twins = len(classes)
		}
		if p.maxTotal < inf {
			s.to = min(s.to, p.maxTotal-(sum-s.from))
		}
		if p.maxSkew < inf {
			s.from, s.to = max(s.from, latest-p.maxSkew), min(s.to, earliest+p.maxSkew)
		} else if s.from <= s.to {
			s.from = 0 // A lower end is dear to search, and floors hold without it.
		}
		classes = append(classes, class{slot: s, members: []int{i}})
	}
	return classes
}

func (p *prover) admits(s *slot, one *path) bool {
	if one.kind.ways[0] != s.kind || one.delay < s.from || one.delay > s.to || !slices.Equal(s.start, one.arcs[:min(len(s.start), len(one.arcs))]) {
		return false
	}
	if s.riskBelow > 0 && one.risk() >= s.riskBelow {
		return false
	}
	for ban := s.bans; ban != nil; ban = ban.rest {
		// next bans links that holds may leave out.
		takes := func(a int32) bool { return p.link[a] == ban.element }
		if one.has(ban.element) || (ban.element < p.firstNode && p.forbids[nodeSort] && slices.ContainsFunc(one.arcs, takes)) {
			return false
		}
	}
	return true
}

// A share is a part of the master's solution.
type share struct {
	*path
	class  int
	amount float64
}

// split writes a step that parts the master's solution from each child of the case, and returns them.
func (p *prover) split(b branch, classes []class) []branch {
	var shares []share
	for c, amount := range p.master.Used {
		shares = append(shares, share{c.Path, int(c.Class), amount})
	}
	if class, element := p.contested(&b, classes, shares); element != none {
		return p.hold(b, classes[class].members[0], element)
	}
	picks := p.pick(classes, shares)
	if slices.Contains(picks, nil) { // Rounding has defeated the master.
		p.late = true
		return nil
	}
	if !p.broken(&b, picks) {
		p.err = ErrRefuted
		return nil
	}
	if i, delay := p.mistimed(&b, picks); i != none {
		return p.within(b, i, delay)
	}
	if i, risk := p.unsafe(&b, picks); i != none {
		return p.safer(b, i, risk)
	}
	for i, one := range picks {
		if fixed := len(b.paths[i].start); fixed < len(one.arcs) {
			return p.next(b, i, one.arcs[fixed])
		}
	}
	p.late = true // Not reached: paths that are all fixed and broken have closed the case.
	return nil
}

// contested returns an element that two paths of the solution want, and the class that has most of it.
func (p *prover) contested(b *branch, classes []class, shares []share) (class int, element int32) {
	type claim struct {
		element, class int32
		amount         float64
	}
	var claims []claim
	for _, s := range shares {
		for _, e := range s.holds {
			if b.spare[p.sortOf(e)] < inf && !b.known.has(e) {
				claims = append(claims, claim{e, int32(s.class), s.amount})
			}
		}
	}
	slices.SortStableFunc(claims, func(x, y claim) int { return cmp.Compare(x.element, y.element) })
	best := 0.0
	element = none
	byClass := make([]float64, len(classes))
	for len(claims) > 0 {
		clear(byClass)
		e, count, load := claims[0].element, 0, 0.0
		for ; len(claims) > 0 && claims[0].element == e; claims = claims[1:] {
			byClass[claims[0].class] += claims[0].amount
			count, load = count+1, load+claims[0].amount
		}
		holder := slices.Index(byClass, slices.Max(byClass))
		score := load - byClass[holder] // what the lesser child takes from the solution
		if len(classes[holder].members) > 1 && (count > 1 || load > 1.001) {
			score = max(score, load/4)
		}
		if score < 1e-9 {
			continue
		}
		// A dear element is the likeliest to lift the bound.
		if score *= 0.01 - p.master.Dual[e]; score > best {
			best, class, element = score, holder, e
		}
	}
	return class, element
}

// pick returns the cheapest paths of the solution, one for each slot.
func (p *prover) pick(classes []class, shares []share) []*path {
	slices.SortStableFunc(shares, func(a, b share) int { return cmp.Compare(a.cost, b.cost) })
	picks, taken := make([]*path, len(p.paths)), make([]int, len(classes))
	for _, s := range shares {
		members := classes[s.class].members
		for left := s.amount + 1e-3; left > 0 && taken[s.class] < len(members); left -= 1.002 {
			picks[members[taken[s.class]]] = s.path
			taken[s.class]++
		}
	}
	return picks
}

// mistimed returns a path and a delay to split at, if the picks break max_skew or max_total_delay.
func (p *prover) mistimed(b *branch, picks []*path) (i int, delay int64) {
	sum, fastest, slowest, loosest := int64(0), 0, 0, 0
	for j, one := range picks {
		sum = plus(sum, one.delay)
		if one.delay < picks[fastest].delay {
			fastest = j
		}
		if one.delay > picks[slowest].delay {
			slowest = j
		}
		if one.delay-b.paths[j].from > picks[loosest].delay-b.paths[loosest].from {
			loosest = j
		}
	}
	if excess := picks[slowest].delay - picks[fastest].delay - p.maxSkew; excess > 0 {
		return fastest, picks[fastest].delay + (excess-1)/2
	}
	if excess, count := sum-p.maxTotal, int64(len(picks)); excess > 0 {
		return loosest, max(b.paths[loosest].from, picks[loosest].delay-(excess+count-1)/count)
	}
	return none, 0
}

// children returns the cases "no" and "yes" of a split on path i. deny says what "no" means.
func children(b branch, i int, deny func(*slot)) (no, yes branch) {
	no, yes = b, b
	no.paths, yes.paths = slices.Clone(b.paths), slices.Clone(b.paths)
	for j, s := range b.paths {
		if j == i || (s.twin && b.paths[i].twin) {
			deny(&no.paths[j])
		}
	}
	yes.paths[i].twin = false
	return no, yes
}

func ban(element int32) func(*slot) {
	return func(s *slot) { s.bans = &chain{element, s.bans} }
}

func (p *prover) hold(b branch, i int, element int32) []branch {
	p.steps = append(p.steps, plan.Step{Rule: plan.RuleHold, Path: &i, Element: p.name(element)})
	no, yes := children(b, i, ban(element))
	for j := range yes.paths {
		if j != i {
			ban(element)(&yes.paths[j])
		}
	}
	sort := p.sortOf(element)
	if b.spare[sort] == 0 {
		return []branch{no, yes}
	}
	b.known = &chain{element, b.known}
	b.spare[sort]--
	return []branch{no, yes, b}
}

func (p *prover) within(b branch, i int, delay int64) []branch {
	p.steps = append(p.steps, plan.Step{Rule: plan.RuleWithin, Path: &i, Delay: &delay})
	no, yes := children(b, i, func(s *slot) { s.from = max(s.from, delay+1) })
	yes.paths[i].to = min(yes.paths[i].to, delay)
	return []branch{no, yes}
}

func (p *prover) next(b branch, i int, arc int32) []branch {
	p.steps = append(p.steps, plan.Step{Rule: plan.RuleNext, Path: &i, Link: p.g.Net.LinkID(int(p.linkOf[p.link[arc]]))})
	no, yes := children(b, i, ban(p.link[arc]))
	yes.paths[i].start = append(slices.Clip(b.paths[i].start), arc)
	return []branch{no, yes}
}

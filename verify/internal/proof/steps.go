package proof

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// A branch is a case: a set of answers that a proof must show to be empty.
type branch struct {
	limits
	known *chain // the elements known to be shared
	spare [sorts]uint64
	paths []slot
}

// A slot is what a case asks of one path.
type slot struct {
	twin     bool
	bans     *chain
	from, to uint64 // the window of delay
	start    []arc

	leastRisk, riskBelow uint64 // the window of risk, which has no end if riskBelow is 0
}

// A chain is a list of elements whose tail many cases have in common.
type chain struct {
	element
	rest *chain
}

// close runs a proof's steps over the cases.
func (q *question) close(cases []limits, steps []plan.Step) error {
	var open []branch // the first is last
	for _, l := range slices.Backward(cases) {
		b := branch{limits: l, spare: l.shared}
		for i, ways := range q.paths {
			b.paths = append(b.paths, slot{twin: i >= q.twins, to: ways[0].sums[0].most, start: ways[0].keep})
		}
		open = append(open, b)
	}
	for n := range steps {
		if len(open) == 0 {
			return fmt.Errorf("step %d has no case left to close", n+1)
		}
		last := len(open) - 1
		children, err := q.apply(&steps[n], open[last])
		if err != nil {
			return fmt.Errorf("step %d: %w", n+1, err)
		}
		slices.Reverse(children)
		open = append(open[:last], children...)
		size := 16 + 8*len(q.paths) // of a case, in words
		q.work += 8 * size
		if q.spent() || len(open)*size > mostWords {
			q.work = mostWork + 1
			return ErrTooHard
		}
	}
	if len(open) > 0 {
		return errors.New("the steps end with a case still open")
	}
	return nil
}

// apply returns the cases that take the place of one.
func (q *question) apply(step *plan.Step, b branch) ([]branch, error) {
	switch step.Rule {
	case plan.RuleBound:
		return nil, q.bound(step, &b)
	case plan.RuleBroken:
		return nil, q.brokenLeaf(&b)
	case plan.RuleHold, plan.RuleNext, plan.RuleWithin, plan.RuleSafer:
		if step.Path == nil || *step.Path < 0 || *step.Path >= len(b.paths) {
			return nil, errors.New("it names no path of the question")
		}
		return q.split(step, *step.Path, b)
	}
	return nil, fmt.Errorf("%q is not a rule", step.Rule)
}

func (q *question) split(step *plan.Step, i int, b branch) ([]branch, error) {
	no, yes := b, b
	no.paths, yes.paths = slices.Clone(b.paths), slices.Clone(b.paths)
	yes.paths[i].twin = false
	children := []branch{no, yes}
	var deny func(*slot)
	switch step.Rule {
	case plan.RuleHold:
		e, err := q.unshared(step.Element, &b)
		if err != nil {
			return nil, err
		}
		deny = func(s *slot) { s.bans = &chain{e, s.bans} }
		for j := range yes.paths {
			if j != i {
				deny(&yes.paths[j])
			}
		}
		if shared := b; b.spare[e.sort] > 0 && !e.apart {
			shared.known = &chain{e, b.known}
			shared.spare[e.sort]-- // noLimit outlasts any proof
			children = append(children, shared)
		}
	case plan.RuleNext:
		if q.whole(i, &b) {
			return nil, errors.New("the path has reached its target")
		}
		start, err := q.followAny(q.paths[i], b.paths[i].start, step.Link)
		if err != nil {
			return nil, err
		}
		yes.paths[i].start = start
		deny = func(s *slot) { s.bans = &chain{element{sort: linkSort, number: start[len(start)-1] / 2}, s.bans} }
	case plan.RuleSafer:
		if step.Risk == nil || *step.Risk < 0 || *step.Risk >= endless || q.minAvailability == 0 {
			return nil, errors.New("it needs a risk from 0 to 2⁵³ − 1, and a min_availability of several paths")
		}
		above := uint64(*step.Risk) + 1
		yes.paths[i].riskBelow = min(cmp.Or(yes.paths[i].riskBelow, above), above)
		deny = func(s *slot) { s.leastRisk = max(s.leastRisk, above) }
	default:
		if step.Delay == nil || *step.Delay < 0 {
			return nil, errors.New("it needs a delay of 0 or more")
		}
		delay := min(uint64(*step.Delay), endless)
		yes.paths[i].to = min(yes.paths[i].to, delay)
		deny = func(s *slot) { s.from = max(s.from, delay+1) }
	}
	for j := range no.paths {
		if j == i || (b.paths[i].twin && b.paths[j].twin) {
			deny(&no.paths[j])
		}
	}
	return children, nil
}

// unshared returns an element, unless it is known to be shared.
func (q *question) unshared(name string, b *branch) (element, error) {
	e, err := q.anyElement(name)
	for known := b.known; known != nil && err == nil; known = known.rest {
		q.work++
		if known.element == e {
			err = fmt.Errorf("%s is known to be shared", name)
		}
	}
	return e, err
}

// whole reports whether a path is fixed up to its target.
func (q *question) whole(i int, b *branch) bool {
	_, whole := q.wayOf(q.paths[i], b.paths[i].start)
	return whole
}

func (q *question) brokenLeaf(b *branch) error {
	if q.tooRisky(b.paths) {
		return nil
	}
	whole, cost := map[int][]arc{}, uint64(0)
	for i, s := range b.paths {
		if q.whole(i, b) {
			whole[i] = s.start
			cost += q.costOf(q.paths[i], s.start)
		}
	}
	if shared, broken := q.broken(whole); !broken && b.admit(shared, cost) && !q.tooClose(whole, 0) && !q.isListed(whole) {
		return errors.New("the paths that are fixed break no rule")
	}
	return nil
}

// bound checks that every answer in the case would weigh both more and less than some amount.
func (q *question) bound(step *plan.Step, b *branch) error {
	perDelay := int64(0)
	if step.Delay != nil {
		perDelay = *step.Delay
	}
	switch {
	case len(step.Floors) != len(b.paths):
		return fmt.Errorf("it has %d floors for %d paths", len(step.Floors), len(b.paths))
	case min(step.Cost, perDelay, slices.Min(step.Floors)) < 0:
		return errors.New("a number is negative")
	case step.Cost > 0 && b.cost == noLimit:
		return errors.New("it weighs cost in a case without a limit on cost")
	case perDelay > 0 && q.maxTotal == endless:
		return errors.New("it weighs delay without a max_total_delay")
	}
	w := weights{cost: uint64(step.Cost), delay: uint64(perDelay), prices: make(map[element]uint64, len(step.Prices))}
	least, most := new(big.Int), new(big.Int)
	var bySort [sorts][]uint64
	for _, name := range slices.Sorted(maps.Keys(step.Prices)) {
		e, err := q.unshared(name, b)
		if err != nil || q.spent() {
			return err
		}
		if step.Prices[name] < 0 {
			return fmt.Errorf("the price of %s is negative", name)
		}
		w.prices[e] = uint64(step.Prices[name])
		if e.apart {
			addProduct(most, w.prices[e], 1)
		} else {
			bySort[e.sort] = append(bySort[e.sort], w.prices[e])
		}
	}
	addProduct(most, w.cost, b.cost)
	addProduct(most, w.delay, q.maxTotal)
	for sort, prices := range bySort {
		slices.Sort(prices)
		for i, price := range prices {
			payers := 1
			if uint64(len(prices)-i) <= b.spare[sort] {
				payers = len(b.paths)
			}
			addProduct(most, price, uint64(payers))
		}
	}
	for _, floor := range step.Floors {
		addProduct(least, uint64(floor), 1)
	}
	if least.Cmp(most) <= 0 {
		return fmt.Errorf("the floors add up to %v, which is not above %v", least, most)
	}
	return q.floors(step.Floors, b, &w)
}

func addProduct(sum *big.Int, x, y uint64) {
	product := new(big.Int).SetUint64(x)
	sum.Add(sum, product.Mul(product, new(big.Int).SetUint64(y)))
}

func (q *question) floors(floors []int64, b *branch, w *weights) error {
	twinFloor := int64(0) // Twins are alike, so what holds for one holds for all.
	for i, s := range q.narrowed(b.paths) {
		if floors[i] == 0 || (s.twin && floors[i] <= twinFloor) {
			continue
		}
		if s.twin {
			twinFloor = floors[i]
		}
		for _, r := range q.paths[i] {
			if weight, found := q.lighter(r, s, w, uint64(floors[i])); found {
				return fmt.Errorf("path %d can weigh %d, which is under its floor of %d", i, weight, floors[i])
			}
		}
	}
	return nil
}

// narrowed returns the slots with the windows that max_skew and max_total_delay leave.
func (q *question) narrowed(slots []slot) []slot {
	var sum, latest, earliest uint64 = 0, 0, endless
	for _, s := range slots {
		sum, latest, earliest = sum+s.from, max(latest, s.from), min(earliest, s.to)
	}
	slots = slices.Clone(slots)
	for i := range slots {
		s := &slots[i]
		others := sum - s.from
		if q.maxSkew < endless {
			s.from, s.to = max(s.from, latest-min(latest, q.maxSkew)), min(s.to, earliest+q.maxSkew)
		}
		if q.maxTotal < endless && others > q.maxTotal {
			s.from, s.to = 1, 0
		} else if q.maxTotal < endless {
			s.to = min(s.to, q.maxTotal-others)
		}
	}
	return slots
}

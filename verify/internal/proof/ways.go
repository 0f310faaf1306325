package proof

import (
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// A choice holds the rules of a path for each pair of ends that it may have. Most paths have one.
type choice []*rules

// choose returns the choice of a row's primary, which may be its only path, or of its backups.
func (q *question) choose(row *plan.Result, primary, only bool) (ways choice, err error) {
	d := &row.Demand
	for _, source := range d.Sources() {
		for _, target := range d.Targets() {
			r, err := q.ownRules(row, source, target, primary, only)
			if err != nil {
				return nil, err
			}
			if len(d.FromAny) > 1 {
				r.ends = append(r.ends, element{sort: nodeSort, number: r.from})
			}
			if len(d.ToAny) > 1 {
				r.ends = append(r.ends, element{sort: nodeSort, number: r.to})
			}
			if ways, q.words = append(ways, r), q.words+32; q.spent() {
				return nil, ErrTooHard
			}
		}
	}
	if !primary || ways[0].from == ways[0].to {
		return ways, nil
	}
	keep, err := q.followAny(ways, nil, d.Keep...)
	for _, r := range ways {
		r.keep = keep
	}
	if d.ShortestFirst && len(d.Keep) == 0 {
		least := q.leastCost(ways)
		for _, r := range ways {
			r.sums, r.open = append(r.sums, sum{byArc: r.measure, most: least}), nil
		}
	}
	return ways, err
}

// followAny is follow from whichever source the path has.
func (q *question) followAny(ways choice, path []arc, links ...string) (longer []arc, err error) {
	if len(path) > 0 {
		return q.follow(q.tail(path[0]), path, links...)
	}
	for _, r := range ways {
		if longer, err = q.follow(r.from, nil, links...); err == nil {
			break
		}
	}
	return longer, err
}

// wayOf returns the rules for the ends of a path, and whether it is whole. If not, they are rules that it breaks.
func (q *question) wayOf(ways choice, path []arc) (r *rules, whole bool) {
	if len(path) == 0 {
		return ways[0], ways[0].from == ways[0].to
	}
	q.work += len(ways)
	at := slices.IndexFunc(ways, func(r *rules) bool { return r.from == q.tail(path[0]) && r.to == q.head[path[len(path)-1]] })
	return ways[max(at, 0)], at >= 0
}

// costOf returns the cost of a whole path.
func (q *question) costOf(ways choice, path []arc) uint64 {
	r, _ := q.wayOf(ways, path)
	return total(r.measure, path)
}

// delaysTo returns, by arc, the delay of its link and of the node that it enters, unless that is the target.
// The link's is that of the way back if flip is 1.
func (c *Checker) delaysTo(target int32, flip arc) []uint64 {
	if flip == 0 && !c.net.HasNodeDelays() {
		return c.delay
	}
	delays := make([]uint64, len(c.delay))
	for a, head := range c.head {
		if delays[a] = c.delay[arc(a)^flip]; head != target {
			delays[a] += c.nodeDelay[head]
		}
	}
	c.words += len(delays)
	return delays
}

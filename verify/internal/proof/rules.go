package proof

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/check/igp"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// knownFields are those that the rules below define. A demand with any other has no proof.
//
// A new rule on one path goes in ownRules, as a sum if it bounds one, and else in fits.
// A new rule on a whole answer goes in broken. A new exclusion comes with Checker.allows.
var knownFields = network.FieldsNamed("paths", "disjoint", "minimize", "rate", "deadline",
	"max_delay", "max_backup_delay", "max_total_delay", "max_skew", "max_hops", "max_loss", "max_sums", "min_delay", "from_any", "to_any", "any_tags",
	"bandwidth", "both_ways", "avoid_nodes", "avoid_links", "avoid_srlgs", "avoid_tags", "need_tags",
	"max_labels", "min_availability", "min_separation", "via", "keep", "shortest_first", "fallback", "group")

// endless is above every path's sum, and a thousand of it still add up.
const endless = 1 << 53

// A question is a demand, or the rows of a group.
type question struct {
	*Checker
	paths             []choice
	twins             int // the first of the paths that are interchangeable
	places            int // of the measure
	forbids           [sorts]bool
	fallback          bool
	maxTotal, maxSkew uint64
	minAvailability   float64         // of several paths together; 0 if there is none
	listed            map[string]bool // the links of the answers that do not count; see linkSet
	separation
}

// rules are the own rules of a path between two nodes.
type rules struct {
	row       *plan.Result
	from, to  int32
	via       []int32
	keep      []arc
	sums      []sum // delay is the first
	maxLoss   *big.Rat
	minDelay  uint64
	maxLabels network.Optional[int]
	columns   []columnBound
	measure   []uint64  // by arc
	ends      []element // those of its ends that it holds

	minAvailability float64 // 0 unless the path must reach it alone
	riskSum         int     // which of the sums is the risk; 0 if none is

	open []bool // by arc; see guide
}

// A sum is an amount on each arc, with a bound on a path's total.
type sum struct {
	byArc []uint64
	most  uint64
	toGo  [][]uint64 // see guide
}

func micros(bound network.Optional[time.Duration]) uint64 {
	return uint64(bound.Or(endless * time.Microsecond).Microseconds())
}

// ask reads the question of some rows, whose demands are resolved.
func (c *Checker) ask(rows []plan.Result) (*question, error) {
	first := &rows[0].Demand
	q := &question{Checker: c, places: c.places, maxTotal: endless, maxSkew: endless}
	switch first.Minimize {
	case network.MinDelay:
		q.places = 3
	case network.MinHops:
		q.places = 0
	default:
	}
	q.forbids[linkSort] = true
	for i := range rows {
		d := &rows[i].Demand
		if field := knownFields.Refuses(d); field != "" {
			return nil, fmt.Errorf("the checker has no rule for %s", field)
		}
		if cmp.Or(d.Minimize, network.MinCost) != cmp.Or(first.Minimize, network.MinCost) {
			return nil, errors.New("the rows of the group minimize different measures")
		}
		q.forbids[riskSort] = q.forbids[riskSort] || d.Disjoint&network.SRLGDisjoint != 0
		q.forbids[nodeSort] = q.forbids[nodeSort] || d.Disjoint&network.NodeDisjoint != 0
		q.fallback = q.fallback || d.Fallback
	}
	q.askSeparation(rows)
	if first.Group != "" {
		return q, q.addGroup(rows)
	}
	return q, q.addDemand(&rows[0])
}

func (q *question) addDemand(row *plan.Result) error {
	d := &row.Demand
	count := cmp.Or(d.Paths, 2)
	q.maxTotal, q.maxSkew = micros(d.MaxTotalDelay), micros(d.MaxSkew)
	if count > 1 {
		q.minAvailability = d.MinAvailability.Or(0)
	}
	primary, err := q.choose(row, true, count == 1)
	backup := primary
	if err == nil && (len(d.Via)+len(d.Keep) > 0 || d.ShortestFirst || d.MaxBackupDelay.IsSet()) {
		q.twins = 1
		backup, err = q.choose(row, false, false)
	}
	q.paths = append([]choice{primary}, slices.Repeat([]choice{backup}, count-1)...)
	return err
}

func (q *question) addGroup(rows []plan.Result) error {
	held := map[int32]bool{}
	for i := range rows {
		ways, err := q.choose(&rows[i], true, true)
		if err != nil {
			return err
		}
		for _, end := range [...]element{{sort: nodeSort, number: ways[0].from}, {sort: nodeSort, number: ways[0].to}} {
			if held[end.number] || slices.Contains(ways[0].ends, end) { // The latter is one of several.
				continue
			}
			held[end.number] = true
			for _, r := range ways {
				r.ends = append(r.ends, end)
			}
		}
		q.paths = append(q.paths, ways)
	}
	q.twins = len(rows)
	return nil
}

// ownRules returns the rules for one pair of ends, but for keep and shortest_first.
func (q *question) ownRules(row *plan.Result, source, target string, primary, only bool) (*rules, error) {
	d := &row.Demand
	from, fromErr := q.node(source)
	to, toErr := q.node(target)
	r := &rules{row: row, from: from, to: to, sums: []sum{{byArc: q.delaysTo(to, 0), most: micros(d.MaxDelay)}}}
	switch d.Minimize {
	case network.MinDelay:
		r.measure = r.sums[0].byArc
	case network.MinHops:
		r.measure = q.hops
	default:
		r.measure = q.cost
	}
	if err := cmp.Or(fromErr, toErr); err != nil || from == to {
		return r, err
	}
	if !primary && d.MaxBackupDelay.IsSet() {
		r.sums[0].most = micros(d.MaxBackupDelay)
	}
	if d.BothWays && r.sums[0].most < endless {
		r.sums = append(r.sums, sum{byArc: q.delaysTo(to, 1), most: r.sums[0].most})
	}
	if only {
		r.sums[0].most = min(r.sums[0].most, micros(d.MaxTotalDelay))
	}
	if hops, bounded := d.MaxHops.Get(); bounded {
		r.sums = append(r.sums, sum{byArc: q.hops, most: min(uint64(hops), endless)})
	}
	if loss, bounded := d.MaxLoss.Get(); bounded && loss < 100 {
		r.maxLoss = fraction(loss)
		r.sums = append(r.sums, q.lossSum(r.maxLoss))
	}
	if least := d.MinAvailability.Or(0); least > 0 {
		q.boundRisk(r, least, only)
	}
	r.minDelay = uint64(d.MinDelay.Or(0).Microseconds())
	for _, bound := range d.MaxSums {
		if err := q.boundColumn(r, bound); err != nil {
			return nil, err
		}
	}
	if err := q.boundSegments(r, d.MaxLabels); err != nil {
		return nil, err
	}
	if !primary {
		return r, nil
	}
	for _, id := range d.Via {
		stop, err := q.node(id)
		if err != nil {
			return nil, err
		}
		r.via = append(r.via, stop)
	}
	return r, nil
}

// fits reports whether a loop-free path meets the own rules.
func (q *question) fits(r *rules, path []arc) bool {
	q.work += 8 * len(path)
	at, passed := r.from, r.passed(0, r.from)
	var stack igp.Stack
	for _, a := range path {
		if q.tail(a) != at || !q.allows(r.row, a) || !q.push(r, &stack, a) {
			return false
		}
		at, passed = q.head[a], r.passed(passed, q.head[a])
	}
	for _, s := range r.sums {
		if total(s.byArc, path) > s.most {
			return false
		}
	}
	if total(r.sums[0].byArc, path) < r.minDelay || slices.ContainsFunc(r.columns, func(b columnBound) bool { return !q.keeps(b, path) }) {
		return false
	}
	if (r.maxLoss != nil && q.lost(path).Cmp(r.maxLoss) > 0) || (r.minAvailability > 0 && !q.reaches(r.minAvailability, path)) {
		return false
	}
	return at == r.to && passed == len(r.via) && (len(r.keep) == 0 || slices.Equal(path, r.keep))
}

// passed returns how many stops of via are behind a path once it has come to a node.
func (r *rules) passed(before int, node int32) int {
	for before < len(r.via) && r.via[before] == node {
		before++
	}
	return before
}

// broken reports whether no answer can contain some whole paths, given by their numbers.
// If one can, it also counts the elements that they share.
func (q *question) broken(whole map[int][]arc) (shared [sorts]uint64, broken bool) {
	var sum, fastest, slowest uint64 = 0, endless, 0
	holders, routes := map[element]int{}, map[string]bool{}
	for i, path := range whole {
		var route []byte
		for _, a := range path {
			route = fmt.Append(route, a/2, " ")
		}
		r, _ := q.wayOf(q.paths[i], path)
		if !q.fits(r, path) || (len(path) > 0 && routes[string(route)]) {
			return shared, true
		}
		routes[string(route)] = true
		delay := total(r.sums[0].byArc, path)
		sum, fastest, slowest = sum+delay, min(fastest, delay), max(slowest, delay)
		for e := range q.held(r, path) {
			holders[e]++
			if holders[e] == 2 {
				shared[e.sort]++
			}
		}
	}
	if q.minAvailability > 0 && len(whole) == len(q.paths) && !q.reaches(q.minAvailability, slices.Collect(maps.Values(whole))...) {
		return shared, true
	}
	return shared, (q.maxTotal < endless && sum > q.maxTotal) || slowest > fastest+q.maxSkew
}

// held returns the elements that a whole path holds.
func (q *question) held(r *rules, path []arc) map[element]bool {
	held := make(map[element]bool, 2*len(path))
	for _, end := range r.ends {
		held[end] = true
	}
	for _, a := range path {
		held[element{sort: linkSort, number: a / 2}] = true
		risks := q.risks[a/2]
		if node := q.head[a]; node != r.to {
			held[element{sort: nodeSort, number: node}] = true
			risks = slices.Concat(risks, q.nodeRisks[node])
		}
		for _, risk := range risks {
			held[element{sort: riskSort, number: risk}] = true
		}
		q.work += 16 * (2 + len(risks))
	}
	return held
}

func fraction(percent float64) *big.Rat {
	f := decimal.Rat(percent)
	return f.Quo(f, big.NewRat(100, 1))
}

// lost returns the fraction of packets that a path loses.
func (q *question) lost(path []arc) *big.Rat {
	arrives := big.NewRat(1, 1)
	for _, a := range path {
		if loss := q.net.Link(int(a / 2)).Loss; loss > 0 && !q.spent() {
			arrives.Mul(arrives, minus(1, fraction(loss)))
			q.work += 200 + arrives.Denom().BitLen()*len(arrives.Denom().Bits())/16
		}
	}
	return minus(1, arrives)
}

// lossSum returns a sum that every path within a bound on loss keeps, so that searches can
// prune by it. Losses p add up as −ln(1−p), which lies between 2p/(2−p) and p(2−p)/(2−2p).
func (c *Checker) lossSum(most *big.Rat) sum {
	scaled := func(above, below *big.Rat) uint64 {
		ratio := new(big.Rat).Quo(above, below)
		units := new(big.Int).Lsh(ratio.Num(), 32)
		if units.Quo(units, ratio.Denom()).BitLen() > 53 {
			return endless
		}
		return units.Uint64()
	}
	double := func(p *big.Rat) *big.Rat { return new(big.Rat).Add(p, p) }
	if c.loss == nil {
		for _, l := range c.net.Links() {
			p := fraction(l.Loss)
			amount := scaled(double(p), minus(2, p))
			c.loss = append(c.loss, amount, amount)
		}
	}
	return sum{byArc: c.loss, most: scaled(new(big.Rat).Mul(most, minus(2, most)), minus(2, double(most)))}
}

func minus(whole int64, f *big.Rat) *big.Rat { return new(big.Rat).Sub(big.NewRat(whole, 1), f) }

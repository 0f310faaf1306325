package failures

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// Pairs is the part of a Report that only a depth of 2 has.
type Pairs struct {
	Depth int `json:"depth,omitempty"`
	// Possible counts the pairs of failures, and Tried those that could matter and so were replayed.
	Possible int `json:"pairs,omitempty"`
	Tried    int `json:"tried,omitempty"`
	// Omitted counts the least harmful of those that matter, which a report has no room for.
	Omitted int `json:"omitted,omitempty"`
	// Alone names the failures that take a service down, or cut off a node, by themselves.
	Alone []string `json:"alone,omitempty"`
}

// mostPairs is the most pairs in a report, and mostTried the most that are replayed.
const (
	mostPairs = 50_000
	mostTried = 20_000_000
)

// A single is one failure of a pair.
type single struct {
	Failure
	gone map[string]bool // the services that it takes down alone, and the nodes that it cuts off or fails
}

// A pairing replays pairs of failures.
type pairing struct {
	out     *outage
	replay  replayer
	report  *Report
	singles []single
}

// replayPairs fills a report with the pairs of failures that lose something which neither loses alone.
// With sets, it pairs each with every single failure, and keeps those that lose more than the set.
func replayPairs(ctx context.Context, p *plan.Plan, options Options, replay replayer, report *Report) error {
	x := &pairing{out: newOutage(p.Network), replay: replay, report: report}
	sets := options.Sets
	options.Sets, x.out.brief = nil, len(sets) == 0
	for _, f := range slices.Concat(sets, x.out.list(options)) {
		if err := cmp.Or(ctx.Err(), x.addSingle(f)); err != nil {
			return err
		}
	}
	partners, err := x.partners(p, len(sets))
	if err != nil {
		return err
	}
	count := len(x.singles) - len(sets)
	report.Depth, report.Outcomes, report.Possible = 2, []Outcome{}, count*(count-1)/2
	if len(sets) > 0 {
		count, report.Possible = len(sets), len(sets)*count
	}
	for first := range count {
		for _, second := range partners(first) {
			if report.Tried++; report.Tried > mostTried {
				return fmt.Errorf("more than %d million pairs of failures could matter; narrow them with --each or --fail", mostTried/1_000_000)
			}
			if err := cmp.Or(ctx.Err(), x.try(&x.singles[first], &x.singles[second], len(sets) > 0)); err != nil {
				return err
			}
		}
	}
	x.keepWorst()
	return nil
}

func (x *pairing) addSingle(f Failure) error {
	if err := x.out.set(&f); err != nil {
		return err
	}
	var outcome Outcome
	x.replay(x.out, &outcome)
	s := single{f, map[string]bool{}}
	for _, name := range slices.Concat(outcome.Down, outcome.EndDown, outcome.CutOff) {
		s.gone[name] = true
	}
	if x.singles = append(x.singles, s); len(outcome.Down)+len(outcome.CutOff) > 0 && !slices.Contains(x.report.Alone, f.Name) {
		x.report.Alone = append(x.report.Alone, f.Name)
	}
	return nil
}

// try replays a pair, and keeps it if it matters. A first that is given counts as being down anyway.
func (x *pairing) try(first, second *single, given bool) error {
	union := func(a, b []string) []string {
		return append(slices.Clip(a), slices.DeleteFunc(slices.Clone(b), func(name string) bool { return slices.Contains(a, name) })...)
	}
	outcome := Outcome{Down: []string{}, Switched: []Switch{}, Failure: Failure{first.Name + " + " + second.Name, plan.Elements{
		SRLGs: union(first.SRLGs, second.SRLGs), Nodes: union(first.Nodes, second.Nodes), Links: union(first.Links, second.Links),
	}}}
	if err := x.out.set(&outcome.Failure); err != nil {
		return err
	}
	x.replay(x.out, &outcome)
	more := slices.DeleteFunc(slices.Concat(outcome.Down, outcome.CutOff), func(name string) bool { return first.gone[name] })
	outcome.Together = slices.DeleteFunc(slices.Clone(more), func(name string) bool { return second.gone[name] })
	if len(outcome.Together) == 0 && (!given || len(more) == 0) {
		return nil
	}
	if given {
		outcome.expectDowntime(x.out.net, &second.Elements, len(more))
	} else {
		outcome.expectDowntime(x.out.net, &outcome.Elements, len(outcome.Together))
	}
	x.keep(&outcome)
	return nil
}

// keep adds an outcome, unless the report is full of worse ones.
func (x *pairing) keep(o *Outcome) {
	r := x.report
	if r.Omitted > 0 && harm(o, &r.Outcomes[mostPairs-1]) <= 0 {
		r.Omitted++
	} else if r.Outcomes = append(r.Outcomes, *o); len(r.Outcomes) >= mostPairs+mostPairs/4 {
		x.keepWorst()
	}
}

func (x *pairing) keepWorst() {
	r := x.report
	sortByHarm(r.Outcomes)
	if over := len(r.Outcomes) - mostPairs; over > 0 {
		r.Outcomes, r.Omitted = slices.Delete(r.Outcomes, mostPairs, len(r.Outcomes)), r.Omitted+over
	}
}

// partners returns a function that lists the later singles that could matter beside one. The first so many are sets.
//
// A service goes down only if the second failure breaks every path that the first leaves it. So
// the partners are found from the services that the first touches, on any one path that is still up.
func (x *pairing) partners(p *plan.Plan, sets int) (func(first int) []int, error) {
	if x.report.Services == 0 {
		return x.partnersThatTouch(p, sets), nil
	}
	index, err := indexServices(carrying(p), &Report{})
	if err != nil {
		return nil, err
	}
	// By link, and then by node: the singles that take it down.
	breakers := make([][]int, p.Network.NumLinks()+p.Network.NumNodes())
	for i := sets; i < len(x.singles); i++ {
		_ = x.out.set(&x.singles[i].Failure) // It has been set before.
		for _, link := range x.out.links {
			breakers[link] = append(breakers[link], i)
		}
		for _, node := range x.out.nodes {
			node += p.Network.NumLinks()
			breakers[node] = append(breakers[node], i)
		}
	}
	return func(first int) []int {
		_ = x.out.set(&x.singles[first].Failure) // As above.
		exposed := index.touchedBy(x.out)
		if sets > 0 {
			exposed = index.slowestFirst
		}
		var found []int
		for _, number := range exposed {
			found = append(found, breakersOfAll(&index.services[number], x.out, breakers)...)
		}
		slices.Sort(found)
		return slices.DeleteFunc(slices.Compact(found), func(second int) bool { return second <= first })
	}, nil
}

// partnersThatTouch is partners for a plan without services. A failure plays a part only if it takes down a node, or a backbone's link.
func (x *pairing) partnersThatTouch(p *plan.Plan, sets int) func(first int) []int {
	bought := map[string]bool{}
	for i := range p.Results {
		for _, id := range p.Results[i].Links {
			bought[id] = true
		}
	}
	var touching []int
	for i := sets; i < len(x.singles); i++ {
		_ = x.out.set(&x.singles[i].Failure) // It has been set before.
		if len(x.out.nodes) > 0 || slices.ContainsFunc(x.out.links, func(link int) bool { return bought[p.Network.LinkID(link)] }) {
			touching = append(touching, i)
		}
	}
	return func(first int) []int {
		if first < sets {
			return touching
		}
		if at, touches := slices.BinarySearch(touching, first); touches {
			return touching[at+1:]
		}
		return nil
	}
}

// breakersOfAll returns the singles that break every path of a service that is still up.
func breakersOfAll(s *service, o *outage, breakers [][]int) (common []int) {
	seen := false
	for i := range s.paths {
		if !s.paths[i].up(o) {
			continue
		}
		own := slices.Clone(breakers[o.net.NumLinks()+s.paths[i].from]) // A path may have no links.
		for _, link := range s.paths[i].links {
			own = append(own, breakers[link]...)
		}
		if seen {
			own = slices.DeleteFunc(common, func(single int) bool { return !slices.Contains(own, single) })
		}
		common, seen = own, true
	}
	return common
}

package verify_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// changes maps words of a fault to a change of a sound plan, or of its first
// result, that must cause it. After a change whose key starts with "ok ", the plan is still sound.
type changes map[string]func(*plan.Plan, *plan.Result)

func tryEach(t *testing.T, sound func(*testing.T) *plan.Plan, all changes) {
	t.Helper()
	for want, change := range all {
		p := sound(t)
		change(p, &p.Results[0])
		expectWords(t, verify.Plan(p).Faults, want)
	}
}

func expectWords(t *testing.T, faults []verify.Fault, want string) {
	t.Helper()
	if strings.HasPrefix(want, "ok ") {
		expect(t, want, faults, "")
	} else if !strings.Contains(fmt.Sprint(faults), want) {
		t.Errorf("want a fault with %q, got %v", want, faults)
	}
}

func soundPair(t *testing.T) *plan.Plan {
	return &plan.Plan{Kind: plan.KindPaths, Network: build(t, testLinks()), Results: []plan.Result{sound()}}
}

func relink(t *testing.T, p *plan.Plan, change func(links []network.Link)) {
	links := testLinks()
	change(links)
	p.Network = build(t, links)
}

func refuse(r *plan.Result, reason *plan.Reason) {
	r.Status, r.Paths, r.Reason = plan.Infeasible, nil, reason
}

func declare(r *plan.Result, field string, value float64) {
	r.Status, r.Reason = plan.Relaxed, &plan.Reason{Code: plan.ReasonExceeded, Excess: []plan.Excess{{Field: field, Value: value}}}
}

func TestBoundsAndExclusions(t *testing.T) {
	unknownDelay := func(links []network.Link) { links[2].DelayUnknown = true }
	onlyPrimary := func(r *plan.Result) { r.Demand.Paths, r.Paths, r.Cost, r.LowerBound = 1, r.Paths[:1], 0.3, 0.3 }
	tryEach(t, soundPair, changes{
		"path 2 has a bound on delay": func(p *plan.Plan, r *plan.Result) {
			relink(t, p, unknownDelay)
			r.Demand.MaxSkew = network.AtMost(9 * ms)
		},
		"whose delay is not known": func(p *plan.Plan, r *plan.Result) {
			relink(t, p, unknownDelay)
			r.Demand.MaxTotalDelay = network.AtMost(9 * ms)
		},
		"ok without a bound on an unknown delay": func(p *plan.Plan, r *plan.Result) { relink(t, p, unknownDelay); r.Paths[1].Delay = ms },
		"path 2 takes 3 ms":                      func(_ *plan.Plan, r *plan.Result) { exceeding(r, "max_delay", 3); r.Status = plan.Optimal },
		"above the max_delay of 2 ms":            func(_ *plan.Plan, r *plan.Result) { exceeding(r, "max_delay", 3); r.Reason = nil },
		"and the declared 2.9999999999":          func(_ *plan.Plan, r *plan.Result) { exceeding(r, "max_delay", 2.9999999999) },
		"ok with a slow primary declared": func(_ *plan.Plan, r *plan.Result) {
			exceeding(r, "max_delay", 2)
			r.Demand.MaxDelay, r.Demand.MaxBackupDelay = network.AtMost(ms), network.AtMost(3*ms)
		},
		"ok with the total declared": func(_ *plan.Plan, r *plan.Result) {
			declare(r, "max_total_delay", 5)
			r.Demand.MaxTotalDelay = network.AtMost(ms)
		},
		"ok with the skew declared": func(_ *plan.Plan, r *plan.Result) {
			declare(r, "max_skew", 1)
			r.Demand.MaxSkew = network.AtMost(0 * ms)
		},
		"ok with the hops declared": func(_ *plan.Plan, r *plan.Result) { declare(r, "max_hops", 2); r.Demand.MaxHops = network.AtMost(1) },
		"ok with the loss rounded": func(_ *plan.Plan, r *plan.Result) {
			declare(r, "max_loss", 19-1e-12)
			r.Demand.MaxLoss = network.AtMost(1.0)
		},
		"path 1 loses 19 %": func(_ *plan.Plan, r *plan.Result) {
			declare(r, "max_loss", 18.9)
			r.Demand.MaxLoss = network.AtMost(1.0)
		},
		"ok with any loss":            func(_ *plan.Plan, r *plan.Result) { r.Demand.MaxLoss = network.AtMost(math.Inf(1)) },
		"path 2 has a hop count":      func(_ *plan.Plan, r *plan.Result) { r.Demand.MaxHops = network.AtMost(1) },
		"has 1 on the way back":       func(_ *plan.Plan, r *plan.Result) { r.Demand.Bandwidth, r.Demand.BothWays = 2, true },
		"ok when full both ways":      func(_ *plan.Plan, r *plan.Result) { onlyPrimary(r); r.Demand.Bandwidth, r.Demand.BothWays = 1, true },
		`path 2 visits "b", which`:    func(_ *plan.Plan, r *plan.Result) { r.Demand.AvoidNodes = []string{"b"} },
		`path 2 visits "b" of risk`:   func(_ *plan.Plan, r *plan.Result) { r.Demand.AvoidSRLGs = []string{"site"} },
		`does not visit "b"`:          func(_ *plan.Plan, r *plan.Result) { r.Demand.Via = []string{"b"} },
		`"a" out of the order`:        func(_ *plan.Plan, r *plan.Result) { r.Demand.Via = []string{"t", "a"} },
		"ok when kept by its nodes":   func(_ *plan.Plan, r *plan.Result) { r.Demand.Keep = r.Paths[0].Nodes },
		"the lower bound is -1":       func(_ *plan.Plan, r *plan.Result) { r.Status, r.LowerBound = plan.Feasible, -1 },
		"the lower bound is +Inf":     func(_ *plan.Plan, r *plan.Result) { exceeding(r, "max_delay", 3); r.LowerBound = math.Inf(1) },
		"ok under its bound by leave": func(_ *plan.Plan, r *plan.Result) { exceeding(r, "max_delay", 3); r.LowerBound = 9 },
		"the cost of path 2":          func(_ *plan.Plan, r *plan.Result) { r.Paths[1].Cost = 1 },
		"the delay of path 2":         func(_ *plan.Plan, r *plan.Result) { r.Paths[1].Delay = 0 },
		`starts at "x", which is no`:  func(_ *plan.Plan, r *plan.Result) { r.From, r.Paths[0].Nodes[0] = "x", "x" },
		"it has 0 paths":              func(_ *plan.Plan, r *plan.Result) { r.Paths = nil },
		"it has 1 path":               func(_ *plan.Plan, r *plan.Result) { r.To, r.Paths = "s", []plan.Path{path("s", "", 0, 0)} },
		"moved, the cost is given":    func(_ *plan.Plan, r *plan.Result) { m := move(r); m.Cost, m.Saving = 3, network.Optional[float64]{} },
		"ok with a move and no saving": func(_ *plan.Plan, r *plan.Result) {
			move(r).Saving = network.Optional[float64]{}
			withBackup(r, path("s b a t", "sb ba at2", 4, 4*ms), 4.3)
		},
		`share risk group "out"`: func(_ *plan.Plan, r *plan.Result) { sharingGroups(r, true, "out"); r.Status = plan.Optimal },
		`paths 1 and 2 share r`:  func(_ *plan.Plan, r *plan.Result) { sharingGroups(r, true); r.Shared = nil },
		"shared, but is not":     func(_ *plan.Plan, r *plan.Result) { r.Shared = &plan.Elements{Links: []string{"sa"}} },
		"breaks no constraint":   func(_ *plan.Plan, r *plan.Result) { r.Status, r.Shared = plan.Relaxed, &plan.Elements{} },
		`share links "sa", "at"`: func(_ *plan.Plan, r *plan.Result) { withBackup(r, r.Paths[0], 0.6) },
		`risk group "site"`: func(p *plan.Plan, r *plan.Result) {
			relink(t, p, func(links []network.Link) { links[0].SRLGs = []string{"site"} })
			r.Demand.Disjoint = network.SRLGDisjoint
		},
		"ok with the group of an end": func(p *plan.Plan, r *plan.Result) {
			relink(t, p, func(links []network.Link) { links[0].SRLGs = []string{"home"} })
			r.Demand.Disjoint = network.SRLGDisjoint
		},
	})
}

func TestWholePathsAreCheckedBesideABrokenOne(t *testing.T) {
	withBrokenBackup := func(t *testing.T) *plan.Plan {
		p := soundPair(t)
		p.Results[0].Demand.Paths, p.Results[0].Paths = 3, append(p.Results[0].Paths, plan.Path{})
		return p
	}
	tryEach(t, withBrokenBackup, changes{
		"path 3 has 0 nodes":  func(*plan.Plan, *plan.Result) {},
		"path 2 uses link":    func(_ *plan.Plan, r *plan.Result) { r.Demand.AvoidLinks = []string{"tb"} },
		"does not visit":      func(_ *plan.Plan, r *plan.Result) { r.Demand.Via = []string{"b"} },
		"above the max_delay": func(_ *plan.Plan, r *plan.Result) { r.Demand.MaxDelay = network.AtMost(ms) },
		"share risk group":    func(_ *plan.Plan, r *plan.Result) { r.Demand.Disjoint = network.SRLGDisjoint },
	})
}

// The primary is s-b-t, at a cost of 3. Its rivals, at 0.3 and 1.1, take 8 ms and lose at least 10 %.
func TestShortestFirstUnderEachLimit(t *testing.T) {
	dearPrimary := func(t *testing.T) *plan.Plan {
		p := soundPair(t)
		relink(t, p, func(links []network.Link) { links[0].Delay, links[4].Cost = 7*ms, 5 })
		r := &p.Results[0]
		r.Demand, r.Paths, r.Cost, r.LowerBound = network.Demand{Paths: 1, ShortestFirst: true}, r.Paths[1:], 3, 3
		return p
	}

	tryEach(t, dearPrimary, changes{
		"over sa, at to 0.3": func(_ *plan.Plan, r *plan.Result) {
			r.Demand.MaxDelay, r.Demand.MaxLoss = network.AtMost(8*ms), network.AtMost(19.0)
		},
		"over sa, at2 to 1.1": func(_ *plan.Plan, r *plan.Result) { r.Demand.MaxLoss = network.AtMost(10.0) },
		"over sa, at2":        func(_ *plan.Plan, r *plan.Result) { r.Demand.AvoidLinks = []string{"at"} },
		"ok by delay":         func(_ *plan.Plan, r *plan.Result) { r.Demand.MaxDelay = network.AtMost(7 * ms) },
		"ok by its step":      func(_ *plan.Plan, r *plan.Result) { r.MaxDelay = network.AtMost(7 * ms) },
		"ok by total delay":   func(_ *plan.Plan, r *plan.Result) { r.Demand.MaxTotalDelay = network.AtMost(7 * ms) },
		"ok by loss":          func(_ *plan.Plan, r *plan.Result) { r.Demand.MaxLoss = network.AtMost(9.0) },
		"ok by via":           func(_ *plan.Plan, r *plan.Result) { r.Demand.Via = []string{"b"} },
		"ok by a node":        func(_ *plan.Plan, r *plan.Result) { r.Demand.AvoidNodes = []string{"a"} },
		"ok when kept":        func(_ *plan.Plan, r *plan.Result) { r.Demand.Keep = r.Paths[0].Links },
		"over sa, at to 2.9": func(p *plan.Plan, _ *plan.Result) {
			relink(t, p, func(links []network.Link) { links[0].Cost = 2.7 })
		},
	})
}

func TestRefusals(t *testing.T) {
	least := func(r *plan.Result, bound time.Duration) {
		refuse(r, &plan.Reason{Code: plan.ReasonDelay, LeastMaxDelay: network.Some(3 * ms)})
		r.Demand.MaxDelay = network.AtMost(bound)
	}
	tryEach(t, soundPair, changes{
		"without a reason":      func(_ *plan.Plan, r *plan.Result) { refuse(r, nil) },
		"are the same node":     func(_ *plan.Plan, r *plan.Result) { refuse(r, cutAt()); r.To = "s" },
		`its end "x"`:           func(_ *plan.Plan, r *plan.Result) { refuse(r, cutAt()); r.To = "x" },
		"it names nothing":      func(_ *plan.Plan, r *plan.Result) { refuse(r, &plan.Reason{Code: plan.ReasonCut}); r.To = "far" },
		"the demand's own":      func(_ *plan.Plan, r *plan.Result) { least(r, 3*ms) },
		"ok with a looser one":  func(_ *plan.Plan, r *plan.Result) { least(r, 2*ms) },
		"ok with no such bound": func(_ *plan.Plan, r *plan.Result) { least(r, 0); r.Reason = cutAt() },
		"ok against a one-way link": func(_ *plan.Plan, r *plan.Result) {
			refuse(r, cutAt("sa"))
			r.From, r.To = "t", "s"
		},
	})
}

// The rows are s-a-t and b-a, so that a is inside one and an end of the other.
func TestRowsOfAGroup(t *testing.T) {
	group := func(t *testing.T) *plan.Plan {
		p := soundPair(t)
		row := func(id string, route plan.Path) plan.Result {
			return plan.Result{
				ID: id, From: route.Nodes[0], To: route.Nodes[len(route.Links)], Demand: network.Demand{Group: "g"},
				Status: plan.Feasible, Cost: route.Cost, Paths: []plan.Path{route},
			}
		}
		p.Results = []plan.Result{row("d1", path("s a t", "sa at", 0.3, 2*ms)), row("d2", path("b a", "ba", 1, ms))}
		return p
	}
	share := func(r *plan.Result) {
		r.Demand.Disjoint, r.Demand.Fallback = network.NodeDisjoint, true
		r.Status, r.Shared = plan.Relaxed, &plan.Elements{Nodes: []string{"a"}}
	}
	refuseBoth := func(p *plan.Plan, second *plan.Reason) {
		p.Results[0].To, p.Results[1].To = "u", "u"
		refuse(&p.Results[0], cutAt("tu"))
		refuse(&p.Results[1], second)
	}
	all := changes{
		"ok as it is":                  func(*plan.Plan, *plan.Result) {},
		`d1 and d2 of group "g" share`: func(_ *plan.Plan, r *plan.Result) { r.Demand.Disjoint = network.NodeDisjoint },
		`d2 and d1 of group "g" share`: func(p *plan.Plan, r *plan.Result) {
			r.Demand.Disjoint = network.NodeDisjoint
			slices.Reverse(p.Results)
		},
		`share node "a"`: func(_ *plan.Plan, r *plan.Result) { share(r) },
		`"g" share node`: func(p *plan.Plan, _ *plan.Result) { share(&p.Results[1]) },
		"ok when both declare it": func(p *plan.Plan, r *plan.Result) {
			share(r)
			share(&p.Results[1])
			p.Results[1].Demand.Fallback = false
		},
		"ok with a cut for both":     func(p *plan.Plan, _ *plan.Result) { refuseBoth(p, cutAt("tu")) },
		"d2: the cut does not block": func(p *plan.Plan, _ *plan.Result) { refuseBoth(p, cutAt("sa")) },
		"said to be unreachable": func(p *plan.Plan, _ *plan.Result) {
			refuseBoth(p, cutAt("tu"))
			p.Results[1].Reason.Code = plan.ReasonUnreachable
		},
	}
	tryEach(t, group, all)
	for want, change := range all { // The same, a result at a time.
		p := group(t)
		change(p, &p.Results[0])
		c := verify.NewChecker(p.Network)
		expectWords(t, slices.Concat(c.Check(&p.Results[0]), c.Check(&p.Results[1]), c.Finish()), want)
		expect(t, "finished twice", c.Finish(), "")
	}
	p := group(t)
	p.Results[0].Demand.Disjoint = network.NodeDisjoint
	_, report := verify.Deployed(p.Network, p.Results)
	expect(t, "deployed", report.Faults, verify.Shared)
}

func TestFrontierSteps(t *testing.T) {
	curve := func(t *testing.T) *plan.Plan {
		p := soundPair(t)
		p.Kind, p.Results = plan.KindFrontier, []plan.Result{sound(), sound()}
		first := &p.Results[0]
		first.Paths[0], first.Cost, first.LowerBound = path("s a t", "sa at2", 1.1, 2*ms), 4.1, 4.1
		first.MaxDelay, p.Results[1].MaxDelay = network.Some(3*ms), network.Some(4*ms)
		return p
	}
	tryEach(t, curve, changes{
		"ok as it is":           func(*plan.Plan, *plan.Result) {},
		"ok when cut short":     func(_ *plan.Plan, r *plan.Result) { *r = plan.Result{Status: plan.Unknown} },
		"has no max_delay":      func(_ *plan.Plan, r *plan.Result) { r.MaxDelay = network.Optional[time.Duration]{} },
		"not both slower":       func(_ *plan.Plan, r *plan.Result) { r.MaxDelay = network.Some(4 * ms) },
		"above the max_delay":   func(_ *plan.Plan, r *plan.Result) { r.MaxDelay = network.Some(2 * ms) },
		"the summary counts 3 ": func(p *plan.Plan, _ *plan.Result) { p.Summary.Results = 3 },
	})
}

func TestAReasonGoesStale(t *testing.T) {
	p := soundPair(t)
	refuse(&p.Results[0], cutAt("tu"))
	p.Results[0].To = "u"
	grown := build(t, append(testLinks(), network.Link{From: "s", To: "u"}))
	report := verify.Against(p, grown)
	expect(t, "faults", report.Faults, "")
	expect(t, "notes", report.Notes, verify.Reason)
	p.Results[0].Status = "fine"
	report = verify.Against(p, grown)
	if len(report.Faults) != 1 || report.Notes != nil {
		t.Errorf("a status that was never right gives %+v, want one fault", report)
	}
	p = soundPair(t)
	p.Network, p.Results[0].Paths[0].Cost = nil, 5
	expect(t, "a plan without a network", verify.Against(p, grown).Faults, verify.Figure)
}

// homes has risk groups on both ends, s and t, that also lie on the links of
// the fast way between them, s-a-t. The cheap way, s-b-c-t, is longer.
func homes(t *testing.T) *plan.Plan {
	t.Helper()
	net, err := network.New([]network.Node{{ID: "s", SRLGs: []string{"home"}}, {ID: "t", SRLGs: []string{"away"}}}, []network.Link{
		{ID: "sa", From: "s", To: "a", Cost: 5, Delay: ms, SRLGs: []string{"home", "away"}}, {ID: "at", From: "a", To: "t", Cost: 5, Delay: ms},
		{ID: "sb", From: "s", To: "b", Cost: 1, Delay: ms}, {ID: "bc", From: "b", To: "c", Cost: 1, Delay: ms}, {ID: "ct", From: "c", To: "t", Cost: 1, Delay: ms},
	})
	if err != nil {
		t.Fatal(err)
	}
	r := plan.Result{From: "s", To: "t", Status: plan.Feasible, Cost: 13, Paths: []plan.Path{path("s a t", "sa at", 10, 2*ms), path("s b c t", "sb bc ct", 3, 3*ms)}}
	return &plan.Plan{Kind: plan.KindPaths, Network: net, Results: []plan.Result{r}}
}

func TestEndsAndKeptPrimaries(t *testing.T) {
	only := func(r *plan.Result, p plan.Path) { r.Demand.Paths, r.Paths, r.Cost = 1, []plan.Path{p}, p.Cost }
	cut := func(r *plan.Result, elements plan.Elements, keep ...string) {
		refuse(r, &plan.Reason{Code: plan.ReasonCut, Elements: elements})
		r.Demand.Disjoint, r.Demand.Keep = network.NodeDisjoint|network.SRLGDisjoint, keep
	}
	tryEach(t, homes, changes{
		`visits "s" twice`:     func(_ *plan.Plan, r *plan.Result) { only(r, path("s a s b c t", "sa sa sb bc ct", 13, 5*ms)) },
		"ok at an avoided end": func(_ *plan.Plan, r *plan.Result) { only(r, r.Paths[1]); r.Demand.AvoidSRLGs = []string{"away"} },
		"ok as shortest within hops": func(_ *plan.Plan, r *plan.Result) {
			only(r, r.Paths[0])
			r.Demand.ShortestFirst, r.Demand.MaxHops = true, network.AtMost(2)
		},
		"shortest_first is set": func(_ *plan.Plan, r *plan.Result) { // A pair's total does not bound the primary alone.
			declare(r, "max_total_delay", 5)
			r.Demand.ShortestFirst, r.Demand.MaxTotalDelay = true, network.AtMost(2*ms)
		},
		`avoids risk group "home"`: func(_ *plan.Plan, r *plan.Result) { cut(r, plan.Elements{SRLGs: []string{"home"}}) },
		`avoids risk group "away"`: func(_ *plan.Plan, r *plan.Result) { cut(r, plan.Elements{SRLGs: []string{"away"}}) },
		`pass nodes "s", "a"`:      func(_ *plan.Plan, r *plan.Result) { cut(r, plan.Elements{Nodes: []string{"s", "a"}}, "sa", "at") },
		`pass nodes "t", "a"`:      func(_ *plan.Plan, r *plan.Result) { cut(r, plan.Elements{Nodes: []string{"t", "a"}}, "sa", "at") },
		`avoids risk groups "home", "away"`: func(p *plan.Plan, r *plan.Result) {
			cut(r, plan.Elements{SRLGs: []string{"home", "away"}})
			r.Demand.Paths = 3
			p.Network, _ = network.New([]network.Node{p.Network.Node(0), p.Network.Node(1)}, slices.Repeat([]network.Link{{From: "s", To: "t"}}, 3))
		},
		"ok when the kept primary takes the cut": func(_ *plan.Plan, r *plan.Result) {
			cut(r, plan.Elements{Links: []string{"sa", "sb", "ct"}}, "sb", "bc", "ct")
			r.Demand.Paths = 3
		},
		`pass links "sa", "sb"`: func(_ *plan.Plan, r *plan.Result) { cut(r, plan.Elements{Links: []string{"sa", "sb"}}, "sa", "at") },
		"moved, path 1": func(_ *plan.Plan, r *plan.Result) {
			r.Moved = &plan.Alternative{Status: plan.Optimal, Paths: []plan.Path{{}}}
		},
		"ok with another primary on offer": func(_ *plan.Plan, r *plan.Result) {
			r.Demand.Keep, r.Moved = r.Paths[0].Links, &plan.Alternative{Status: plan.Optimal, Cost: 13, Paths: []plan.Path{r.Paths[1], r.Paths[0]}}
		},
		"moved, paths 1 and 2 share": func(_ *plan.Plan, r *plan.Result) {
			r.Moved = &plan.Alternative{Status: plan.Optimal, Cost: 6, Paths: []plan.Path{r.Paths[1], r.Paths[1]}}
		},
	})
}

// A caller may reuse a result's memory as soon as Check returns.
func TestCheckKeepsItsOwnCopyOfARow(t *testing.T) {
	p := homes(t)
	c, r := verify.NewChecker(p.Network), p.Results[0]
	paths := r.Paths
	r.Demand.Group, r.Paths = "g", make([]plan.Path, 1)
	for _, r.Paths[0] = range paths {
		r.Cost = r.Paths[0].Cost
		expect(t, "a row", c.Check(&r), "")
	}
	expect(t, "the group", c.Finish(), "")
}

// The paths through the mesh are cheaper and all miss v, but there are too many to try.
func TestAnUnfinishedSearchIsNoted(t *testing.T) {
	links := []network.Link{{ID: "sv", From: "s", To: "v", Cost: 99}, {ID: "vt", From: "v", To: "t"}}
	mesh := strings.Fields("s a b c d e f g h i j k l m n o")
	for i, from := range mesh {
		for _, to := range mesh[:i] {
			links = append(links, network.Link{From: from, To: to})
		}
	}
	r := plan.Result{From: "s", To: "t", Status: plan.Feasible, Cost: 99, Paths: []plan.Path{path("s v t", "sv vt", 99, 0)}}
	r.Demand = network.Demand{Paths: 1, ShortestFirst: true, Via: []string{"v"}}
	report := verify.Plan(&plan.Plan{Kind: plan.KindPaths, Network: build(t, append(links, network.Link{From: "o", To: "t"})), Results: []plan.Result{r}})
	expect(t, "faults", report.Faults, "")
	expect(t, "notes", report.Notes, verify.Primary)
}

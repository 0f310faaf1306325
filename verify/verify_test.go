package verify_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

const ms = time.Millisecond

func testLinks() []network.Link {
	return []network.Link{
		{ID: "sa", From: "s", To: "a", Cost: 0.1, Delay: ms, Loss: 10, SRLGs: []string{"out"}, Tags: []string{"lit"}},
		{ID: "at", From: "a", To: "t", Cost: 0.2, Delay: ms, Loss: 10, Capacity: network.Some(10.0), CapacityBack: network.Some(1.0)},
		{ID: "sb", From: "s", To: "b", Cost: 2, Delay: 2 * ms, SRLGs: []string{"out"}, Directed: true},
		{ID: "tb", From: "t", To: "b", Cost: 9, Delay: 9 * ms, CostBack: network.Some(1.0), DelayBack: network.Some(ms)},
		{ID: "ba", From: "b", To: "a", Cost: 1, Delay: ms},
		{ID: "at2", From: "a", To: "t", Cost: 1, Delay: ms},
		{ID: "tu", From: "t", To: "u", Cost: 1, Delay: ms},
	}
}

func build(tb testing.TB, links []network.Link) *network.Network {
	tb.Helper()
	net, err := network.New([]network.Node{{ID: "b", SRLGs: []string{"site"}}, {ID: "s", SRLGs: []string{"home"}}, {ID: "far"}}, links)
	if err != nil {
		tb.Fatal(err)
	}
	return net
}

func path(nodes, links string, cost float64, delay time.Duration) plan.Path {
	return plan.Path{Nodes: strings.Fields(nodes), Links: strings.Fields(links), Cost: cost, Delay: delay}
}

func sound() plan.Result {
	return plan.Result{
		ID: "d1", From: "s", To: "t", Demand: network.Demand{Paths: 2}, Status: plan.Optimal, Cost: 3.3, LowerBound: 3.3,
		Paths: []plan.Path{path("s a t", "sa at", 0.3, 2*ms), path("s b t", "sb tb", 3, 3*ms)},
	}
}

func codes(faults []verify.Fault) []verify.Code {
	var all []verify.Code
	for _, f := range faults {
		all = append(all, f.Code)
	}
	return slices.Compact(all)
}

func expect(t *testing.T, name string, faults []verify.Fault, want verify.Code) {
	t.Helper()
	if got := codes(faults); (want == "" && got != nil) || (want != "" && !slices.Equal(got, []verify.Code{want})) {
		t.Errorf("%s: got %v %v, want %q", name, got, faults, want)
	}
}

func TestEachDemandField(t *testing.T) {
	c := verify.NewChecker(build(t, testLinks()))
	for fields, want := range map[string]verify.Code{
		`"max_delay":3`: "", `"max_delay":2.999`: verify.Bound,
		`"max_delay":2,"max_backup_delay":3`: "", `"max_delay":9,"max_backup_delay":2.999`: verify.Bound,
		`"max_delay":1.999,"max_backup_delay":3`: verify.Bound,
		`"max_total_delay":5`:                    "", `"max_total_delay":4.999`: verify.Bound,
		`"max_skew":1`: "", `"max_skew":0.999`: verify.Bound,
		`"max_hops":2`: "", `"max_hops":1`: verify.Bound,
		`"max_loss":19`: "", `"max_loss":18.999999999999996`: verify.Bound, `"max_loss":0`: verify.Bound,
		`"bandwidth":10`: "", `"bandwidth":10.001`: verify.Capacity, `"both_ways":true`: verify.Capacity,
		`"disjoint":"node"`: "", `"disjoint":"srlg"`: verify.Shared,
		`"avoid_nodes":"u"`: "", `"avoid_nodes":"b"`: verify.Excluded, `"avoid_nodes":"s"`: verify.Excluded,
		`"avoid_links":"at2"`: "", `"avoid_links":"tb"`: verify.Excluded,
		`"avoid_srlgs":"home"`: "", `"avoid_srlgs":"site"`: verify.Excluded, `"avoid_srlgs":"out"`: verify.Excluded,
		`"avoid_tags":"sea"`: "", `"avoid_tags":"lit"`: verify.Excluded, `"need_tags":"lit"`: verify.Excluded,
		`"via":"s;a;t"`: "", `"via":"b"`: verify.Primary, `"via":"t;a"`: verify.Primary,
		`"keep":"sa;at"`: "", `"keep":"sa;at2"`: verify.Primary,
		`"shortest_first":true`: "", `"paths":3`: verify.Broken, `"paths":1`: verify.Broken,
		`"minimize":"hops"`: verify.Figure, `"max_dely":1`: verify.Broken,
	} {
		r := sound()
		if err := json.Unmarshal([]byte("{"+fields+"}"), &r.Demand); err != nil {
			t.Fatal(err)
		}
		expect(t, fields, c.Check(&r), want)
	}
}

func exceeding(r *plan.Result, field string, value float64) {
	r.Status, r.Demand.MaxDelay = plan.Relaxed, network.AtMost(2*ms)
	r.Reason = &plan.Reason{Code: plan.ReasonExceeded, Excess: []plan.Excess{{Field: field, Bound: 2, Value: value}}}
}

func sharingGroups(r *plan.Result, fallback bool, groups ...string) {
	r.Status, r.Shared = plan.Relaxed, &plan.Elements{SRLGs: groups}
	r.Demand.Disjoint, r.Demand.Fallback = network.SRLGDisjoint, fallback
}

func withBackup(r *plan.Result, backup plan.Path, total float64) {
	r.Paths[1], r.Cost, r.LowerBound = backup, total, total
}

func move(r *plan.Result) *plan.Alternative {
	r.Demand.Keep = r.Paths[0].Links
	r.Moved = &plan.Alternative{Status: r.Status, Cost: r.Cost, Saving: network.Some(0.0), Paths: sound().Paths}
	return r.Moved
}

func TestDamage(t *testing.T) {
	c := verify.NewChecker(build(t, testLinks()))
	for _, test := range []struct {
		name   string
		want   verify.Code
		damage func(r *plan.Result)
	}{
		{"shared link", verify.Shared, func(r *plan.Result) { withBackup(r, path("s a t", "sa at2", 1.1, 2*ms), 1.4) }},
		{"shared node, allowed", "", func(r *plan.Result) { withBackup(r, path("s b a t", "sb ba at2", 4, 4*ms), 4.3) }},
		{"shared node", verify.Shared, func(r *plan.Result) {
			withBackup(r, path("s b a t", "sb ba at2", 4, 4*ms), 4.3)
			r.Demand.Disjoint = network.NodeDisjoint
		}},
		{"one path twice", verify.Shared, func(r *plan.Result) {
			withBackup(r, r.Paths[0], 0.6)
			r.Status, r.Demand.Fallback, r.Shared = plan.Relaxed, true, &plan.Elements{Links: r.Paths[0].Links}
		}},
		{"wrong link", verify.Broken, func(r *plan.Result) { r.Paths[0].Links[1] = "tb" }},
		{"unknown link", verify.Broken, func(r *plan.Result) { r.Paths[0].Links[1] = "x" }},
		{"wrong node", verify.Broken, func(r *plan.Result) { r.Paths[0].Nodes[1] = "b" }},
		{"short", verify.Broken, func(r *plan.Result) { r.Paths[0] = path("s a", "sa", 0.1, ms) }},
		{"empty", verify.Broken, func(r *plan.Result) { r.Paths[0] = plan.Path{} }},
		{"nothing at all", verify.Broken, func(r *plan.Result) { *r = plan.Result{Status: plan.Optimal} }},
		{"no need of a path", "", func(r *plan.Result) { *r = plan.Result{From: "s", To: "s", Status: plan.Optimal} }},
		{"loop", verify.Broken, func(r *plan.Result) { r.Paths[0] = path("s a t u t", "sa at tu tu", 2.3, 4*ms) }},
		{"wrong way", verify.Broken, func(r *plan.Result) { r.Paths[0] = path("s a b s b t", "sa ba sb sb tb", 0, 0) }},
		{"cost", verify.Figure, func(r *plan.Result) { r.Cost, r.LowerBound = 3.300000001, 3.300000001 }},
		{"cost of the other direction", verify.Figure, func(r *plan.Result) { r.Paths[1].Cost = 11 }},
		{"delay", verify.Figure, func(r *plan.Result) { r.Paths[1].Delay -= time.Microsecond }},
		{"optimal with a gap", verify.Figure, func(r *plan.Result) { r.LowerBound = 3 }},
		{"feasible with a gap", "", func(r *plan.Result) { r.Status, r.LowerBound = plan.Feasible, 3 }},
		{"bound above cost", verify.Figure, func(r *plan.Result) { r.Status, r.LowerBound = plan.Feasible, 4 }},
		{"unknown with paths", verify.Status, func(r *plan.Result) { r.Status = plan.Unknown }},
		{"no status", verify.Status, func(r *plan.Result) { r.Status = "fine" }},
		{"relaxed for nothing", verify.Status, func(r *plan.Result) { r.Status = plan.Relaxed }},
		{"frontier's bound", verify.Bound, func(r *plan.Result) { r.MaxDelay = network.Some(2 * ms) }},
		{"declared excess", "", func(r *plan.Result) { exceeding(r, "max_delay", 3) }},
		{"understated excess", verify.Bound, func(r *plan.Result) { exceeding(r, "max_delay", 2.999) }},
		{"another excess", verify.Bound, func(r *plan.Result) { exceeding(r, "max_skew", 3) }},
		{"declared sharing", "", func(r *plan.Result) { sharingGroups(r, true, "out") }},
		{"sharing without leave", verify.Shared, func(r *plan.Result) { sharingGroups(r, false, "out") }},
		{"hidden sharing", verify.Shared, func(r *plan.Result) { sharingGroups(r, true) }},
		{"invented sharing", verify.Status, func(r *plan.Result) { sharingGroups(r, true, "out", "site") }},
		{"sharing, with a bound above its cost", verify.Figure, func(r *plan.Result) { sharingGroups(r, true, "out"); r.LowerBound = 4 }},
		{"a move", "", func(r *plan.Result) { move(r) }},
		{"a move that shares by leave", "", func(r *plan.Result) { sharingGroups(r, true, "out"); move(r) }},
		{"a move with a gap", verify.Figure, func(r *plan.Result) { move(r).Paths[0].Links[1] = "tb" }},
		{"a move with one path twice", verify.Figure, func(r *plan.Result) { m := move(r); m.Paths[1] = m.Paths[0] }},
		{"a move's cost", verify.Figure, func(r *plan.Result) { move(r).Cost = 3 }},
		{"a move's saving", verify.Figure, func(r *plan.Result) { move(r).Saving = network.Some(0.1) }},
		{"not shortest", verify.Primary, func(r *plan.Result) { slices.Reverse(r.Paths); r.Demand.ShortestFirst = true }},
	} {
		r := sound()
		test.damage(&r)
		expect(t, test.name, c.Check(&r), test.want)
	}
}

func TestCuts(t *testing.T) {
	c := verify.NewChecker(build(t, testLinks()))
	for _, test := range []struct {
		demand, reason string
		want           verify.Code
	}{
		{`"to":"far"`, `"code":"unreachable"`, ""},
		{`"to":"u"`, `"code":"unreachable"`, verify.Reason},
		{`"to":"u","avoid_links":"tu"`, `"code":"unreachable"`, ""},
		{`"to":"u"`, `"links":["tu"]`, ""},
		{`"to":"u"`, `"links":["sa"]`, verify.Reason},
		{`"to":"u"`, `"links":[]`, verify.Reason},
		{`"to":"u","fallback":true`, `"links":["tu"]`, verify.Reason},
		{`"to":"u","paths":1`, `"links":["tu"]`, verify.Reason},
		{`"to":"t"`, `"links":["sa","sb"]`, verify.Reason},
		{`"to":"t","paths":3`, `"links":["sa","sb"]`, ""},
		{`"to":"u","disjoint":"node"`, `"nodes":["t"]`, ""},
		{`"to":"u"`, `"nodes":["t"]`, verify.Reason},
		{`"to":"t","disjoint":"node"`, `"nodes":["t"]`, verify.Reason},
		{`"to":"t","disjoint":"srlg"`, `"srlgs":["out"]`, ""},
		{`"to":"t","disjoint":"srlg"`, `"srlgs":["home"]`, verify.Reason},
		{`"to":"t","disjoint":"node"`, `"srlgs":["out"]`, verify.Reason},
		{`"to":"t","disjoint":"node","keep":"sb;ba;at"`, `"nodes":["a","b"]`, ""},
		{`"to":"t","disjoint":"node","keep":"sa;at"`, `"nodes":["a","b"]`, verify.Reason},
		{`"to":"t","avoid_links":"sb"`, `"code":"limits","links":["sa"]`, ""},
		{`"to":"t"`, `"code":"limits","links":["sa"]`, verify.Reason},
		{`"to":"t"`, `"code":"time"`, verify.Status},
	} {
		r := plan.Result{Status: plan.Infeasible, Reason: &plan.Reason{Code: plan.ReasonCut}}
		if json.Unmarshal([]byte("{"+test.demand+"}"), &r.Demand) != nil || json.Unmarshal([]byte("{"+test.reason+"}"), r.Reason) != nil {
			t.Fatal(test)
		}
		r.From, r.To = "s", r.Demand.To
		expect(t, test.demand+" "+test.reason, c.Check(&r), test.want)
	}
}

func TestChangedNetwork(t *testing.T) {
	r := sound()
	r.Demand.MaxDelay = network.AtMost(3 * ms)
	p := plan.New(plan.KindPaths, build(t, testLinks()), plan.Options{}, []plan.Result{r})
	for _, test := range []struct {
		name        string
		fault, note verify.Code
		change      func(links []network.Link)
	}{
		{"unused link", "", "", func(links []network.Link) { links[6].Cost = 7 }},
		{"price", "", verify.Figure, func(links []network.Link) { links[0].Cost = 7 }},
		{"too slow", verify.Bound, verify.Figure, func(links []network.Link) { links[2].Delay += time.Microsecond }},
		{"no delay", verify.Bound, verify.Figure, func(links []network.Link) { links[2].DelayUnknown = true }},
		{"link gone", verify.Broken, "", func(links []network.Link) { links[0].ID = "new" }},
	} {
		links := testLinks()
		test.change(links)
		report := verify.Against(p, build(t, links))
		expect(t, test.name, report.Faults, test.fault)
		expect(t, test.name, report.Notes, test.note)
	}
	p.Results[0].Paths[0].Cost = 5
	expect(t, "a figure that was never right", verify.Against(p, build(t, testLinks())).Faults, verify.Figure)
}

func TestWholePlan(t *testing.T) {
	net := build(t, testLinks())
	p := plan.New(plan.KindPaths, net, plan.Options{}, []plan.Result{sound(), sound()})
	if err := verify.Plan(p).Err(); err != nil {
		t.Error(err)
	}
	p.Summary.Statuses[plan.Optimal]--
	expect(t, "a wrong count", verify.Plan(p).Faults, verify.Figure)
	p.Summary.Statuses[plan.Optimal]++
	p.Kind, p.Results[0].MaxDelay, p.Results[1].MaxDelay = plan.KindFrontier, network.Some(3*ms), network.Some(4*ms)
	expect(t, "a step that saves nothing", verify.Plan(p).Faults, verify.Figure)
	p.Results = p.Results[:1]
	expect(t, "a lost result", verify.Plan(p).Faults, verify.Figure)
	expect(t, "no network", verify.Plan(&plan.Plan{Kind: plan.KindPaths}).Faults, verify.Broken)
	expect(t, "no kind", verify.Plan(&plan.Plan{Network: net}).Faults, verify.Broken)
}

func TestAGroupHasOneFate(t *testing.T) {
	routed := sound()
	routed.Demand, routed.Paths, routed.Cost, routed.LowerBound = network.Demand{Paths: 1, Group: "g"}, routed.Paths[:1], 0.3, 0.3
	for status, want := range map[plan.Status]verify.Code{plan.Invalid: "", plan.Infeasible: verify.Status} {
		other := plan.Result{ID: "d2", From: "s", To: "t", Demand: routed.Demand, Status: status, Reason: &plan.Reason{Code: plan.ReasonLimits}}
		p := plan.New(plan.KindPaths, build(t, testLinks()), plan.Options{}, []plan.Result{routed, other})
		expect(t, "beside a row that is "+string(status), verify.Plan(p).Faults, want)
	}
}

func TestSoundResultAllocatesNothing(t *testing.T) {
	c, r := verify.NewChecker(build(t, testLinks())), sound()
	r.Demand.Disjoint, r.Demand.MaxDelay, r.Demand.Bandwidth = network.NodeDisjoint, network.AtMost(3*ms), 1
	if n := testing.AllocsPerRun(10, func() { c.Check(&r) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// BenchmarkCheck checks two paths of ten links each.
func BenchmarkCheck(b *testing.B) {
	var links []network.Link
	r := plan.Result{From: "s", To: "t", Status: plan.Optimal, Cost: 20, LowerBound: 20}
	r.Demand.Disjoint, r.Demand.MaxDelay = network.NodeDisjoint|network.SRLGDisjoint, network.AtMost(10*ms)
	for _, nodes := range []string{"s a b c d e f g h i t", "s A B C D E F G H I t"} {
		p := path(nodes, "", 10, 10*ms)
		for i, to := range p.Nodes[1:] {
			id := p.Nodes[i] + "-" + to
			links, p.Links = append(links, network.Link{ID: id, From: p.Nodes[i], To: to, Cost: 1, Delay: ms, SRLGs: []string{id}}), append(p.Links, id)
		}
		r.Paths = append(r.Paths, p)
	}
	c := verify.NewChecker(build(b, links))
	for b.Loop() {
		if faults := c.Check(&r); faults != nil {
			b.Fatal(faults)
		}
	}
}

// A link may carry both streams of a video, so its cuts count capacity and not links.
func TestVideoCuts(t *testing.T) {
	net := build(t, []network.Link{
		{ID: "thin", From: "s", To: "b", Capacity: network.Some(10.0), CapacityBack: network.Some(99.0)},
		{ID: "wide", From: "s", To: "b", Capacity: network.Some(30.0)},
		{ID: "bt", From: "b", To: "t"},
	})
	for _, test := range []struct {
		rate     float64
		disjoint network.Disjointness
		links    string
		want     verify.Code
	}{
		{16, 0, "thin wide", ""},
		{15, 0, "thin wide", verify.Reason},
		{15, network.LinkDisjoint, "thin wide", ""},
		{10, network.LinkDisjoint, "thin wide", verify.Reason},
		{16, 0, "thin", verify.Reason},
		{1, 0, "bt", verify.Reason},
		{1, network.LinkDisjoint, "bt", ""},
	} {
		p := plan.New(plan.KindVideo, net, plan.Options{}, []plan.Result{{
			From: "s", To: "t", Demand: network.Demand{Rate: test.rate, Disjoint: test.disjoint}, Status: plan.Infeasible,
			Reason: &plan.Reason{Code: plan.ReasonLimits, Elements: plan.Elements{Links: strings.Fields(test.links)}},
		}})
		expect(t, fmt.Sprint(test), verify.Plan(p).Faults, test.want)
	}
}

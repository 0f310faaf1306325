package verify_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// sites is complete on a to f, with a second link from a to b. A link costs 1 and takes 1 ms; a node costs 10.
func sites(t *testing.T, without ...string) *network.Network {
	var nodes []network.Node
	links := []network.Link{{ID: "ba", From: "b", To: "a", Cost: 1, Delay: ms}}
	names := strings.Split("abcdef", "")
	for i, v := range names {
		nodes = append(nodes, network.Node{ID: v, Cost: 10})
		for _, u := range names[:i] {
			if !slices.Contains(without, u+v) {
				links = append(links, network.Link{ID: u + v, From: u, To: v, Cost: 1, Delay: ms})
			}
		}
	}
	net, err := network.New(nodes, links)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func backbonePlan(net *network.Network, shape, links, inner string) *plan.Plan {
	r := plan.Result{Status: plan.Feasible}
	r.Links, r.Inner = strings.Fields(links), strings.Fields(inner)
	r.Cost = float64(len(r.Links) + 10*len(r.Inner))
	return &plan.Plan{Kind: plan.KindBackbone, Network: net, Options: plan.Options{BackboneOptions: plan.BackboneOptions{Shape: shape}}, Results: []plan.Result{r}}
}

func TestBackboneShapes(t *testing.T) {
	for _, c := range []struct{ shape, links, inner, want string }{
		{"", "ab ac ad de df", "a d", ""},
		{"tree", "ab ac ad de df", "a", `"d" has 3 links, but is not paid for`},
		{"tree", "ab ac ad de df", "a b d", `"b" is listed as an inner node`},
		{"tree", "ab ac bc de df", "a b c d", `"d" is not joined to "a"`},
		{"tree", "ab ba ac ad ae af", "a b", "6 links join 6 nodes"},
		{"tree", "ab ab ad de df", "a d", "listed twice"},
		{"tree", "ab ac ad de dz", "a d", "not in the network"},
		{"dual-homed", "cd ac ad bc bd ce de cf df", "c d", ""},
		{"dual-homed", "cd ac ad bc bd ce de cf", "c d", `"f" has 1 link`},
		{"dual-homed", "ac ab ba ad cd ae ce af cf", "a c", `"b" has 2 links and reaches 1 core node`},
		{"dual-homed", "ac ad bc bd ce de cf df", "c d", `"d" is not joined to "c"`},
		{"ring", "ab bc ac ad ae cf", "a b c", ""},
		{"ring", "ab bc ac ad ae cf ef", "a b c", `"e" has 2 links and reaches 1 core node`},
		{"ring", "ab bc ac de ef df", "a b c d e f", `"d" is not joined to "a"`},
		{"ring", "ab ba ac ad ae af", "a b", "needs 3 or more"},
		{"ring", "ab bc ac ad de cf", "a b c", `"e" has 1 link and reaches 0 core nodes`},
		{"ring", "ab bc ac ad ae cf", "a b c d", `"a" has 3 neighbours on the ring`},
		{"mesh", "", "", "not a shape"},
	} {
		faults := verify.Plan(backbonePlan(sites(t), c.shape, c.links, c.inner)).Faults
		found := slices.ContainsFunc(faults, func(f verify.Fault) bool { return strings.Contains(f.Message, c.want) })
		if found != (c.want != "") {
			t.Errorf("%v: got %v", c, faults)
		}
	}
}

func TestBackboneClaims(t *testing.T) {
	refuseFor := func(r *plan.Result, reason plan.Reason) { *r = plan.Result{Status: plan.Infeasible, Reason: &reason} }
	within := func(o *plan.Options, budget int) { o.MaxTotalDelay = network.AtMost(ms * time.Duration(budget)) }
	for name, c := range map[string]struct {
		change func(*plan.Options, *plan.Result)
		want   verify.Code
	}{
		"cost":         {func(_ *plan.Options, r *plan.Result) { r.Cost-- }, verify.Figure},
		"node cost":    {func(_ *plan.Options, r *plan.Result) { r.NodeCost = network.Some(10.0) }, verify.Figure},
		"delay":        {func(_ *plan.Options, r *plan.Result) { r.TotalDelay = network.Some(ms) }, verify.Figure},
		"bound":        {func(_ *plan.Options, r *plan.Result) { r.LowerBound = 26 }, verify.Figure},
		"exact budget": {func(o *plan.Options, _ *plan.Result) { within(o, 5) }, ""},
		"over budget":  {func(o *plan.Options, _ *plan.Result) { within(o, 4) }, verify.Bound},
		"idle relaxed": {func(_ *plan.Options, r *plan.Result) { r.Status = plan.Relaxed }, verify.Status},
		"declared": {func(o *plan.Options, r *plan.Result) {
			within(o, 4)
			r.Status, r.Reason = plan.Relaxed, &plan.Reason{Excess: []plan.Excess{{Field: "max_total_delay", Bound: 4, Value: 5}}}
		}, ""},
		"not split":   {func(_ *plan.Options, r *plan.Result) { refuseFor(r, plan.Reason{Code: plan.ReasonUnreachable}) }, verify.Reason},
		"too slow":    {func(o *plan.Options, r *plan.Result) { within(o, 4); refuseFor(r, plan.Reason{Code: plan.ReasonDelay}) }, ""},
		"fast enough": {func(o *plan.Options, r *plan.Result) { within(o, 5); refuseFor(r, plan.Reason{Code: plan.ReasonDelay}) }, verify.Reason},
		"wrong least": {func(o *plan.Options, r *plan.Result) {
			within(o, 4)
			refuseFor(r, plan.Reason{Code: plan.ReasonDelay, LeastMaxTotalDelay: network.Some(6 * ms)})
		}, verify.Reason},
	} {
		p := backbonePlan(sites(t), "", "ab ac ad de df", "a d")
		c.change(&p.Options, &p.Results[0])
		expect(t, name, verify.Plan(p).Faults, c.want)
	}
}

func TestBackboneComponents(t *testing.T) {
	p := backbonePlan(sites(t, "af", "bf", "cf", "df", "ef"), "", "", "")
	for parts, want := range map[string]verify.Code{"abcde f": "", "abcd ef": verify.Reason, "abcd f": verify.Reason, "abc de f": verify.Reason, "zbcde f": verify.Reason, "aabcde f": verify.Reason} {
		reason := &plan.Reason{Code: plan.ReasonUnreachable}
		for part := range strings.FieldsSeq(parts) {
			reason.Components = append(reason.Components, strings.Split(part, ""))
		}
		p.Results[0] = plan.Result{Status: plan.Infeasible, Reason: reason}
		expect(t, parts, verify.Plan(p).Faults, want)
	}
}

func TestBackboneOnANewerNetwork(t *testing.T) {
	p := backbonePlan(sites(t), "", "ab ac ad de df", "a d")
	expect(t, "a spare link is gone", verify.Against(p, sites(t, "ef")).Faults, "")
	expect(t, "one of its links is gone", verify.Against(p, sites(t, "de")).Faults, verify.Broken)
}

func TestBackboneResults(t *testing.T) {
	chain := func(p *plan.Plan, second network.Link) {
		second.ID, second.From, second.To = "bc", "b", cmp.Or(second.To, "c")
		net, err := network.New([]network.Node{{ID: "b", Cost: 10}}, []network.Link{{ID: "ab", From: "a", To: "b", Cost: 2, Delay: ms}, second})
		if err != nil {
			t.Fatal(err)
		}
		p.Network = net
	}
	none := func(r *plan.Result, code plan.ReasonCode) {
		*r = plan.Result{Status: plan.Infeasible, Reason: &plan.Reason{Code: code}}
	}
	tryEach(t, func(*testing.T) *plan.Plan {
		p := backbonePlan(nil, "", "ab bc", "b")
		chain(p, network.Link{})
		return p
	}, changes{
		"ok with its delay":      func(_ *plan.Plan, r *plan.Result) { r.TotalDelay = network.Some(ms) },
		"ok when unknown":        func(_ *plan.Plan, r *plan.Result) { *r = plan.Result{Status: plan.Unknown} },
		"ok with no bound":       func(p *plan.Plan, _ *plan.Result) { chain(p, network.Link{DelayUnknown: true}) },
		"ok with no ring":        func(p *plan.Plan, r *plan.Result) { none(r, plan.ReasonLimits); p.Options.Shape = plan.ShapeRing },
		"ok past a one-way link": func(p *plan.Plan, r *plan.Result) { none(r, plan.ReasonLimits); chain(p, network.Link{Directed: true}) },
		"fastest spanning tree": func(p *plan.Plan, r *plan.Result) {
			none(r, plan.ReasonDelay)
			p.Network, _ = network.New(nil, []network.Link{{From: "a", To: "b", Delay: 9 * ms}, {From: "a", To: "b", Delay: ms}})
			p.Options.MaxTotalDelay = network.AtMost(ms)
		},
		"this has 2":              func(p *plan.Plan, r *plan.Result) { p.Results = append(p.Results, *r) },
		"does not join two nodes": func(p *plan.Plan, _ *plan.Result) { chain(p, network.Link{Directed: true}) },
		`"bc" does not join`:      func(p *plan.Plan, _ *plan.Result) { chain(p, network.Link{To: "b"}) },
		"cannot be checked": func(p *plan.Plan, r *plan.Result) {
			chain(p, network.Link{DelayUnknown: true})
			p.Options.MaxTotalDelay, r.Links = network.AtMost(ms), []string{"bc", "ab"}
		},
		"not a status":           func(_ *plan.Plan, r *plan.Result) { r.Status = plan.Rejected },
		"but has links":          func(_ *plan.Plan, r *plan.Result) { r.Status = plan.Unknown },
		`inner node "z"`:         func(_ *plan.Plan, r *plan.Result) { r.Inner[0] = "z" },
		`"b" is listed twice`:    func(_ *plan.Plan, r *plan.Result) { r.Inner = []string{"b", "b"} },
		"2 links, but is not":    func(_ *plan.Plan, r *plan.Result) { r.Inner = nil },
		"the link cost":          func(_ *plan.Plan, r *plan.Result) { r.LinkCost = network.Some(1.0) },
		"without a reason":       func(_ *plan.Plan, r *plan.Result) { *r = plan.Result{Status: plan.Infeasible} },
		"is not a reason":        func(_ *plan.Plan, r *plan.Result) { none(r, plan.ReasonCut) },
		"has no max_total_delay": func(_ *plan.Plan, r *plan.Result) { none(r, plan.ReasonDelay) },
		"tree is an answer":      func(_ *plan.Plan, r *plan.Result) { none(r, plan.ReasonLimits) },
		"but it is connected":    func(_ *plan.Plan, r *plan.Result) { none(r, plan.ReasonUnreachable) },
	})
}

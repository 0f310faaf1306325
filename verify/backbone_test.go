package verify_test

import (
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
	refuse := func(r *plan.Result, reason plan.Reason) { *r = plan.Result{Status: plan.Infeasible, Reason: &reason} }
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
		"not split":   {func(_ *plan.Options, r *plan.Result) { refuse(r, plan.Reason{Code: plan.ReasonUnreachable}) }, verify.Reason},
		"too slow":    {func(o *plan.Options, r *plan.Result) { within(o, 4); refuse(r, plan.Reason{Code: plan.ReasonDelay}) }, ""},
		"fast enough": {func(o *plan.Options, r *plan.Result) { within(o, 5); refuse(r, plan.Reason{Code: plan.ReasonDelay}) }, verify.Reason},
		"wrong least": {func(o *plan.Options, r *plan.Result) {
			within(o, 4)
			refuse(r, plan.Reason{Code: plan.ReasonDelay, LeastMaxTotalDelay: network.Some(6 * ms)})
		}, verify.Reason},
	} {
		p := backbonePlan(sites(t), "", "ab ac ad de df", "a d")
		c.change(&p.Options, &p.Results[0])
		expect(t, name, verify.Plan(p).Faults, c.want)
	}
}

func TestBackboneComponents(t *testing.T) {
	p := backbonePlan(sites(t, "af", "bf", "cf", "df", "ef"), "", "", "")
	for parts, want := range map[string]verify.Code{"abcde f": "", "abcd ef": verify.Reason, "abcd f": verify.Reason, "abc de f": verify.Reason} {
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

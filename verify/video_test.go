package verify_test

import (
	"math"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// session has both streams on link sa, which they fill, and then one on each of
// two lossy links. Its figures come from the closed form for two exponential delays.
func session(t *testing.T) *plan.Plan {
	t.Helper()
	net := build(t, []network.Link{
		{ID: "sa", From: "a", To: "s", Cost: 1, Delay: 2 * ms, Capacity: network.Some(1.0), CapacityBack: network.Some(20.0)},
		{ID: "x", From: "a", To: "t", Cost: 1, Delay: ms, Loss: 10, Capacity: network.Some(10.0)},
		{ID: "y", From: "a", To: "t", Cost: 1, Delay: ms, Loss: 20},
	})
	const alpha, beta = 2, 0.5
	late := 2*math.Exp(-7) - math.Exp(-14)
	r := plan.Result{From: "s", To: "t", Status: plan.Optimal, Paths: []plan.Path{path("s a t", "sa x", 2, 3*ms), path("s a t", "sa y", 2, 3*ms)}}
	r.Demand = network.Demand{Rate: 10, Deadline: network.Some(14 * ms), Alpha: network.Some[float64](alpha), Beta: network.Some(beta)}
	for _, loss := range []float64{10, 20} {
		distortion := alpha*(1-(1-late)*(1-loss/100)) + beta
		r.Streams, r.Cost = append(r.Streams, plan.Stream{Distortion: distortion, Loss: loss, Late: 100 * late, Rate: 10}), r.Cost+distortion
	}
	r.SharedLinks, r.LowerBound, r.Distortion, r.PSNR = []string{"sa"}, r.Cost, network.Some(r.Cost), network.Some(10*math.Log10(255*255/(r.Cost/2)))
	p := &plan.Plan{Kind: plan.KindVideo, Network: net, Results: []plan.Result{r, {Status: plan.Unknown}}}
	p.Summary.MeanDistortion = r.Distortion
	return p
}

func TestVideoSessions(t *testing.T) {
	tryEach(t, session, changes{
		"ok as it is": func(*plan.Plan, *plan.Result) {},
		"ok with the worse stream as the cost": func(p *plan.Plan, r *plan.Result) {
			p.Options.Objective, r.Cost, r.LowerBound = plan.ObjectiveMax, r.Streams[1].Distortion, r.Streams[1].Distortion
		},
		"ok with the sum named":            func(p *plan.Plan, _ *plan.Result) { p.Options.Objective = plan.ObjectiveSum },
		"ok without a PSNR":                func(_ *plan.Plan, r *plan.Result) { r.PSNR = network.Optional[float64]{} },
		"has via, which cannot be checked": func(_ *plan.Plan, r *plan.Result) { r.Demand.Via = []string{"a"} },
		"ok when it refuses via": func(p *plan.Plan, _ *plan.Result) {
			p.Results[1].Status, p.Results[1].Demand.Via = plan.Invalid, []string{"a"}
		},
		"has fallback, which cannot": func(p *plan.Plan, _ *plan.Result) {
			p.Results[1].Status, p.Results[1].Demand.Fallback = plan.Infeasible, true
		},
		"not an objective":                func(p *plan.Plan, _ *plan.Result) { p.Options.Objective = "best" },
		"the cost is given":               func(p *plan.Plan, _ *plan.Result) { p.Options.Objective = plan.ObjectiveMax },
		"the mean distortion":             func(p *plan.Plan, _ *plan.Result) { p.Summary.MeanDistortion = network.Some(1.0) },
		"not a status":                    func(_ *plan.Plan, r *plan.Result) { r.Status = plan.Relaxed },
		"marked unknown, but has paths":   func(_ *plan.Plan, r *plan.Result) { r.Status = plan.Unknown },
		"marked infeasible, but has path": func(_ *plan.Plan, r *plan.Result) { r.Status, r.Reason = plan.Infeasible, cutAt("sa") },
		"without a reason":                func(p *plan.Plan, _ *plan.Result) { p.Results[1].Status = plan.Infeasible },
		"is not its cost":                 func(_ *plan.Plan, r *plan.Result) { r.LowerBound = 0 },
		"lacks a rate":                    func(_ *plan.Plan, r *plan.Result) { r.Demand.Rate = 0 },
		"or a deadline":                   func(_ *plan.Plan, r *plan.Result) { r.Demand.Deadline = network.Some(0 * ms) },
		"1 path and 2 streams":            func(_ *plan.Plan, r *plan.Result) { r.Paths = r.Paths[:1] },
		"2 paths and 1 stream":            func(_ *plan.Plan, r *plan.Result) { r.Streams = r.Streams[:1] },
		`path 2 uses link "z"`:            func(_ *plan.Plan, r *plan.Result) { r.Paths[1].Links[1] = "z" },
		"above the max_delay of 2.822":    func(_ *plan.Plan, r *plan.Result) { r.Demand.Deadline = network.Some(13 * ms) },
		`share link "sa"`:                 func(_ *plan.Plan, r *plan.Result) { r.Demand.Disjoint = network.LinkDisjoint },
		"the shared links":                func(_ *plan.Plan, r *plan.Result) { r.SharedLinks = nil },
		"in avoid_links":                  func(_ *plan.Plan, r *plan.Result) { r.Demand.AvoidLinks = []string{"y"} },
		`"sa" gives stream 2 a rate of 1`: func(_ *plan.Plan, r *plan.Result) { r.Demand.Rate = 10.5 },
		"the distortion is given":         func(_ *plan.Plan, r *plan.Result) { r.Distortion = network.Some(r.Cost + 1e-9) },
		"the PSNR":                        func(_ *plan.Plan, r *plan.Result) { r.PSNR = network.Some(40.0) },
		"stream 1's rate":                 func(_ *plan.Plan, r *plan.Result) { r.Streams[0].Rate = 9 },
		"stream 2's loss":                 func(_ *plan.Plan, r *plan.Result) { r.Streams[1].Loss += 1e-5 },
		"stream 1's share of late":        func(_ *plan.Plan, r *plan.Result) { r.Streams[0].Late += 1e-5 },
		"stream 2's distortion":           func(_ *plan.Plan, r *plan.Result) { r.Streams[1].Distortion += 1e-6 },
	})
}

func cutAt(links ...string) *plan.Reason {
	return &plan.Reason{Code: plan.ReasonLimits, Elements: plan.Elements{Links: links}}
}

// Only a link that leaves the source's side, and that a stream may use, gives room.
func TestVideoCutsCountOnlyUsableLinks(t *testing.T) {
	net := build(t, []network.Link{
		{ID: "sa", From: "s", To: "a"}, {ID: "beside", From: "s", To: "a"},
		{ID: "one", From: "a", To: "t", Capacity: network.Some(1.0)},
		{ID: "dead", From: "a", To: "t", Loss: 100}, {ID: "back", From: "t", To: "a", Directed: true},
	})
	for _, test := range []struct {
		from, to string
		rate     float64
		want     verify.Code
	}{{"s", "t", 1, ""}, {"s", "t", 0.5, verify.Reason}, {"nowhere", "t", 1, verify.Reason}, {"s", "nowhere", 1, verify.Reason}} {
		r := plan.Result{From: test.from, To: test.to, Demand: network.Demand{Rate: test.rate}, Status: plan.Infeasible, Reason: cutAt("beside", "one", "dead", "back")}
		expect(t, test.from+" to "+test.to, verify.Plan(&plan.Plan{Kind: plan.KindVideo, Network: net, Results: []plan.Result{r}}).Faults, test.want)
	}
}

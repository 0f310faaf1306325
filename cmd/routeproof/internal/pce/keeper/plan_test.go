package keeper

import (
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func (w *world) solve(kind job.Kind, demands ...network.Demand) *plan.Plan {
	w.t.Helper()
	p, err := job.Run(w.t.Context(), job.Request{Kind: kind, Network: w.network(), Demands: demands})
	if err != nil {
		w.t.Fatal(err)
	}
	return p
}

func (w *world) push(p *plan.Plan) {
	w.t.Helper()
	if err := w.SetPlan(p); err != nil {
		w.t.Fatal(err)
	}
}

func TestPlan(t *testing.T) {
	w := newWorld(t, fan)
	w.link("sa").Delay = time.Millisecond / 2
	w.publish()
	gold := network.Demand{ID: "gold", From: "s", To: "t", Bandwidth: 8, MaxDelay: network.AtMost(5 * time.Millisecond), AvoidNodes: []string{"c"}}
	first := w.solve(job.Paths, gold)
	w.push(first)
	w.quiet()
	w.state("routeproof/gold/1", Broken, "no session")

	r := w.router('s', on("own", "sat")).sync()
	one := w.after(0, "create routeproof/gold/1 sat")
	obey(one)
	two := w.after(0, "create routeproof/gold/2 sbt")
	obey(two)
	if a, b := one[0], two[0]; a.Colour == b.Colour || a.To != addressOf('t') || a.Bandwidth != 8 || a.MaxDelay != 5000 {
		t.Errorf("the orders are %+v and %+v", a.Order, b.Order)
	}
	w.quiet()

	w.cut("bt") // The repair keeps to the demand, and clear of the other path.
	obey(w.after(second, "routeproof/gold/2 sdt"))
	w.add("bt2")
	w.push(first)
	w.quiet()
	w.restart()
	w.push(first)
	r.sync()
	w.quiet()

	r.lsps[2].Delegated = false
	r.tell(r.lsps[2].Report())
	w.after(0, "routeproof/gold/1 19/7")
	r.lsps[2].Delegated = true
	r.tell(r.lsps[2].Report())

	w.push(w.solve(job.Paths, network.Demand{ID: "new", From: "s", To: "t", Paths: 1}))
	made := w.after(0, "create routeproof/new/1 sat")
	w.after(5 * second)
	obey(made)
	obey(w.after(0, "remove routeproof/gold/1", "remove routeproof/gold/2"))
	if w.quiet(); len(w.List()) != 2 || w.state("own", OK, "").Name == "" {
		t.Errorf("the list is %+v", w.List())
	}
}

func TestPlanIsCheckedOnTheLiveNetwork(t *testing.T) {
	w := newWorld(t, fan)
	p := w.solve(job.Paths, network.Demand{ID: "d", From: "s", To: "t", Paths: 1, MaxDelay: network.AtMost(2 * time.Millisecond)})
	w.link("at").Delay *= 2
	w.publish()
	w.push(p)
	w.router('s', on("routeproof/old/1", "sbt")).sync()
	w.quiet()
	w.state("routeproof/d/1", Broken, "the plan's path does not hold")
	w.state("routeproof/old/1", OK, "to be removed when")
	w.reoptimize()
	obey(w.after(0, "create routeproof/d/1 sbt"))
	w.after(0, "remove routeproof/old/1")
}

func TestPlanMovesItsPaths(t *testing.T) {
	w := newWorld(t, fan)
	x, y := network.Demand{ID: "x", From: "s", To: "t", Bandwidth: 60}, network.Demand{ID: "y", From: "s", To: "t", Bandwidth: 70, Via: []string{"b"}}
	w.push(w.solve(job.Place, x, y))
	w.router('s').sync()
	obey(w.after(0, "create routeproof/x/1 sat", "create routeproof/y/1 sbt"))
	w.quiet()
	x.Via, y.Via = []string{"b"}, []string{"c"}
	w.push(w.solve(job.Place, x, y))
	obey(w.after(0, "routeproof/y/1 sct")) // It makes room for the other.
	obey(w.after(recheckWait, "routeproof/x/1 sbt"))
	w.quiet()

	x.To, x.Via = "a", nil
	w.push(w.solve(job.Place, x, y))
	obey(w.after(0, "remove routeproof/x/1"))
	obey(w.after(8*second, "create routeproof/x/1 sa"))
	w.quiet()
}

func TestRepairKeepsToJointBounds(t *testing.T) {
	w := newWorld(t, fan)
	w.link("sa").Delay, w.link("sc").Delay = time.Millisecond/2, 5*time.Millisecond
	w.publish()
	w.push(w.solve(job.Paths, network.Demand{ID: "d", From: "s", To: "t", MaxSkew: network.AtMost(time.Millisecond)}))
	w.router('s').sync()
	obey(w.after(second, "create routeproof/d/1 sat"))
	obey(w.after(0, "create routeproof/d/2 sbt"))
	w.quiet()
	w.cut("bt")
	obey(w.after(second, "routeproof/d/2 sdt"))
	w.quiet()
}

func TestNodesBindRoutes(t *testing.T) {
	w := newWorld(t, fan)
	bounded := carrying(1, on("bounded", "sat"))
	bounded.MaxDelay = 3000
	w.router('s', bounded, on("free", "sbt")).sync()
	w.nodes = []network.Node{
		{ID: "a", Delay: network.Some(2 * time.Millisecond)}, {ID: "b", Transit: network.Some(false)}, {ID: "c", Delay: network.Some(time.Millisecond)},
	}
	w.link("dt").LabelBack = 0 // The plane is now a copy.
	w.publish()
	obey(w.after(second, "bounded sct", "free sat"))
	w.quiet()
	w.state("bounded", OK, "")
}

func TestUnfitPlans(t *testing.T) {
	w := newWorld(t, fan)
	d := network.Demand{ID: "d", From: "s", To: "t"}
	long, tampered, partial := w.solve(job.Paths, d), w.solve(job.Paths, d), w.solve(job.Paths, d)
	long.Results[0].ID, long.Results[0].Demand.ID = strings.Repeat("d", 60), strings.Repeat("d", 60)
	tampered.Results[0].Paths[0].Links[0] = "sd"
	partial.Summary.Interrupted = true
	d.Bandwidth = 150
	split, err := job.Run(t.Context(), job.Request{Kind: job.Place, Network: w.network(), Demands: []network.Demand{d}, Options: job.Options{Split: 2}})
	if err != nil {
		t.Fatal(err)
	}
	for want, p := range map[string]*plan.Plan{"shorten the id": long, "sd": tampered, "part of a run": partial, "place it whole": split} {
		if err := w.SetPlan(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

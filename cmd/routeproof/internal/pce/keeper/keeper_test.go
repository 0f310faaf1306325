package keeper

import (
	"context"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/internal/testkit/pcc"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

const second = time.Second

func TestReportsCountAfterTheSync(t *testing.T) {
	w := newWorld(t, fan)
	r := w.router('s', on("x", "s-t"), on("y", "sbt")).open()
	if w.quiet(); len(w.List()) != 0 {
		t.Errorf("before the marker the list is %+v", w.List())
	}
	r.tell(pcc.EndOfSync())
	obey(w.after(0, "x sat"))
	got := w.state("y", OK, "")
	if got.Router != "192.0.2.115" || got.From+got.To != "st" || !got.Delegated || !slices.Equal(got.Links, []string{"sb", "bt"}) || !slices.Equal(got.Labels, labelsOf("sbt")) {
		t.Errorf("y is listed as %+v", got)
	}
}

func TestOnlyWhatIsBrokenAndDelegatedMoves(t *testing.T) {
	w := newWorld(t, fan)
	bounded := carrying(8, on("bounded", "sbt"))
	bounded.MaxDelay = 2500
	w.router('s', on("dear", "sdt"), fixed(on("fixed", "sbt")), bounded).sync()
	w.quiet()
	w.link("at").Delay = 9 * time.Millisecond
	w.cut("bt")
	w.state("bounded", Broken, "no link leaves")
	orders := w.after(second, "bounded sct")
	if o := orders[0]; o.MaxDelay != 2500 || o.Bandwidth != 8 || !o.Delegated || o.SRP == 0 {
		t.Errorf("the update is %+v", o.Order)
	}
	if got := w.state("bounded", Updating, "").Proposed; !slices.Equal(got, []string{"sc", "ct"}) {
		t.Errorf("the proposed links are %q", got)
	}
	obey(orders)
	w.quiet()
	w.state("fixed", Broken, "not delegated")

	w.link("ct").Delay, w.link("dt").Delay = 2*time.Millisecond, 2*time.Millisecond
	w.publish()
	w.quiet()
	w.state("bounded", Broken, "2.5 ms")

	if count, err := w.Reoptimize(); count != 2 || err != nil {
		t.Errorf("reoptimize gives %d, %v", count, err)
	}
	obey(w.after(0, "dear sat"))
	w.quiet()
}

func TestNodeLabels(t *testing.T) {
	w := newWorld(t, "sa1 ab1 bc1 ct1 sd2 de2 et2", withSIDs)
	r := w.router('s', on("x", "s-t"))
	r.depth = 2
	r.sync()
	obey(w.after(0, "x sT"))
	w.quiet()
	w.add("af1 fc1") // The label now has two ways.
	obey(w.after(second, "x sFT"))
	w.quiet()
	w.cut("fc") // It now leads back through a.
	w.state("x", Broken, "twice")
	obey(w.after(second, "x sT"))
	if got := w.state("x", OK, "").Links; !slices.Equal(got, []string{"sa", "ab", "bc", "ct"}) {
		t.Errorf("the links are %q", got)
	}
}

func TestDamping(t *testing.T) {
	w := newWorld(t, fan)
	w.router('s', on("x", "sat")).sync()
	w.cut("at")
	for range 3 {
		w.after(900 * time.Millisecond)
		w.publish()
	}
	obey(w.after(300*time.Millisecond, "x sbt"))
	paths := [2]string{"sbt", "sat"}
	for i, pause := range []int{2, 4, 8, 16, 32, 60, 60} {
		w.links = linksOf(fan)
		w.cut(paths[i%2][1:])
		obey(w.after(time.Duration(pause)*second, "x "+paths[1-i%2]))
	}
}

func TestHolds(t *testing.T) {
	w := newWorld(t, fan)
	w.router('s', on("x", "sat")).sync()
	w.cut("at")
	w.SetTopology(w.topology, true)
	w.quiet()
	w.state("x", Broken, "stale")
	w.SetTopology(w.topology, false)
	obey(w.after(0, "x sbt"))

	w.cut("sa", "sb", "bt", "sc")
	w.quiet()
	w.add("sc3")
	w.quiet()
	w.state("x", Broken, "over half")
	w.reoptimize()
	w.after(0, "x sct")
}

func TestDryRun(t *testing.T) {
	w := newWorld(t, fan, func(_ *world, c *Config) { c.DryRun = true })
	w.router('s', on("x", "sat")).sync()
	w.cut("at")
	w.quiet()
	if got := w.state("x", Broken, "").Proposed; !slices.Equal(got, []string{"sb", "bt"}) || strings.Count(w.logged.String(), "withheld") != 1 {
		t.Errorf("the proposed links are %q, and the log is\n%s", got, &w.logged)
	}
	w.add("at1")
	if w.quiet(); w.state("x", OK, "").Proposed != nil {
		t.Error("a sound path keeps its proposal")
	}
}

func TestPassive(t *testing.T) {
	w := newWorld(t, fan, func(_ *world, c *Config) { c.Active = false })
	r := w.router('s', on("x", "sbt"), fixed(carrying(60, on("y", "sat")))).sync()
	w.after(0, "x 19/1")
	w.cut("bt")
	w.quiet()
	if got := r.ask(carrying(60, on("", "s-t"))); got != "sct" {
		t.Errorf("a request gets %s", got)
	}
	if _, err := w.Reoptimize(); err == nil {
		t.Error("a passive keeper agrees to move paths")
	}
}

func TestBandwidth(t *testing.T) {
	w := newWorld(t, "sa1 at1 sb2 bt2")
	r := w.router('s', carrying(60, on("x", "sat"))).sync()
	back := w.router('t').sync()
	ask := func(r *fakeRouter, l pcc.LSP, want string) {
		t.Helper()
		if got := r.ask(l); got != want {
			t.Fatalf("%v Mbit/s get %s, want %s", l.Bandwidth, got, want)
		}
	}
	big := carrying(60, on("", "s-t"))
	ask(back, carrying(100, on("", "t-s")), "tas")
	ask(r, big, "sbt")
	ask(r, big, "no path") // The reply holds its room.
	ask(r, carrying(40, on("", "s-t")), "sat")
	w.state("", Broken, "its request got no path")
	w.after(holdTime)
	ask(r, big, "sbt")
	r.report(carrying(60, on("y", "sbt")))
	ask(r, carrying(40, on("", "s-b")), "sb") // The report took the place of the reply.
	w.after(holdTime)
	ask(r, carrying(100, *r.lsps[1]), "sat") // Its own booking does not count.
	if w.quiet(); len(w.List()) != 2 {
		t.Errorf("the list is %+v", w.List())
	}
}

func TestMovingPathHoldsBoth(t *testing.T) {
	w := newWorld(t, "sa1 at1 ab1 bt1")
	r := w.router('s', carrying(60, on("x", "sabt"))).sync()
	w.reoptimize()
	orders := w.after(0, "x sat")
	other := w.router('a').sync()
	if got := []string{other.ask(carrying(60, on("", "a-t"))), r.ask(carrying(40, on("", "s-a")))}; !slices.Equal(got, []string{"no path", "sa"}) {
		t.Errorf("during the move, requests get %q", got)
	}
	if obey(orders); other.ask(carrying(60, on("", "a-t"))) != "abt" {
		t.Error("the old path is still booked")
	}
}

func TestRepairsShareTheRoom(t *testing.T) {
	w := newWorld(t, fan)
	w.router('s', carrying(40, on("x", "sat")), carrying(40, on("y", "sat")), fixed(carrying(30, on("z", "sbt")))).sync()
	w.cut("at")
	obey(w.after(second, "x sbt", "y sct"))
	w.quiet()
	w.link("bt").Capacity = network.Some(50.0)
	w.publish()
	obey(w.after(second, "x sct"))
	w.quiet()
}

func TestRestart(t *testing.T) {
	w := newWorld(t, fan)
	s, u := w.router('s', strict(carrying(60, on("x", "sbt"))), on("y", "sdt")).sync(), w.router('c', strict(on("z", "ct"))).sync()
	w.quiet()
	before := w.List()
	w.restart()
	u.sync()
	w.quiet()
	s.sync()
	if w.quiet(); !reflect.DeepEqual(w.List(), before) {
		t.Errorf("the list was %+v, and is %+v", before, w.List())
	}
}

func TestLostSession(t *testing.T) {
	w := newWorld(t, "sa1 at1 ab2 bt2")
	r, other := w.router('s', carrying(60, on("x", "sat")), on("y", "sat")).sync(), w.router('a').sync()
	if _, err := w.Open(addressOf('s'), pcep.Open{}, nil); err == nil || err.Code != pcep.SecondSession {
		t.Errorf("a second session gets %v", err)
	}
	r.session.Close()
	w.after(staleTime - second)
	if w.state("x", Stale, ""); other.ask(carrying(60, on("", "a-t"))) != "abt" {
		t.Error("a stale path is not booked")
	}
	r = w.router('s', on("z", "sat"), carrying(60, on("x", "sat"))).sync() // The ids are new.
	w.after(2 * staleTime)
	if w.state("x", OK, ""); len(w.List()) != 2 {
		t.Errorf("the list is %+v", w.List())
	}
	r.session.Close()
	other.session.Close()
	if w.after(staleTime); len(w.lsps)+len(w.routers)+len(w.groups) != 0 {
		t.Errorf("the list is still %+v", w.List())
	}
}

func TestRefusedReports(t *testing.T) {
	lsp := func(flags uint32) []byte { return pcc.Object(32, pcc.Words(9<<12|flags, 17<<16|4, 0x6e616d65)) }
	srp, ero := pcc.Object(33, pcc.Words(0, 0, 28<<16|4, 1)), pcc.Object(7)
	report := func(l pcc.LSP) []byte {
		l.ID = 9
		return l.Report()
	}
	associated := func(words ...uint32) []byte {
		l := on("y", "sbt")
		l.More = pcc.Object(40, pcc.Words(words...))
		return report(l)
	}
	for code, test := range map[string]struct {
		send           []byte
		inSync, closes bool
	}{
		"6/8":  {send: pcc.Message(10, srp, ero)},
		"6/9":  {send: pcc.Message(10, srp, lsp(0))},
		"6/11": {send: pcc.Message(10, lsp(0), ero), closes: true},
		"6/15": {send: associated(0, 2<<16|7, 1)},
		"10/8": {send: report(on("", "sbt"))},
		"20/1": {send: pcc.Message(10, srp, lsp(2), pcc.Object(7, pcc.Words(0))), inSync: true, closes: true},
		"26/1": {send: associated(0, 1<<16|7, 1)},
		"26/6": {send: report(grouped(on("y", "sbt"), pcc.Node|pcc.Strict))},
	} {
		w := newWorld(t, fan)
		r := w.router('s', strict(on("x", "sat"))).open()
		if !test.inSync {
			r.tell(pcc.EndOfSync())
		}
		r.tell(test.send)
		if w.after(0, code); (r.fatal != "") != test.closes {
			t.Errorf("after %s, the session ends for %q", code, r.fatal)
		}
	}
}

func TestLimits(t *testing.T) {
	w := newWorld(t, fan, func(_ *world, c *Config) { c.MaxLSPs = maxMembers + 1 })
	r := w.router('s').sync()
	for i := range maxMembers + 1 {
		r.report(fixed(grouped(on(string(rune('0'+i)), "s-t"), pcc.Link)))
	}
	w.after(0, "p 26/2")
	r.report(on("last", "sat"))
	if w.after(0, "4/1"); r.fatal == "" {
		t.Error("the session goes on")
	}
}

func TestUnsupportedConstraint(t *testing.T) {
	w := newWorld(t, fan)
	must, may := on("must", "sat"), on("may", "sat")
	must.More = pcc.Object(6, pcc.Words(1<<8|13, 0)) // a bound on jitter
	may.More = append([]byte{6, 0x10}, must.More[2:]...)
	w.router('s', must, may).sync()
	w.state("may", OK, "ignored: metric type 13")
	w.cut("at")
	w.after(second, "may sbt")
	w.state("must", Broken, "metric type 13")
}

func TestHardGroupHoldsUpNoOther(t *testing.T) {
	var decided []int // how many orders there were by then
	w := newWorld(t, fan, func(w *world, c *Config) {
		c.Decided = func(time.Duration) { decided = append(decided, len(w.orders)) }
		c.Solver.Run = func(ctx context.Context, r job.Request) (*plan.Plan, error) {
			if r.Demands[0].Bandwidth > 0 && r.Options.TimeLimit < second {
				return &plan.Plan{Results: []plan.Result{{Status: plan.Unknown}}}, nil
			}
			return job.Run(ctx, r)
		}
	})
	w.router('s', carrying(1, on("hard", "sat")), on("easy", "sat")).sync()
	w.cut("at")
	w.after(second, "easy sbt", "hard sbt")
	if len(decided) != 1 || decided[0] != 2 {
		t.Errorf("the repairs counted as worked out after %v orders, want 2", decided)
	}
}

func TestRoomTakenDuringASearch(t *testing.T) {
	overtaken := false
	w := newWorld(t, fan, func(w *world, c *Config) {
		c.Solver.Run = func(ctx context.Context, r job.Request) (*plan.Plan, error) {
			p, err := job.Run(ctx, r)
			if !overtaken {
				overtaken = true
				w.Step(t.Context())
			}
			return p, err
		}
	})
	w.link("sa").Capacity, w.link("at").Capacity = network.Some(200.0), network.Some(200.0)
	w.publish()
	w.router('s', carrying(60, on("x", "sat")), carrying(60, on("y", "sat"))).sync()
	w.cut("at")
	w.after(second, "y sbt", "x sct")
}

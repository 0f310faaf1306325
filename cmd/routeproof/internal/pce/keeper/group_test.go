package keeper

import (
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/testkit/pcc"
	"github.com/routeproof/routeproof/network"
)

func TestGroupAcrossRouters(t *testing.T) {
	w := newWorld(t, "sa1 ua1 at1 sb2 bt2 uc5 ct5")
	w.router('s', strict(on("x", "sat"))).sync()
	w.quiet()
	w.router('u', strict(on("y", "u-t"))).sync()
	orders := w.after(0, "y uat") // The least total cost moves the first too.
	if o := orders[0]; o.Group != 7 || o.Flags != pcc.Link|pcc.Strict || o.Achieved != pcc.Link {
		t.Errorf("the update is %+v", o.Order)
	}
	w.after(5 * second)
	obey(orders)
	obey(w.after(0, "x sbt"))
	if w.quiet(); w.state("x", OK, "").Group != w.state("y", OK, "").Group {
		t.Errorf("the list is %+v", w.List())
	}
}

func TestNoMoveWithoutGain(t *testing.T) {
	for _, first := range []string{"sat", "sbt", "sct"} {
		w := newWorld(t, "sa1 at1 sb1 bt1 sc1 ct1")
		r := w.router('s', strict(on("x", first))).sync()
		w.quiet()
		r.report(strict(on("y", first)))
		if w.work(); len(w.orders) != 1 || w.orders[0].ID != 2 {
			t.Fatalf("beside %s, the orders are %v", first, w.orders)
		}
		obey(w.after(0, w.orders[0].String()))
		w.quiet()
	}
	for _, paths := range [][2]string{{"sat", "sdt"}, {"sdt", "sat"}, {"sbt", "sdt"}, {"sdt", "sbt"}} {
		w := newWorld(t, fan)
		w.router('s', strict(on(paths[0], paths[0])), strict(on(paths[1], paths[1]))).sync()
		w.reoptimize()
		obey(w.after(0, map[bool]string{true: "sdt sbt", false: "sdt sat"}[min(paths[0], paths[1]) == "sat"]))
		w.quiet()
	}
}

func TestShortestFirst(t *testing.T) {
	w := newWorld(t, "sa1 ua1 at1 sb2 bt2 uc5 ct5")
	w.router('s', grouped(on("x", "sat"), pcc.Link|pcc.Strict|pcc.ShortestFirst)).sync()
	w.router('u', strict(on("y", "uat"))).sync()
	obey(w.after(0, "y uct"))
	w.quiet()
}

func TestOthersStayIfTheyCan(t *testing.T) {
	w := newWorld(t, fan)
	w.router('s', strict(on("x", "sat")), strict(on("y", "sdt"))).sync()
	w.quiet()
	w.cut("at")
	obey(w.after(second, "x sbt"))
	w.quiet()

	w.link("sb").SRLGs, w.link("dt").SRLGs = []string{"duct"}, []string{"duct"}
	w.publish()
	w.quiet() // The group is only link-disjoint.
}

func TestShiftedMemberMoves(t *testing.T) {
	w := newWorld(t, fan, withSIDs)
	w.router('s', strict(on("x", "sT")), strict(on("y", "sbt"))).sync()
	w.quiet()
	w.link("sa").IGP = network.Some(9.0)
	w.publish()
	obey(w.after(second, "x sat"))
	w.quiet()
}

func TestWholeGroupMovesIfItMust(t *testing.T) {
	w := newWorld(t, trap+" st9")
	w.router('s', strict(on("x", "sabt")), strict(on("y", "st"))).sync()
	w.quiet()
	w.cut("st")
	obey(w.after(second, "y sadt"))
	obey(w.after(0, "x scbt"))
	w.quiet()
}

func TestStrictGroupWithoutAnAnswer(t *testing.T) {
	w := newWorld(t, "sa1 at1 sb2 bt2")
	r := w.router('s', strict(on("x", "sat")), strict(on("y", "sbt"))).sync()
	w.quiet()
	r.report(strict(on("z", "s-t")))
	w.after(0, "z 26/7")
	w.quiet()
	w.state("z", Failed, "cannot join")

	w.cut("bt")
	obey(w.after(second, "y nothing"))
	w.quiet()
	w.state("x", OK, "")
	w.add("bt2")
	obey(w.after(second, "y sbt"))
	w.quiet()
}

func TestCrowdedMemberKeepsItsPath(t *testing.T) {
	w := newWorld(t, "sa1 at1 sb2 bt2")
	r := w.router('s', strict(carrying(60, on("x", "sat"))), strict(on("y", "sbt"))).sync()
	w.quiet()
	r.report(fixed(carrying(60, on("z", "sat"))))
	r.report(fixed(carrying(60, on("w", "sbt"))))
	w.quiet()
	w.state("x", Broken, "lacks room")
}

func TestLooseGroupSharesLittle(t *testing.T) {
	w := newWorld(t, "sa1 at1 sb2 bt2 ac1 ct1 ba1")
	w.router('s', grouped(on("x", "sat"), pcc.Node), grouped(on("y", "sbt"), pcc.Node)).sync()
	w.quiet()
	w.cut("bt")
	orders := w.after(second, "y sbact")
	if got := orders[0].Achieved; got != pcc.Link {
		t.Errorf("TLV 47 has %d", got)
	}
	obey(orders)
	w.quiet()
	w.add("bt2")
	obey(w.after(second, "y sbt"))
}

// bothCut returns a world in which both members of a group must move, and the first update.
func bothCut(t *testing.T) (*world, *fakeRouter, order) {
	w := newWorld(t, fan)
	r := w.router('s', strict(on("x", "sat")), strict(carrying(60, on("y", "sbt")))).sync()
	w.quiet()
	w.link("sc").Capacity = network.Some(50.0)
	w.cut("at", "bt")
	return w, r, w.after(second, "x sct")[0]
}

func TestMakeBeforeBreak(t *testing.T) {
	t.Run("up", func(t *testing.T) {
		w, r, o := bothCut(t)
		r.lsps[1].SRP = o.SRP
		r.tell(r.lsps[1].Report()) // The id alone proves nothing.
		w.after(9 * second)
		r.tell(o.carryOut())
		w.after(0, "y sdt")
	})
	t.Run("never up", func(t *testing.T) {
		w, r, o := bothCut(t)
		w.after(8 * second)
		r.lsps[1].Down = true
		r.tell(o.carryOut())
		w.after(upWait, "y sdt")
	})
	t.Run("silence", func(t *testing.T) {
		w, r, o := bothCut(t)
		w.after(reportWait - tick)
		w.state("x", Updating, "")
		w.after(tick)
		w.state("y", Failed, "did not confirm")
		w.after(time.Minute)
		r.tell(o.carryOut())
		w.after(0, "y sdt")
	})
	t.Run("refusal", func(t *testing.T) {
		w, r, o := bothCut(t)
		r.tell(pcc.Refusal(o.SRP+1, 19, 1))
		w.state("x", Updating, "")
		r.tell(pcc.Refusal(o.SRP, 24, 2))
		w.quiet()
		w.state("x", Failed, "error 24/2")
		w.reoptimize()
		w.after(0, "x sct")
	})
}

func TestRequestsOfOneRouterStayApart(t *testing.T) {
	w := newWorld(t, trap, func(_ *world, c *Config) { c.Disjoint = network.LinkDisjoint })
	r := w.router('s').sync()
	first := r.ask(on("", "s-t"))
	r.report(on("x", first))
	next := r.ask(on("", "s-t"))
	if min(first, next) != "sadt" || max(first, next) != "scbt" {
		t.Errorf("the paths are %s and %s", first, next)
	}
	r.report(on("y", next))
	w.quiet()
}

func TestUnconfirmedMemberStaysProtected(t *testing.T) {
	w := newWorld(t, "sb2 bt2 sc3 ct3 sd4 dt4")
	w.router('s', grouped(on("x", "sdt"), pcc.Link|pcc.Strict|pcc.ShortestFirst), strict(on("y", "sct"))).sync()
	w.reoptimize()
	w.after(0, "x sbt")
	w.quiet()
	w.link("sc").Cost, w.link("ct").Cost = 1, 1
	w.publish()
	w.reoptimize()
	obey(w.after(second, "x sdt")) // Its best path is still that of y.
	w.quiet()
	w.reoptimize()
	obey(w.after(0, "y sbt"))
	obey(w.after(0, "x sct"))
}

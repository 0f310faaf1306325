package diff_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/diff"
	"github.com/routeproof/routeproof/plan"
)

// service has a path for each link, whose cost is a tenth and whose delay is a millisecond for each letter.
func service(id string, status plan.Status, bandwidth float64, links ...string) plan.Result {
	r := plan.Result{ID: id, Status: status}
	r.Demand.Bandwidth = bandwidth
	for _, link := range links {
		r.Paths = append(r.Paths, plan.Path{Nodes: []string{"a", "b"}, Links: []string{link}, Cost: float64(len(link)) / 10, Delay: time.Duration(len(link)) * time.Millisecond})
	}
	return r
}

func planOf(results ...plan.Result) *plan.Plan {
	return &plan.Plan{Kind: plan.KindPlace, Results: results}
}

func compare(t *testing.T, before, after *plan.Plan) *diff.Report {
	t.Helper()
	report, err := diff.Plans(before, after)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestEachChange(t *testing.T) {
	pair, none := service("s", plan.Optimal, 1, "x", "y"), service("s", plan.Rejected, 1)
	for name, c := range map[string]struct {
		before, after *plan.Plan
		want          plan.Change
		differences   int
	}{
		"the same":               {planOf(pair), planOf(pair), plan.ChangeKept, 0},
		"another order":          {planOf(pair), planOf(service("s", plan.Feasible, 1, "y", "x")), plan.ChangeKept, 0},
		"another bandwidth":      {planOf(pair), planOf(service("s", plan.Feasible, 2, "x", "y")), plan.ChangeKept, 1},
		"never served":           {planOf(none), planOf(none), plan.ChangeKept, 0},
		"a parallel link":        {planOf(pair), planOf(service("s", plan.Optimal, 1, "x", "z")), plan.ChangeMoved, 1},
		"a path less":            {planOf(pair), planOf(service("s", plan.Optimal, 1, "x")), plan.ChangeMoved, 1},
		"ordered":                {planOf(), planOf(pair), plan.ChangeNew, 1},
		"ordered in vain":        {planOf(), planOf(none), plan.ChangeNew, 1},
		"served at last":         {planOf(none), planOf(pair), plan.ChangeNew, 1},
		"left out":               {planOf(pair), planOf(none), plan.ChangeLost, 1},
		"pinned, and not served": {planOf(pair), planOf(service("s", plan.Rejected, 1, "x", "y")), plan.ChangeLost, 1},
		"ended":                  {planOf(pair), planOf(), plan.ChangeReleased, 1},
	} {
		if r := compare(t, c.before, c.after); len(r.Changes) != 1 || r.Changes[0].Change != c.want || r.Differences() != c.differences {
			t.Errorf("%s: got %+v with %d differences, want %s with %d", name, r.Changes, r.Differences(), c.want, c.differences)
		}
	}
}

func TestFiguresAndTotals(t *testing.T) {
	unknown := service("unknown", plan.Feasible, 1, "gone")
	unknown.Paths[0].Nodes = nil
	before := planOf(service("ended", plan.Feasible, 1, "x"), service("pair", plan.Feasible, 1, "x", "yy"), unknown)
	after := planOf(service("unknown", plan.Feasible, 1, "x"), service("pair", plan.Feasible, 1, "x", "zzzzzz"))
	before.Summary.Built, after.Summary.Built = []string{"x", "yy"}, []string{"x", "zzzzzz"}
	r, got := compare(t, before, after), ""
	for _, c := range r.Changes {
		got += fmt.Sprintln(c.ID, c.Change, c.Before.Cost.Or(-1), c.Before.Delay.Or(0))
	}
	got += fmt.Sprint(r.Built, r.Unbuilt, r.Totals, r.Differences())
	if want := "unknown moved -1 0s\npair moved 0.3 2ms\nended released 0.1 1ms\n[zzzzzz] [yy] {0 0 2 0 0 1 0.4 0.8} 5"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestRowsWithOneIDAreMatchedInOrder(t *testing.T) {
	x, y := service("s", plan.Optimal, 0, "x"), service("s", plan.Optimal, 0, "y")
	if got := compare(t, planOf(x, y, x), planOf(x, y)).Totals; got.Kept != 2 || got.Released != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestAPlanWithoutServicesIsRefused(t *testing.T) {
	if _, err := diff.Plans(planOf(), &plan.Plan{Kind: plan.KindBackbone}); err == nil || !strings.Contains(err.Error(), "backbone") {
		t.Errorf("got %v", err)
	}
}

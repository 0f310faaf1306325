package failures_test

import (
	"strings"
	"testing"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func TestBackboneCutsOffTheSmallerParts(t *testing.T) {
	const (
		tree = "ab ac ad de df dg"
		dual = "ab bc ad bd be ce bf cf"
		ring = "ab bc ac ad ce"
	)
	for _, c := range []struct{ links, hubs, down, want string }{
		{tree, "a d", "ab", "b"},
		{tree, "a d", "ad", "a b c"},
		{tree, "a d", "a", "b c"},
		{tree, "a d", "b", ""},
		{tree, "a d", "spare", ""},
		{tree, "a d", "a d", "b c e f g"},
		{"ab", "", "ab", "b"},
		{dual, "a b c", "ad", ""},
		{dual, "a b c", "a", ""},
		{dual, "a b c", "ab", "a"}, // d is linked to both halves, but passes nothing on.
		{dual, "a b c", "b", "a d"},
		{ring, "a b c", "ab", ""},
		{ring, "a b c", "a", "d"},
		{ring, "a b c", "ab ac", "a d"},
	} {
		r := plan.Result{Status: plan.Feasible}
		r.Links, r.Inner = strings.Fields(c.links), strings.Fields(c.hubs)
		links := []network.Link{{ID: "spare", From: "a", To: "b"}}
		for _, id := range r.Links {
			links = append(links, network.Link{ID: id, From: id[:1], To: id[1:]})
		}
		net, err := network.New(nil, links)
		if err != nil {
			t.Fatal(err)
		}
		down, err := failures.Find(net, strings.Fields(c.down)...)
		if err != nil {
			t.Fatal(err)
		}
		report, err := failures.Replay(t.Context(), plan.New(plan.KindBackbone, net, plan.Options{}, []plan.Result{r}), failures.Options{Sets: []failures.Failure{{Elements: down}}})
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(report.Outcomes[0].CutOff, " "); got != c.want {
			t.Errorf("%s without %s: cut off %q, want %q", c.links, c.down, got, c.want)
		}
	}
}

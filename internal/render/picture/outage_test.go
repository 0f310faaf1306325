package picture_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/plan"
)

// failing replays a plan with the named elements down together or, without names, each in turn.
func failing(p *plan.Plan, names ...string) *picture.Picture {
	var options failures.Options
	if len(names) > 0 {
		options.Sets = []failures.Failure{{Elements: must(failures.Find(p.Network, names...))}}
	}
	return view.Failures(p, must(failures.Replay(context.Background(), p, options)), false).Picture()
}

func TestSVGShowsFailures(t *testing.T) {
	twins := orders()
	twins.Results[0].ID = "cloud"
	for _, c := range []struct {
		subject *picture.Picture
		lines   map[string]int // by class
		texts   []string
	}{
		{failing(orders(), "pb"), map[string]int{"cut": 1, "broken": 4, "takeover": 2, "wanted": 1},
			[]string{"Failure of pb", "3 services · 1 down · 1 switched · 1 unprotected · worst delay 2 ms", "Down: shop."}},
		{failing(twins, "pz"), map[string]int{"takeover": 3}, nil},
		{failing(orders()), map[string]int{"cut": 3}, []string{"12 failures, one at a time", "The worst is duct. Down: bank, cloud, shop."}},
		{failing(everyKind()["backbone"], "pb"), map[string]int{"cut": 1, "lost symbol": 2}, []string{"2 cut off", "Cut off: Brussels, Köln."}},
	} {
		got := readSVG(t, drawSubject(t, picture.SVG, c.subject))
		for class, want := range c.lines {
			if data := got.paths[class]; len(data) == 0 || strings.Count(data[0], "M") != want {
				t.Errorf("%s: got %q of the class %s, want %d marks", got.texts[0], data, class, want)
			}
		}
		for _, text := range c.texts {
			if !slices.Contains(got.texts, text) {
				t.Errorf("%q is not among %q", text, got.texts)
			}
		}
	}
}

func TestFailureNamesTheNodesOnItsPaths(t *testing.T) {
	p := crowd(t, repo+"examples/europe", 30)
	texts := readSVG(t, drawSubject(t, picture.SVG, failing(p, "Frankfurt"))).texts
	for _, name := range []string{"Amsterdam", "Brussels", "Strasbourg"} { // Marked links surround them.
		if !slices.Contains(texts, name) {
			t.Errorf("no label reads %q", name)
		}
	}
}

func TestGeoJSONShowsFailures(t *testing.T) {
	column := func(s *picture.Picture, sort, property string) string {
		var values []any
		for _, f := range featuresOf(t, s, sort) {
			values = append(values, f.Properties[property])
		}
		return fmt.Sprint(values)
	}
	for _, c := range [][2]string{
		{column(failing(orders(), "pb"), "path", "broken"), "[true false false true true]"},
		{column(failing(orders()), "link", "takes_down"), "[3 0 3 0 1 0]"},
		{column(failing(everyKind()["backbone"], "Brussels"), "node", "role"), "[hub failed cut_off <nil> <nil>]"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestPageOfFailures(t *testing.T) {
	v := newViewer(t)
	show := func(s *picture.Picture) { v.visit(save(t, "failures.html", drawSubject(t, picture.HTML, s))) }
	show(failing(orders(), "pb", "zk"))
	v.expect(".verdict", "While it lasts, 2 demands go down.")
	v.Click("#details button", "List in the table")
	v.expect(firstCells, "bank", "shop")

	show(failing(everyKind()["broadcast"]))
	v.Click("tbody tr", "b")
	v.expect(".verdict", "While it lasts, 1 node is cut off.")
	v.holds(`location.hash === "#failure=2"`)
}

package picture_test

import (
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/browsertest"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/paths"
)

// The sample's demands give a comparison its most columns, since some methods refuse risk groups.
func TestThePageComparesMethodsLegibly(t *testing.T) {
	net := must(netfile.Read(repo + "examples/europe"))
	p := must(paths.Compare(t.Context(), net, net.Demands(), paths.Options{}))
	v := newViewer(t)
	v.show(p)
	for _, shape := range []string{"wide", "narrow"} {
		clashes := browsertest.Eval[[]string](v.Page, `(() => {
			const svg = document.querySelector("#plot .`+shape+`");
			svg.style.display = "block";
			const titles = [...svg.querySelectorAll(".tick")].map((t) => [t.textContent, t.getBBox()]);
			const meet = (a, b) => a !== b && a.y === b.y && a.x < b.x + b.width && b.x < a.x + a.width;
			return titles.length < 5 ? ["too few titles"] : titles.filter(([, a]) => titles.some(([, b]) => meet(a, b))).map(([text]) => text);
		})()`)
		if len(clashes) > 0 {
			t.Errorf("%s plot: these titles overlap: %q", shape, clashes)
		}
	}
	v.Click("button", "Methods")
	if heads := v.Texts("thead th"); !slices.Contains(heads, "Missed") || !slices.Contains(heads, "Refused") {
		t.Errorf("the table of methods has the columns %q", heads)
	}
}

package netfile_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

func decode(t *testing.T, text string) (*network.Network, *netfile.Report) {
	t.Helper()
	net, report, err := netfile.Decode(strings.NewReader(text), netfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return net, report
}

func TestMisspeltAttributesGetAWarning(t *testing.T) {
	for name, graph := range map[string]string{
		"gml": `graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 NAME 3 ] ]`,
		"graphml": `<graphml><key id="k" for="edge" attr.name="NAME"/><graph edgedefault="undirected"><node id="1"/><node id="2"/>
			<edge source="1" target="2"><data key="k">3</data></edge></graph></graphml>`,
		"json": `{"links": [{"source": 1, "target": 2, "NAME": 3}]}`,
	} {
		for attribute, meant := range map[string]string{
			"dealy": "delay", "latnecy_ms": "delay", "slrg": "srlg", "capcity": "capacity", "wieght": "cost",
			"LinkSpeed": "", "LinkLabel": "", "host": "", "load": "", "delay_max": "",
		} {
			_, report := decode(t, strings.ReplaceAll(graph, "NAME", attribute))
			if _, got, _ := strings.Cut(strings.Join(report.Warnings, ""), "did you mean "); strings.Split(got+`""`, `"`)[1] != meant {
				t.Errorf("%s, %s: the warnings are %q, want a hint of %q", name, attribute, report.Warnings, meant)
			}
		}
	}
}

func TestOppositeArcsPairByTheirIDs(t *testing.T) {
	const arcs = `{"directed": true, "multigraph": true, "nodes": [{"id": "a"}, {"id": "b"}], "edges": [
		{"source": "a", "target": "b", "id": "x", "cost": 1}, {"source": "a", "target": "b", "id": "y", "cost": 2},
		{"source": "b", "target": "a", "id": "y", "cost": 1}, {"source": "b", "target": "a", "id": "x", "cost": 2}]}`
	net, _, err := netfile.Decode(strings.NewReader(arcs), netfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if x := net.Link(0); net.NumLinks() != 2 || x.ID != "x" || x.CostBack.Or(x.Cost) != 2 {
		t.Errorf("got %s", asJSON(net))
	}
}

func TestResultsServeAsDemands(t *testing.T) {
	net, _ := decode(t, "from,to\na,b\n")
	const result = `{"id":"x","from":"a","to":"b","demand":{"max_hops":3},"status":"optimal","cost":1}` + "\n"
	for text, want := range map[string]struct {
		demands  string
		warnings []string
	}{
		"id,from,to,status,cost,lower_bound,reason,path1_nodes,path12_delay,max_dealy\nx,a,b,optimal,1,1,,a;b,2,3\n": {
			`[{"id":"x","from":"a","to":"b","extra":{"max_dealy":"3"}}]`, []string{"lacks the constraints", "max_dealy"},
		},
		result: {demands: `[{"id":"x","from":"a","to":"b","max_hops":3}]`},
		result + "\r\n" + `{"from":"b","to":"a"}`: {demands: `[{"id":"x","from":"a","to":"b","max_hops":3},{"id":"d2","from":"b","to":"a"}]`},
	} {
		demands, report, err := netfile.DecodeDemands(strings.NewReader(text), net, netfile.Options{})
		if err != nil || strings.TrimSpace(asJSON(demands)) != want.demands || len(report.Warnings) != len(want.warnings) {
			t.Fatalf("%s: got %s, %+v and %v", text, asJSON(demands), report, err)
		}
		for i, words := range want.warnings {
			if !strings.Contains(report.Warnings[i], words) {
				t.Errorf("the warning %q lacks %q", report.Warnings[i], words)
			}
		}
	}
	_, _, err := netfile.DecodeDemands(strings.NewReader(result+"\n{\"from\":\n"), net, netfile.Options{})
	wantError(t, err, "3: the JSON is not valid")
}

func TestAWorkbookAlwaysHasTheSameBytes(t *testing.T) {
	net, _ := decode(t, `{"links": [{"source": 1, "target": 2}], "demands": [{"from": 1, "to": 2}]}`)
	first := encoded(t, net, "xlsx")
	for range 30 {
		if !bytes.Equal(first, encoded(t, net, "xlsx")) {
			t.Fatal("two workbooks of one network differ")
		}
	}
}

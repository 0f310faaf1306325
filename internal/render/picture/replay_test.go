package picture_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/backbone"
	"github.com/routeproof/routeproof/broadcast"
	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/internal/testkit/browsertest"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/video"
)

// replayable returns a plan of every kind that can fail, with each sort of service.
func replayable(t *testing.T) map[string]*plan.Plan {
	read := func(name string) *network.Network { return must(netfile.Read(repo + "examples/" + name)) }
	europe, traffic, streams := read("europe"), read("traffic"), read("video")

	mixed := crowd(t, repo+"examples/europe", 60)
	for i := range 30 { // Some demands lose their backup, and some of those are joined in groups of three.
		if r := &mixed.Results[i]; len(r.Paths) == 2 {
			r.Paths = r.Paths[:1]
			if i < 18 {
				r.Demand.Group = fmt.Sprint("g", i/3)
			}
		}
	}
	triples := []network.Demand{{ID: "a", From: "Paris", To: "Frankfurt", Paths: 3}, {ID: "b", From: "London", To: "Vienna", Paths: 3}}
	placed := must(place.Solve(t.Context(), traffic, traffic.Demands()[:20], place.Options{}))
	for i := range mixed.Results[30:40] { // Two paths of an unprotected demand are its parts.
		mixed.Results[30+i].Demand.Paths = 1
	}
	return map[string]*plan.Plan{
		"paths":       mixed,
		"three paths": must(paths.NewRouter(europe, paths.Options{}).Solve(t.Context(), triples)),
		"frontier":    plan.New(plan.KindFrontier, europe, plan.Options{}, must(paths.NewRouter(europe, paths.Options{}).Frontier(t.Context(), network.Demand{From: "Paris", To: "Warsaw"}))),
		"place":       placed,
		"split":       plan.New(plan.KindPlace, mixed.Network, plan.Options{}, mixed.Results),
		"video":       must(video.Solve(t.Context(), streams, streams.Demands(), video.Options{})),
		"dual-homed":  must(backbone.Solve(t.Context(), read("region"), backbone.Options{Method: "dual-homed", Shape: plan.ShapeDualHomed})),
		"star":        must(backbone.Solve(t.Context(), europe, backbone.Options{Method: "star"})),
		"broadcast":   must(broadcast.Solve(t.Context(), read("sensors"), broadcast.Options{Method: "rtcp", Range: network.Some(250.0)})),
	}
}

// The page replays failures by itself. A sample of links, nodes, risk groups and sets of them fails here.
func TestPageAgreesWithFailures(t *testing.T) {
	v := newViewer(t)
	for name, p := range replayable(t) {
		random := rand.New(rand.NewPCG(2, 2))
		options := failures.Options{Links: p.Kind != plan.KindBroadcast, Nodes: true, SRLGs: true}
		for range 20 {
			set := plan.Elements{Nodes: []string{p.Network.NodeID(random.IntN(p.Network.NumNodes()))}}
			for range min(3, p.Network.NumLinks()) {
				set.Links = append(set.Links, p.Network.LinkID(random.IntN(p.Network.NumLinks())))
			}
			options.Sets = append(options.Sets, failures.Failure{Elements: set})
		}
		report := must(failures.Replay(t.Context(), p, options))
		const most = 30 // Each costs the browser a click.
		random.Shuffle(len(report.Outcomes), func(i, j int) { report.Outcomes[i], report.Outcomes[j] = report.Outcomes[j], report.Outcomes[i] })
		report.Outcomes = slices.DeleteFunc(report.Outcomes, func(o failures.Outcome) bool { return o.Harmless() && random.IntN(10) > 0 })
		report.Outcomes = report.Outcomes[:min(len(report.Outcomes), most)]
		v.visit(save(t, "failures.html", drawSubject(t, picture.HTML, view.Failures(p, report, false).Picture())))
		v.hideMap()
		got := browsertest.Eval[[][6]int](v.Page, `dispatchEvent(new Event("beforeprint"));
			[...document.querySelectorAll("tbody tr")].map((tr) => {
				tr.click();
				const lines = [...document.querySelectorAll("#details :is(h3, .verdict)")].map((line) => line.textContent);
				return ["Down:", "Down because", "Lose part", "Switch", "Left unprotected", "While it lasts"].map((start) =>
					Number(lines.find((line) => line.startsWith(start))?.match(/\d+/) ?? 0));
			})`)
		if len(got) != len(report.Outcomes) {
			t.Fatalf("%s: the page has %d failures, want %d", name, len(got), len(report.Outcomes))
		}
		for i, o := range report.Outcomes {
			if report.Services > 0 { // The verdict has one count for all that go down.
				got[i][5] -= len(o.Down) + len(o.EndDown)
			}
			if want := [6]int{len(o.Down), len(o.EndDown), len(o.Degraded), len(o.Switched), len(o.Unprotected), len(o.CutOff)}; got[i] != want {
				t.Errorf("%s, failure of %s: got %v, want %v", name, o.Name, got[i], want)
			}
		}
		if report.Services > 0 {
			expectTakesDown(v, name, report)
		}
	}
}

// expectTakesDown checks the tables of the network, whose counts the page works out another way.
func expectTakesDown(v *viewer, name string, report *failures.Report) {
	got := browsertest.Eval[map[string]int](v.Page, `Object.fromEntries([...document.querySelectorAll("#tabs button")].flatMap((tab) => {
		tab.click();
		dispatchEvent(new Event("beforeprint"));
		const column = [...document.querySelectorAll("th")].findIndex((th) => th.textContent === "Takes down");
		const rows = column < 0 ? [] : [...document.querySelectorAll("tbody tr")];
		return rows.map(({ cells }) => [tab.textContent + " " + cells[0].textContent, Number(cells[column].textContent)]);
	}))`)
	for _, o := range report.Outcomes {
		for tab, names := range map[string][]string{"Links": o.Links, "Nodes": o.Nodes, "Risk groups": o.SRLGs} {
			if !slices.Equal(names, []string{o.Name}) {
				continue
			}
			if down, listed := got[tab+" "+o.Name]; !listed || down != len(o.Down)+len(o.EndDown) {
				v.t.Errorf("%s: %s takes down %d, want %d", name, o.Name, down, len(o.Down)+len(o.EndDown))
			}
		}
	}
}

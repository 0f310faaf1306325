package picture_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/internal/testkit/browsertest"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// solved runs a job on one of the examples.
func solved(t *testing.T, example string, r job.Request) *plan.Plan {
	r.Network = must(netfile.Read(repo + "examples/" + example))
	return must(job.Run(t.Context(), r))
}

// lacks fails the test if the visible text has any of the words.
func (v *viewer) lacks(selector string, words ...string) {
	v.t.Helper()
	text := strings.Join(v.Texts(selector), " ")
	for _, word := range words {
		if strings.Contains(text, word) {
			v.t.Errorf("%s says %q: %s", selector, word, text)
		}
	}
}

// A link that is not built runs just beside one that is.
func TestAClickOnABackboneChoosesItsOwnLink(t *testing.T) {
	net := must(network.New([]network.Node{city("a", 0, 45), city("b", 10, 45), city("c", 10, 45.08)},
		[]network.Link{link("unbuilt", "a", "c"), link("built", "a", "b"), link("short", "b", "c")}))
	tree := plan.Result{Status: plan.Optimal, Cost: 20}
	tree.Links, tree.Inner = []string{"built", "short"}, []string{"b"}
	v := newViewer(t)
	v.show(plan.New(plan.KindBackbone, net, plan.Options{}, []plan.Result{tree}))
	at := browsertest.Eval[[2]float64](v.Page, `{
		const box = document.querySelector(".marks .link").getBoundingClientRect();
		[box.x + box.width / 2, box.y + box.height / 2];
	}`) // It is the middle of the unbuilt link.
	v.ClickAt(at[0], at[1])
	v.expect("#details h2", "Link built")
}

func TestChoicesOutlastAReloadAndPrintNamesThem(t *testing.T) {
	v := newViewer(t)
	v.show(orders())
	v.Click("#tabs button", "Links")
	v.Click("th button", "ID")
	v.Click("th button", "ID")
	v.Type(".filters input", "pb")
	v.Click("tbody tr", "pb2")
	v.Reload()
	v.opened = append(v.opened, v.opened[0])
	v.expect(`#tabs [aria-pressed="true"]`, "Links")
	v.expect(firstCells, "pb2", "pb")
	v.expect("#details h2", "Link pb2")
	v.holds(`document.querySelector(".filters input").value === "pb"`)
	v.Emulate("print", "light")
	v.expect(".printed", "Links: 2 of 6 · matching “pb” · sorted by ID, descending")
}

func TestFilterFindsNumbersAsTheyAreShown(t *testing.T) {
	p := orders()
	p.Results[0].Cost, p.Results[1].Cost = 5180.5, 518
	v := newViewer(t)
	v.show(p)
	for _, filter := range []string{"5,180.5", "5180", "5180,5"} {
		v.holds(fmt.Sprintf(`Boolean(location.hash = "#filter=%s")`, filter))
		v.Until(fmt.Sprintf(`document.querySelector(".filters input").value === %q`, filter))
		v.expect(firstCells, "bank")
	}
}

func TestFiguresAreNamedForWhatWasMinimised(t *testing.T) {
	v := newViewer(t)
	for measure, want := range map[network.Measure][3]string{
		network.MinDelay: {"Total delay", "Total delay, ms", "Nothing faster in total meets"},
		network.MinHops:  {"Total hops", "Total hops", "Nothing with fewer hops meets"},
	} {
		r := job.Request{Kind: job.Paths, From: "Paris", To: "Warsaw", Defaults: network.Demand{Minimize: measure}}
		for _, r.Kind = range []job.Kind{job.Paths, job.Frontier} {
			v.show(solved(t, "europe", r))
			v.expect(".price small", want[0])
			v.WaitFor(".meaning", want[2])
			v.lacks("h1, dt, th, .price, .meaning, #plot text", "Cost", "cost", "cheap")
		}
		v.show(solved(t, "europe", job.Request{Kind: job.Paths, Defaults: r.Defaults}))
		v.WaitFor("th", want[1])
		v.lacks("dt, th", "Cost", "cost")
	}
}

func TestVideoShowsLossAndSharedLinksAndNoBound(t *testing.T) {
	p := solved(t, "video", job.Request{Kind: job.Video})
	at := slices.IndexFunc(p.Results, func(r plan.Result) bool { return len(r.SharedLinks) > 0 })
	v := newViewer(t)
	v.show(p)
	v.WaitFor("th", "Loss, %")
	v.WaitFor("th", "Shared links")
	v.Click("tbody tr", p.Results[at].ID)
	v.WaitFor("#details .note", "% lost")
	v.WaitFor("#details", "The paths share link "+p.Results[at].SharedLinks[0])
	v.lacks("#details, th", "to spare", "bound", "Margin", "max delay", "Cost")
}

func TestFiguresOfMethodsAndBroadcastsAreExplained(t *testing.T) {
	v := newViewer(t)
	v.show(solved(t, "europe", job.Request{Kind: job.Paths, Options: job.Options{Method: job.MethodAll}}))
	v.Click("#tabs button", "Methods")
	v.WaitFor("th", "Time, ms")
	for _, head := range v.Texts("th.number") {
		if !strings.Contains(head, ", ") {
			v.WaitFor("p.key", head+": ")
		}
	}
	v.show(solved(t, "sensors", job.Request{Kind: job.Broadcast, Options: job.Options{Method: "bip"}}))
	v.expect("th", "ID", "Role", "Radius, m", "Energy (m²)", "Hearers")
	for _, fact := range []string{"energy (m²)", "no answer has less energy", "broadcastsuntil the battery of", "to send r metres"} {
		v.WaitFor("#facts div", fact)
	}
}

func TestAFailedEndHasOneCount(t *testing.T) {
	v := newViewer(t)
	v.show(orders())
	v.Click("#tabs button", "Nodes")
	v.Click("tbody tr", "Paris")
	v.expect("th", "ID", "Used by", "Takes down", "At their end")
	v.expect("[aria-current] td", "Paris", "3", "3", "2")
	v.expect(".verdict", "If it fails, 3 demands go down, 2 of them because their own end fails.")
}

// TestPageAgreesWithFailures opens the page of a replay. Here links fail on the page of the plan itself.
func TestFailingLinksOnAPlansOwnPage(t *testing.T) {
	v := newViewer(t)
	for _, p := range []*plan.Plan{
		solved(t, "europe", job.Request{Kind: job.Paths, Defaults: network.Demand{Paths: 3}}), solved(t, "video", job.Request{Kind: job.Video}),
	} {
		v.show(p)
		v.hideMap()
		v.Click("#tabs button", "Links")
		got := browsertest.Eval[map[string][]string](v.Page, `Object.fromEntries([...document.querySelectorAll("tbody tr")].map((tr) => {
			tr.click();
			return [tr.cells[0].textContent, [...document.querySelectorAll("#details h3")].map((heading) => heading.firstChild.textContent)];
		}))`)
		for _, o := range must(failures.Replay(t.Context(), p, failures.Options{Links: true})).Outcomes {
			var want []string
			for i, n := range []int{len(o.Down), len(o.Degraded), len(o.Switched), len(o.Unprotected)} {
				if n > 0 {
					want = append(want, fmt.Sprint([]string{"Down", "Lose part of their traffic", "Switch to a backup", "Left unprotected"}[i], ": ", n))
				}
			}
			lists := slices.DeleteFunc(got[o.Name], func(heading string) bool { return strings.HasPrefix(heading, "Have no route") })
			if !slices.Equal(lists, want) {
				t.Errorf("%s, failure of %s: got %q, want %q", p.Kind, o.Name, lists, want)
			}
		}
	}
}

func TestARiskGroupNamesTheDemandThatItBlocks(t *testing.T) {
	net := must(network.New(nil, []network.Link{link("north", "a", "b", "bridge"), link("south", "a", "b", "bridge"), link("x", "b", "c"), link("y", "b", "c")}))
	demands := []network.Demand{{ID: "stuck", From: "a", To: "b", Disjoint: network.SRLGDisjoint}, {ID: "fine", From: "b", To: "c"}}
	v := newViewer(t)
	v.show(must(job.Run(t.Context(), job.Request{Kind: job.Paths, Network: net, Demands: demands})))
	v.Click("tbody tr", "stuck")
	v.Click("#details button", "bridge")
	v.expect(".verdict", "It leaves 1 demand without a route.")
	v.expect("#details .route .chain", "stuck")
	v.holds(`history.back() ?? true`)
	v.WaitFor("#details h2", "a to bstuck")
}

func TestOnAPhoneAChoiceComesIntoView(t *testing.T) {
	v := newViewer(t)
	v.Resize(360, 640)
	v.show(crowd(t, repo+"examples/europe", 30))
	inView := func(selector string) {
		v.Until(fmt.Sprintf(`((box) => box.top >= 0 && box.bottom <= innerHeight)(document.querySelector(%q).getBoundingClientRect())`, selector))
	}
	v.Click("tbody tr", "d2")
	inView("#price")
	v.holds(`(scrollTo(0, 0), true)`)
	v.holds(`Boolean(location.hash = "#node=Paris")`)
	v.WaitFor("#details h2", "Node Paris")
	inView(".verdict")
}

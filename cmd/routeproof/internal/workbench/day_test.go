package workbench_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/httpapi"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/testkit/browsertest"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

const parisToWarsaw = "network=europe&from=Paris&to=Warsaw"

// costOf returns the library's figure for a pair on europe. Fields come as names and values in turn.
func costOf(t *testing.T, from, to string, fields ...string) string {
	r := job.Request{Kind: job.Paths, Network: must(netfile.Read(europe)), From: from, To: to}
	for pair := range slices.Chunk(fields, 2) {
		for field := range network.FieldsNamed(pair[0]).All() {
			if err := field.Set(&r.Defaults, strings.Split(pair[1], ",")...); err != nil {
				t.Fatal(err)
			}
		}
	}
	result := must(job.Run(t.Context(), r)).Results[0]
	if result.Status != plan.Optimal {
		t.Fatalf("%s to %s with %q is %s", from, to, fields, result.Status)
	}
	return words.Grouped(result.Cost)
}

func TestMainFlowInChromium(t *testing.T) { mainFlow(sitDown(t, "", europe)) }

func TestMainFlowInFirefox(t *testing.T) {
	s := serve(t, httpapi.Config{}, europe)
	mainFlow(&desk{browsertest.OpenFirefox(t, s.url), s, t})
}

// mainFlow quotes a pair, steers it, sends it on, and routes an order book.
func mainFlow(d *desk) {
	t := d.t
	d.WaitFor("#details", "Pick two nodes")
	d.Type("#from", "Paris")
	d.clickBetween("europe", "Warsaw", "Warsaw")
	d.answers(costOf(t, "Paris", "Warsaw"))
	d.Type("#max_delay", "10,5")
	d.answers(costOf(t, "Paris", "Warsaw", "max_delay", "10.5"))
	d.WaitFor(".meaning", "Proof checked")

	d.clickBetween("europe", "Berlin", "Berlin")
	d.Click("#steer button", "Avoid")
	steered := costOf(t, "Paris", "Warsaw", "max_delay", "10.5", "avoid_nodes", "Berlin")
	d.answers(steered)
	d.Reload()
	d.answers(steered)
	if name, saved := d.download("costs and", "json"); name != "paths-Paris-Warsaw.json" || !strings.Contains(saved, `"avoid_nodes"`) {
		t.Errorf("the plan is %s: %.200s", name, saved)
	}

	d.Upload("#file", write(t, "week 12.csv", "id,from,to\nnorth,Oslo,Paris\nsouth,Rome,Madrid\n"))
	d.WaitFor("#title", "2 demands")
	d.Type(".filters input", "rome")
	d.Click("tbody tr", "south")
	d.answers(costOf(t, "Rome", "Madrid"))
	d.expect("#table tbody td:first-child", "south")
}

func TestEveryFieldOfPathsHasAControl(t *testing.T) {
	d := sitDown(t, parisToWarsaw, europe)
	d.answers("5,180")
	names := browsertest.Eval[[]string](d.Page, `[...document.querySelectorAll("#ask [name]")].map(({name}) => name)`)
	for field := range job.Paths.Spec().Honours.All() {
		if !slices.Contains(names, field.Name) {
			t.Errorf("the form lacks %s", field.Name)
		}
	}
	d.Click("#more summary", "More")
	d.Click("#more summary", "Limits")
	d.Type("#max_hops", "4")
	d.answers(costOf(t, "Paris", "Warsaw", "max_hops", "4"))
	d.Click("#in-force button", "Max. hops: 4")
	d.answers("5,180")

	d.goTo("network=europe&to=Paris&from_any=Oslo,Rome&disjoint=node")
	d.answers(costOf(t, "", "Paris", "from_any", "Oslo,Rome", "disjoint", "node"))

	d.goTo(parisToWarsaw + "&max_dealy=10")
	d.WaitFor("#problem", `did you mean "max_delay"`)
	d.expect("#price")
	d.Click("#problem button", "Remove it")
	d.answers("5,180")
}

func TestSteeringOnTheMap(t *testing.T) {
	d := sitDown(t, "", europe)
	steer := func(a, b, action, key string) {
		t.Helper()
		d.clickBetween("europe", a, b)
		d.Click("#steer button", action)
		d.addressHas(key)
	}
	d.clickBetween("europe", "Paris", "Paris")
	d.clickBetween("europe", "Vienna", "Vienna")
	d.answers(costOf(t, "Paris", "Vienna"))
	steer("Warsaw", "Warsaw", "End here", "to=Warsaw")
	steer("Milan", "Milan", "Waypoint", "via=Milan")
	d.answers(costOf(t, "Paris", "Warsaw", "via", "Milan"))
	steer("Milan", "Milan", "Waypoint", "to=Warsaw") // A second click undoes it.
	d.answers("5,180")
	steer("Amsterdam", "Hamburg", "Avoid", "avoid_links=AMS-HAM")
	d.answers(costOf(t, "Paris", "Warsaw", "avoid_links", "AMS-HAM"))
	d.run("history.back()")
	d.answers("5,180")
	steer("Amsterdam", "Hamburg", "Fail", "fail=link:AMS-HAM")
	d.WaitFor(".verdict", "While AMS-HAM is down, it switches to a backup of 11.55 ms.")
	d.WaitFor(".legend", "Primary, broken")
}

func TestSteeringByKeyboard(t *testing.T) {
	d := sitDown(t, parisToWarsaw, europe)
	d.answers("5,180")
	d.Type("#details .chain :nth-child(2) button", kb.Enter) // Brussels
	d.Type(":focus", kb.Tab+kb.Tab+kb.Tab+kb.Enter)
	d.addressHas("avoid_nodes=Brussels")
	d.answers(costOf(t, "Paris", "Warsaw", "avoid_nodes", "Brussels"))
	d.Until(`document.activeElement !== document.body`)
}

func TestFrontierAndAlternatives(t *testing.T) {
	d := sitDown(t, "network=links&from=s&to=t", write(t, "links.csv", threeWays))
	d.answers("11")
	d.WaitFor("#scale", "Fastest: 5 mscost 110Cheapest: 9 mscost 11")
	d.expect("#frontier rect", "From 5 ms: cost 110", "From 9 ms: cost 11")
	d.Click("#frontier rect", "From 5 ms")
	d.answers("110")
	d.WaitFor("#details", "900% more than with no bound")
	d.Type("#slider", kb.Home)
	d.answers("No route")
	d.Type("#slider", kb.End)
	d.answers("11")

	d.Click("#details button", "Show alternatives")
	d.Click("#next", "")
	d.answers("101")
	d.WaitFor("#details", "Its cost is 90 more. It adds fast. It drops middling.")
	d.Type(":focus", kb.Enter)
	d.answers("110")
	d.expect(".stepper span", "Alternative 23 of 3")
}

func TestOrderBookIsRoutedAndPlaced(t *testing.T) {
	d := sitDown(t, "", write(t, "links.csv", "id,from,to,cost,capacity\nnear,s,t,1,10\nfar,s,t,5,10\n"))
	d.WaitFor("#details", "Pick two nodes")
	d.drop("Book1.csv", "id,from,to,bandwidth\na,s,t,7\nb,s,t,6\nc,s,nowhere,1\n")
	d.WaitFor("#title", "Paths for 3 demands")
	d.addressHas("job=orders", "demands=Book1.csv")
	d.expect("#table .badge", "optimal", "optimal", "invalid")
	d.Click("#jobs button", "Place")
	d.WaitFor("#title", "Placement of 3 demands")
	d.Reload() // The tab keeps the file.
	d.WaitFor("#facts", "70%")
	d.Click("#tabs button", "Links")
	d.Click("tbody tr", "far")
	d.WaitFor(".verdict", "1 demand goes down")
}

func TestWhatWasReadCanBeChanged(t *testing.T) {
	d := sitDown(t, "")
	d.WaitFor("#details", "holds no network")
	d.drop("links.csv", "from,to,cost,Rebate,Colour\ns,t,1,30,red\ns,t,10,40,blue\n")
	d.menuNames("links.csv")
	d.Type("#from", "s")
	d.Type("#to", "t")
	d.answers("11")
	d.Click("#read summary", "What was read")
	d.WaitFor("#read", "2 nodes and 2 links")
	if cost, rebate := d.valueOf(`[aria-label="links: cost"]`), d.valueOf(`[aria-label="links: Rebate"]`); cost != "cost" || rebate == "cost" {
		t.Errorf("the columns were read as %s and %s", cost, rebate)
	}
	d.pick(`[aria-label="links: Colour"]`, "cost")
	d.WaitFor("#problem", "links.csv:2")
	d.expect("#price")
	d.pick(`[aria-label="links: Rebate"]`, "cost")
	d.answers("70")
	d.addressHas("column=links:Rebate=cost")
}

func TestTheAddressHoldsTheQuestion(t *testing.T) {
	d := sitDown(t, parisToWarsaw+"&max_delay=10.5&disjoint=node,srlg", examples+"traffic", europe)
	first := costOf(t, "Paris", "Warsaw", "max_delay", "10.5", "disjoint", "node,srlg")
	d.answers(first)
	d.menuNames("europe")
	if got := d.valueOf("#from") + d.valueOf("#max_delay") + d.valueOf("#disjoint"); got != "Paris10.5node,srlg" {
		t.Errorf("the form holds %s", got)
	}
	d.pick("#disjoint", "link")
	d.answers(costOf(t, "Paris", "Warsaw", "max_delay", "10.5"))
	d.run("history.back()")
	d.answers(first)

	d.goTo("file=theirs.csv&from=s&to=t&max_delay=6")
	d.WaitFor("#problem", "Open theirs.csv")
	d.expect("#price")
	d.drop("theirs.csv", threeWays)
	d.answers("110")
}

func TestDownloadsAndASavedPlan(t *testing.T) {
	d := sitDown(t, parisToWarsaw+"&max_delay=12", europe)
	d.answers("5,180")
	for format, want := range map[string]string{"xlsx": "xl/workbook.xml", "html": `"figure":"5,180"`, "kml": "<kml"} {
		if name, content := d.download("costs and", format); filepath.Ext(name) != "."+format || !strings.Contains(content, want) {
			t.Errorf("%s lacks %s: %.200s", name, want, content)
		}
	}
	if _, page := d.download("customer", "html"); !strings.Contains(page, "Warsaw") || strings.Contains(page, "5,180") || strings.Contains(page, "Lisbon") {
		t.Errorf("the customer's copy is %.2000s", page)
	}
	_, saved := d.download("costs and", "json")
	if report := verify.Plan(must(plan.Read(strings.NewReader(saved), "the download"))); report.Err() != nil {
		t.Error(report.Err())
	}

	d.goTo("network=europe&from=Oslo&to=Rome")
	d.drop("quote.json", saved)
	d.WaitFor("#saved", "passed the verifier")
	d.answers("5,180")
	d.WaitFor(".meaning", "Proof checked")
	d.menuNames("quote.json")
	d.Click("#saved button", "Ask again")
	d.addressHas("from=Paris", "max_delay=12")
	d.menuNames("europe")
	d.answers("5,180")

	d.drop("edited.json", strings.ReplaceAll(saved, "5180", "4180"))
	d.WaitFor(".status", "does not pass the verifier")
	d.expect("#price")
}

func TestThePageSaysWhetherAProofWasChecked(t *testing.T) {
	d := sitDown(t, parisToWarsaw+"&max_delay=5", europe)
	d.answers("No route")
	d.expect("#details :is(.badge, .proven)", "infeasible", "Proof checked.")
	d.goTo(parisToWarsaw + "&prove=false")
	d.answers("5,180")
	d.WaitFor(".meaning", "No proof was checked.")
}

func TestEveryJobAnswers(t *testing.T) {
	d := sitDown(t, "", examples+"region", examples+"video", examples+"sensors")
	for _, c := range [][3]string{{"region", "backbone", "star"}, {"video", "video", "auto"}, {"sensors", "broadcast", "bip"}} {
		d.goTo(fmt.Sprintf("network=%s&job=%s&method=%s", c[0], c[1], c[2]))
		d.WaitFor("#title", " · "+c[0])
		d.Click("#table tbody tr", "")
		d.WaitFor("#details h2", "")
	}
}

func TestAServerWithAToken(t *testing.T) {
	s := serve(t, httpapi.Config{Access: httpapi.Access{Token: "sesame"}}, europe)
	d := &desk{browsertest.Open(t, s.url+"#"+parisToWarsaw), s, t}
	d.WaitFor("#problem", "needs its access token")
	d.Type("#token", "sesam"+kb.Enter)
	d.WaitFor("#problem", "refused that token")
	d.Type("#token", "e"+kb.Enter)
	d.answers("5,180")
	if requests := strings.Join(d.Requests(), " "); strings.Contains(requests, "sesam") {
		t.Errorf("the token is in an address: %s", requests)
	}
}

func TestColumnsThatNothingRecognisesCanBeNamed(t *testing.T) {
	d := sitDown(t, "")
	nameEnds := func(table string) {
		d.WaitFor("#read", "say what its columns mean")
		d.pick(`[aria-label="`+table+`: Here"]`, "from")
		d.pick(`[aria-label="`+table+`: There"]`, "to")
	}
	d.drop("odd.csv", "Ref,Here,There,cost\nx1,s,t,10\nx2,s,t,4\n")
	nameEnds("links")
	d.WaitFor("#read", "2 nodes and 2 links")
	d.Click("#jobs button", "Order book")
	d.drop("odder.csv", "Ref,Here,There\nfirst,t,s\n")
	nameEnds("demands")
	d.answers("14")
	d.Click("#jobs button", "One pair")
	d.Type("#from", "s")
	d.Type("#to", "t")
	d.WaitFor("#details h2", "s to t")
}

func TestExpandWithAndWithoutABudget(t *testing.T) {
	d := sitDown(t, "", examples+"growth")
	d.WaitFor("#details", "Pick two nodes")
	d.Click("#jobs button", "Expand")
	d.WaitFor("#title", "Links to build for 10 demands")
	d.WaitFor("#facts", "975")
	d.WaitFor(".legend", "To build")
	d.Type("#budget", "600")
	d.WaitFor("#facts", "545")
	d.addressHas("job=expand", "budget=600")
	d.Click("#tabs button", "Candidates")
	d.WaitFor("#table tbody tr:first-child", "DER-SLI")
	_, saved := d.download("costs and", "json")
	p := must(plan.Read(strings.NewReader(saved), "the download"))
	if err := verify.Plan(p).Err(); err != nil || len(p.Summary.Built) != 3 {
		t.Errorf("the download builds %v: %v", p.Summary.Built, err)
	}
}

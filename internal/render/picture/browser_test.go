package picture_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/internal/testkit/browsertest"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

func TestMain(m *testing.M) { browsertest.Share(m) }

// save writes a file and returns its address.
func save(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

// A viewer is a browser that fails the test if a page makes any request.
type viewer struct {
	*browsertest.Page
	t      testing.TB
	opened []string
}

func newViewer(t testing.TB) *viewer {
	v := &viewer{Page: browsertest.Open(t, ""), t: t}
	t.Cleanup(func() {
		if got := v.Requests(); !slices.Equal(got, v.opened) {
			t.Errorf("requests: got %q, want only the pages %q", got, v.opened)
		}
	})
	return v
}

func (v *viewer) visit(address string) {
	v.opened = append(v.opened, address)
	v.Visit(address)
}

func (v *viewer) show(p *plan.Plan) { v.visit(save(v.t, "plan.html", draw(v.t, picture.HTML, p))) }

// hideMap saves drawing it again for each of hundreds of choices, where only the counts are checked.
func (v *viewer) hideMap() { v.holds(`(document.querySelector("#map").hidden = true)`) }

func (v *viewer) expect(selector string, want ...string) {
	v.t.Helper()
	if got := v.Texts(selector); !slices.Equal(got, want) {
		v.t.Errorf("%s: got %q, want %q", selector, got, want)
	}
}

func (v *viewer) holds(script string) {
	v.t.Helper()
	if !browsertest.Eval[bool](v.Page, "new Promise(requestAnimationFrame).then(() => "+script+")") {
		v.t.Errorf("false: %s", script)
	}
}

// clickMark clicks the middle of the first path of a class on the map.
func clickMark(p *browsertest.Page, class string) {
	at := browsertest.Eval[[2]float64](p, fmt.Sprintf(
		`{ const box = document.querySelector(".marks %s").getBoundingClientRect(); [box.x + box.width / 2, box.y + box.height / 2] }`, class))
	p.ClickAt(at[0], at[1])
}

const firstCells = "tbody td:first-child"

func TestPageSelectsFiltersAndFails(t *testing.T) {
	v := newViewer(t)
	v.show(orders())
	v.expect("#facts dd", "3", "1", "100")

	v.Click("th button", "From")
	v.expect(firstCells, "shop", "west", "bank", "cloud")
	v.Click("th button", "Cost")
	v.Click("th button", "Cost")
	v.expect(firstCells, "bank", "cloud", "shop", "west")
	v.Type(".filters input", "koln")
	v.expect(firstCells, "bank", "west")
	v.Type(".filters select", "inf")
	v.expect(firstCells, "west")

	v.Click("tbody tr", "west")
	v.expect("#details .reason", "Every path crosses link spur.")
	v.expect(".legend li", "No route", "Blocks the route")

	clickMark(v.Page, ".cut")
	v.expect("#details h2", "Link spur")
	v.expect(".verdict", "It leaves 1 demand without a route. If it fails, 1 demand goes down.")
	v.Click("#details button", "List in the table")
	v.expect(firstCells, "shop")

	v.Click("#tabs button", "Links")
	v.Click("tbody tr", "pbParis")
	v.expect("#details h3", "Down: 1List in the table", "Switch to a backup: 1List in the table", "Left unprotected: 1List in the table")
	v.expect("#details .route .chain", "shop", "bank", "cloud")

	v.Click("#details button", "duct")
	v.expect(".verdict", "If it fails, 3 demands go down.")
	v.Click("#details button", "cloud")
	v.expect(".margin", "4 ms to spare", "2 ms to spare")
	v.holds(`getComputedStyle(document.querySelector(".marks .path1")).strokeDasharray !== getComputedStyle(document.querySelector(".marks .path2")).strokeDasharray`)
	v.holds(`location.hash === "#tab=Links&result=2"`)

	v.holds(`Boolean(location.hash = "#node=K%C3%B6ln")`)
	v.WaitFor("#details h2", "Node Köln")
}

func TestPageByKeyboardOnAPhoneInTheDarkAndInPrint(t *testing.T) {
	v := newViewer(t)
	v.show(orders())
	v.Type("th:last-child button", kb.Tab)
	v.Do(chromedp.KeyEvent(kb.Enter + kb.ArrowDown))
	v.expect("#details h2", "Zürich to Pariscloud")
	v.Do(chromedp.KeyEvent(kb.Escape))
	v.expect("#details h2")

	const view = `document.querySelector(".ground").transform.baseVal[0].matrix`
	before := browsertest.Eval[[2]float64](v.Page, "["+view+".a,"+view+".e]")
	v.Type(".surface", kb.ArrowRight)
	v.holds(fmt.Sprintf("Math.round(%g - %s.e) === 80", before[1], view))
	v.Type(".surface", "+")
	v.holds(fmt.Sprintf("%s.a > 1.5 * %g", view, before[0]))

	v.Resize(360, 740)
	v.holds(`document.documentElement.scrollWidth <= 360 && document.querySelector(".surface").clientWidth > 330`)

	const isDark = `parseInt(getComputedStyle(document.body).backgroundColor.slice(4)) < 64`
	v.Emulate("screen", "dark")
	v.holds(isDark)
	v.Emulate("print", "dark")
	v.holds("!(" + isDark + ")")
	v.expect(".zoom button")
	v.expect(firstCells, "bank", "cloud", "shop", "west")
}

func TestPageOfEachKind(t *testing.T) {
	v := newViewer(t)
	plans := everyKind()
	checks := map[string]struct{ selector, click, where, want string }{
		"frontier":   {"[data-result]", "30 from 3 ms", "#details .chain", "Paris › Brussels › Köln › Zürich"},
		"backbone":   {"tbody tr", "pbParis", ".verdict", "2 nodes are cut off"},
		"broadcast":  {"tbody tr", "source", ".verdict", "2 nodes are cut off"},
		"place":      {"#tabs button", "Links", "tbody tr:first-child", "120%"},
		"comparison": {"#tabs button", "Methods", "tbody", "it finds one path"},
	}
	for _, name := range slices.Sorted(maps.Keys(plans)) {
		v.show(plans[name])
		if c, ok := checks[name]; ok {
			v.Click(c.selector, c.click)
			v.WaitFor(c.where, c.want)
		}
		// Choose a row of every table.
		v.holds(`[...document.querySelectorAll("#tabs button")].map((tab) => { tab.click(); document.querySelector("tbody tr")?.click(); }).length > 0`)
	}
	v.show(roundTheGlobe())
	v.holds(`document.querySelector(".marks .path1").getAttribute("d").split("M").length === 3`)
}

func TestNamesStayTextOnThePage(t *testing.T) {
	p, names := oddNames()
	v := newViewer(t)
	v.show(p)
	v.WaitFor("h1", " · </title></script>")
	v.Click("#tabs button", "Nodes")
	v.expect(firstCells, names...)
	v.Click("tbody tr", "</script>")
	v.expect("#details h2", "Node </script>")
	v.holds(`document.scripts.length === 2 && !document.querySelector("b, img") && document.title.endsWith("</title></script>")`)
}

// crowd returns a plan of random demands on a network.
func crowd(t testing.TB, path string, demands int) *plan.Plan {
	t.Helper()
	net, err := netfile.Read(path)
	if err != nil {
		t.Skipf("no network: %v", err)
	}
	random := rand.New(rand.NewPCG(1, 1))
	rows := make([]network.Demand, demands)
	for i := range rows {
		rows[i] = network.Demand{ID: fmt.Sprint("d", i+1), From: net.NodeID(random.IntN(net.NumNodes())), To: net.NodeID(random.IntN(net.NumNodes()))}
	}
	return must(paths.NewRouter(net, paths.Options{Method: "suurballe"}).Solve(t.Context(), rows))
}

func TestLabelsDoNotCollide(t *testing.T) {
	const apart = `{
		const boxes = [...document.querySelectorAll(".label")].map((label) => label.getBoundingClientRect());
		const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top + 1 < b.bottom - 1 && b.top + 1 < a.bottom - 1;
		return boxes.length >= 40 && boxes.every((a, i) => !boxes.slice(0, i).some((b) => overlap(a, b)));
	}`
	p := crowd(t, repo+"examples/europe", 30)
	v := newViewer(t)
	v.visit(save(t, "plan.svg", draw(t, picture.SVG, p)))
	v.holds(apart)
	v.show(p)
	v.holds(apart)
}

func TestLongTableIsPrintedWhole(t *testing.T) {
	v := newViewer(t)
	v.show(crowd(t, repo+"examples/europe", 250))
	v.holds(`document.querySelectorAll("tbody tr").length < 250`)
	v.holds(`dispatchEvent(new Event("beforeprint")) && document.querySelectorAll("tbody tr").length === 250`)
}

func TestPageShowsWarnings(t *testing.T) {
	p := orders()
	p.Warnings = []plan.Warning{{Level: plan.LevelWarning, Message: "<b>No</b> link has a risk group."}, {Level: plan.LevelNotice, Message: "Delays are estimates."}}
	var page strings.Builder
	if err := view.Plan(p).Write(&page, "html"); err != nil {
		t.Fatal(err)
	}
	v := newViewer(t)
	v.visit(save(t, "plan.html", page.String()))
	v.expect("#warnings li", "Warning: <b>No</b> link has a risk group.", "Notice: Delays are estimates.")
}

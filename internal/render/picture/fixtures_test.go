package picture_test

import (
	"bytes"
	"io"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

const repo = "../../../"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func draw(t testing.TB, format func(io.Writer, *picture.Picture) error, p *plan.Plan) string {
	t.Helper()
	return drawSubject(t, format, view.Plan(p).Picture())
}

func drawSubject(t testing.TB, format func(io.Writer, *picture.Picture) error, p *picture.Picture) string {
	t.Helper()
	var out bytes.Buffer
	if err := format(&out, p); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func city(id string, lon, lat float64) network.Node {
	return network.Node{ID: id, Lon: network.Some(lon), Lat: network.Some(lat)}
}

func link(id, from, to string, srlgs ...string) network.Link {
	return network.Link{ID: id, From: from, To: to, Cost: 10, Delay: time.Millisecond, Capacity: network.Some(100.0), SRLGs: srlgs}
}

// along returns the path that starts at a node and takes the links.
func along(net *network.Network, from string, links ...string) plan.Path {
	path := plan.Path{Nodes: []string{from}, Links: links}
	for _, id := range links {
		i, _ := net.LinkIndex(id)
		l := net.Link(i)
		if l.From != from {
			l = l.Reversed()
		}
		from = l.To
		path.Nodes, path.Cost, path.Delay = append(path.Nodes, from), path.Cost+l.Cost, path.Delay+l.Delay
	}
	return path
}

func routed(id string, paths ...plan.Path) plan.Result {
	nodes := paths[0].Nodes
	r := plan.Result{ID: id, From: nodes[0], To: nodes[len(nodes)-1], Status: plan.Optimal, Paths: paths}
	r.Demand = network.Demand{ID: id, From: r.From, To: r.To, Paths: len(paths), MaxDelay: network.AtMost(5 * time.Millisecond)}
	for _, path := range paths {
		r.Cost += path.Cost
	}
	r.LowerBound = r.Cost
	return r
}

// kite is a ring of four cities, with a second link from Paris to Brussels and a spur to Brest.
func kite() *network.Network {
	return must(network.New(
		[]network.Node{city("Paris", 2.35, 48.86), city("Brussels", 4.35, 50.85), city("Köln", 6.96, 50.94), city("Zürich", 8.54, 47.37), city("Brest", -4.49, 48.39)},
		[]network.Link{
			link("pb", "Paris", "Brussels", "duct"), link("bk", "Brussels", "Köln"), link("pz", "Paris", "Zürich", "duct"),
			link("zk", "Zürich", "Köln"), link("spur", "Brest", "Paris"), link("pb2", "Brussels", "Paris"),
		}))
}

// orders has two protected demands, one with a single path, and one that the spur blocks.
func orders() *plan.Plan {
	net := kite()
	blocked := plan.Result{ID: "west", From: "Brest", To: "Köln", Status: plan.Infeasible, Reason: &plan.Reason{
		Code: plan.ReasonCut, Message: "Every path crosses link spur.", Elements: plan.Elements{Links: []string{"spur"}},
	}}
	return plan.New(plan.KindPaths, net, plan.Options{}, []plan.Result{
		routed("bank", along(net, "Paris", "pb", "bk"), along(net, "Paris", "pz", "zk")),
		routed("cloud", along(net, "Zürich", "pz"), along(net, "Zürich", "zk", "bk", "pb")),
		routed("shop", along(net, "Brest", "spur", "pb")),
		blocked,
	})
}

// only keeps one result of a plan.
func only(p *plan.Plan, i int) *plan.Plan {
	return plan.New(p.Kind, p.Network, p.Options, p.Results[i:i+1])
}

// everyKind returns a small plan of each kind, by name.
func everyKind() map[string]*plan.Plan {
	net := kite()
	plans := map[string]*plan.Plan{"paths": orders(), "pair": only(orders(), 0), "cut": only(orders(), 3), "empty": plan.New(plan.KindPaths, net, plan.Options{}, nil)}

	fast, cheap := routed("", along(net, "Paris", "pz")), routed("", along(net, "Paris", "pb", "bk", "zk"))
	fast.MaxDelay, cheap.MaxDelay, fast.Cost = network.Some(time.Millisecond), network.Some(3*time.Millisecond), 45
	plans["frontier"] = plan.New(plan.KindFrontier, net, plan.Options{}, []plan.Result{fast, cheap})

	plans["place"] = plan.New(plan.KindPlace, net, plan.Options{}, orders().Results[:3])
	plans["place"].Summary.Loads = []plan.Load{
		{Link: "pb", From: "Paris", To: "Brussels", Load: 20, Utilisation: network.Some(0.2)},
		{Link: "pb", From: "Brussels", To: "Paris", Load: 120, Utilisation: network.Some(1.2)},
		{Link: "zk", From: "Zürich", To: "Köln", Load: 60, Utilisation: network.Some(0.6)},
	}

	plans["video"] = plan.New(plan.KindVideo, net, plan.Options{}, orders().Results[:2])

	tree := plan.Result{Status: plan.Optimal, Cost: 40}
	tree.Links, tree.Inner = []string{"pb", "bk", "pz", "spur"}, []string{"Paris", "Brussels"}
	plans["backbone"] = plan.New(plan.KindBackbone, net, plan.Options{}, []plan.Result{tree})

	radio := func(id string, x float64) network.Node {
		return network.Node{ID: id, X: network.Some(x), Y: network.Some(0.0)}
	}
	cast := plan.Result{Status: plan.Optimal, Cost: 500}
	cast.Transmissions = []plan.Transmission{{Node: "a", Radius: 10, Feeds: []string{"b"}}, {Node: "b", Radius: 20, Feeds: []string{"c"}}}
	plans["broadcast"] = plan.New(plan.KindBroadcast, must(network.New([]network.Node{radio("a", 0), radio("b", 10), radio("c", 30)}, nil)),
		plan.Options{BroadcastOptions: plan.BroadcastOptions{Source: "a"}}, []plan.Result{cast})

	var trials []plan.Result
	for _, density := range []float64{6, 10} {
		var r plan.Result
		r.Method, r.Density = "bip", density
		r.EER, r.EERLow, r.EERHigh = network.Some(120/density), network.Some(108/density), network.Some(132/density)
		trials = append(trials, r)
	}
	plans["simulate"] = plan.New(plan.KindSimulate, nil, plan.Options{}, trials)

	plans["comparison"] = only(orders(), 0)
	plans["comparison"].Summary.Comparison = []plan.Comparison{
		{Method: "auto", Status: plan.Optimal, Value: network.Some(40.0), Seconds: 0.002},
		{Method: "suurballe", Status: plan.Relaxed, Value: network.Some(20.0), WorstDelayRatio: network.Some(1.5), Refused: 1, Seconds: 0.001},
		{Method: "rsp", Skipped: "it finds one path"},
	}
	return plans
}

// oddNames returns a plan with one path through names that a careless writer would take for markup.
func oddNames() (*plan.Plan, []string) {
	names := []string{"</script>", "<!--<script>", `back\slash\`, `\N`, "&amp;", "]]>", "100%s", "__proto__", "<img src=x>"}
	for _, node := range must(netfile.Read(repo + "testdata/pitfalls/odd-names")).Nodes() {
		names = append(names, node.ID)
	}
	builder := network.Builder{Name: "</title></script>"}
	for i, name := range names[1:] {
		if err := builder.AddLink(link(name, names[i], name, name)); err != nil {
			panic(err)
		}
	}
	net := must(builder.Build())
	r := routed("</script>", along(net, names[0], names[1:]...))
	return plan.New(plan.KindPaths, net, plan.Options{}, []plan.Result{r}), names
}

// pacific has a link across the date line. If round is set, the links go on round the globe.
func pacific(round bool) *plan.Plan {
	nodes := []network.Node{city("Tokyo", 140, 35), city("Seattle", -120, 47)}
	links := []network.Link{link("ocean", "Tokyo", "Seattle")}
	if round {
		nodes = append(nodes, city("Lisbon", -9, 39), city("Mumbai", 73, 19))
		links = append(links, link("a", "Seattle", "Lisbon"), link("b", "Lisbon", "Mumbai"), link("c", "Mumbai", "Tokyo"))
	}
	net := must(network.New(nodes, links))
	return plan.New(plan.KindPaths, net, plan.Options{}, []plan.Result{routed("d1", along(net, "Tokyo", "ocean"))})
}

// roundTheGlobe has a primary across the date line, and a backup the other way round.
func roundTheGlobe() *plan.Plan {
	net := pacific(true).Network
	return plan.New(plan.KindPaths, net, plan.Options{}, []plan.Result{routed("d1", along(net, "Tokyo", "ocean"), along(net, "Tokyo", "c", "b", "a"))})
}

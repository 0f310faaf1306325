package picture_test

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

var formats = map[string]func(io.Writer, *picture.Picture) error{"svg": picture.SVG, "html": picture.HTML, "geojson": picture.GeoJSON, "dot": picture.DOT}

// A svgFile is what an SVG file holds.
type svgFile struct {
	texts []string
	paths map[string][]string // the data of each path, by class
}

func readSVG(t *testing.T, text string) svgFile {
	t.Helper()
	p := svgFile{paths: map[string][]string{}}
	decoder := xml.NewDecoder(strings.NewReader(text))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return p
		}
		start, ok := token.(xml.StartElement)
		if ok && (start.Name.Local == "text" || start.Name.Local == "path") {
			var element struct {
				Class string `xml:"class,attr"`
				Data  string `xml:"d,attr"`
				Text  string `xml:",chardata"`
			}
			err = decoder.DecodeElement(&element, &start)
			p.texts, p.paths[element.Class] = append(p.texts, element.Text), append(p.paths[element.Class], element.Data)
		}
		if err != nil {
			t.Fatalf("the SVG is not well-formed: %v", err)
		}
	}
}

// lines returns the coordinates of each straight line of a class's first path.
func (p svgFile) lines(class string) (lines [][]float64) {
	for line := range strings.SplitSeq(strings.TrimPrefix(p.paths[class][0], "M"), "M") {
		var numbers []float64
		for _, field := range strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == ',' }) {
			numbers = append(numbers, must(strconv.ParseFloat(field, 64)))
		}
		lines = append(lines, numbers)
	}
	return lines
}

func TestSVGShowsEachKind(t *testing.T) {
	plans := everyKind()
	for name, want := range map[string]struct{ classes, texts []string }{
		"pair":       {[]string{"land", "path1", "path2"}, []string{"Paris to Köln", "Backup: cost 20, 2 hops, 2 ms (3 ms to spare)", "Made with Natural Earth."}},
		"cut":        {[]string{"cut", "cut symbol"}, []string{"infeasible · asked for 1 path", "Every path crosses link spur.", "Blocks: link spur"}},
		"paths":      {[]string{"use1", "use2", "standby", "wanted", "cut"}, []string{"3 optimal · 1 infeasible · total cost 100", "1 working path"}},
		"frontier":   {[]string{"stairs"}, []string{"45 at 1 ms", "30 at 3 ms"}},
		"place":      {[]string{"overload", "load2"}, []string{"120%", "60%", "Over capacity"}},
		"video":      {[]string{"use2"}, []string{"2 video sessions", "2 streams"}},
		"backbone":   {[]string{"core", "access", "hub symbol"}, []string{"optimal · cost 40 · 4 links · 2 hubs"}},
		"broadcast":  {[]string{"radius", "sender symbol"}, []string{"Broadcast from a", "Source"}},
		"simulate":   {[]string{"series1", "series1 interval"}, []string{"bip"}},
		"comparison": {nil, []string{"suurballe", "1.5×", "Demands refused", "2.00 ms", "Not run: rsp (it finds one path)."}},
	} {
		got := readSVG(t, draw(t, picture.SVG, plans[name]))
		for _, class := range want.classes {
			if got.paths[class] == nil {
				t.Errorf("%s: nothing has the class %q", name, class)
			}
		}
		for _, text := range want.texts {
			if !slices.Contains(got.texts, text) {
				t.Errorf("%s: %q is not among %q", name, text, slices.Compact(got.texts))
			}
		}
	}
}

func TestEveryFormatRepeatsAndIsFinite(t *testing.T) {
	plans := everyKind()
	plans["odd"], _ = oddNames()
	for name, nodes := range map[string][]network.Node{
		"lone node": {{ID: "a"}},
		"one place": {city("a", 5, 5), city("b", 5, 5)},
		"poles":     {city("a", 0, 90), city("b", 180, -90), city("c", -180, 0)},
		"some":      {city("a", 0, 0), city("b", 9, 0), {ID: "c"}},
	} {
		net := must(network.New(nodes, []network.Link{link("loop", "a", "a")}))
		plans[name] = plan.New(plan.KindPaths, net, plan.Options{}, []plan.Result{routed("d1", along(net, "a"))})
	}
	for name, p := range plans {
		for extension, format := range formats {
			if p.Network == nil && (extension == "dot" || extension == "geojson") {
				if err := format(io.Discard, view.Plan(p).Picture()); !errors.Is(err, picture.ErrNoNetwork) {
					t.Errorf("%s.%s: got %v, want ErrNoNetwork", name, extension, err)
				}
				continue
			}
			first := draw(t, format, p)
			if first != draw(t, format, p) {
				t.Errorf("%s.%s differs from run to run", name, extension)
			}
			if drawn, _, _ := strings.Cut(first, `<script type="module">`); strings.Contains(drawn, "NaN") || strings.Contains(drawn, "+Inf") {
				t.Errorf("%s.%s holds a number that is not finite", name, extension)
			}
		}
	}
}

func TestBrokenPathIsRefused(t *testing.T) {
	for _, links := range [][]string{{"pb", "gone"}, {"pb", "zk"}} {
		p := orders()
		p.Results[0].Paths[0].Links = links
		for extension, format := range formats {
			if err := format(io.Discard, view.Plan(p).Picture()); err == nil || !strings.Contains(err.Error(), "result 1") {
				t.Errorf("%s of %v: got %v", extension, links, err)
			}
		}
	}
}

func TestDateLine(t *testing.T) {
	// A network of the Pacific is shown in one piece, with Tokyo on the left.
	if lines := readSVG(t, draw(t, picture.SVG, pacific(false))).lines("path1"); len(lines) != 1 || lines[0][0] >= lines[0][2] {
		t.Errorf("Pacific: got %v", lines)
	}
	// A map of the world turns to keep one demand's paths in one piece.
	if lines := readSVG(t, draw(t, picture.SVG, pacific(true))).lines("path1"); len(lines) != 1 || lines[0][0] < 0 || lines[0][2] > 960 {
		t.Errorf("one path: got %v", lines)
	}
	// Paths round the globe must be cut: the link leaves on the right and comes back on the left.
	if lines := readSVG(t, draw(t, picture.SVG, roundTheGlobe())).lines("path1"); len(lines) != 2 || lines[0][2] < 960 || lines[1][0] > 0 {
		t.Errorf("world: got %v", lines)
	}
	got := features(t, pacific(true), "path")[0].Geometry
	want := `[[[140,35],[180,39.8]],[[-180,39.8],[-120,47]]]`
	if got.Type != "MultiLineString" || string(got.Coordinates) != want {
		t.Errorf("GeoJSON: got %s %s, want %s", got.Type, got.Coordinates, want)
	}
}

func TestREADMEPictureIsCurrent(t *testing.T) {
	demand := network.Demand{From: "Paris", To: "Warsaw", Disjoint: network.NodeDisjoint | network.SRLGDisjoint, MaxDelay: network.Some(12 * time.Millisecond)}
	p := must(paths.NewRouter(must(netfile.Read(repo+"examples/europe")), paths.Options{}).Solve(t.Context(), []network.Demand{demand}))
	// Coordinates may round differently on another processor, so only the words are compared.
	got, want := readSVG(t, string(must(os.ReadFile(repo+"docs/paths.svg")))).texts, readSVG(t, draw(t, picture.SVG, p)).texts
	if !slices.Equal(got, want) {
		t.Errorf("docs/paths.svg reads %q, want %q; docs/pictures.md has the command that makes it", got, want)
	}
}

func TestPlotsAndTagsDoNotMislead(t *testing.T) {
	if got := draw(t, picture.SVG, everyKind()["comparison"]); strings.Count(got, `class="bar past"`) != 3 {
		t.Error("the cost and the delay of the relaxed method, and the key, should be marked")
	}
	full := crowd(t, repo+"examples/europe", 1)
	full.Kind = plan.KindPlace
	for i := range 20 {
		full.Summary.Loads = append(full.Summary.Loads, plan.Load{Link: full.Network.LinkID(i), Load: 1, Utilisation: network.Some(0.9)})
	}
	full.Summary.Loads[7].Utilisation = network.Some(0.97)
	if texts := readSVG(t, draw(t, picture.SVG, full)).texts; !slices.Contains(texts, "97%") || slices.Contains(texts, "90%") {
		t.Errorf("only the link that stands out should be tagged: %q", texts)
	}
}

func TestShortLinkKeepsItsTag(t *testing.T) {
	p := crowd(t, repo+"examples/europe", 1)
	p.Kind = plan.KindPlace
	p.Summary.Loads = []plan.Load{{Link: "BRU-CGN", Load: 1, Utilisation: network.Some(0.705)}, {Link: "PAR-BOR", Load: 1, Utilisation: network.Some(0.4)}}
	if texts := readSVG(t, draw(t, picture.SVG, p)).texts; !slices.Contains(texts, "70.5%") || !slices.Contains(texts, "40%") {
		t.Errorf("both links should be tagged: %q", texts)
	}
}

func TestCrowdedSchematicNamesItsBusiestLink(t *testing.T) {
	var builder network.Builder
	for i := range 200 {
		if err := builder.AddLink(link(fmt.Sprint("e", i), fmt.Sprint("n", i), fmt.Sprint("n", (i+1)%200))); err != nil {
			t.Fatal(err)
		}
	}
	net := must(builder.Build())
	p := plan.New(plan.KindPaths, net, plan.Options{}, []plan.Result{routed("a", along(net, "n7", "e7")), routed("b", along(net, "n7", "e7"))})
	if texts := readSVG(t, draw(t, picture.SVG, p)).texts; !slices.Contains(texts, "n7") || !slices.Contains(texts, "n8") || slices.Contains(texts, "n9") {
		t.Errorf("only n7 and n8 should be named: %q", texts)
	}
}

func TestConfidenceIntervalsAreToScale(t *testing.T) {
	got := readSVG(t, draw(t, picture.SVG, everyKind()["simulate"]))
	means, bar := got.lines("series1")[0], got.lines("series1 interval")[0]
	perPercent := (means[3] - means[1]) / (20 - 12)
	if length := (bar[1] - bar[3]) / perPercent; math.Abs(length-4) > 0.02 || math.Abs((bar[1]+bar[3])/2-means[1]) > 0.2 {
		t.Errorf("the interval from 18 to 22 is %v round the mean %v", bar, means[:2])
	}
}

type feature struct {
	Geometry struct {
		Type        string
		Coordinates json.RawMessage
	}
	Properties map[string]any
}

func features(t *testing.T, p *plan.Plan, sort string) []feature {
	t.Helper()
	return featuresOf(t, view.Plan(p).Picture(), sort)
}

func featuresOf(t *testing.T, s *picture.Picture, sort string) []feature {
	t.Helper()
	var collection struct{ Features []feature }
	if err := json.Unmarshal([]byte(drawSubject(t, picture.GeoJSON, s)), &collection); err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(collection.Features, func(f feature) bool { return f.Properties["feature"] != sort })
}

func TestGeoJSON(t *testing.T) {
	backup := features(t, orders(), "path")[1]
	want := map[string]any{
		"feature": "path", "id": "bank", "from": "Paris", "to": "Köln", "status": "optimal", "path": 2.0, "role": "backup",
		"links": "pz;zk", "cost": 20.0, "delay": 2.0, "max_delay": 5.0,
	}
	if !reflect.DeepEqual(backup.Properties, want) || string(backup.Geometry.Coordinates) != "[[2.35,48.86],[8.54,47.37],[6.96,50.94]]" {
		t.Errorf("got %v %s", backup.Properties, backup.Geometry.Coordinates)
	}
	plans := everyKind()
	for _, c := range []struct {
		plan, sort string
		index      int
		property   string
		want       any
	}{
		{"paths", "unrouted", 0, "reason", "Every path crosses link spur."},
		{"paths", "link", 0, "primaries", 2.0},
		{"paths", "link", 4, "role", "blocking"},
		{"place", "link", 0, "utilisation", 1.2},
		{"backbone", "link", 0, "role", "core"},
		{"backbone", "link", 1, "role", "access"},
		{"backbone", "link", 3, "role", nil},
		{"broadcast", "radius", 1, "radius", 20.0},
		{"broadcast", "node", 0, "role", "source"},
	} {
		if got := features(t, plans[c.plan], c.sort)[c.index].Properties[c.property]; got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestNamesStayTextInSVG(t *testing.T) {
	p, names := oddNames()
	got := readSVG(t, draw(t, picture.SVG, p)).texts
	for _, name := range names {
		if !slices.Contains(got, name) {
			t.Errorf("no label reads %q", name)
		}
	}
}

func TestGraphvizReadsDOT(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("no dot: install graphviz")
	}
	run := func(p *plan.Plan) svgFile {
		cmd := exec.CommandContext(t.Context(), "dot", "-Tsvg")
		var complaints strings.Builder
		cmd.Stdin, cmd.Stderr = strings.NewReader(draw(t, picture.DOT, p)), &complaints
		out, err := cmd.Output()
		if err != nil || complaints.Len() > 0 {
			t.Fatalf("dot: %v: %s", err, &complaints)
		}
		return readSVG(t, string(out))
	}
	for name, p := range everyKind() {
		if p.Network != nil && !slices.Contains(run(p).texts, p.Network.NodeID(0)) {
			t.Errorf("%s lacks its first node", name)
		}
	}
	if got := run(everyKind()["broadcast"]).texts; !slices.Contains(got, "20 m") {
		t.Errorf("no radius is among %q", got)
	}
	p, names := oddNames()
	got := run(p).texts
	for _, name := range names {
		if !slices.Contains(got, name) {
			t.Errorf("no label reads %q", name)
		}
	}
}

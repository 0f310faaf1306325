package netfile_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// TestMain makes the property tests repeat, unless -rapid.seed says otherwise.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

// awkwardText is a name that a format, a spreadsheet or a forgiving reader might change.
func awkwardText() *rapid.Generator[string] {
	whole := rapid.SampledFrom([]string{
		"from", "to", "id", "Total", "sum", "ms", "km", "-", "--", "#", "# note", "#N/A", "#REF!", "007", "0", "1", "1.0", "1,5", "1e3", "TRUE", "NaN", "null",
		"=1+1", `="a"`, "@cmd", "'", "'=a", "_x0041_", "_x000D_", "sep=;", "a b c", "e1", "é", "e\u0301", "[]", "NODES_TABLE", "```",
	})
	parts := rapid.SliceOfN(rapid.SampledFrom(strings.Split("a|B|é|東|😀|1| |\t|\n|,|;|\"|'|=|+|-|@|#|<|&|\\|_|\u00a0", "|")), 1, 4)
	return rapid.OneOf(whole, rapid.Map(parts, func(parts []string) string { return strings.Join(parts, "") })).
		Filter(func(name string) bool { return strings.TrimSpace(name) != "" })
}

func amounts() *rapid.Generator[float64] {
	return rapid.Custom(func(t *rapid.T) float64 {
		return float64(rapid.IntRange(0, 99_999).Draw(t, "units")) / rapid.SampledFrom([]float64{1, 10, 1000}).Draw(t, "scale")
	})
}

func maybe[T any](t *rapid.T, values *rapid.Generator[T]) network.Optional[T] {
	if rapid.Bool().Draw(t, "set") {
		return network.Some(values.Draw(t, "value"))
	}
	return network.Optional[T]{}
}

func delays() *rapid.Generator[time.Duration] {
	return rapid.Map(rapid.IntRange(0, 200_000), func(micros int) time.Duration { return time.Duration(micros) * time.Microsecond })
}

func drawNodes(t *rapid.T, names []string) (nodes []network.Node) {
	for _, name := range names {
		node := network.Node{
			ID: name, Cost: maybe(t, amounts()).Or(0), SRLGs: rapid.SliceOfN(awkwardText(), 0, 1).Draw(t, "groups"),
			Address: maybe(t, rapid.Just("2001:db8::1")).Or(""), Battery: maybe(t, amounts()),
		}
		if node.Lon = maybe(t, rapid.Float64Range(-180, 180)); node.Lon.IsSet() {
			node.Lat = network.Some(rapid.Float64Range(-90, 90).Draw(t, "lat"))
		}
		if node.X = maybe(t, amounts()); node.X.IsSet() {
			node.Y = network.Some(-1 - amounts().Draw(t, "y"))
		}
		nodes = append(nodes, node)
	}
	return nodes
}

func drawNetwork(t *rapid.T) *network.Network {
	distinct := func(least, most int) []string {
		return rapid.SliceOfNDistinct(awkwardText(), least, most, rapid.ID).Draw(t, "names")
	}
	names := distinct(1, 4)
	end, lists := rapid.SampledFrom(names), rapid.SliceOfN(awkwardText(), 0, 2)
	nodes := drawNodes(t, names)
	placed := slices.ContainsFunc(nodes, func(node network.Node) bool { return node.Lon.IsSet() })
	var links []network.Link
	for _, id := range distinct(0, 4) {
		delay, km := maybe(t, delays()), maybe(t, amounts())
		if placed || km.IsSet() { // A reader would estimate a delay that is unknown.
			delay = network.Some(delay.Or(0))
		}
		links = append(links, network.Link{
			ID: id, From: end.Draw(t, "from"), To: end.Draw(t, "to"), Cost: amounts().Draw(t, "cost"), Delay: delay.Or(0), DelayUnknown: !delay.IsSet(),
			Km: km.Or(0), Capacity: maybe(t, amounts()), Loss: maybe(t, rapid.Float64Range(0, 100)).Or(0),
			SRLGs: lists.Draw(t, "groups"), Tags: lists.Draw(t, "tags"), Directed: rapid.Bool().Draw(t, "directed"),
			CostBack: maybe(t, amounts()), DelayBack: maybe(t, delays()), CapacityBack: maybe(t, amounts()),
			Label: rapid.Uint32Range(0, 1<<20-1).Draw(t, "label"),
		})
	}
	var demands []network.Demand
	for _, id := range distinct(0, 2) {
		demands = append(demands, network.Demand{
			ID: id, From: end.Draw(t, "from"), To: end.Draw(t, "to"), Paths: rapid.IntRange(0, 3).Draw(t, "paths"),
			Disjoint: rapid.SampledFrom([]network.Disjointness{0, network.NodeDisjoint | network.SRLGDisjoint}).Draw(t, "disjoint"),
			MaxDelay: maybe(t, delays()), MaxHops: maybe(t, rapid.IntRange(0, 9)), Bandwidth: amounts().Draw(t, "bandwidth"), Fallback: rapid.Bool().Draw(t, "fallback"),
			Via: rapid.SliceOfN(end, 0, 2).Draw(t, "via"), AvoidTags: lists.Draw(t, "tags"), Group: maybe(t, awkwardText()).Or(""),
		})
	}
	net, err := network.New(nodes, links, demands...)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// content is all that a file must keep of a network.
func content(net *network.Network) string {
	var all []any
	for _, node := range net.Nodes() {
		all = append(all, node)
	}
	for _, link := range net.Links() {
		all = append(all, link)
	}
	for _, demand := range net.Demands() {
		all = append(all, demand)
	}
	return strings.ReplaceAll(asJSON(all), "},{", "},\n{")
}

func TestOwnFilesReadBackUnchanged(t *testing.T) {
	for _, name := range []string{"folder", "net.xlsx", "net.graphml", "net.json", "net.json.gz"} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), name)
			rapid.Check(t, func(t *rapid.T) {
				net := drawNetwork(t)
				if err := errors.Join(os.RemoveAll(path), netfile.Write(path, net)); err != nil {
					t.Fatal(err)
				}
				back, err := netfile.Read(path)
				if err != nil {
					t.Fatalf("%v\n%s", err, content(net))
				}
				if content(back) != content(net) {
					t.Fatalf("wrote\n%s\nread\n%s", content(net), content(back))
				}
			})
		})
	}
}

// A table reads every line end as a line feed, in a cell too. The other formats keep a carriage return.
func TestCarriageReturnInAName(t *testing.T) {
	net, err := network.New(nil, []network.Link{{From: "a\r\nb", To: "c"}})
	if err != nil {
		t.Fatal(err)
	}
	for format, want := range map[string]string{"csv": "a\nb", "xlsx": "a\r\nb", "graphml": "a\r\nb", "json": "a\r\nb"} {
		back, _, err := netfile.Decode(bytes.NewReader(encoded(t, net, format)), netfile.Options{})
		if err != nil || back.NodeID(0) != want {
			t.Errorf("%s does not give %q: %v", format, want, err)
		}
	}
}

func TestOwnColumnsMayHaveAnyName(t *testing.T) {
	columns := network.NewColumns(network.Cell{Name: `Rack 19" <a&b> \x`, Value: "first"}, network.Cell{Name: "kind", Value: "aerial"})
	site := func(id string, lon float64) network.Node {
		return network.Node{ID: id, Lon: network.Some(lon), Lat: network.Some(50.0), Columns: columns}
	}
	net, err := network.New([]network.Node{site("a", 1), site("b", 2)}, []network.Link{{From: "a", To: "b", Columns: columns}})
	if err != nil {
		t.Fatal(err)
	}
	for format, kind := range map[string]string{"xlsx": "kind", "graphml": "kind", "json": "kind", "geojson": "extra_kind", "kml": "extra_kind"} {
		back, _, err := netfile.Decode(bytes.NewReader(encoded(t, net, format)), netfile.Options{})
		if err != nil {
			t.Fatalf("%s: %v", format, err)
		}
		for _, got := range []map[string]string{maps.Collect(back.Node(0).Columns.All()), maps.Collect(back.Link(0).Columns.All())} {
			if got[`Rack 19" <a&b> \x`] != "first" || got[kind] != "aerial" {
				t.Errorf("%s gives %q", format, got)
			}
		}
	}
}

func encoded(t rapid.TB, net *network.Network, format string) []byte {
	var out bytes.Buffer
	if err := netfile.Encode(&out, net, format); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestTextNeverBecomesAFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		net := drawNetwork(t)
		rows, err := csv.NewReader(bytes.NewReader(encoded(t, net, "csv"))).ReadAll()
		if err != nil || len(rows) != 1+net.NumLinks() {
			t.Fatalf("the CSV has %d rows: %v", len(rows), err)
		}
		book, err := excelize.OpenReader(bytes.NewReader(encoded(t, net, "xlsx")))
		if err != nil {
			t.Fatal(err)
		}
		for row, cells := range rows {
			for column, cell := range cells {
				if strings.IndexAny(strings.TrimLeft(cell, " "), "=+-@\t\r") == 0 {
					t.Fatalf("a spreadsheet would run %q", cell)
				}
				if formula, _ := book.GetCellFormula("links", string(rune('A'+column))+strconv.Itoa(row+1)); formula != "" {
					t.Fatalf("the workbook has the formula %q", formula)
				}
			}
		}
	})
}

func TestGeoJSONCutsAtTheAntimeridian(t *testing.T) {
	at := func(id string, lon, lat float64) network.Node {
		return network.Node{ID: id, Lon: network.Some(lon), Lat: network.Some(lat)}
	}
	net, err := network.New([]network.Node{at(`"East"`, 170, 0), at("West", -170, 10)}, []network.Link{{From: `"East"`, To: "West"}, {From: "West", To: "Nowhere"}})
	if err != nil {
		t.Fatal(err)
	}
	var collection struct {
		Features []struct{ Geometry json.RawMessage }
	}
	if err := json.Unmarshal(encoded(t, net, "geojson"), &collection); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, feature := range collection.Features {
		got = append(got, string(feature.Geometry))
	}
	if want := []string{
		`{"type":"MultiLineString","coordinates":[[[170,0],[180,5]],[[-180,5],[-170,10]]]}`, "null",
		`{"type":"Point","coordinates":[170,0]}`, `{"type":"Point","coordinates":[-170,10]}`, "null",
	}; !slices.Equal(got, want) {
		t.Errorf("the geometries are %q", got)
	}
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	net, err := network.New(nil, []network.Link{{From: "bell\a", To: "b"}})
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"net.graphml": "control character", "net.geojson": "needs lon and lat", "net.pdf": "not a format"} {
		folder := folderOf(t, map[string]string{name: "old"})
		wantError(t, netfile.Write(filepath.Join(folder, name), net), want)
		kept, _ := os.ReadFile(filepath.Join(folder, name))
		if entries, _ := os.ReadDir(folder); string(kept) != "old" || len(entries) != 1 {
			t.Errorf("%s is now %q, among %d files", name, kept, len(entries))
		}
	}
}

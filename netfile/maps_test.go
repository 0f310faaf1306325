package netfile_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

const county = "testdata/fibre/county/"

func countyFile(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(county + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// shapefilePart returns a file of the county's layer of routes.
func shapefilePart(t testing.TB, extension string) []byte {
	t.Helper()
	files, err := zip.OpenReader(county + "shapefile.zip")
	if err != nil {
		t.Fatal(err)
	}
	defer files.Close()
	at := slices.IndexFunc(files.File, func(f *zip.File) bool { return strings.HasSuffix(f.Name, "routes"+extension) })
	data, err := fs.ReadFile(files, files.File[at].Name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func readShapefile(shp, dbf, prj []byte) (*network.Network, error) {
	files := map[string]io.Reader{"a.shp": bytes.NewReader(shp), "a.dbf": bytes.NewReader(dbf), "a.prj": bytes.NewReader(prj)}
	net, _, err := netfile.DecodeFolder(files, netfile.Options{MaxBytes: 1 << 20})
	return net, err
}

func TestEveryTruncatedMapSaysSo(t *testing.T) {
	for _, name := range []string{"map.geojson", "ofds.json", "earth.kml", "qgis.kmz", "qgis.gpkg", "shapefile.zip"} {
		data := countyFile(t, name)
		for tenths := 1; tenths < 10; tenths++ {
			_, _, err := netfile.Decode(bytes.NewReader(data[:len(data)*tenths/10]), netfile.Options{Name: name})
			wantError(t, err, "cut short")
		}
	}
	shp, dbf := shapefilePart(t, ".shp"), shapefilePart(t, ".dbf")
	_, err := readShapefile(shp[:len(shp)/2], dbf, nil)
	wantError(t, err, "cut short")
	_, err = readShapefile(shp, dbf[:len(dbf)/2], nil)
	wantError(t, err, "cut short")
}

func TestAProjectedShapefileNamesItsSystem(t *testing.T) {
	_, err := readShapefile(shapefilePart(t, ".shp"), shapefilePart(t, ".dbf"), []byte(`PROJCS["Long_Island_Feet",GEOGCS["NAD83"]]`))
	wantError(t, err, "Long_Island_Feet")
	wantError(t, err, "EPSG:4326")
}

func TestLimitsOfMaps(t *testing.T) {
	var attributes, crowd strings.Builder
	for i := range 1001 {
		fmt.Fprintf(&attributes, `"a%d":1,`, i)
	}
	for i := range 400 { // Each line has the ends of all shorter ones on it.
		fmt.Fprintf(&crowd, "\"LINESTRING (-%[1]d1e-3 0, %[1]d1e-3 0)\"\n", i)
	}
	inner := string(archive(t, "doc.kml", "<kml/>"))
	for text, cause := range map[string]string{
		`{"type":"Feature","properties":{` + attributes.String() + `"z":1},"geometry":{"type":"Point","coordinates":[0,0]}}`: "more than 1000 attributes",
		"geometry\n" + strings.Repeat("GEOMETRYCOLLECTION (", 30) + "POINT (0 0)" + strings.Repeat(")", 30):                  "nests more than",
		"<kml>" + strings.Repeat("<Folder>", 5000):                      "nests more than",
		"geometry\n" + crowd.String():                                   "near each other",
		string(archive(t, "a.kmz", string(archive(t, "b.kmz", inner)))): "archives lie within archives",
	} {
		_, _, err := netfile.Decode(strings.NewReader(text), netfile.Options{})
		wantError(t, err, cause)
	}
}

func TestMergeGoesByPlaceAndTagsLinks(t *testing.T) {
	files := map[string]io.Reader{
		"ours.csv":   strings.NewReader("name,wkt\nA,POINT (0 0)\nB,POINT (0.01 0)\nx,\"LINESTRING (0 0, 0.01 0)\"\n"),
		"theirs.csv": strings.NewReader("name,wkt\nHub,POINT (0.0101 0)\nA,POINT (0.02 0)\ny,\"LINESTRING (0.0101 0, 0.02 0)\"\n"),
	}
	net, report, err := netfile.DecodeFolder(files, netfile.Options{Merge: "theirs.csv"})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, l := range net.Links() {
		got = append(got, fmt.Sprint(l.From, "-", l.To, l.Tags))
	}
	if want := []string{"A-B[ours]", "B-A#2[theirs]"}; !slices.Equal(got, want) || report.Map.MergedSites != 1 {
		t.Errorf("got %v after %d merged sites, want %v", got, report.Map.MergedSites, want)
	}
}

func TestGeoJSONTextSequence(t *testing.T) {
	const line = "\x1e" + `{"type":"Feature","geometry":{"type":"LineString","coordinates":[[0,0],[%d,1]]}}` + "\n"
	if net, _ := decode(t, fmt.Sprintf(line+line, 1, 2)); net.NumNodes() != 3 || net.NumLinks() != 2 {
		t.Errorf("got\n%s", tables(net))
	}
}

func TestThePublishedExampleOfOFDS(t *testing.T) {
	const folder = "../../shared/formats/ofds/"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the standard's example is not beside the repository")
	}
	for _, names := range [][]string{{"network-package.json"}, {"nodes.geojson", "spans.geojson"}, {"spans.geojson"}} {
		files := map[string]io.Reader{}
		for _, name := range names {
			data, err := os.ReadFile(folder + name)
			if err != nil {
				t.Fatal(err)
			}
			files[name] = bytes.NewReader(data)
		}
		net, _, err := netfile.DecodeFolder(files, netfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		l := net.Link(0)
		if net.NumNodes() != 2 || net.NumLinks() != 1 || l.From != "Accra" || l.To != "Kumasi" || math.Abs(l.Km-244.4) > 0.1 || l.Capacity.Or(0) != 4976 {
			t.Errorf("%v give\n%.300s", names, tables(net))
		}
	}
}

// drawMap puts every node of a drawn network on the globe, and bends some of its links.
func drawMap(t *rapid.T) *network.Network {
	degrees := func(most int) float64 {
		return float64(rapid.IntRange(1-most*1000, most*1000-1).Draw(t, "degrees")) / 1000
	}
	plain, places := drawNetwork(t), map[string][2]float64{}
	var nodes []network.Node
	var links []network.Link
	for _, node := range plain.Nodes() {
		at := [2]float64{degrees(180), degrees(80)}
		node.Lon, node.Lat, places[node.ID] = network.Some(at[0]), network.Some(at[1]), at
		nodes = append(nodes, node)
	}
	for _, link := range plain.Links() {
		if link.DelayUnknown = false; rapid.Bool().Draw(t, "bent") {
			link.Geometry = [][2]float64{places[link.From], {degrees(180), 85}, places[link.To]}
		}
		links = append(links, link)
	}
	net, err := network.New(nodes, links)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func TestOwnMapsReadBackUnchanged(t *testing.T) {
	for _, format := range []string{"geojson", "kml", "kmz", "json", "graphml"} {
		t.Run(format, func(t *testing.T) {
			rapid.Check(t, func(t *rapid.T) {
				net := drawMap(t)
				back, _, err := netfile.Decode(bytes.NewReader(encoded(t, net, format)), netfile.Options{})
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

func FuzzGeoJSON(f *testing.F) { fuzzFormat(f, "geojson") }
func FuzzKML(f *testing.F)     { fuzzFormat(f, "kml") }
func FuzzWKT(f *testing.F)     { fuzzFormat(f, "wkt") }

func FuzzMapArchive(f *testing.F) {
	f.Add(archive(f, "doc.kml", "<kml><Placemark><LineString><coordinates>0,0 1,1</coordinates></LineString></Placemark></kml>"))
	f.Add(archive(f, "map/a.geojson", `{"type":"Point","coordinates":[0,0]}`, "map/b.json", `{"type":"LineString","coordinates":[[0,0],[1,1]]}`))
	f.Fuzz(readAndSave)
}

// FuzzGeoPackage overwrites two stretches of a sound file, which is too large to vary whole.
func FuzzGeoPackage(f *testing.F) {
	sound := countyFile(f, "qgis.gpkg")
	for page := 0; page < len(sound); page += 4096 {
		f.Add(uint32(page), sound[page:page+16], uint32(page+4000), sound[page+4000:page+4064])
	}
	f.Fuzz(func(t *testing.T, first uint32, a []byte, second uint32, b []byte) {
		data := slices.Clone(sound)
		copy(data[first%uint32(len(data)):], a)
		copy(data[second%uint32(len(data)):], b)
		readAndSave(t, data)
	})
}

func FuzzShapefile(f *testing.F) {
	f.Add(shapefilePart(f, ".shp"), shapefilePart(f, ".dbf"), shapefilePart(f, ".prj"))
	f.Fuzz(func(t *testing.T, shp, dbf, prj []byte) {
		if net, err := readShapefile(shp, dbf, prj); err == nil && net.NumNodes() < 1000 {
			checkSaved(t, net)
		}
	})
}

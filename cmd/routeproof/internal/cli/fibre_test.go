package cli

import (
	"encoding/json"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/plan"
)

func fibreCase(t *testing.T, name string) string {
	t.Helper()
	return inRepository(t, "netfile/testdata/fibre/"+name)
}

func runForJSON[T any](t *testing.T, dir string, args ...string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(mustRun(t, dir, append(args, "--format", "json")...)), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// figure reads an empty cell as 0.
func figure(cell string) float64 {
	v, _ := strconv.ParseFloat(cell, 64)
	return v
}

// checkAnswers compares costs to within a share. A group goes by its name, with the sum of its rows.
func checkAnswers(t *testing.T, results []plan.Result, answers []map[string]string, share float64) {
	t.Helper()
	if len(answers) == 0 {
		t.Fatal("there are no answers")
	}
	for _, want := range answers {
		status, cost := "", 0.0
		for i := range results {
			if r := &results[i]; r.ID == want["id"] || r.Demand.Group == want["id"] {
				status, cost = string(r.Status), cost+r.Cost
			}
		}
		if status != want["status"] || math.Abs(cost-figure(want["cost"])) > share*cost {
			t.Errorf("got %s at %v, want %v", status, cost, want)
		}
	}
}

func TestMessyMapsInEveryFormat(t *testing.T) {
	for _, name := range []string{"county", "islands"} {
		dir := fibreCase(t, name)
		for _, want := range csvRecords(t, fileText(t, dir, "counts.csv")) {
			input := strings.Fields(want["file"] + " " + want["options"])
			t.Run(name+"/"+strings.Join(input, " "), func(t *testing.T) {
				got := runForJSON[struct{ Nodes, Links, Km float64 }](t, dir, append([]string{"info"}, input...)...)
				if got.Nodes != figure(want["nodes"]) || got.Links != figure(want["links"]) || math.Abs(got.Km/figure(want["km"])-1) > 0.01 {
					t.Errorf("got %+v, want %v", got, want)
				}
				p := runForJSON[struct{ Results []plan.Result }](t, dir, append([]string{"paths", "--demands", "demands.csv"}, input...)...)
				isOther := func(answer map[string]string) bool { return answer["variant"] != want["variant"] }
				checkAnswers(t, p.Results, slices.DeleteFunc(csvRecords(t, fileText(t, dir, "answers.csv")), isOther), 0.02)
			})
		}
	}
}

func TestOptimaWithSeparation(t *testing.T) {
	for _, name := range []string{"region", "corners"} {
		t.Run(name, func(t *testing.T) {
			dir, saved := fibreCase(t, name), filepath.Join(t.TempDir(), "plan.json")
			p := runForJSON[struct{ Results []plan.Result }](t, dir, "paths", ".", "--prove", "-o", saved)
			checkAnswers(t, p.Results, csvRecords(t, fileText(t, dir, "answers.csv")), 0)
			mustRun(t, dir, "verify", saved)
			if _, err := exec.LookPath("python3"); err == nil {
				if out := runIn(t, dir, nil, "python3", inRepository(t, "verify/checkproof.py"), saved).must(t); !strings.Contains(out, "Not proven: 0") {
					t.Error(out)
				}
			}
		})
	}
}

func TestDuctsOfTheRegion(t *testing.T) {
	dir, listed := fibreCase(t, "region"), map[string]float64{}
	ducts := runForJSON[struct{ Ducts []plan.Duct }](t, dir, "ducts", ".", "--within", "25m").Ducts
	for i, d := range ducts {
		if listed[d.Links[0]+";"+d.Links[1]] = d.Metres; i > 0 && d.Metres > ducts[i-1].Metres {
			t.Errorf("%s is longer than the one before", d.ID)
		}
	}
	for _, want := range csvRecords(t, fileText(t, dir, "ducts.csv")) {
		metres, isListed := listed[want["links"]]
		if want["sure"] == "true" && (!isListed || metres < figure(want["least_metres"]) || metres > figure(want["most_metres"])) {
			t.Errorf("got %v m, want %v", metres, want)
		}
		delete(listed, want["links"])
	}
	if len(listed) > 0 {
		t.Errorf("these pairs are not close: %v", listed)
	}
}

func TestGDALReadsOurMaps(t *testing.T) {
	if _, err := exec.LookPath("ogrinfo"); err != nil {
		t.Skip("GDAL's ogrinfo is not on the PATH")
	}
	dir, sample := t.TempDir(), inRepository(t, "examples/fibre")
	mustRun(t, dir, "convert", sample, "-o", "net.geojson", "-o", "net.kml", "-o", "net.kmz", "-o", "net.csv")
	mustRun(t, dir, "paths", sample, "Exchange", "Data Centre", "-o", "plan.geojson", "-o", "plan.kml", "-o", "plan.kmz")
	const bridge = "1.394264 48.100072" // a bend of the Railway
	for file, want := range map[string][2]int{
		"net.geojson": {16, 19}, "net.kml": {16, 19}, "net.kmz": {16, 19}, "net.csv": {0, 19},
		"plan.geojson": {17, 21}, "plan.kml": {17, 2}, "plan.kmz": {17, 2},
	} {
		args := []string{"-ro", "-al", file}
		if file == "net.csv" {
			args = append(args, "-oo", "GEOM_POSSIBLE_NAMES=geometry", "-oo", "KEEP_GEOM_COLUMNS=NO")
		}
		got := runIn(t, dir, nil, "ogrinfo", args...)
		shapes := [2]int{strings.Count(got.must(t), "\n  POINT"), strings.Count(got.stdout, "\n  LINESTRING")}
		if shapes != want || !strings.Contains(got.stdout, bridge) || got.stderr != "" {
			t.Errorf("%s has %v points and lines, want %v, with %s\n%s", file, shapes, want, bridge, got.stderr)
		}
	}
}

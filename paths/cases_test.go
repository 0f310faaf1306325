package paths

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

const sharedCases = "../../shared/cases"

var modes = map[string]network.Demand{
	"single": {Paths: 1}, "link": {}, "link3": {Paths: 3}, "node": {Disjoint: network.NodeDisjoint}, "srlg": {Disjoint: network.SRLGDisjoint},
}

func TestReferenceCases(t *testing.T) {
	usual, _ := filepath.Glob(sharedCases + "/paths/*/expected-*.csv")
	hard, _ := filepath.Glob(sharedCases + "/hard/*/expected-*.csv")
	if len(usual) == 0 {
		t.Skip("the reference cases are not beside the repository")
	}
	for _, file := range slices.Concat(usual, hard) {
		folder, mode := filepath.Dir(file), strings.TrimSuffix(strings.TrimPrefix(filepath.Base(file), "expected-"), ".csv")
		t.Run(filepath.Base(folder)+"/"+mode, func(t *testing.T) {
			net, err := netfile.Read(filepath.Join(sharedCases, "paths", strings.TrimSuffix(filepath.Base(folder), "-"+mode)))
			if err != nil {
				t.Fatal(err)
			}
			bounds := map[string]map[string]string{}
			for _, row := range readRows(t, filepath.Join(folder, "demands.csv")) {
				bounds[row["id"]] = row
			}
			expected := readRows(t, file)
			demands := make([]network.Demand, len(expected))
			for i, row := range expected {
				demands[i] = demandOf(t, bounds[row["id"]]).WithDefaults(modes[mode])
			}
			p, err := NewRouter(net, Options{}).Solve(t.Context(), demands)
			if err != nil {
				t.Fatal(err)
			}
			for i, row := range expected {
				if r := &p.Results[i]; !agrees(r, row) {
					t.Errorf("%s is %s at %v, want %v", r.ID, r.Status, r.Cost, row)
				}
			}
			if err := verify.Plan(p).Err(); err != nil {
				t.Error(err)
			}
		})
	}
}

// BenchmarkReferenceCases is the work of the side-by-side benchmark in a form
// that can be profiled. Each pass has a new router, so that it pays for its indexes.
func BenchmarkReferenceCases(b *testing.B) {
	files, _ := filepath.Glob(sharedCases + "/paths/*/links.csv")
	if len(files) == 0 {
		b.Skip("the reference cases are not beside the repository")
	}
	for _, file := range files {
		net, err := netfile.Read(filepath.Dir(file))
		if err != nil {
			b.Fatal(err)
		}
		b.Run(filepath.Base(filepath.Dir(file)), func(b *testing.B) {
			var seconds float64
			for b.Loop() {
				p, err := Solve(b.Context(), net, net.Demands(), Options{Threads: 1, Timings: true})
				if err != nil {
					b.Fatal(err)
				}
				for i := range p.Results {
					seconds += p.Results[i].SolveSeconds.Or(0)
				}
			}
			b.ReportMetric(1000*seconds/float64(b.N), "solver-ms/op")
		})
	}
}

func agrees(r *plan.Result, row map[string]string) bool {
	number := func(column string, blank float64) float64 {
		if v, err := strconv.ParseFloat(row[column], 64); err == nil {
			return v
		}
		return blank
	}
	if row["status"] != "bounds" {
		return string(r.Status) == row["status"] && r.Cost == number("cost", 0)
	}
	return r.Status == plan.Optimal && r.Cost >= number("lower", 0) && r.Cost <= number("upper", r.Cost) || r.Status == plan.Infeasible && row["upper"] == ""
}

func demandOf(t *testing.T, row map[string]string) network.Demand {
	t.Helper()
	d := network.Demand{ID: row["id"], From: row["from"], To: row["to"]}
	for _, field := range network.Fields() {
		if err := field.Set(&d, row[field.Name]); err != nil {
			t.Fatal(err)
		}
	}
	return d
}

func readRows(t *testing.T, file string) (rows []map[string]string) {
	t.Helper()
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s has %d rows: %v", file, len(records), err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

package cli

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/plan"
)

// TestPitfalls runs the program on every row of the cases that trip routing tools.
func TestPitfalls(t *testing.T) {
	modes := map[string][]string{
		"single": {"-k", "1"},
		"link":   nil,
		"link3":  {"--paths", "3"},
		"node":   {"--disjoint", "node"},
		"srlg":   {"--disjoint", "srlg"},
	}
	answers, _ := filepath.Glob(inRepository(t, "testdata/pitfalls/*/expected-*.csv"))
	if len(answers) == 0 {
		t.Fatal("found no cases")
	}
	for _, path := range answers {
		dir, mode := filepath.Dir(path), strings.TrimSuffix(strings.TrimPrefix(filepath.Base(path), "expected-"), ".csv")
		t.Run(filepath.Base(dir)+"/"+mode, func(t *testing.T) {
			t.Parallel()
			scratch := t.TempDir()
			got := csvRecords(t, mustRun(t, scratch, append([]string{"paths", dir, "--format", "csv", "-o", "plan.json"}, modes[mode]...)...))
			want := csvRecords(t, fileText(t, path))
			if len(got) != len(want) {
				t.Fatalf("%d results, want %d", len(got), len(want))
			}
			for i := range want {
				for _, column := range []string{"id", "status", "cost"} {
					if got[i][column] != want[i][column] {
						t.Errorf("%s: %s is %q, want %q", want[i]["id"], column, got[i][column], want[i][column])
					}
				}
				if (got[i]["reason"] != "") != (want[i]["status"] == "infeasible") {
					t.Errorf("%s is %s with the reason %q", want[i]["id"], got[i]["status"], got[i]["reason"])
				}
			}
			mustRun(t, scratch, "verify", "plan.json")
		})
	}
}

func TestOddNamesSurviveInJSONAndAreNoFormulasInCSV(t *testing.T) {
	dir, scratch := inRepository(t, "testdata/pitfalls/odd-names"), t.TempDir()
	p, err := plan.Read(strings.NewReader(mustRun(t, scratch, "paths", dir, "--format", "json", "-o", "plan.csv")), "plan")
	if err != nil {
		t.Fatal(err)
	}
	for i, row := range csvRecords(t, fileText(t, dir, "demands.csv")) {
		if r := &p.Results[i]; r.From != row["from"] || r.To != row["to"] {
			t.Errorf("%s joins %q and %q, want %q and %q", r.ID, r.From, r.To, row["from"], row["to"])
		}
	}
	rows := csvRecords(t, fileText(t, scratch, "plan.csv"))
	if from, to := rows[4]["from"], rows[4]["to"]; from != "'=1+1" || to != `the "hub"` {
		t.Errorf("the CSV has %q and %q for =1+1 and the \"hub\"", from, to)
	}
	for _, row := range rows {
		for column, cell := range row {
			if strings.HasPrefix(cell, "=") {
				t.Errorf("%s of %s is the formula %q", column, row["id"], cell)
			}
		}
	}
}

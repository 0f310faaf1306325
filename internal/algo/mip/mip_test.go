package mip_test

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/mip"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func TestNames(t *testing.T) {
	names := mip.Names{}
	for _, test := range [][2]string{
		{"d1", "d1"}, {"D1", "D1~2"}, {"d1~2", "d1%7E2"}, {"../a/b", "%2E.%2Fa%2Fb"}, {"-r", "%2Dr"}, {"bank-1.2", "bank-1.2"},
		{"NUL", "%4EUL"}, {"com1.x", "%63om1.x"}, {"", "~1"}, {"é", "%C3%A9"}, {"d1.first", "d1.first~1"}, {"@[`{", "%40%5B%60%7B"},
	} {
		if got := names.Next(test[0]); got != test[1] {
			t.Errorf("%q gives %q, want %q", test[0], got, test[1])
		}
	}
}

// Presolve is off because that of HiGHS 1.15 calls a rare feasible program infeasible.
// Set MIP_CASES for a longer run.
func TestHiGHSAgreesWithBruteForce(t *testing.T) {
	highs, err := exec.LookPath("highs")
	if err != nil {
		t.Skip("highs is not on the PATH")
	}
	cases, err := strconv.ParseUint(os.Getenv("MIP_CASES"), 10, 64)
	if err != nil {
		cases = 200
	}
	dir := t.TempDir()
	model, options := filepath.Join(dir, "model.lp"), filepath.Join(dir, "options")
	if err := os.WriteFile(options, []byte("mip_rel_gap = 0\npresolve = off\nthreads = 1\nlog_file = "+filepath.Join(dir, "log")+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for seed := range cases {
		g := oracle.NewGenerator(seed)
		g.Maps, g.Segments, g.Sites = seed%3 == 0, seed%4 == 0, seed%2 == 1
		net := g.Network()
		if seed%3 == 0 {
			net = g.Fallible(net)
		}
		demands := g.Rows(net)
		if seed%3 == 0 && demands[0].Paths == 1 {
			g.Promise(net, demands)
		}
		var text bytes.Buffer
		if err := mip.Write(&text, graph.Compile(net), rowsOf(net, demands)...); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(model, text.Bytes(), 0o600); err != nil {
			t.Fatal(err)
		}
		out, _ := exec.Command(highs, "--options_file", options, model).Output()
		truth := oracle.Solve(net, demands...)
		want := truth.Cost
		for i, kind := range []string{"srlg", "node", "link"} {
			want += float64(truth.Sharing[i]) * find(text.Bytes(), `each shared `+kind+` adds (\S+)`)
		}
		got := find(out, `(?:Primal bound|Objective value +:) +(\S+)`)
		status := map[bool]string{true: "Infeasible", false: "Optimal"}[truth.Status == plan.Infeasible]
		if !regexp.MustCompile(`[Ss]tatus +:? *`+status).Match(out) || (truth.Status.Answered() && math.Abs(got-want) > 1e-4) {
			t.Errorf("seed %d: HiGHS gives %v, want %s %v\n%s", seed, got, truth.Status, want, oracle.Describe(net, demands...))
		}
	}
}

func rowsOf(net *network.Network, demands []network.Demand) (rows []mip.Row) {
	for i := range demands {
		// A floating-point solver cannot tell a loss from the float64 just under it.
		if most, ok := demands[i].MaxLoss.Get(); ok {
			demands[i].MaxLoss = network.AtMost(math.Round(most*1e3) / 1e3)
		}
		// Nor can it tell the other bounds from a value that just misses them.
		for j, bound := range demands[i].MaxSums {
			demands[i].MaxSums[j].Most = math.Round(bound.Most*1e3)/1e3 + 1e-4
		}
		if least, ok := demands[i].MinAvailability.Get(); ok {
			demands[i].MinAvailability = network.Some(max(0, least-(100-least)/1000))
		}
		row := mip.Row{Demand: demands[i]}
		if resolved, err := net.Resolve(row.Demand); err == nil {
			row.MinDelay = resolved.MinDelay // It is rounded up.
		}
		if alone, ok := mip.Primary(row.Demand); ok {
			if a := oracle.Solve(net, alone); a.Status.Answered() {
				row.Best = network.Some(a.Cost)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func find(text []byte, pattern string) (value float64) {
	if match := regexp.MustCompile(pattern).FindSubmatch(text); match != nil {
		value, _ = strconv.ParseFloat(string(match[1]), 64)
	}
	return value
}

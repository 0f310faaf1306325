package oracle_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func TestPitfalls(t *testing.T) {
	files, _ := filepath.Glob("../../../../shared/cases/pitfalls/*/expected-*.csv")
	if len(files) == 0 {
		t.Skip("the reference cases are not beside the checkout")
	}
	modes := map[string]network.Demand{
		"single": {Paths: 1}, "link": {}, "link3": {Paths: 3}, "node": {Disjoint: network.NodeDisjoint}, "srlg": {Disjoint: network.SRLGDisjoint},
	}
	for _, file := range files {
		net, err := netfile.Read(filepath.Dir(file))
		if err != nil {
			t.Fatal(err)
		}
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		mode := modes[strings.TrimSuffix(strings.TrimPrefix(filepath.Base(file), "expected-"), ".csv")]
		for i, d := range net.Demands() {
			a, want := oracle.Solve(net, d.WithDefaults(mode)), rows[i+1]
			if cost, _ := strconv.ParseFloat(want[2], 64); string(a.Status) != want[1] || a.Cost != cost {
				t.Errorf("%s: got %s %v, want %v", file, a.Status, a.Cost, want)
			}
		}
	}
}

func parallel(t *testing.T, costsAndDelays ...[2]int) *network.Network {
	t.Helper()
	var links []network.Link
	for _, l := range costsAndDelays {
		links = append(links, network.Link{From: "s", To: "t", Cost: float64(l[0]), Delay: time.Duration(l[1]) * time.Millisecond})
	}
	net, err := network.New(nil, links)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func TestFrontierAndLeastBound(t *testing.T) {
	net, d := parallel(t, [2]int{9, 1}, [2]int{8, 2}, [2]int{20, 3}, [2]int{1, 4}), network.Demand{From: "s", To: "t"}
	var got [][2]float64
	for _, step := range oracle.Frontier(net, d) {
		got = append(got, [2]float64{float64(step.MaxDelay.Milliseconds()), step.Cost})
	}
	if want := [][2]float64{{2, 17}, {4, 9}}; !slices.Equal(got, want) {
		t.Errorf("frontier %v, want %v", got, want)
	}
	d.Keep = []string{"e3"}
	if least, ok := oracle.LeastMaxDelay(net, d); !ok || least != 3*time.Millisecond {
		t.Errorf("least bound %v, %v; want 3ms", least, ok)
	}
}

// Two pairs with different ends compete for the one cheap way across.
func TestShortestFirstInAGroup(t *testing.T) {
	var links []network.Link
	for _, ends := range strings.Fields("PE1-R1 R1-R2 R2-PE2 PE3-R3 R3-R4 R4-PE4 R1-R3 R2-R4 PE3-R5 R5-R6 R6-PE4") {
		from, to, _ := strings.Cut(ends, "-")
		links = append(links, network.Link{From: from, To: to, Cost: 1})
		if ends == "R1-R2" || ends == "R5-R6" {
			links[len(links)-1].Cost = 10
		}
	}
	net, err := network.New(nil, links)
	if err != nil {
		t.Fatal(err)
	}
	for first, want := range map[bool]float64{false: 15, true: 17} {
		a := oracle.Solve(net, network.Demand{From: "PE1", To: "PE2", Group: "g", ShortestFirst: first}, network.Demand{From: "PE3", To: "PE4", Group: "g"})
		if a.Cost != want {
			t.Errorf("shortest_first %v: cost %v, want %v", first, a.Cost, want)
		}
	}
}

func TestGeneratedCasesAreVaried(t *testing.T) {
	const cases = 4000
	statuses := map[plan.Status]int{}
	for seed := range uint64(cases) {
		g := oracle.NewGenerator(seed)
		net := g.Network()
		rows := g.Rows(net)
		a := oracle.Solve(net, rows...)
		if a.Err != nil {
			t.Fatalf("seed %d: %v", seed, a.Err)
		}
		if err := a.Compare(net, a.Results...); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if a.Results[0].Cost++; a.Status.Answered() && a.Compare(net, a.Results...) == nil {
			t.Fatalf("seed %d: a wrong cost passes", seed)
		}
		statuses[a.Status]++
	}
	t.Log(statuses)
	if statuses[plan.Optimal] < cases/3 || statuses[plan.Infeasible] < cases/5 || statuses[plan.Relaxed] < cases/100 {
		t.Errorf("statuses %v are too uneven", statuses)
	}
}

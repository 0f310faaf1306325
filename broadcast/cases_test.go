package broadcast

import (
	"encoding/csv"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

const sharedCases = "../../shared/cases/broadcast"

// The search is driven by a count of slices and not by Solve, whose time limit
// could cut in on a loaded machine.
func TestReferenceCases(t *testing.T) {
	file, err := os.Open(filepath.Join(sharedCases, "expected.csv"))
	if err != nil {
		t.Skip("the reference cases are not beside this checkout")
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		number := func(column int) float64 {
			v, _ := strconv.ParseFloat(row[column], 64)
			return v
		}
		net, err := netfile.Read(filepath.Join(sharedCases, row[0]))
		if err != nil {
			t.Fatal(err)
		}
		j, err := newJob(t.Context(), net, Options{Source: row[1], Range: network.Some(number(2)), Alpha: number(3), Overhead: number(4)})
		if err != nil {
			t.Fatal(err)
		}
		a, above, below := newAutoRun(t.Context(), j.field, &j.Options, false), 0.01, 0.2
		if n := net.NumNodes(); n > 100 {
			above, below = 0.03, 0.4
		} else if n > 60 {
			above, below = 0.02, 0.3
		}
		a.advance(t.Context(), min(6, 1+net.NumNodes()/20))
		energy, lower, upper := j.field.energy(a.search.power), number(5), number(6)
		if energy < lower || energy > upper*(1+above) || j.field.safeBound(a.bound, energy) > upper || a.bound < upper*(1-below) {
			t.Errorf("%v: energy %v, bound %v", row, energy, a.bound)
		}
	}
}

func BenchmarkMethods(b *testing.B) {
	for _, n := range []int{100, 100_000} {
		p := randomPlacement(rand.New(rand.NewPCG(1, 2)), n, 14)
		f := p.field(b)
		for _, m := range named() {
			b.Run(m.Name+"/"+strconv.Itoa(n), func(b *testing.B) {
				for b.Loop() {
					_, _, _ = m.solve(b.Context(), f, lossyLink{})
				}
			})
		}
	}
}

func BenchmarkSimulate(b *testing.B) {
	for b.Loop() {
		if _, err := Simulate(b.Context(), Experiment{Options: Options{Runs: 100, Threads: 1}}); err != nil {
			b.Fatal(err)
		}
	}
}

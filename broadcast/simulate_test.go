package broadcast

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func simulateVerified(t *testing.T, e Experiment) []plan.Result {
	t.Helper()
	p, err := Simulate(t.Context(), e)
	if err == nil {
		err = verify.Plan(p).Err()
	}
	if err != nil {
		t.Fatal(err)
	}
	return p.Results
}

// The figures come from a separate implementation, at 300 runs a point.
func TestExperimentReproducesKnownFigures(t *testing.T) {
	for _, c := range []struct {
		model Options
		eer   []float64 // bip, cnft, dnft, rbop and rtcp at density 6, then 18
	}{
		{Options{}, []float64{23.4, 25.4, 27.4, 28.7, 46.4, 8.0, 10.0, 12.4, 12.6, 21.5}},
		{Options{Alpha: 4, Overhead: 1e8}, []float64{13.5, 14.7, 16.3, 17.9, 30.4, 3.1, 3.9, 4.9, 5.7, 9.7}},
	} {
		c.model.Runs = 80
		results := simulateVerified(t, Experiment{Options: c.model, Densities: []float64{18, 6}})
		for i, want := range c.eer {
			if r := &results[i]; math.Abs(r.EER.Or(0)-want) > max(0.2, want/20) || r.Runs != 80 {
				t.Errorf("%s at density %v: %v in %d runs, want %v", r.Method, r.Density, r.EER.Or(0), r.Runs, want)
			}
		}
	}
}

func TestExperimentRepeats(t *testing.T) {
	e := Experiment{Options: Options{Runs: 150, Loss: 3, Speed: 2}, Nodes: 30, Densities: []float64{8, 12}}
	sameForAnyThreads(t, func(threads int) (*plan.Plan, error) {
		e.Threads = threads
		return Simulate(t.Context(), e)
	})
}

func TestPlacementsDependOnTheSeedAndNotOnTheRest(t *testing.T) {
	e := Experiment{Options: Options{Runs: 10}, Nodes: 30, Densities: []float64{12}, Methods: []string{"bip"}}
	want := simulateVerified(t, e)[0].EER.Or(0)
	e.Densities, e.Methods, e.Range = []float64{9, 12}, []string{"auto", "bip"}, network.Some(0.5)
	if got := simulateVerified(t, e); math.Abs(got[3].EER.Or(0)-want) > 1e-9 || got[2].EER.Or(100) >= want {
		t.Errorf("auto has %v and bip %v, but bip alone has %v", got[2].EER, got[3].EER, want)
	}
	e.Seed = 1
	if got := simulateVerified(t, e)[3].EER.Or(0); math.Abs(got-want) < 1e-6 {
		t.Errorf("another seed gives the same %v", got)
	}
}

func TestAStoppedExperimentReportsItsRuns(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	p, err := Simulate(ctx, Experiment{Options: Options{Threads: 1}, Densities: []float64{20}, Progress: func(done, total int) {
		if stop(); done != 20 || total != 5000 {
			t.Errorf("progress is %d of %d", done, total)
		}
	}})
	if !errors.Is(err, context.Canceled) || len(p.Results) != 5 || p.Results[0].Runs != 20 {
		t.Errorf("error %v, plan %+v", err, p)
	}
}

func TestBadExperiments(t *testing.T) {
	for want, e := range map[string]Experiment{
		"number of nodes is 1":   {Nodes: 1},
		"a density is 0":         {Densities: []float64{6, 0}},
		"no method":              {Methods: []string{"flood"}},
		"the nodes are n0 to n9": {Nodes: 10, Options: Options{Source: "n10"}},
		"no batteries":           {Options: Options{Objective: plan.ObjectiveLifetime}},
	} {
		if _, err := Simulate(t.Context(), e); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

func TestConfidenceInterval(t *testing.T) {
	for freedom, want := range map[int]float64{1: 12.706, 7: 2.365, 10: 2.228, 30: 2.042, 1000: 1.962} {
		if got := studentT(freedom); math.Abs(got-want) > 0.001 {
			t.Errorf("t(%d) = %v, want %v", freedom, got, want)
		}
	}
	var s sample
	for _, v := range []float64{10, 12, 14} {
		s.add(v)
	}
	if low, high := s.interval(); math.Abs(low.Or(0)-7.031) > 0.001 || math.Abs(high.Or(0)-16.969) > 0.001 {
		t.Errorf("the interval is %v to %v, want 7.031 to 16.969", low, high)
	}
}

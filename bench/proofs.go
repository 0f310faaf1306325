package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"time"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// proofFigures are those of some cases. The times are seconds on one thread.
type proofFigures struct {
	results, proven       int
	solve, prove, checked float64 // without proofs, with them, and verify
	steps, bytes          []int
}

func (b *bench) proofsSection() error {
	header("Case", "Proven", "Solving", "With proofs", "Checking", "Steps, median / most", "Bytes, median / most")
	usual, errUsual := b.allModes()
	hard, errHard := b.storedJobs("hard")
	if err := errors.Join(errUsual, errHard); err != nil {
		return err
	}
	for _, jobs := range [][]job{usual, hard} {
		var all proofFigures
		for _, j := range jobs {
			f, err := b.measureProofs(j)
			if err != nil {
				return fmt.Errorf("%s: %w", j.name, err)
			}
			f.print(j.name)
			all = proofFigures{
				all.results + f.results, all.proven + f.proven, all.solve + f.solve, all.prove + f.prove, all.checked + f.checked,
				append(all.steps, f.steps...), append(all.bytes, f.bytes...),
			}
		}
		all.print("All together")
	}
	return nil
}

func (f *proofFigures) print(title string) {
	if f.proven == 0 {
		return
	}
	spread := func(values []int) string {
		slices.Sort(values)
		return fmt.Sprint(values[len(values)/2], " / ", values[len(values)-1])
	}
	row(title, fmt.Sprint(f.proven, " of ", f.results), duration(f.solve), ratio(f.prove/f.solve), ratio(f.checked/f.solve), spread(f.steps), spread(f.bytes))
}

func (b *bench) measureProofs(j job) (f proofFigures, err error) {
	net, err := netfile.Read(j.network)
	if err != nil {
		return f, err
	}
	demands, _, err := netfile.ReadDemands(filepath.Join(j.demands, "demands.csv"), net, netfile.Options{})
	if err != nil {
		return f, err
	}
	mode := map[string]network.Demand{
		"single": {Paths: 1}, "link3": {Paths: 3}, "node": {Disjoint: network.NodeDisjoint}, "srlg": {Disjoint: network.SRLGDisjoint},
	}[j.mode]
	for i := range demands {
		demands[i] = demands[i].WithDefaults(mode)
	}
	var p *plan.Plan
	solve := func(prove bool) (err error) {
		p, err = paths.Solve(context.Background(), net, demands, paths.Options{Threads: 1, Prove: prove})
		return err
	}
	f.solve, f.prove, f.checked = math.Inf(1), math.Inf(1), math.Inf(1)
	for range b.passes {
		for _, lap := range []struct {
			best *float64
			run  func() error
		}{
			{&f.solve, func() error { return solve(false) }},
			{&f.prove, func() error { return solve(true) }},
			{&f.checked, func() error { return verify.Plan(p).Err() }},
		} {
			start := time.Now()
			if err := lap.run(); err != nil {
				return f, err
			}
			*lap.best = min(*lap.best, time.Since(start).Seconds())
		}
	}
	f.results = len(p.Results)
	for i := range p.Results {
		if proof := p.Results[i].Proof; proof != nil {
			text, _ := json.Marshal(proof) // It holds only text and whole numbers.
			f.proven, f.steps, f.bytes = f.proven+1, append(f.steps, len(proof.Steps)), append(f.bytes, len(text))
		}
	}
	return f, nil
}

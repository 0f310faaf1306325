package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

const (
	benchLabels  = 4
	segmentLimit = 2 * time.Second
)

func (b *bench) segmentsSection() error {
	header("Case", "Settled in 2 s", "With a checked proof", "Bound binds", "Mean without it", "Median", "Mean", "Slowest")
	for _, r := range []role{small, dense, medium} {
		t, err := b.network(r)
		if err != nil {
			return err
		}
		net, err := netfile.Read(t.folder)
		if err != nil {
			return err
		}
		for _, mode := range []struct {
			name string
			network.Demand
		}{
			{"single", network.Demand{Paths: 1}}, {"link", network.Demand{Paths: 2}}, {"node", network.Demand{Paths: 2, Disjoint: network.NodeDisjoint}},
		} {
			name := t.name + " " + mode.name
			if !b.wants(name) {
				continue
			}
			if err := segmentsRow(name, net, mode.Demand); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	return nil
}

// segmentsRow answers a network's demands on a new router each time, so the times include finding the routers' own paths.
func segmentsRow(name string, net *network.Network, mode network.Demand) error {
	solve := func(labels network.Optional[int], prove bool) (*plan.Plan, error) {
		mode.MaxLabels = labels
		demands := slices.Clone(net.Demands())
		for i := range demands {
			demands[i] = demands[i].WithDefaults(mode)
		}
		p, err := paths.Solve(context.Background(), net, demands, paths.Options{Threads: 1, Timings: true, Prove: prove, TimeLimit: segmentLimit})
		if err != nil {
			return nil, err
		}
		return p, verify.Plan(p).Err()
	}
	free, err := solve(network.Optional[int]{}, false)
	if err != nil {
		return err
	}
	bound, err := solve(network.AtMost(benchLabels), false)
	if err != nil {
		return err
	}
	proven, err := solve(network.AtMost(benchLabels), true)
	if err != nil {
		return err
	}
	var settled, proofs, binds int
	var seconds []float64
	var total, freeTotal float64
	for i := range bound.Results {
		r, without := &bound.Results[i], &free.Results[i]
		if r.Status == plan.Optimal || r.Status == plan.Infeasible {
			settled++
		}
		if proven.Results[i].Proof != nil {
			proofs++
		}
		if r.Status != without.Status || r.Cost != without.Cost {
			binds++
		}
		seconds = append(seconds, r.SolveSeconds.Or(0))
		total, freeTotal = total+r.SolveSeconds.Or(0), freeTotal+without.SolveSeconds.Or(0)
	}
	slices.Sort(seconds)
	count := len(seconds)
	row(name, fmt.Sprint(settled, " of ", count), proofs, binds,
		duration(freeTotal/float64(count)), duration(seconds[count/2]), duration(total/float64(count)), duration(seconds[count-1]))
	return nil
}

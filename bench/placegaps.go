package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/netfile"
)

// placeGapsSection places demands that are nearly as large as the links, and too many to fit.
func (b *bench) placeGapsSection() error {
	folder, err := b.caseFolder("expand/gaps")
	if err != nil {
		return err
	}
	rows, err := readTableFile(filepath.Join(folder, "expected.csv"))
	if err != nil {
		return err
	}
	header("Case", "Left out", "Fewest known", "Gap in rejected bandwidth", "Gap in cost")
	for _, r := range rows {
		if !b.wants(r["case"]) {
			continue
		}
		p, _, err := b.place(filepath.Join(folder, r["case"]), "--paths", r["paths"], "--time-limit", "8s", "--threads", "1")
		if err != nil {
			return err
		}
		rejected, bound := p.Summary.Rejected.Or(0), p.Summary.RejectedLowerBound.Or(0)
		if fewest, _ := strconv.ParseFloat(r["fewest"], 64); bound > fewest {
			return fmt.Errorf("%s: the bound is %v, but a placement that leaves out %v is known", r["case"], bound, fewest)
		}
		row(r["case"], rejected, r["fewest"], finelyAbove(rejected, bound), gapCell(&p.Summary))
	}
	return nil
}

// placePairsSection places 1,000 protected demands.
func (b *bench) placePairsSection() error {
	t, err := b.network(medium)
	if err != nil {
		return err
	}
	net, err := netfile.Read(t.folder)
	if err != nil {
		return err
	}
	g := graph.Compile(net)
	demands, loads := trafficMatrix(g, 1000)
	capacity := slices.Max(loads) // that of the busiest link under single paths
	folder, _, err := b.writeSqueezed(g, demands, loads, squeeze{capacity: func(_, _ float64, _ *rand.Rand) float64 { return capacity }})
	if err != nil {
		return err
	}
	header("Time limit", "Left out", "At least", "Gap in cost", "Time")
	for _, limit := range []string{"2s", "6s"} {
		p, took, err := b.place(folder, "--paths", "2", "--time-limit", limit, "--threads", "1")
		if err != nil {
			return err
		}
		row(limit, p.Summary.Rejected.Or(0), p.Summary.RejectedLowerBound.Or(0), gapCell(&p.Summary), duration(took.seconds))
	}
	return nil
}

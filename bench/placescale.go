package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/netfile"
)

// A squeeze sets each link's capacity from the loads of the cheapest routes, so that a tenth of the links would overflow.
type squeeze struct {
	name     string
	capacity func(load, ninetieth float64, random *rand.Rand) float64
}

func squeezes() []squeeze {
	return []squeeze{
		{"one capacity", func(_, ninetieth float64, _ *rand.Rand) float64 { return ninetieth }},
		{"busiest tenth short", func(load, ninetieth float64, _ *rand.Rand) float64 {
			if load > ninetieth {
				return 0.8 * load
			}
			return max(1.3*load, ninetieth/4)
		}},
		{"random tenth short", func(load, _ float64, random *rand.Rand) float64 {
			if load > 0 && random.IntN(8) == 0 { // About a fifth of the links carry nothing.
				return 0.8 * load
			}
			return 1.2*load + 200
		}},
	}
}

// placeScaleSection places 10,000 demands within a minute.
func (b *bench) placeScaleSection() error {
	t, err := b.network(medium)
	if err != nil {
		return err
	}
	net, err := netfile.Read(t.folder)
	if err != nil {
		return err
	}
	g := graph.Compile(net)
	demands, loads := trafficMatrix(g, 10_000)
	header("Capacities", "Links that would overflow", "Left out", "At least", "Gap in cost", "Time", "Memory")
	for _, s := range squeezes() {
		if !b.wants(s.name) {
			continue
		}
		folder, overflowing, err := b.writeSqueezed(g, demands, loads, s)
		if err != nil {
			return err
		}
		p, took, err := b.place(folder, "--time-limit", "58s")
		if err != nil {
			return err
		}
		sum := &p.Summary
		row(s.name, fmt.Sprintf("%d of %d", overflowing, g.Links), fmt.Sprintf("%.0f of %.0f", sum.Rejected.Or(0), sum.Offered.Or(0)),
			sum.RejectedLowerBound.Or(0), gapCell(sum), duration(took.seconds), megabytes(took.memory))
	}
	return nil
}

// trafficMatrix draws demands of 1 to 100 between random nodes. Each may take half as long again as
// its fastest route, or a tenth longer than its cheapest. It also returns each link's load on the cheapest routes.
func trafficMatrix(g *graph.Graph, count int) (rows [][]string, loads []float64) {
	random, byArc := rand.New(rand.NewPCG(1, 1)), make([]float64, g.Arcs())
	var cheapest, fastest graph.Tree
	for len(rows) < count {
		from, to, bandwidth := random.Int32N(int32(g.Nodes)), random.Int32N(int32(g.Nodes)), 1+random.IntN(100)
		cheapest.From(g, g.Cost, from, to)
		if fastest.From(g, g.Delay, from, to); from == to || fastest.Dist[to] == graph.Inf {
			continue
		}
		path := cheapest.Path(g, to, nil)
		for _, a := range path {
			byArc[a] += float64(bandwidth)
		}
		bound := graph.Duration(max(fastest.Dist[to]*3/2, graph.Sum(g.Delay, path)*11/10)) + time.Millisecond/2
		rows = append(rows, []string{g.Net.NodeID(int(from)), g.Net.NodeID(int(to)), strconv.Itoa(bandwidth), units.Millis(bound)})
	}
	loads = make([]float64, g.Links)
	for a, load := range byArc {
		loads[g.Link[a]] = max(loads[g.Link[a]], load)
	}
	return rows, loads
}

func (b *bench) writeSqueezed(g *graph.Graph, demands [][]string, loads []float64, s squeeze) (folder string, overflowing int, err error) {
	if folder, err = os.MkdirTemp(b.scratch, "squeezed"); err != nil {
		return "", 0, err
	}
	random, ninetieth := rand.New(rand.NewPCG(2, 2)), slices.Sorted(slices.Values(loads))[len(loads)*9/10]
	var links [][]string
	for i, l := range g.Net.Links() {
		capacity := math.Floor(s.capacity(loads[i], ninetieth, random))
		if capacity < loads[i] {
			overflowing++
		}
		links = append(links, []string{l.From, l.To, decimal.Format(l.Cost), units.Millis(l.Delay), decimal.Format(capacity)})
	}
	if err := writeTable(filepath.Join(folder, "links.csv"), []string{"from", "to", "cost", "delay", "capacity"}, links); err != nil {
		return "", 0, err
	}
	return folder, overflowing, writeTable(filepath.Join(folder, "demands.csv"), []string{"from", "to", "bandwidth", "max_delay"}, slices.Clone(demands))
}

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/unionfind"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

// A growth is a case to draw for expand. In a "greenfield" no link exists, and in "protect" little more than
// a tree. An "upgrade" has more links, with capacities, and each can be doubled in its duct.
type growth struct {
	family         string
	nodes, demands int
	budget         string
}

// links draws those that exist, and candidates that give each site its four nearest neighbours.
func (g growth) links(random *rand.Rand) (links []network.Link) {
	sites := scatter(g.nodes, random)
	spans, parts := gabrielSpans(sites), unionfind.New(g.nodes)
	planar := len(spans)
	for u := range sites {
		near := make([]span, len(sites))
		for v := range sites {
			near[v] = span{min(u, v), max(u, v), sites[u].to(sites[v])}
		}
		slices.SortFunc(near, func(a, b span) int { return cmp.Compare(a.km, b.km) })
		spans = append(spans, slices.DeleteFunc(near[1:5], func(s span) bool { return slices.Contains(spans, s) })...)
	}
	for i, s := range spans {
		link := network.Link{
			ID: fmt.Sprint("e", i), From: fmt.Sprint("n", s.from), To: fmt.Sprint("n", s.to),
			Cost: float64(10 + random.IntN(40)), Delay: time.Duration(1+1000*fibreMillisPerKm*s.km) * time.Microsecond,
		}
		share := map[string]float64{"protect": 0.25, "upgrade": 0.7}[g.family]
		if exists := share > 0 && i < planar && (parts.Union(int32(s.from), int32(s.to)) || random.Float64() < share); !exists {
			link.BuildCost = network.Some(math.Round(50 + s.km*(1+random.Float64())))
		}
		links = append(links, link)
	}
	return links
}

// drawGrowth writes a case whose demands all have a route if everything is built: their fastest, with a tenth to a half more delay allowed.
func (b *bench) drawGrowth(g growth) (expandCase, error) {
	random, name := rand.New(rand.NewPCG(21, uint64(g.nodes))), fmt.Sprint(g.family, g.nodes)
	c, links := expandCase{name: name, folder: filepath.Join(b.scratch, name), budget: g.budget}, g.links(random)
	if _, err := os.Stat(c.folder); err == nil {
		return c, nil
	}
	net, err := network.New(nil, links)
	if err != nil {
		return c, err
	}
	router, loads := paths.NewRouter(net, paths.Options{}), map[[2]string]float64{}
	var demands [][]string
	for len(demands) < g.demands {
		d := network.Demand{From: net.NodeID(random.IntN(g.nodes)), To: net.NodeID(random.IntN(g.nodes)), Paths: 2, Minimize: network.MinDelay}
		if g.family == "upgrade" {
			d.Paths, d.Bandwidth = 1+random.IntN(2), []float64{10, 10, 40}[random.IntN(3)]
		}
		r, err := router.Route(context.Background(), d)
		if err != nil {
			return c, err
		}
		if r.Status != plan.Optimal || d.From == d.To {
			continue
		}
		var slowest time.Duration
		for _, path := range r.Paths {
			slowest = max(slowest, path.Delay)
			for i, id := range path.Links {
				loads[[2]string{id, path.Nodes[i]}] += d.Bandwidth
			}
		}
		bound := time.Duration(float64(slowest) * (1.1 + 0.4*random.Float64())).Round(time.Microsecond)
		demands = append(demands, []string{d.From, d.To, fmt.Sprint(d.Paths), "srlg", fmt.Sprint(d.Bandwidth), units.Millis(bound), fmt.Sprint([]int{1, 2, 10}[random.IntN(3)])})
	}
	return c, errors.Join(os.Mkdir(c.folder, 0o777),
		writeTable(filepath.Join(c.folder, "demands.csv"), []string{"from", "to", "paths", "disjoint", "bandwidth", "max_delay", "value"}, demands),
		writeTable(filepath.Join(c.folder, "links.csv"), []string{"id", "from", "to", "cost", "delay", "srlg", "capacity", "build_cost"}, g.rows(links, loads, random)))
}

// rows returns the table of links. In an upgrade, one that exists holds six tenths of its load under the fastest routes, and a new one all.
func (g growth) rows(links []network.Link, loads map[[2]string]float64, random *rand.Rand) (rows [][]string) {
	for _, l := range links {
		add := func(id, capacity, price string) {
			rows = append(rows, []string{id, l.From, l.To, decimal.Format(l.Cost), units.Millis(l.Delay), "duct-" + l.ID, capacity, price})
		}
		room := func(share float64) string {
			if g.family != "upgrade" {
				return ""
			}
			return fmt.Sprint(100 * math.Ceil((1+share*max(loads[[2]string{l.ID, l.From}], loads[[2]string{l.ID, l.To}]))/100))
		}
		if price, isCandidate := l.BuildCost.Get(); isCandidate {
			add(l.ID, room(1), fmt.Sprint(price))
		} else if add(l.ID, room(0.6), ""); g.family == "upgrade" {
			add(l.ID+"-2", room(0.6), fmt.Sprint(30+random.IntN(100)))
		}
	}
	return rows
}

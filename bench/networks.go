package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

const demandsEach = 100

// A role says which sections use a network.
type role int

const (
	small role = iota
	dense
	medium
	lattice
	large
)

// A testbed is a folder with links.csv and demands.csv.
type testbed struct{ name, folder string }

// A recipe draws the network of a role. A folder of stored cases may hold another for it.
type recipe struct {
	name, stored string
	links        func() [][]string
}

func recipes() []recipe {
	return []recipe{
		small:   {"carrier50", "germany50", func() [][]string { return carrierLinks(50, 0) }},
		dense:   {"meshed300", "rf1239", func() [][]string { return carrierLinks(300, 450) }},
		medium:  {"carrier850", "europe", func() [][]string { return carrierLinks(850, 0) }},
		lattice: {"lattice900", "grid30", func() [][]string { return latticeLinks(30) }},
		large:   {"carrier3800", "world", func() [][]string { return carrierLinks(3800, 0) }},
	}
}

// storedName keeps the name "europe" for the built-in example.
func storedName(folder string) string {
	name := filepath.Base(folder)
	if name == "europe" {
		return filepath.Base(filepath.Dir(folder)) + "-europe"
	}
	return name
}

// network returns the network of a role: the one stored under -cases, or else a drawn one.
func (b *bench) network(r role) (testbed, error) {
	recipe := recipes()[r]
	if folder, err := b.caseFolder("paths/" + recipe.stored); err == nil {
		return testbed{storedName(folder), folder}, nil
	}
	return b.writeTestbed(recipe.name, []string{"from", "to", "cost", "delay", "srlg"}, recipe.links)
}

// testbeds returns the files of -networks, or else the networks stored under -cases, or else all drawn ones.
func (b *bench) testbeds() (all []testbed, err error) {
	if b.files != "" {
		for file := range strings.SplitSeq(b.files, ",") {
			t, err := b.convert(file)
			if err != nil {
				return nil, err
			}
			all = append(all, t)
		}
		return all, nil
	}
	if stored, err := b.caseFolder("paths"); err == nil {
		files, err := filepath.Glob(filepath.Join(stored, "*", "demands.csv"))
		for _, file := range files {
			all = append(all, testbed{storedName(filepath.Dir(file)), filepath.Dir(file)})
		}
		return all, err
	}
	for r := range recipes() {
		t, err := b.network(role(r))
		if err != nil {
			return nil, err
		}
		all = append(all, t)
	}
	return all, nil
}

// convert writes a network file of any format as the plain table that the peers read.
// They count cost in whole numbers, and public sets seldom have prices, so the costs are drawn.
func (b *bench) convert(file string) (testbed, error) {
	net, err := netfile.Read(file)
	if err != nil {
		return testbed{}, err
	}
	name := strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
	return b.writeTestbed(name, []string{"from", "to", "cost", "delay", "directed"}, func() (rows [][]string) {
		rng := rand.New(rand.NewPCG(1, 1))
		for i, l := range net.Links() {
			from, to := net.Ends(i)
			rows = append(rows, []string{
				"n" + strconv.Itoa(from), "n" + strconv.Itoa(to), decimal.Format(float64(1 + rng.IntN(1000))), units.Millis(l.Delay), strconv.FormatBool(l.Directed),
			})
		}
		return rows
	})
}

// writeTestbed writes a network and its demands, unless an earlier section has.
func (b *bench) writeTestbed(name string, columns []string, links func() [][]string) (testbed, error) {
	t := testbed{name, filepath.Join(b.scratch, "networks", name)}
	if _, err := os.Stat(t.folder); err == nil {
		return t, nil
	}
	if err := os.MkdirAll(t.folder, 0o777); err != nil {
		return t, err
	}
	if err := writeTable(filepath.Join(t.folder, "links.csv"), columns, links()); err != nil {
		return t, err
	}
	net, err := netfile.Read(t.folder)
	if err != nil {
		return t, err
	}
	demands, err := awkwardDemands(net)
	if err != nil {
		return t, fmt.Errorf("%s: %w", name, err)
	}
	return t, writeTable(filepath.Join(t.folder, "demands.csv"), demandColumns(), demands)
}

// awkwardDemands draws pairs that can be protected. Each bound lies between the mean delay of the fastest
// two paths, below which nothing fits, and the delay of the cheapest two, above which it does not bind.
func awkwardDemands(net *network.Network) (rows [][]string, err error) {
	router, rng := paths.NewRouter(net, paths.Options{}), rand.New(rand.NewPCG(2, 2))
	for _, pair := range randomPairs(net, 10*demandsEach, func(*rand.Rand) string { return "" }) {
		cheapest, err := router.Route(context.Background(), network.Demand{From: pair[1], To: pair[2]})
		if err != nil {
			return nil, err
		}
		if cheapest.Status != plan.Optimal {
			continue
		}
		fastest, err := router.Route(context.Background(), network.Demand{From: pair[1], To: pair[2], Minimize: network.MinDelay})
		if err != nil {
			return nil, err
		}
		low := (fastest.Paths[0].Delay + fastest.Paths[1].Delay) / 2
		high := max(cheapest.Paths[0].Delay, cheapest.Paths[1].Delay)
		bound := (low + time.Duration(rng.Float64()*float64(high-low))).Round(time.Microsecond)
		if rows = append(rows, slices.Replace(pair, 3, 4, units.Millis(bound))); len(rows) == demandsEach {
			return rows, nil
		}
	}
	return nil, fmt.Errorf("only %d of %d random pairs have two disjoint paths", len(rows), 10*demandsEach)
}

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"

	"github.com/routeproof/routeproof/plan"
)

// runBackbone returns the plan and the footprint of one whole process.
func (b *bench) runBackbone(args ...string) (*plan.Plan, footprint, error) {
	saved := filepath.Join(b.scratch, "backbone.json")
	took, err := b.measure(1, append([]string{"backbone", "-o", saved}, args...)...)
	if err != nil {
		return nil, took, err
	}
	text, err := os.ReadFile(saved)
	p := new(plan.Plan)
	return p, took, errors.Join(err, json.Unmarshal(text, p))
}

// backboneSection sets each method beside the best known cost of each case.
func (b *bench) backboneSection() error {
	folder, err := b.caseFolder("trees")
	if err != nil {
		return err
	}
	cases, err := readTableFile(filepath.Join(folder, "expected.csv"))
	if err != nil {
		return err
	}
	header("Case", "Shape", "Nodes", "`auto`", "Its bound", "Status", "Time", "`star`", "`crab`", "Facility location")
	for _, c := range cases {
		if b.wants(c["case"]) {
			if err := b.backboneRow(folder, c); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *bench) backboneRow(folder string, c map[string]string) error {
	p, _, err := b.runBackbone(filepath.Join(folder, c["case"]), "--shape", c["problem"], "--method", "all", "--time-limit", "5s")
	least, errLeast := strconv.ParseFloat(c["lower"], 64)
	best, errBest := strconv.ParseFloat(c["upper"], 64)
	if err = errors.Join(err, errLeast, errBest); err != nil {
		return err
	}
	r := &p.Results[0]
	if r.Cost < least || r.LowerBound > best {
		return fmt.Errorf("%s: a cost of %v and a bound of %v contradict the reference, %v to %v", c["case"], r.Cost, r.LowerBound, least, best)
	}
	others := []any{"", "", ""}
	for _, m := range p.Summary.Comparison {
		column, shown := map[string]int{"star": 0, "crab": 1, "metric": 2, "dual-homed": 2, "ring": 2}[m.Method]
		if value, ran := m.Value.Get(); shown && ran {
			others[column] = above(value, best)
		}
	}
	row(append([]any{
		storedName(filepath.Join(folder, c["case"])), c["problem"], p.Network.NumNodes(), above(r.Cost, best), above(r.LowerBound, best), r.Status, duration(p.Summary.Comparison[0].Seconds),
	}, others...)...)
	return nil
}

// sitesSection runs backbone with its defaults on seeded networks.
func (b *bench) sitesSection() error {
	header("Nodes", "Links", "Request", "Time", "Memory", "Bound against cost")
	for _, n := range []int{100, 1000, 10_000} {
		folder, err := b.writeSites(n)
		if err != nil {
			return err
		}
		// The delays average 1 ms, and the fastest tree takes about 0.2 ms for each node.
		for _, request := range [][]string{{"--shape", "tree"}, {"--shape", "dual-homed"}, {"--shape", "ring"}, {"--max-total-delay", strconv.Itoa(n / 2)}} {
			if !b.wants(strconv.Itoa(n) + "-" + request[1]) {
				continue
			}
			p, took, err := b.runBackbone(append(request, folder)...)
			if err != nil {
				return err
			}
			var gap any = p.Results[0].Status
			if r := &p.Results[0]; r.Status.Met() {
				gap = above(r.LowerBound, r.Cost)
			}
			row(n, p.Network.NumLinks(), "`"+request[0]+" "+request[1]+"`", duration(took.seconds), megabytes(took.memory), gap)
		}
	}
	return nil
}

// writeSites scatters n sites, one in each cell of a square, and links those within two cells' width.
func (b *bench) writeSites(n int) (folder string, err error) {
	const cell, reach = 100, 2
	rng, side := rand.New(rand.NewPCG(1, uint64(n))), int(math.Ceil(math.Sqrt(float64(n))))
	var nodes, links [][]string
	at := make([][2]float64, n)
	for v := range at {
		at[v] = [2]float64{cell * (float64(v%side) + rng.Float64()), cell * (float64(v/side) + rng.Float64())}
		nodes = append(nodes, []string{strconv.Itoa(v), strconv.Itoa(100 + rng.IntN(400))})
		for u := max(0, v-reach*(side+1)); u < v; u++ {
			if length := math.Hypot(at[u][0]-at[v][0], at[u][1]-at[v][1]); length < reach*cell {
				links = append(links, []string{strconv.Itoa(u), strconv.Itoa(v), fmt.Sprint(math.Ceil(length)), fmt.Sprintf("%.3f", 2*rng.Float64())})
			}
		}
	}
	if folder, err = os.MkdirTemp(b.scratch, "sites"); err != nil {
		return "", err
	}
	return folder, errors.Join(
		writeTable(filepath.Join(folder, "nodes.csv"), []string{"id", "cost"}, nodes),
		writeTable(filepath.Join(folder, "links.csv"), []string{"from", "to", "cost", "delay"}, links))
}

package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/netfile"
)

const sampleNetwork = "examples/europe"

func sizes() []int { return []int{1_000, 10_000, 100_000, 1_000_000} }

func (b *bench) threadsSection() error {
	header("Work", "One thread", "Two threads", "Faster by")
	for _, work := range []struct {
		role role
		name string
		args []string
	}{
		{dense, "all pairs within 60 ms", []string{"--all-pairs", "--max-delay", "60"}},
		{medium, "a quarter of all pairs with no bound", []string{"--all-pairs", "--shard", "0/4"}},
		{large, "its demands", nil},
	} {
		t, err := b.network(work.role)
		if err != nil {
			return err
		}
		if !b.wants(t.name) {
			continue
		}
		best := [2]float64{math.Inf(1), math.Inf(1)}
		for run := range 2 * b.passes {
			f, err := b.measure(1, slices.Concat([]string{"paths", t.folder, "--format", "csv", "--threads", strconv.Itoa(1 + run%2)}, work.args)...)
			if err != nil {
				return err
			}
			best[run%2] = min(best[run%2], f.seconds)
		}
		row(t.name+", "+work.name, duration(best[0]), duration(best[1]), ratio(best[0]/best[1]))
	}
	return nil
}

func (b *bench) processSection() error {
	header("Work", "Time", "Peak memory")
	const shortRuns = 10
	pair, err := b.measure(shortRuns*b.passes, "paths", sampleNetwork, "Paris", "Warsaw", "--disjoint", "node,srlg", "--max-delay", "12ms")
	if err != nil {
		return err
	}
	row("One pair on "+sampleNetwork, duration(pair.seconds), megabytes(pair.memory))
	t, err := b.network(large)
	if err != nil {
		return err
	}
	all, err := b.measure(b.passes, "paths", t.folder)
	if err != nil {
		return err
	}
	row("All demands of "+t.name, duration(all.seconds), megabytes(all.memory))
	return nil
}

// linksSection asks the same local demands of ever larger grids, and a few that cross each grid.
func (b *bench) linksSection() error {
	header("Links", "Process, local demands", "Peak memory", "Local demand, mean", "Local demand, median", "Crossing with no bound, mean")
	for _, size := range sizes() {
		if !b.wants(fmt.Sprint(size, " links")) {
			continue
		}
		side := int(math.Round(math.Sqrt(float64(size)/2) + 0.5))
		grid, err := b.writeGrid(side)
		if err != nil {
			return err
		}
		local, localArgs, err := b.timeDemands(grid, localDemands())
		if err != nil {
			return err
		}
		crossing, _, err := b.timeDemands(grid, crossingDemands(side))
		if err != nil {
			return err
		}
		whole, err := b.measure(b.passes, append([]string{"paths", "--threads", "1", "--format", "csv"}, localArgs...)...)
		if err != nil {
			return err
		}
		row(2*side*(side-1), duration(whole.seconds), megabytes(whole.memory), duration(local.seconds()/float64(len(local))),
			duration(local.median()), duration(crossing.seconds()/float64(len(crossing))))
	}
	return nil
}

func (b *bench) timeDemands(network string, rows [][]string) (best lap, args []string, err error) {
	demands, err := b.writeDemands(rows)
	if err != nil {
		return nil, nil, err
	}
	args = job{network: network, demands: demands}.args()
	for range b.passes {
		pass, err := b.timePaths(args...)
		if err != nil {
			return nil, nil, err
		}
		best = best.keepBest(pass)
	}
	if best.open() > 0 {
		return nil, nil, fmt.Errorf("%d demands on %s were left open", best.open(), filepath.Base(network))
	}
	return best, args, nil
}

func gridNode(x, y int) string { return strconv.Itoa(x) + "_" + strconv.Itoa(y) }

// writeGrid writes a square grid. A link's cost and delay depend only on its
// place, so a smaller grid is a corner of a larger one.
func (b *bench) writeGrid(side int) (folder string, err error) {
	var rows [][]string
	for x := range side {
		for y := range side {
			rng := rand.New(rand.NewPCG(uint64(x), uint64(y)))
			for _, next := range [][2]int{{x + 1, y}, {x, y + 1}} {
				cost, delay := strconv.Itoa(1+rng.IntN(100)), strconv.FormatFloat(float64(500+rng.IntN(1001))/1000, 'f', -1, 64)
				if max(next[0], next[1]) < side {
					rows = append(rows, []string{gridNode(x, y), gridNode(next[0], next[1]), cost, delay})
				}
			}
		}
	}
	folder = filepath.Join(b.scratch, "grid"+strconv.Itoa(side))
	if err := os.Mkdir(folder, 0o777); err != nil {
		return "", err
	}
	return folder, writeTable(filepath.Join(folder, "links.csv"), []string{"from", "to", "cost", "delay"}, rows)
}

// localDemands returns 200 demands ten hops long, within 10.5 ms, that fit the smallest grid.
func localDemands() (rows [][]string) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 200 {
		x, y, across := 2+rng.IntN(11), 2+rng.IntN(11), 3+rng.IntN(5)
		rows = append(rows, []string{"d" + strconv.Itoa(i+1), gridNode(x, y), gridNode(x+across, y+10-across), "10.5"})
	}
	return rows
}

func crossingDemands(side int) (rows [][]string) {
	for i := range 5 {
		rows = append(rows, []string{"d" + strconv.Itoa(i+1), gridNode(0, i*side/5), gridNode(side-1, side-1-i*side/5), ""})
	}
	return rows
}

// demandsSection reads, answers, verifies and writes random bounded demands on the sample network.
func (b *bench) demandsSection() error {
	net, err := netfile.Read(sampleNetwork)
	if err != nil {
		return err
	}
	header("Demands", "Time on all cores", "Each", "Peak memory")
	for _, size := range sizes() {
		if !b.wants(fmt.Sprint(size, " demands")) {
			continue
		}
		demands, err := b.writeDemands(randomPairs(net, size, func(rng *rand.Rand) string { return strconv.Itoa(8 + rng.IntN(17)) }))
		if err != nil {
			return err
		}
		f, err := b.measure(b.passes, append([]string{"paths", "--format", "csv"}, job{network: sampleNetwork, demands: demands}.args()...)...)
		if err != nil {
			return err
		}
		row(size, duration(f.seconds), duration(f.seconds/float64(size)), megabytes(f.memory))
	}
	return nil
}

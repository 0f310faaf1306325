package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// earlierProgram builds routeproof as it was at the commit of -against.
func (b *bench) earlierProgram() (string, error) {
	const name = "routeproof-earlier"
	source := filepath.Join(b.scratch, "earlier")
	if b.built[name] == "" {
		if _, err := output("git", "clone", "--quiet", "--no-checkout", ".", source); err != nil {
			return "", fmt.Errorf("%w: it needs git and the history: %w", errSkipped, err)
		}
		if _, err := output("git", "-C", source, "checkout", "--quiet", b.against); err != nil {
			return "", err
		}
	}
	return b.build(name, func(path string) []string {
		return []string{"go", "build", "-C", source, "-o", path, "./cmd/routeproof"}
	})
}

func (b *bench) againstEarlier(jobs []job, more ...string) error {
	earlier, err := b.earlierProgram()
	if err != nil {
		return err
	}
	return b.compare(b.against, jobs, func(j job) ([]string, []string, error) {
		args := append(j.args(), more...)
		return args, timedPaths(earlier, args), nil
	})
}

func (b *bench) earlierSection() error {
	jobs, err := b.allModes()
	if err != nil {
		return err
	}
	hard, err := b.storedJobs("hard")
	if err != nil {
		return err
	}
	return b.againstEarlier(append(jobs, hard...))
}

// researchSection takes the families on which the research codes are measured. The earlier
// commit cannot settle some demands with risk groups, so each demand has one second.
func (b *bench) researchSection() error {
	var jobs []job
	for _, j := range []job{
		{name: "grid-100-1", mode: "single"}, {name: "tangle-4000-1", mode: "single"}, {name: "road-500-1", mode: "single"}, {name: "risks-27-1", mode: "srlg"},
	} {
		if !b.wants(j.name) {
			continue
		}
		var errNetwork, errDemands error
		j.network, errNetwork = b.generate(j.name)
		j.demands, errDemands = b.caseFolder("public/" + j.name)
		if err := errors.Join(errNetwork, errDemands); err != nil {
			return err
		}
		jobs = append(jobs, j)
	}
	return b.againstEarlier(jobs, "--time-limit", "1s")
}

// frontierSection finds the frontiers between the ends of each network's first demands.
func (b *bench) frontierSection() error {
	var errs [5]error
	var program, earlier, grid string
	var carrier, square testbed
	program, errs[0] = b.routeproof()
	earlier, errs[1] = b.earlierProgram()
	carrier, errs[2] = b.network(large)
	square, errs[3] = b.network(lattice)
	grid, errs[4] = b.generate("grid-100-1")
	if err := errors.Join(errs[:]...); err != nil {
		return err
	}
	header("Case", "Points", "routeproof", b.against, "Faster by")
	for _, j := range []job{
		{carrier.name, "single", carrier.folder, carrier.folder},
		{square.name, "single", square.folder, square.folder},
		{"grid-100-1", "single", grid, filepath.Join(shippedCases, "public/grid-100-1")},
		{carrier.name, "link", carrier.folder, carrier.folder},
	} {
		if j.name += " " + j.mode; b.wants(j.name) {
			if err := b.frontierRow(j, [2]string{program, earlier}); err != nil {
				return fmt.Errorf("%s: %w", j.name, err)
			}
		}
	}
	return nil
}

func (b *bench) frontierRow(j job, programs [2]string) error {
	const frontiers = 5
	demands, err := readTableFile(filepath.Join(j.demands, "demands.csv"))
	if err != nil {
		return err
	}
	var points int
	var total [2]float64
	for _, d := range demands[:frontiers] {
		best := [2]float64{math.Inf(1), math.Inf(1)}
		var costs [2][]float64
		for run := range 2 * b.passes {
			side := run % 2
			var seconds float64
			if costs[side], seconds, err = runFrontier(programs[side], j, d["from"], d["to"]); err != nil {
				return err
			}
			best[side] = min(best[side], seconds)
		}
		if !slices.Equal(costs[0], costs[1]) {
			return fmt.Errorf("the frontiers of %s differ", d["id"])
		}
		points += len(costs[0])
		total[0] += best[0]
		total[1] += best[1]
	}
	row(j.name, points, duration(total[0]), duration(total[1]), ratio(total[1]/total[0]))
	return nil
}

func runFrontier(program string, j job, from, to string) (costs []float64, seconds float64, err error) {
	out, err := output(append([]string{program, "frontier", j.network, from, to, "--timings", "--format", "json"}, j.flags()...)...)
	if err != nil {
		return nil, 0, err
	}
	var p plan.Plan
	err = json.Unmarshal(out, &p)
	for i := range p.Results {
		costs = append(costs, p.Results[i].Cost)
		seconds += p.Results[i].SolveSeconds.Or(0)
	}
	return costs, seconds, err
}

// matrixSection asks for every pair of a network within one bound.
func (b *bench) matrixSection() error {
	t, err := b.network(medium)
	if err != nil {
		return err
	}
	earlier, err := b.earlierProgram()
	if err != nil {
		return err
	}
	args := []string{"paths", t.folder, "--all-pairs", "--max-delay", "20", "--threads", "1", "--format", "csv"}
	ours, err := b.measure(1, args...)
	if err != nil {
		return err
	}
	theirs, err := meterCommand(append([]string{earlier}, args...))
	if err != nil {
		return err
	}
	header("Case", "routeproof", b.against, "Faster by")
	row(t.name, duration(ours.seconds), duration(theirs.seconds), ratio(theirs.seconds/ours.seconds))
	return nil
}

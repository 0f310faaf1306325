package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/plan"
)

// fibreSection reads a map of 2,000 spans and answers 200 demands on it, and then does so with ten times the points.
func (b *bench) fibreSection() error {
	const usualPoints = 80 // of a road
	header("Points", "Reading GeoJSON", "Reading and joining KML", "Demand, median", "All 200, whole process", "Peak memory", "With proofs")
	for _, times := range []int{1, 10} {
		name := strconv.Itoa(200_000 * times)
		if !b.wants(fmt.Sprint("national", times, "x")) {
			continue
		}
		folder := filepath.Join(b.scratch, fmt.Sprint("national", times))
		if _, err := output(b.python, filepath.Join(shippedCases, "fibre/national.py"), folder, "1", strconv.Itoa(usualPoints*times)); err != nil {
			return fmt.Errorf("%w: it needs Python: %w", errSkipped, err)
		}
		if err := b.fibreRow(name, folder, times == 1); err != nil {
			return err
		}
	}
	if !b.wants("start-up") {
		return nil
	}
	return b.startUpTable()
}

// fibreRow measures the usual map in every pass and checks its answers. The larger one has one pass.
func (b *bench) fibreRow(name, folder string, isUsual bool) error {
	passes := 1
	if isUsual {
		passes = b.passes
	}
	reading := func(file string) []string {
		return []string{"paths", filepath.Join(folder, file), "S0000", "S0001", "-k", "1"}
	}
	all := []string{"paths", filepath.Join(folder, "national.geojson"), "--demands", filepath.Join(folder, "demands.csv"), "--threads", "1"}
	var taken [4]footprint
	for i, args := range [...][]string{reading("national.geojson"), reading("national.kml"), all, append(slices.Clip(all), "--prove")} {
		var err error
		if taken[i], err = b.measure(passes, args...); err != nil {
			return err
		}
	}
	results, err := b.timedResults(all)
	if err == nil && isUsual {
		err = checkNational(results)
	}
	if err != nil {
		return err
	}
	var seconds []float64
	for i := range results {
		if r := &results[i]; r.Status != plan.Optimal && r.Status != plan.Infeasible {
			return fmt.Errorf("%s is %s", r.ID, r.Status)
		}
		seconds = append(seconds, results[i].SolveSeconds.Or(0))
	}
	slices.Sort(seconds)
	row(name, duration(taken[0].seconds), duration(taken[1].seconds), duration(seconds[len(seconds)/2]),
		duration(taken[2].seconds), megabytes(taken[2].memory), duration(taken[3].seconds))
	return nil
}

func (b *bench) timedResults(args []string) ([]plan.Result, error) {
	program, err := b.routeproof()
	if err != nil {
		return nil, err
	}
	out, err := output(slices.Concat([]string{program}, args, []string{"--timings", "--format", "json"})...)
	if err != nil {
		return nil, err
	}
	var p struct{ Results []plan.Result }
	err = json.Unmarshal(out, &p)
	return p.Results, err
}

// checkNational compares the first results with those of HiGHS.
func checkNational(results []plan.Result) error {
	answers, err := readTableFile(filepath.Join(shippedCases, "fibre/national-answers.csv"))
	for i, want := range answers {
		cost, _ := strconv.ParseFloat(want["cost"], 64) // It is empty if there are no paths.
		if r := &results[i]; string(r.Status) != want["status"] || r.Cost != cost {
			return fmt.Errorf("%s is %s at %v, but HiGHS has %s at %v", r.ID, r.Status, r.Cost, want["status"], cost)
		}
	}
	return err
}

// startUpTable shows what commands that read no map pay for the readers, and for all else since the earlier commit.
func (b *bench) startUpTable() error {
	const runs = 100
	var errs [2]error
	var programs [2]string
	programs[0], errs[0] = b.routeproof()
	programs[1], errs[1] = b.earlierProgram()
	if err := errors.Join(errs[:]...); err != nil {
		return err
	}
	fmt.Println()
	header("Start-up, with no map", "routeproof", b.against)
	for _, args := range [][]string{{"--version"}, {"paths", sampleNetwork, "Paris", "Warsaw"}} {
		best := [2]float64{math.Inf(1), math.Inf(1)}
		for run := range 2 * runs {
			f, err := meterCommand(append([]string{programs[run%2]}, args...))
			if err != nil {
				return err
			}
			best[run%2] = min(best[run%2], f.seconds)
		}
		row(args[0], duration(best[0]), duration(best[1]))
	}
	return nil
}

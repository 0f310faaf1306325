package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/plan"
)

// runBroadcast returns the plan and the time of the whole process.
func (b *bench) runBroadcast(args ...string) (*plan.Plan, float64, error) {
	program, err := b.routeproof()
	if err != nil {
		return nil, 0, err
	}
	start := time.Now()
	out, err := output(append([]string{program, "broadcast", "--format", "json"}, args...)...)
	if err != nil {
		return nil, 0, err
	}
	seconds, p := time.Since(start).Seconds(), new(plan.Plan)
	return p, seconds, json.Unmarshal(out, p)
}

func above(value, reference float64) string { return fmt.Sprintf("%+.1f %%", 100*(value/reference-1)) }

// broadcastSection sets each method beside the best known energy of each case.
func (b *bench) broadcastSection() error {
	folder, err := b.caseFolder("broadcast")
	if err != nil {
		return err
	}
	cases, err := readTableFile(filepath.Join(folder, "expected.csv"))
	if err != nil {
		return err
	}
	header("Case", "α", "`auto`", "Its bound", "Status", "Time", "`bip`", "`cnft`", "`dnft`", "`rbop`", "`rtcp`")
	for _, c := range cases {
		if !b.wants(c["case"]) {
			continue
		}
		p, seconds, err := b.runBroadcast(filepath.Join(folder, c["case"]), "--method", "all",
			"--source", c["source"], "--range", c["range"], "--alpha", c["alpha"], "--overhead", c["overhead"])
		lower, errLower := strconv.ParseFloat(c["lower"], 64)
		upper, errUpper := strconv.ParseFloat(c["upper"], 64)
		if err = errors.Join(err, errLower, errUpper); err != nil {
			return err
		}
		r := &p.Results[0]
		if r.Cost < lower || r.LowerBound > upper {
			return fmt.Errorf("%s: an energy of %v and a bound of %v contradict the reference, %v to %v", c["case"], r.Cost, r.LowerBound, lower, upper)
		}
		cells := []any{c["case"], c["alpha"], above(r.Cost, upper), above(r.LowerBound, upper), r.Status, duration(seconds)}
		for _, m := range p.Summary.Comparison[1:] {
			cells = append(cells, above(m.Value.Or(math.NaN()), upper))
		}
		row(cells...)
	}
	return nil
}

// radiosSection runs broadcast with its defaults on seeded placements at density 14.
func (b *bench) radiosSection() error {
	header("Nodes", "Time", "Memory", "Energy against `bip`", "Bound against energy")
	for _, n := range []int{1000, 10_000, 100_000} {
		if !b.wants(strconv.Itoa(n)) {
			continue
		}
		rng, side, rows := rand.New(rand.NewPCG(1, uint64(n))), int(250*math.Sqrt(float64(n)*math.Pi/14)), make([][]string, n)
		for i := range rows {
			rows[i] = []string{"n" + strconv.Itoa(i), strconv.Itoa(rng.IntN(side)), strconv.Itoa(rng.IntN(side))}
		}
		nodes, saved := filepath.Join(b.scratch, "nodes.csv"), filepath.Join(b.scratch, "radii.json")
		if err := writeTable(nodes, []string{"id", "x", "y"}, rows); err != nil {
			return err
		}
		took, err := b.measure(1, "broadcast", nodes, "--range", "250", "-o", saved)
		if err != nil {
			return err
		}
		var p plan.Plan
		text, errRead := os.ReadFile(saved)
		bip, _, errBIP := b.runBroadcast(nodes, "--range", "250", "--method", "bip")
		if err := errors.Join(errRead, errBIP, json.Unmarshal(text, &p)); err != nil {
			return err
		}
		r := &p.Results[0]
		bound := above(r.EnergyLowerBound.Or(r.LowerBound), r.Energy.Or(0))
		row(n, duration(took.seconds), megabytes(took.memory), above(r.Energy.Or(0), bip.Results[0].Energy.Or(0)), bound)
	}
	return nil
}

// simulateSection times the full experiment, and checks on a shorter one that the
// number of threads changes no byte.
func (b *bench) simulateSection() error {
	program, err := b.routeproof()
	if err != nil {
		return err
	}
	one, errOne := output(program, "simulate", "--runs", "50", "--format", "json", "--threads", "1")
	all, errAll := output(program, "simulate", "--runs", "50", "--format", "json")
	if err := errors.Join(errOne, errAll); err != nil {
		return err
	}
	if !bytes.Equal(one, all) {
		return errors.New("the experiment differs between one thread and all")
	}
	for _, model := range [][2]string{{"2", "0"}, {"4", "1e8"}} {
		if !b.wants("alpha" + model[0]) {
			continue
		}
		start := time.Now()
		out, err := output(program, "simulate", "--alpha", model[0], "--overhead", model[1])
		if err != nil {
			return err
		}
		fmt.Printf("α = %s took %s:\n\n```text\n%s```\n\n", model[0], duration(time.Since(start).Seconds()), out)
	}
	return nil
}

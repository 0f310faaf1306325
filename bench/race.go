package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// An answer is what one solver said about one demand.
type answer struct {
	id, status    string
	cost, seconds float64
}

// provenRelaxed stands for a fallback whose search ran to its end.
const provenRelaxed = "least shared"

func (a answer) proven() bool {
	return a.status == "optimal" || a.status == "infeasible" || a.status == provenRelaxed
}

// A lap holds a solver's answers to a list of demands.
type lap []answer

func (l lap) seconds() (sum float64) {
	for _, a := range l {
		sum += a.seconds
	}
	return sum
}

func (l lap) median() float64 {
	times := make([]float64, len(l))
	for i, a := range l {
		times[i] = a.seconds
	}
	slices.Sort(times)
	return times[len(times)/2]
}

func (l lap) open() (count int) {
	for _, a := range l {
		if !a.proven() {
			count++
		}
	}
	return count
}

// keepBest returns each demand at its better time of two passes. The first may be nil.
func (l lap) keepBest(pass lap) lap {
	for i := range min(len(l), len(pass)) {
		if l[i].seconds < pass[i].seconds {
			pass[i] = l[i]
		}
	}
	return pass
}

// readTable returns the rows of CSV text by column name.
func readTable(text []byte) ([]map[string]string, error) {
	lines, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(lines) == 0 {
		return nil, errors.Join(errors.New("not a table"), err)
	}
	rows := make([]map[string]string, len(lines)-1)
	for i, line := range lines[1:] {
		rows[i] = map[string]string{}
		for at, name := range lines[0] {
			rows[i][name] = line[at]
		}
	}
	return rows, nil
}

// runLap runs a solver that prints CSV with id, status, cost, and seconds or solve_seconds.
func runLap(command []string) (lap, error) {
	out, err := output(command...)
	if err != nil {
		return nil, err
	}
	rows, err := readTable(out)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", command[0], err)
	}
	answers := make(lap, len(rows))
	for i, r := range rows {
		a := answer{id: r["id"], status: r["status"]}
		if a.seconds, err = strconv.ParseFloat(r["seconds"]+r["solve_seconds"], 64); err == nil && r["cost"] != "" {
			a.cost, err = strconv.ParseFloat(r["cost"], 64)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %s: %w", command[0], a.id, err)
		}
		answers[i] = a
	}
	return answers, nil
}

// race runs "routeproof paths" with the arguments, and a peer, in turn. It returns
// each demand at its best pass, and an error if the two contradict each other.
func (b *bench) race(args, peer []string) (ours, theirs lap, err error) {
	for range b.passes {
		mine, err := b.timePaths(args...)
		if err != nil {
			return nil, nil, err
		}
		other, err := runLap(peer)
		if err != nil {
			return nil, nil, err
		}
		if err := agree(mine, other); err != nil {
			return nil, nil, fmt.Errorf("paths %v: %w", args, err)
		}
		ours, theirs = ours.keepBest(mine), theirs.keepBest(other)
	}
	return ours, theirs, nil
}

// timePaths runs "routeproof paths" once, on one thread.
func (b *bench) timePaths(args ...string) (lap, error) {
	program, err := b.routeproof()
	if err != nil {
		return nil, err
	}
	return runLap(timedPaths(program, args))
}

func timedPaths(program string, args []string) []string {
	return slices.Concat([]string{program, "paths"}, args, []string{"--threads", "1", "--timings", "--format", "csv"})
}

// agree reports a demand on which one solver's answer refutes the other's proof.
func agree(ours, theirs lap) error {
	if len(ours) != len(theirs) || len(ours) == 0 {
		return fmt.Errorf("routeproof gave %d answers and the peer %d", len(ours), len(theirs))
	}
	refutes := func(a, proof answer) bool {
		found := a.status == "optimal" || (!a.proven() && a.cost > 0)
		return found && proof.proven() && (proof.status == "infeasible" || a.cost < proof.cost)
	}
	for i, a := range ours {
		if other := theirs[i]; a.id != other.id || a.status == "invalid" || refutes(a, other) || refutes(other, a) {
			return fmt.Errorf("the answers differ: routeproof has %s %s at %v, and the peer %s %s at %v", a.id, a.status, a.cost, other.id, other.status, other.cost)
		}
	}
	return nil
}

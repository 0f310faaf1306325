package main

import (
	"errors"
	"fmt"
	"strconv"
)

// A highsRun is what HiGHS reached on a program that it minimises.
type highsRun struct {
	found                 bool
	value, bound, seconds float64
}

const highsTolerance = 1 + 1e-6

// readHighsRun reads the table of one row that a driver in bench/peers prints.
func readHighsRun(text []byte) (run highsRun, err error) {
	rows, err := readTable(text)
	if err != nil || len(rows) != 1 {
		return run, errors.Join(err, fmt.Errorf("HiGHS printed %q", text))
	}
	run.value, err = strconv.ParseFloat(rows[0]["value"], 64)
	run.found = err == nil
	run.bound, _ = strconv.ParseFloat(rows[0]["lower_bound"], 64)
	run.seconds, _ = strconv.ParseFloat(rows[0]["seconds"], 64)
	return run, nil
}

func (r highsRun) proven() bool { return r.found && r.value <= r.bound*highsTolerance }

// agrees returns an error if the run contradicts routeproof's lower bound and value.
func (r highsRun) agrees(lower, upper float64) error {
	if r.bound > upper*highsTolerance || r.found && r.value*highsTolerance < lower {
		return fmt.Errorf("HiGHS has %v to %v, but routeproof %v to %v", r.bound, r.value, lower, upper)
	}
	return nil
}

package main

import (
	"errors"
	"fmt"
	"strconv"
	"time"
)

// A highsRun is what HiGHS reached on a program that it minimises.
type highsRun struct {
	found                 bool
	value, bound, seconds float64
}

const highsTolerance = 1 + 1e-6

func (b *bench) needHighs() error {
	if _, err := output(b.python, "-c", "import highspy"); err != nil {
		return fmt.Errorf("%w: it needs a Python with highspy; name one with -python", errSkipped)
	}
	return nil
}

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

// highsOn describes what HiGHS makes of an exported program. It is an error if that contradicts routeproof's bound and value.
func (b *bench) highsOn(file string, limit time.Duration, lower, upper float64, show func(float64) string) (string, error) {
	text, err := output(b.python, "bench/peers/highs_program.py", file, fmt.Sprint(limit.Seconds()))
	if err != nil {
		return "", err
	}
	run, err := readHighsRun(text)
	switch {
	case err != nil:
		return "", err
	case !run.found:
		return "none in " + duration(run.seconds), run.agrees(lower, upper)
	case run.proven():
		return show(run.value) + ", proven in " + duration(run.seconds), run.agrees(lower, upper)
	}
	return show(run.value) + " at " + duration(run.seconds), run.agrees(lower, upper)
}

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/routeproof/routeproof/plan"
)

const placeLimit = 10 * time.Second

// A placeCase is a row of the reference answers for placement.
type placeCase struct {
	name, folder, objective, mode string
	best, relaxed                 float64 // the best value known, and the bound of the linear program
}

func (b *bench) placeCases() ([]placeCase, error) {
	folder, err := b.caseFolder("flows")
	if err != nil {
		return nil, err
	}
	rows, err := readTableFile(filepath.Join(folder, "expected.csv"))
	var cases []placeCase
	for _, r := range rows {
		c := placeCase{name: r["case"] + " " + r["objective"] + " " + r["mode"], folder: filepath.Join(folder, r["case"]), objective: r["objective"], mode: r["mode"]}
		c.best, _ = strconv.ParseFloat(r["upper"], 64)
		if c.relaxed, _ = strconv.ParseFloat(r["lp_bound"], 64); b.wants(c.name) {
			cases = append(cases, c)
		}
	}
	return cases, err
}

func (b *bench) place(args ...string) (*plan.Plan, footprint, error) {
	return b.solve("place", args...)
}

// lastPlan is the file that solve writes.
func (b *bench) lastPlan() string { return filepath.Join(b.scratch, "plan.json") }

// solve runs a command of routeproof once, and returns its plan and what the process took.
func (b *bench) solve(command string, args ...string) (*plan.Plan, footprint, error) {
	path := b.lastPlan()
	took, err := b.measure(1, append([]string{command, "--quiet", "-o", path}, args...)...)
	if err != nil {
		return nil, took, err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, took, err
	}
	var p plan.Plan
	return &p, took, p.UnmarshalJSON(text)
}

func (b *bench) placeCase(c placeCase) (*plan.Summary, footprint, error) {
	args := []string{c.folder, "--objective", c.objective, "--time-limit", placeLimit.String(), "--threads", "1"}
	if k, split := strings.CutPrefix(c.mode, "split"); split {
		args = append(args, "--split", k)
	} else if c.mode == "pair" {
		args = append(args, "--paths", "2")
	}
	p, took, err := b.place(args...)
	if err != nil {
		return nil, took, err
	}
	s := &p.Summary
	if !s.Status.Answered() || s.LowerBound.Or(0) > c.best {
		err = fmt.Errorf("%s: the plan is %s with a lower bound of %v, but a placement of value %v is known", c.name, s.Status, s.LowerBound.Or(0), c.best)
	}
	return s, took, err
}

// finelyAbove is above with more digits.
func finelyAbove(value, reference float64) string {
	return strings.Replace(fmt.Sprintf("%+.3f %%", 100*(value/reference-1)), "-0.000", "+0.000", 1)
}

func gapCell(s *plan.Summary) string {
	if s.Status == plan.Optimal {
		return "optimal"
	}
	return fmt.Sprintf("%.3f %%", 100*s.Gap.Or(0))
}

// placeSection gives routeproof and HiGHS the same time on each reference case.
func (b *bench) placeSection() error {
	cases, err := b.placeCases()
	if err != nil {
		return err
	}
	if err := b.needHighs(); err != nil {
		return err
	}
	header("Case", "Above best known", "Gap", "Reaches LP bound", "Time", "HiGHS above best known", "HiGHS gap", "HiGHS time")
	var failures []error
	for _, c := range cases {
		s, took, err := b.placeCase(c)
		if err != nil {
			return err
		}
		peer, err := b.highsPlacement(c, s)
		if failures = append(failures, err); peer != nil {
			reaches := map[bool]string{true: "yes", false: "no"}[s.LowerBound.Or(0) >= c.relaxed-1e-6]
			row(append([]any{c.name, finelyAbove(s.Value.Or(0), c.best), gapCell(s), reaches, duration(took.seconds)}, peer...)...)
		}
	}
	return errors.Join(failures...)
}

// highsPlacement returns the cells of HiGHS, and an error if its figures contradict a summary's.
func (b *bench) highsPlacement(c placeCase, s *plan.Summary) ([]any, error) {
	text, err := output(b.python, "bench/peers/highs_place.py", c.folder, c.objective, c.mode, fmt.Sprint(placeLimit.Seconds()))
	if err != nil {
		return nil, err
	}
	run, err := readHighsRun(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.name, err)
	}
	if err = run.agrees(s.LowerBound.Or(0), s.Value.Or(0)); err != nil {
		err = fmt.Errorf("%s: %w", c.name, err)
	}
	cells := []any{"no routing", "", duration(run.seconds)}
	if run.found {
		cells[0], cells[1] = finelyAbove(run.value, c.best), "no bound"
		if run.proven() {
			cells[1] = "optimal"
		} else if run.bound > 0 {
			cells[1] = fmt.Sprintf("%.3f %%", 100*(run.value/run.bound-1))
		}
	}
	return cells, err
}

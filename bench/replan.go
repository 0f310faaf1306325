package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/plan"
)

// A replanCase is a row of the reference answers for replan.
type replanCase struct {
	name, folder, maxMoves string
	moved, paths, cost     float64 // of the best plan known
	movedLP, costLP        float64 // the bounds of the linear program

	limit             time.Duration
	spareMoves, above float64 // what the target allows beyond the best known
}

func (b *bench) replanCases() (cases []replanCase, err error) {
	folder, err := b.caseFolder("replan")
	if err != nil {
		return nil, err
	}
	rows, err := readTableFile(filepath.Join(folder, "expected.csv"))
	for _, r := range rows {
		c := replanCase{name: r["case"], folder: filepath.Join(folder, r["case"]), maxMoves: r["max_moves"], limit: 3 * time.Second, above: 0.01}
		for column, value := range map[string]*float64{"moved": &c.moved, "paths": &c.paths, "cost": &c.cost, "moved_lp": &c.movedLP, "cost_lp": &c.costLP} {
			*value, _ = strconv.ParseFloat(r[column], 64)
		}
		services, err := readTableFile(filepath.Join(c.folder, "deployed.csv"))
		if err != nil {
			return nil, err
		}
		if len(services) > 100 {
			c.limit, c.spareMoves, c.above = 12*time.Second, 2, 0.025
		}
		if c.maxMoves != "" {
			c.name += ", within " + c.maxMoves + " moves"
		}
		if b.wants(c.name) {
			cases = append(cases, c)
		}
	}
	return cases, err
}

// replan runs routeproof replan on a folder that also holds deployed.csv.
func (b *bench) replan(folder string, limit time.Duration, args ...string) (*plan.Plan, footprint, error) {
	return b.solve("replan", append([]string{filepath.Join(folder, "deployed.csv"), "--network", folder, "--time-limit", limit.String(), "--threads", "1"}, args...)...)
}

// meets reports whether a summary is as good as the target asks.
func (c *replanCase) meets(s *plan.Summary) bool {
	moved := float64(s.Moved.Or(0))
	fewest := moved <= c.moved+c.spareMoves && float64(s.MovedLowerBound.Or(0)) >= c.movedLP && (c.spareMoves > 0 || float64(s.MovedPaths.Or(0)) <= c.paths)
	return s.Status.Met() && (fewest || c.maxMoves != "") && s.Cost.Or(0) <= c.cost*(1+c.above) && s.LowerBound.Or(0) >= 0.97*c.costLP
}

// replanSection runs each reference case. HiGHS then has the same time for the moves, and again for the cost.
func (b *bench) replanSection() error {
	cases, err := b.replanCases()
	if err != nil {
		return err
	}
	if err := b.needHighs(); err != nil {
		return err
	}
	header("Case", "Moved, paths", "Best known", "At least", "LP bound", "Cost above best known", "Gap", "Time", "Meets the target", "HiGHS moved", "HiGHS cost above best known")
	var failures []error
	for _, c := range cases {
		programs := filepath.Join(b.scratch, "programs")
		args := []string{"--export-mip", programs}
		if c.maxMoves != "" {
			args = append(args, "--max-moves", c.maxMoves)
		}
		p, took, err := b.replan(c.folder, c.limit, args...)
		if err != nil {
			return err
		}
		s, least, relaxed, moves := &p.Summary, "", "", ""
		moved, bound := float64(s.Moved.Or(0)), float64(s.MovedLowerBound.Or(0))
		if c.maxMoves == "" {
			least, relaxed = fmt.Sprint(bound), fmt.Sprint(c.movedLP)
			moves, err = b.highsOn(filepath.Join(programs, "moved.lp"), c.limit, bound, moved, func(v float64) string { return fmt.Sprint(math.Round(v)) })
		}
		cost, costErr := b.highsOn(filepath.Join(programs, "cost.lp"), c.limit, s.LowerBound.Or(0), s.Cost.Or(0), func(v float64) string { return finelyAbove(v, c.cost) })
		if err = cmp.Or(err, costErr); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", c.name, err))
		}
		row(c.name, fmt.Sprintf("%v, %d", moved, s.MovedPaths.Or(0)), fmt.Sprintf("%v, %v", c.moved, c.paths), least, relaxed,
			finelyAbove(s.Cost.Or(0), c.cost), gapCell(s), duration(took.seconds), map[bool]string{true: "yes", false: "no"}[c.meets(s)], moves, cost)
	}
	return errors.Join(failures...)
}

package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An expandCase is a network with candidates. If it is a stored one, its optimum lies between lower and upper.
type expandCase struct {
	name, folder, budget string
	stored               bool
	lower, upper         float64
}

// expandCases returns the reference cases under -cases, or else drawn ones of the same sizes.
func (b *bench) expandCases() (cases []expandCase, err error) {
	add := func(c expandCase) {
		if c.budget != "" {
			c.name += ", budget " + c.budget
		}
		if b.wants(c.name) {
			cases = append(cases, c)
		}
	}
	if table, err := b.caseFolder("expand/expected.csv"); err == nil {
		rows, err := readTableFile(table)
		for _, r := range rows {
			lower, _ := strconv.ParseFloat(r["lower"], 64)
			upper, _ := strconv.ParseFloat(r["upper"], 64)
			add(expandCase{r["case"], filepath.Join(filepath.Dir(table), r["case"]), r["budget"], true, lower, upper})
		}
		return cases, err
	}
	for _, g := range []growth{
		{"protect", 50, 300, ""}, {"protect", 50, 300, "3000"}, {"protect", 150, 500, ""}, {"greenfield", 40, 60, ""},
		{"upgrade", 10, 20, ""}, {"upgrade", 20, 50, ""}, {"upgrade", 50, 150, ""},
	} {
		c, err := b.drawGrowth(g)
		if err != nil {
			return nil, err
		}
		add(c)
	}
	return cases, nil
}

// An expandTarget is how far a plan may be above the best known, and above its own bound, after some time.
type expandTarget struct {
	limit      time.Duration
	above, gap float64
}

func targetOfExpansion(net *network.Network) expandTarget {
	switch limited := net.Link(0).Capacity.IsSet(); {
	case !limited || net.NumNodes() <= 10:
		return expandTarget{limit: 4 * time.Second}
	case net.NumNodes() <= 20:
		return expandTarget{6 * time.Second, 0.01, 0.06}
	}
	return expandTarget{12 * time.Second, 0.06, 0.28}
}

func (b *bench) expand(c *expandCase, limit time.Duration, args ...string) (*plan.Plan, footprint, error) {
	if c.budget != "" {
		args = append(args, "--budget", c.budget)
	}
	return b.solve("expand", append([]string{c.folder, "--time-limit", limit.String()}, args...)...)
}

// expandSection gives each case the time of its target on one thread, and HiGHS the same on the exported program.
func (b *bench) expandSection() error {
	cases, err := b.expandCases()
	if err != nil {
		return err
	}
	if err := b.needHighs(); err != nil {
		return err
	}
	header("Case", "Candidates", "Demands", "Value", "Best known", "Gap", "Time", "Meets the target", "HiGHS")
	var failures []error
	for i := range cases {
		if err := b.expandRow(&cases[i]); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", cases[i].name, err))
		}
	}
	return errors.Join(failures...)
}

func (b *bench) expandRow(c *expandCase) error {
	net, err := netfile.Read(c.folder)
	if err != nil {
		return err
	}
	target, programs := targetOfExpansion(net), filepath.Join(b.scratch, "programs")
	p, took, err := b.expand(c, target.limit, "--threads", "1", "--export-mip", programs)
	if err != nil {
		return err
	}
	s := &p.Summary
	value, bound, known := s.Value.Or(0), s.LowerBound.Or(0), ""
	meets := value <= bound*(1+target.gap) && s.Status != plan.Unknown
	if c.stored {
		if meets, known = meets && value <= c.upper*(1+target.above), fmt.Sprint(c.upper); bound > c.upper || value < c.lower && s.Status != plan.Unknown {
			return fmt.Errorf("routeproof has %v to %v, but the optimum is known to lie from %v to %v", bound, value, c.lower, c.upper)
		}
	}
	peer, err := b.highsOn(filepath.Join(programs, s.Objective+".lp"), target.limit, bound, value, func(v float64) string { return fmt.Sprint(math.Round(v)) })
	row(c.name, net.NumCandidates(), len(p.Results), value, known, expandGap(s), duration(took.seconds), map[bool]string{true: "yes", false: "no"}[meets], peer)
	return err
}

func expandGap(s *plan.Summary) string {
	switch gap, bounded := s.Gap.Get(); {
	case !bounded:
		return "no bound"
	case gap > 0:
		return fmt.Sprintf("%.1f %%", 100*gap)
	}
	return "proven"
}

// expandScaleSection runs ten times the largest cases, with and without capacities. The program verifies each plan.
func (b *bench) expandScaleSection() error {
	header("Case", "Candidates", "Time limit", "Served", "Value", "Gap", "Time", "Memory")
	for _, g := range []growth{{"protect", 1500, 5000, ""}, {"protect", 1500, 5000, "30000"}, {"upgrade", 500, 1500, ""}} {
		c, err := b.drawGrowth(g)
		if err != nil {
			return err
		}
		if c.budget != "" {
			c.name += ", budget " + c.budget
		}
		for _, limit := range []time.Duration{12 * time.Second, time.Minute} {
			if !b.wants(c.name) {
				continue
			}
			p, took, err := b.expand(&c, limit)
			if err != nil {
				return err
			}
			served := 0
			for i := range p.Results {
				if p.Results[i].Status.Answered() {
					served++
				}
			}
			row(c.name, p.Network.NumCandidates(), limit, fmt.Sprintf("%d of %d", served, len(p.Results)), p.Summary.Value.Or(0), expandGap(&p.Summary),
				duration(took.seconds), megabytes(took.memory))
		}
	}
	return nil
}

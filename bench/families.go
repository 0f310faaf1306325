package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/plan"
)

// A drawn case is a seeded network of a family from the research literature.
type drawn struct {
	name, folder string
	best         float64
	relaxation   string // the bound of the linear program over all cuts, if it is known
}

// generate writes the network that is named FAMILY-SIZE-SEED, unless an earlier section has, and returns its folder.
func (b *bench) generate(name string) (string, error) {
	folder := filepath.Join(b.scratch, name)
	if _, err := os.Stat(folder); err == nil {
		return folder, nil
	}
	words := strings.Split(name, "-")
	size := len(words) - 2
	_, err := output(b.python, filepath.Join(shippedCases, "public/generate.py"), strings.Join(words[:size], "-"), words[size], words[size+1], folder)
	return folder, err
}

// draw generates the cases with a best known value whose family starts with prefix.
func (b *bench) draw(prefix string) ([]drawn, error) {
	folder, err := b.caseFolder("public")
	if err != nil {
		return nil, err
	}
	rows, err := readTableFile(filepath.Join(folder, "best.csv"))
	if err != nil {
		return nil, err
	}
	var cases []drawn
	for _, r := range rows {
		name := r["family"] + "-" + r["size"] + "-" + r["seed"]
		if !strings.HasPrefix(name, prefix) || !b.wants(name) {
			continue
		}
		c := drawn{name: name, relaxation: r["linear_program"]}
		if c.best, err = strconv.ParseFloat(r["best"], 64); err != nil {
			return nil, err
		}
		if c.folder, err = b.generate(name); err != nil {
			return nil, err
		}
		cases = append(cases, c)
	}
	return cases, nil
}

func (c drawn) check(r *plan.Result) error {
	if r.LowerBound > c.best {
		return fmt.Errorf("%s: a bound of %v contradicts the known answer of %v", c.name, r.LowerBound, c.best)
	}
	return nil
}

// hubsSection runs backbone with its defaults on problems of connected dominating sets.
func (b *bench) hubsSection() error {
	cases, err := b.draw("hubs")
	if err != nil {
		return err
	}
	header("Case", "Best known", "Hubs", "Bound", "Time")
	for _, c := range cases {
		p, took, err := b.runBackbone(c.folder)
		if err != nil {
			return err
		}
		r := &p.Results[0]
		if err := c.check(r); err != nil {
			return err
		}
		row(c.name, c.best, r.Cost, r.LowerBound, duration(took.seconds))
	}
	return nil
}

// unlimitedSection runs broadcast with its defaults, and so without a range.
func (b *bench) unlimitedSection() error {
	cases, err := b.draw("radios")
	if err != nil {
		return err
	}
	header("Case", "Energy against the best known", "Bound against the linear program", "Time")
	for _, c := range cases {
		p, seconds, err := b.runBroadcast(c.folder)
		if err != nil {
			return err
		}
		r := &p.Results[0]
		relaxation, err := strconv.ParseFloat(c.relaxation, 64)
		if err = errors.Join(err, c.check(r)); err != nil {
			return err
		}
		row(c.name, above(r.Cost, c.best), above(r.LowerBound, relaxation), duration(seconds))
	}
	return nil
}

package cli

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/pathtable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// audit reads the input of a job that examines a plan, and delivers its findings.
func (a *app) audit(ctx context.Context, r job.Request, path string) error {
	if err := a.loadSubject(&r, path); err != nil {
		return err
	}
	if r.Plan != nil && r.After == nil {
		a.retell(r.Plan.Warnings)
	}
	if a.demand.file != "" {
		if err := a.openDemands(&r); err != nil {
			return err
		}
	}
	found, err := job.Audit(ctx, r)
	a.stopProgress()
	if broken, ok := errors.AsType[*job.BrokenError](err); ok {
		return cmp.Or(unreadRows(broken.Unread, broken.Results),
			faultf("%s has a fault: %s\nRun 'routeproof verify' on it to list them all", path, broken.Fault))
	}
	if err != nil {
		return ownFault(err)
	}
	form := findingsFormOf(r.Kind)
	doc := form.document(found, &r.Options)
	doc.Value, doc.Warnings = found, found.Warnings
	if err := a.publish(doc); err != nil {
		return err
	}
	return form.outcome(a, found, path)
}

// unreadRows reports the rows of a table that could not be read as bad input.
func unreadRows(unread []verify.Fault, rows int) error {
	t := tally{results: rows}
	for _, f := range unread {
		t.addInvalid(f.Message)
	}
	return t.badRows()
}

// loadSubject reads --network, and then a plan, its results as JSONL, or a table of deployed paths.
func (a *app) loadSubject(r *job.Request, path string) (err error) {
	defer a.abruptly()()
	if a.input.network != "" {
		a.input.options.Beside = path
		if r.Network, err = a.loadNetwork(a.input.network); err != nil {
			return err
		}
	}
	if formatName(path) == "json" { // A plan may be larger than the limit on other input.
		r.Plan, err = a.loadPlan(path)
		return err
	}
	name, data, err := a.readWhole(path)
	if err != nil {
		return err
	}
	if !table.IsWorkbook(data) {
		if text, err := intake.Text(name, data, nil); err == nil && (formatName(path) == "jsonl" || strings.HasPrefix(strings.TrimSpace(text), "{")) {
			r.Plan, err = readPlanOrResults(name, text)
			return err
		}
	}
	if r.Network == nil && r.After != nil {
		r.Network = r.After.Network
	}
	if r.Network == nil {
		return usagef("%s is not a plan; if it is a table of paths, give their network with --network", name)
	}
	var log intake.Log
	r.Services, err = pathtable.Read(name, data, r.Network, nettable.NamingsFor(a.input.options.Columns, "paths"), &log)
	r.Warnings = log.Coded
	for _, warning := range log.Warnings {
		a.warnText(warning)
	}
	return err
}

// loadLater reads the second of two plans.
func (a *app) loadLater(paths []string) (*plan.Plan, error) {
	switch format := formatName(paths[1]); {
	case paths[0] == "-" && paths[1] == "-":
		return nil, usagef("only one of A and B can be standard input")
	case format == "csv" || format == "xlsx":
		return nil, usagef("B must be a plan, and %s is a table; only A may be one", paths[1])
	}
	return a.loadPlan(paths[1])
}

func (a *app) readWhole(path string) (name string, data []byte, err error) {
	if path == "-" {
		data, err = intake.ReadAll(a.stdin, 0)
		return "standard input", data, err
	}
	f, err := a.openPlan(path)
	if err != nil {
		return "", nil, err
	}
	defer f.Close()
	data, err = intake.ReadAll(f, 0)
	return path, data, intake.At(path, 0, err)
}

// readPlanOrResults reads a plan, or the lines of --format jsonl.
func readPlanOrResults(name, text string) (*plan.Plan, error) {
	var first struct{ From, Format json.RawMessage }
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	_ = json.Unmarshal([]byte(line), &first) // The first line of a plan is seldom a whole value.
	if first.Format != nil || (first.From == nil && formatName(name) != "jsonl") {
		return plan.Read(strings.NewReader(text), name)
	}
	var results []plan.Result
	for number, line := range bytes.Split([]byte(text), []byte("\n")) {
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		var r plan.Result
		if err := json.Unmarshal(line, &r); err != nil {
			return nil, intake.At(name, number+1, fmt.Errorf("this is not a result as --format jsonl writes it, one to a line: %w", err))
		}
		if r.Distortion.IsSet() || (len(r.Paths) > 0 && r.Paths[0].Amount.IsSet()) {
			return nil, fmt.Errorf("%s: only protected paths can be checked from their results alone; save the plan with -o plan.json", name)
		}
		results = append(results, r)
	}
	return plan.New(plan.KindPaths, nil, plan.Options{}, results), nil
}

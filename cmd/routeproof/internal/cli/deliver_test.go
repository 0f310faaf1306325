package cli

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// deliverRows streams count answers over one link to JSONL and to a file, after
// change has had its way with each. The run then ends with runErr.
func deliverRows(t *testing.T, file string, count int, change func(int, *plan.Result), runErr error) (stdout string, err error) {
	t.Helper()
	net, err := network.New([]network.Node{{ID: "s"}, {ID: "t"}}, []network.Link{{From: "s", To: "t", Cost: 3}})
	if err != nil {
		t.Fatal(err)
	}
	o, results := &job.Outline{Network: net}, make([]plan.Result, count)
	for i := range results {
		d := network.Demand{ID: "d" + strconv.Itoa(i), From: "s", To: "t", Paths: 1}
		results[i] = plan.Result{
			ID: d.ID, From: d.From, To: d.To, Demand: d, Status: plan.Optimal, Cost: 3, LowerBound: 3,
			Paths: []plan.Path{{Nodes: []string{"s", "t"}, Links: []string{"e1"}, Cost: 3}},
		}
		change(i, &results[i])
		o.Fit(&results[i].Demand)
	}
	var out bytes.Buffer
	a := &app{stdout: &out, stderr: io.Discard, output: outputFlags{format: "jsonl", files: []string{file}}}
	d := &delivery{app: a}
	defer d.abort()
	sinks, err := d.open(o)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel() // It is asked only if the run ends with an error.
	err = d.finish(o.Relay(ctx, func(emit func(*plan.Result) error) error {
		for i := range results {
			if err := emit(&results[i]); err != nil {
				return err
			}
		}
		return runErr
	}, sinks))
	return out.String(), err
}

func TestWrongAnswersAreWithheld(t *testing.T) {
	for name, change := range map[string]func(int, *plan.Result){
		"a wrong cost": func(i int, r *plan.Result) {
			if i == 300 {
				r.Cost, r.LowerBound = 2, 2
			}
		},
		"rows of a group that share a link, batches apart": func(i int, r *plan.Result) {
			if i == 300 || i == 900 {
				r.Demand.Group = "g"
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			file := filepath.Join(dir, "plan.json")
			saveText(t, file, "yesterday's plan")
			stdout, err := deliverRows(t, file, 2000, change, nil)
			if !errors.As(err, new(*job.UnverifiedError)) {
				t.Errorf("the error is %v, want a rejection", err)
			}
			if strings.Contains(stdout, `"d300"`) {
				t.Error("the wrong answer was printed")
			}
			if entries, _ := os.ReadDir(dir); len(entries) != 1 || fileText(t, file) != "yesterday's plan" {
				t.Errorf("the old file was not left alone: %v", entries)
			}
		})
	}
}

func TestAnInterruptedRunKeepsTheOldFileAndItsOwnResults(t *testing.T) {
	dir := t.TempDir()
	saveText(t, filepath.Join(dir, "plan.json"), "yesterday's plan")
	stdout, err := deliverRows(t, filepath.Join(dir, "plan.json"), 600, func(int, *plan.Result) {}, context.Canceled)
	if !errors.Is(err, context.Canceled) || strings.Count(stdout, "\n") != 600 {
		t.Errorf("got %d lines and the error %v", strings.Count(stdout, "\n"), err)
	}
	if fileText(t, dir, "plan.json") != "yesterday's plan" {
		t.Error("the old file was replaced")
	}
	p, err := plan.Read(strings.NewReader(fileText(t, dir, "plan.partial.json")), "partial")
	if err != nil || len(p.Results) != 600 || !p.Summary.Interrupted {
		t.Errorf("the partial plan is not 600 results marked as interrupted: %v", err)
	}
}

func TestAnInterruptedPairStillShowsItsRoute(t *testing.T) {
	net, err := network.New(nil, []network.Link{{From: "s", To: "t", Cost: 3}})
	if err != nil {
		t.Fatal(err)
	}
	p := plan.New(plan.KindPaths, net, plan.Options{}, []plan.Result{{
		Demand: network.Demand{From: "s", To: "t", Paths: 1}, Status: plan.Feasible, Cost: 3, LowerBound: 2,
		Paths: []plan.Path{{Nodes: []string{"s", "t"}, Links: []string{"e1"}, Cost: 3}},
	}})
	p.Summary.Interrupted = true
	var text strings.Builder
	view.Plan(p).Text(newPage(&text, &text))
	for _, want := range []string{"Route: s > t", "1 demand before the run was interrupted"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("%q is missing from:\n%s", want, &text)
		}
	}
}

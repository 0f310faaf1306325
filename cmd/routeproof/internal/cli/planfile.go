package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/routeproof/routeproof/plan"
)

// loadPlan reads a saved plan from a file, or from standard input if path is "-".
func (a *app) loadPlan(path string) (*plan.Plan, error) {
	defer a.abruptly()()
	if path == "-" {
		return plan.Read(a.stdin, "standard input")
	}
	f, err := a.openPlan(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return plan.Read(f, path)
}

// scanPlan hands the results in a file to visit, and returns the rest of the plan.
func (a *app) scanPlan(path string, visit func(*plan.Result) error) (*plan.Plan, error) {
	f, err := a.openPlan(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return plan.Scan(f, path, visit)
}

func (a *app) openPlan(path string) (*os.File, error) {
	if err := a.output.protect(path); err != nil {
		return nil, err
	}
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s: there is no such file; save a plan with -o plan.json", path)
	case err == nil && info.IsDir():
		return nil, fmt.Errorf("%s: this is a folder, not a plan; save one with -o plan.json", path)
	}
	return os.Open(path)
}

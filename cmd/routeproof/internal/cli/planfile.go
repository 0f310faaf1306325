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
	if path == "-" {
		return plan.Read(a.stdin, "standard input")
	}
	if err := a.output.protect(path); err != nil {
		return nil, err
	}
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: there is no such file; save a plan with -o %[1]s", path)
	}
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s: this is a folder, not a plan; save one with -o plan.json", path)
	}
	return plan.Read(f, path)
}

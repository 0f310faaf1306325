package cli

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/plan"
)

// loadPlan reads a saved plan from a file, or from standard input if path is "-".
func (a *app) loadPlan(path string) (*plan.Plan, error) {
	defer a.abruptly()()
	if path == "-" {
		return readPlan(a.stdin, "standard input")
	}
	f, err := a.openPlan(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return readPlan(f, path)
}

func readPlan(r io.Reader, name string) (*plan.Plan, error) {
	r, err := unpacked(r, name)
	if err != nil {
		return nil, err
	}
	return plan.Read(r, name)
}

// unpacked undoes gzip, within the limits on other input. A plain file streams.
func unpacked(r io.Reader, name string) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	if magic, _ := buffered.Peek(2); string(magic) != "\x1f\x8b" {
		return buffered, nil
	}
	data, err := intake.ReadAll(buffered, 0)
	return bytes.NewReader(data), intake.At(name, 0, err)
}

// scanPlan hands the results in a file to visit, and returns the rest of the plan.
func (a *app) scanPlan(path string, visit func(*plan.Result) error) (*plan.Plan, error) {
	f, err := a.openPlan(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	r, err := unpacked(f, path)
	if err != nil {
		return nil, err
	}
	return plan.Scan(r, path, visit)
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

// Package highstest solves integer programs with the highs command, for tests.
package highstest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
)

// Optimum solves a program in the LP format, or skips the test if there is no highs.
// Presolve is off because that of HiGHS 1.15 calls a rare feasible program infeasible.
func Optimum(t *testing.T, program []byte) float64 {
	t.Helper()
	if _, err := exec.LookPath("highs"); err != nil {
		t.Skip("highs is not on the PATH")
	}
	command := exec.CommandContext(t.Context(), "highs", "--options_file", "options", "model.lp")
	command.Dir = t.TempDir()
	for name, text := range map[string][]byte{"model.lp": program, "options": []byte("mip_rel_gap = 0\npresolve = off\nthreads = 1\n")} {
		if err := os.WriteFile(filepath.Join(command.Dir, name), text, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	out, _ := command.Output()
	found := regexp.MustCompile(`(?s)[Ss]tatus +:? *Optimal.*(?:Primal bound|Objective value +:) +(\S+)`).FindSubmatch(out)
	if found == nil {
		t.Fatalf("HiGHS has no optimum:\n%s\n%.3000s", out, program)
	}
	value, _ := strconv.ParseFloat(string(found[1]), 64)
	return value
}

//go:build unix

package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func star(t *testing.T, leaves int) string {
	var links strings.Builder
	links.WriteString("from,to\n")
	for i := range leaves {
		fmt.Fprintf(&links, "hub,n%d\n", i)
	}
	dir := t.TempDir()
	saveText(t, filepath.Join(dir, "star.csv"), links.String())
	return dir
}

func wantRefusal(t *testing.T, got outcome, cause string) {
	t.Helper()
	if got.code != exitBadInput || !strings.Contains(got.stderr, cause) {
		t.Errorf("exit code %d: %s", got.code, got.stderr)
	}
}

func wantFiles(t *testing.T, dir, want string) {
	t.Helper()
	entries, _ := os.ReadDir(dir)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if got := strings.Join(names, " "); got != want {
		t.Errorf("the folder holds %q, not %q", got, want)
	}
}

func TestMorePairsThanASheetHoldsAreRefusedUnsolved(t *testing.T) {
	got := runIn(t, star(t, 1449), nil, "routeproof", "paths", "star.csv", "--all-pairs", "-k", "1", "--format", "csv", "-o", "pairs.xlsx")
	if wantRefusal(t, got, "rows that a sheet holds"); got.stdout != "" {
		t.Error("some pairs were solved")
	}
}

func TestAWorkbookRefusesControlCharacters(t *testing.T) {
	dir := t.TempDir()
	saveText(t, filepath.Join(dir, "links.csv"), "from,to\nx\x01y,a\nx\x02y,b\n")
	wantRefusal(t, runIn(t, dir, nil, "routeproof", "convert", "links.csv", "-o", "c.xlsx"), "control character")
	wantFiles(t, dir, "links.csv")
}

func TestASampleThatDoesNotFitLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	wantRefusal(t, runIn(t, dir, nil, "sh", "-c", "ulimit -f 1; routeproof example europe new/europe"), "cannot write the sample")
	wantFiles(t, dir, "")
}

// Each run blocks on its output, which is read only after the signals, and only if it is to finish.
func TestSignalsLeaveNoTemporaryFile(t *testing.T) {
	const pairs = "paths star.csv --all-pairs -k 1 --format csv -o plan.json"
	for name, c := range map[string]struct {
		line, files string
		signals     []os.Signal
		finishes    bool
	}{
		"the terminal closes": {pairs, "plan.partial.json star.csv", []os.Signal{syscall.SIGHUP}, true},
		"a second signal":     {pairs, "star.csv", []os.Signal{os.Interrupt, syscall.SIGTERM}, false},
		"convert is writing":  {"convert star.csv --format graphml", "star.csv", []os.Signal{os.Interrupt}, false},
	} {
		t.Run(name, func(t *testing.T) {
			cmd := exec.CommandContext(t.Context(), "routeproof", strings.Fields(c.line)...)
			cmd.Dir = star(t, 3000)
			stdout, err := cmd.StdoutPipe()
			if err == nil {
				err = cmd.Start()
			}
			if err == nil {
				_, err = bufio.NewReader(stdout).Peek(4096)
			}
			if err != nil {
				t.Fatal(err)
			}
			for _, s := range c.signals {
				_ = cmd.Process.Signal(s)
			}
			if c.finishes {
				_, _ = io.Copy(io.Discard, stdout)
			}
			if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted {
				t.Errorf("the program ended with %v", cmd.ProcessState)
			}
			wantFiles(t, cmd.Dir, c.files)
		})
	}
}

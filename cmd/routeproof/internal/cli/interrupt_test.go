//go:build unix

package cli

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/plan"
)

// TestCtrlC interrupts a run that cannot end first, since its output is not read until then.
func TestCtrlC(t *testing.T) {
	const nodes = 300
	dir, ring := t.TempDir(), "from,to\n"
	for i := range nodes {
		ring += fmt.Sprintf("n%d,n%d\n", i, (i+1)%nodes)
	}
	saveText(t, filepath.Join(dir, "ring.csv"), ring)
	cmd := exec.CommandContext(t.Context(), "routeproof", "paths", "ring.csv", "--all-pairs", "--threads", "2", "--format", "json", "-o", "plan.csv")
	cmd.Dir = dir
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	start := make([]byte, 200<<10)
	if _, err := io.ReadFull(stdout, start); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	p, err := plan.Read(io.MultiReader(strings.NewReader(string(start)), stdout), "output")
	if err != nil {
		t.Fatal(err)
	}
	if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted {
		t.Errorf("the program ended with %v", cmd.ProcessState)
	}
	if !p.Summary.Interrupted || len(p.Results) >= nodes*(nodes-1)/2 {
		t.Errorf("the summary is %+v", p.Summary)
	}
	if rows := csvRecords(t, fileText(t, dir, "plan.partial.csv")); len(rows) != len(p.Results) {
		t.Errorf("the partial file has %d rows, and the plan %d", len(rows), len(p.Results))
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 2 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestFilesAreFinishedWhenTheReaderLeaves(t *testing.T) {
	dir := orderBook(t)
	runIn(t, dir, nil, "sh", "-c", "routeproof paths network --all-pairs --format jsonl -o plan.csv | head -n 1").must(t)
	if rows := csvRecords(t, fileText(t, dir, "plan.csv")); len(rows) != 49*48/2 {
		t.Errorf("the file has %d rows", len(rows))
	}
}

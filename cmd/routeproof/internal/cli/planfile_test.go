package cli

import (
	"bytes"
	"compress/gzip"
	"path/filepath"
	"testing"
)

func TestEveryCommandOpensAPackedPlan(t *testing.T) {
	dir := t.TempDir()
	saveText(t, filepath.Join(dir, "net.csv"), "from,to\ns,t\ns,t\n")
	mustRun(t, dir, "paths", "net.csv", "--all-pairs", "--shard", "0/1", "-o", "plan.json")
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(fileText(t, dir, "plan.json")))
	_ = w.Close()
	saveText(t, filepath.Join(dir, "plan.json.gz"), packed.String())
	for _, command := range []string{"show", "merge", "verify", "failures"} {
		if got, want := mustRun(t, dir, command, "plan.json.gz"), mustRun(t, dir, command, "plan.json"); got != want {
			t.Errorf("%s gives %s, want %s", command, got, want)
		}
	}
}

package cli

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/internal/files/planfile"
)

func decodeJSON(t *testing.T, text string) (value map[string]any) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// lost describes the first value of old that now lacks or has changed. A later release may add keys.
func lost(path string, old, now any) string {
	switch old := old.(type) {
	case map[string]any:
		members, _ := now.(map[string]any)
		for key, value := range old {
			if what := lost(path+"."+key, value, members[key]); what != "" {
				return what
			}
		}
		return ""
	case []any:
		if items, _ := now.([]any); len(items) == len(old) {
			for i := range old {
				if what := lost(fmt.Sprintf("%s[%d]", path, i), old[i], items[i]); what != "" {
					return what
				}
			}
			return ""
		}
	default:
		if old == now {
			return ""
		}
	}
	return fmt.Sprintf("%s was %v, and is now %v", path, old, now)
}

func TestVersion1PlansOpen(t *testing.T) {
	files, _ := filepath.Glob(inRepository(t, "testdata/v1/plans/*.json"))
	var kinds []any
	for _, file := range files {
		saved := decodeJSON(t, fileText(t, file))
		kinds = append(kinds, saved["kind"])
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			dir, kind := t.TempDir(), planOutput
			if saved["network"] == nil {
				kind = plotOutput
			}
			args := []string{"show", file} // It verifies the plan first.
			onGlobe := strings.Contains(fileText(t, file), `"lon"`)
			for _, extension := range kind.extensions() {
				if onGlobe || !strings.HasPrefix(extension, ".km") {
					args = append(args, "-o", "out"+extension)
				}
			}
			mustRun(t, dir, args...)
			delete(saved, "version")
			if what := lost("plan", saved, decodeJSON(t, fileText(t, dir, "out.json"))); what != "" {
				t.Error(what)
			}
		})
	}
	for _, cmd := range Command().Commands() {
		makesPlan := (cmd.GroupID == groupSolve || cmd.GroupID == groupThesis) && cmd.Name() != "methods" && cmd.Name() != "ducts"
		if makesPlan && !slices.Contains(kinds, any(cmd.Name())) {
			t.Errorf("testdata/v1/plans has no plan of %s", cmd.Name())
		}
	}
}

func TestVersion1ShardsMerge(t *testing.T) {
	dir := inRepository(t, "testdata/v1/plans")
	saved := decodeJSON(t, fileText(t, dir, "paths.json"))
	delete(saved, "version")
	if what := lost("plan", saved, decodeJSON(t, mustRun(t, dir, "merge", "shard-1.json", "shard-0.json", "--format=json"))); what != "" {
		t.Error(what)
	}
}

func TestVersion1NetworksGiveTheSameAnswers(t *testing.T) {
	dir := inRepository(t, "testdata/v1")
	saved := decodeJSON(t, fileText(t, dir, "plans/paths.json"))
	delete(saved["network"].(map[string]any), "name")
	for _, result := range saved["results"].([]any) { // A tie may fall, and a reason be worded, another way.
		delete(result.(map[string]any), "paths")
		delete(result.(map[string]any), "moved")
		if reason, ok := result.(map[string]any)["reason"].(map[string]any); ok {
			delete(reason, "message")
		}
	}
	for _, name := range []string{"network", "network.json"} {
		now := decodeJSON(t, mustRun(t, dir, "paths", name, "--explain", "--format=json"))
		for _, key := range []string{"network", "results"} {
			if what := lost(key, saved[key], now[key]); what != "" {
				t.Errorf("%s: %s", name, what)
			}
		}
	}
}

func TestALaterVersionIsRefused(t *testing.T) {
	dir, later := t.TempDir(), fmt.Sprintf(`"version":%d`, planfile.Version+1)
	// The rest of such a plan may be anything, and the version may stand after it.
	saveText(t, filepath.Join(dir, "first.json"), strings.Replace(fileText(t, inRepository(t, "testdata/v1/plans/shard-0.json")), `"version":1`, later, 1))
	saveText(t, filepath.Join(dir, "last.json"), `{"format":"routeproof-plan","kind":"new","network":[1],"results":[{"status":"new"}],`+later+`}`)
	for _, command := range []string{"show", "verify", "failures", "merge", "info", "paths"} {
		for _, file := range []string{"first.json", "last.json"} {
			if got := runIn(t, dir, nil, "routeproof", command, file); got.code != exitBadInput || !strings.Contains(got.stderr, "upgrade routeproof") {
				t.Errorf("%s %s exits with %d: %s", command, file, got.code, got.stderr)
			}
		}
	}
}

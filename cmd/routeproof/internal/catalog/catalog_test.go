package catalog

import (
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/VictoriaMetrics/metrics"

	"github.com/routeproof/routeproof/netfile"
)

const (
	oneLink  = "from,to\na,b\n"
	twoLinks = oneLink + "b,c\n"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func save(t *testing.T, path, text string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	check(t, os.WriteFile(path, []byte(text), 0o644))
}

func open(sources ...string) (*Catalog, error) {
	return Open(sources, netfile.Options{}, slog.New(slog.DiscardHandler), metrics.NewSet())
}

// A watched network is looked at only when the test says so.
type watched struct {
	*Catalog
	t *testing.T
}

func watch(t *testing.T, source string) watched {
	t.Helper()
	c, err := open(source)
	check(t, err)
	return watched{c, t}
}

func (w watched) expectAfter(looks, links int, stale bool) {
	w.t.Helper()
	e := w.entries[0]
	for range looks {
		w.refresh(e, false)
	}
	if got := e.Current().Network().NumLinks(); got != links || e.Stale() != stale {
		w.t.Fatalf("%d links, stale %v; want %d, %v", got, e.Stale(), links, stale)
	}
}

func TestNames(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"core.v2/links.csv", "edge.csv", "day=1.csv", "other/edge.csv"} {
		save(t, path, oneLink)
	}
	c, err := open("core.v2/", "edge.csv", "day=1.csv", `our "net"=other/edge.csv`)
	check(t, err)
	for i, want := range []string{"core.v2", "edge", "day=1", `our "net"`} {
		if e, err := c.Find(want); err != nil || e != c.Entries()[i] {
			t.Errorf("%s: %v", want, err)
		}
	}
	if _, err := c.Find("edgy"); err == nil || !strings.Contains(err.Error(), `did you mean "edge"`) {
		t.Errorf("a misspelt name gives %v", err)
	}
	if _, err := open("edge.csv", "other/edge.csv"); err == nil || !strings.Contains(err.Error(), "NAME=other/edge.csv") {
		t.Errorf("one name twice gives %v", err)
	}
}

func TestReloadWaitsForTheWriter(t *testing.T) {
	path := filepath.Join(t.TempDir(), "links.csv")
	save(t, path, oneLink)
	w := watch(t, filepath.Dir(path))
	first := w.entries[0].Current()
	save(t, filepath.Join(filepath.Dir(path), "serve.log"), "not a table")
	if w.expectAfter(3, 1, false); w.entries[0].Current() != first {
		t.Error("a network that did not change was read again")
	}
	save(t, path, twoLinks)
	w.expectAfter(1, 1, false)
	save(t, path, twoLinks+"c,d\n")
	w.expectAfter(1, 1, false)
	w.expectAfter(1, 3, false)
}

func TestAFolderOfMapsIsReloaded(t *testing.T) {
	const line = `{"type":"LineString","coordinates":[[0,0],[1,1]]}`
	dir := t.TempDir()
	save(t, filepath.Join(dir, "north.geojson"), line)
	w := watch(t, dir)
	save(t, filepath.Join(dir, "south.geojson"), strings.ReplaceAll(line, "1", "-1"))
	w.expectAfter(2, 2, false)
}

func TestBadFilesLeaveTheOldNetwork(t *testing.T) {
	for name, text := range map[string]string{"empty": "", "header alone": "from,to\n", "bad cost": "from,to,cost\na,b,dear\n", "error page": "<html>502</html>", "missing": ""} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			path := filepath.Join(dir, "links.csv")
			save(t, filepath.Join(dir, "nodes.csv"), "id,x,y\na,0,0\nb,1,0\nc,2,0\n")
			save(t, path, oneLink)
			w := watch(t, dir)
			if save(t, path, text); name == "missing" {
				check(t, os.Remove(path))
			}
			w.expectAfter(2, 1, true)
			save(t, path, twoLinks)
			w.expectAfter(2, 2, false)
		})
	}
}

func TestReloadFollowsASwappedLink(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "old/links.csv", oneLink)
	save(t, "new/links.csv", twoLinks)
	if err := os.Symlink("old", "net"); err != nil {
		t.Skip(err)
	}
	w := watch(t, "net")
	check(t, os.Symlink("new", "next"))
	check(t, os.Rename("next", "net"))
	w.expectAfter(2, 2, false)
}

func TestForcedReloadSeesAChangeThatKeptSizeAndTime(t *testing.T) {
	path := filepath.Join(t.TempDir(), "links.csv")
	save(t, path, "from,to\naaa,bbb\n")
	before, err := os.Stat(path)
	check(t, err)
	w := watch(t, path)
	save(t, path, twoLinks)
	check(t, os.Chtimes(path, before.ModTime(), before.ModTime()))
	w.expectAfter(2, 1, false)
	w.refresh(w.entries[0], true)
	w.expectAfter(0, 2, false)
}

// Package catalog keeps compiled networks in memory for the servers, and
// reloads them when their files change.
package catalog

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/VictoriaMetrics/metrics"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
)

// A Catalog holds a fixed set of named networks. It is safe for concurrent use.
type Catalog struct {
	entries []*Entry
	options netfile.Options
	log     *slog.Logger
}

// An Entry is one name of a Catalog, and the file or folder behind it.
type Entry struct {
	Name string

	path    string
	live    bool // it has no files
	current atomic.Pointer[Edition]
	stale   atomic.Bool
	reloads *metrics.Counter

	read, seen stamp // the files when they were last read, and at the last look
}

// An Edition is one reading of an entry's files.
type Edition struct {
	*job.Compiled
	Report *netfile.Report
	Loaded time.Time
}

// Current returns the network in service. A request keeps to the version that it started with.
func (e *Entry) Current() *job.Compiled { return e.Edition().Compiled }

// Edition is Current with what is known of its files.
func (e *Entry) Edition() *Edition { return e.current.Load() }

// Stale reports whether the files have changed to something that cannot be read, or a live source is lost.
func (e *Entry) Stale() bool { return e.stale.Load() }

// Open reads the networks. Each source is a path, or NAME=PATH. The default
// name is that of the folder, or of the file without its extensions.
func Open(sources []string, options netfile.Options, log *slog.Logger, set *metrics.Set) (*Catalog, error) {
	c := &Catalog{options: options, log: log}
	for _, source := range sources {
		e := &Entry{}
		e.Name, e.path = split(source)
		if other, err := c.Find(e.Name); err == nil {
			return nil, fmt.Errorf("both %s and %s would be called %q; name one as in NAME=%s", other.path, e.path, e.Name, e.path)
		}
		e.read = c.stampOf(e)
		v, err := c.read(e)
		if err != nil {
			return nil, err
		}
		c.install(e, v, "network loaded")
		e.export(set)
		c.entries = append(c.entries, e)
	}
	return c, nil
}

// split reads PATH or NAME=PATH. The first reading wins, since a path may hold "=".
func split(source string) (name, path string) {
	info, err := os.Stat(source)
	if name, path, named := strings.Cut(source, "="); err != nil && named && name != "" {
		return name, path
	}
	if source == "-" {
		return "stdin", source
	}
	whole, _ := filepath.Abs(source) // It is empty after an error.
	name = filepath.Base(cmp.Or(whole, source))
	if err != nil || !info.IsDir() {
		name = strings.TrimSuffix(name, ".gz")
		name = cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), name)
	}
	return strings.ToValidUTF8(name, "?"), source
}

func (e *Entry) export(set *metrics.Set) {
	label := `{network="` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(e.Name) + `"}`
	e.reloads = set.NewCounter("routeproof_network_reloads_total" + label)
	set.NewGauge("routeproof_network_nodes"+label, func() float64 { return float64(e.Current().Network().NumNodes()) })
	set.NewGauge("routeproof_network_links"+label, func() float64 { return float64(e.Current().Network().NumLinks()) })
	set.NewGauge("routeproof_network_stale"+label, func() float64 {
		if e.Stale() {
			return 1
		}
		return 0
	})
}

// Entries returns the networks in the order in which they were given.
func (c *Catalog) Entries() []*Entry { return slices.Clip(c.entries) }

// Find returns the network with this name. It never looks at a file.
func (c *Catalog) Find(name string) (*Entry, error) {
	var names []string
	for _, e := range c.entries {
		if e.Name == name {
			return e, nil
		}
		names = append(names, e.Name)
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("no network is named %q; this server was started without any", name)
	}
	return nil, fmt.Errorf("no network is named %q%s", name, cmp.Or(spell.Hint(name, slices.Values(names)), "; this server has "+strings.Join(names, ", ")))
}

func (c *Catalog) read(e *Entry) (*Edition, error) {
	net, report, err := netfile.ReadWith(e.path, c.options)
	if err != nil {
		return nil, err
	}
	for _, warning := range report.Warnings {
		c.log.Warn(warning, "network", e.Name)
	}
	return &Edition{job.Compile(net), report, time.Now()}, nil
}

func (c *Catalog) install(e *Entry, v *Edition, event string) {
	hash := v.Network().Hash() // The first request should not pay for it.
	e.current.Store(v)
	c.log.Info(event, "network", e.Name, "nodes", v.Network().NumNodes(), "links", v.Network().NumLinks(), "hash", hash)
}

// Watch looks at the files at each interval, and reloads those that have
// changed, until ctx ends. A value on force reloads all, changed or not.
func (c *Catalog) Watch(ctx context.Context, interval time.Duration, force <-chan os.Signal) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		forced := false
		select {
		case <-ctx.Done():
			return
		case <-force:
			forced = true
		case <-ticker.C:
		}
		for _, e := range c.entries {
			if !e.live {
				c.refresh(e, forced)
			}
		}
	}
}

// refresh reloads a network once its files have been the same for two looks,
// since half a table can be a valid network.
func (c *Catalog) refresh(e *Entry, forced bool) {
	now := c.stampOf(e)
	settled := now.equal(e.seen)
	if e.seen = now; now.once() || (!forced && (!settled || now.equal(e.read))) {
		return
	}
	v, err := c.read(e)
	if !now.equal(c.stampOf(e)) {
		return // They changed meanwhile, and will be read again.
	}
	if err == nil && v.Network().NumLinks() == 0 && e.Current().Network().NumLinks() > 0 {
		// An export that failed after its header would make every demand infeasible.
		err = fmt.Errorf("%s has no links any more; check the export that made it", e.path)
	}
	e.read = now
	if e.stale.Store(err != nil); err != nil {
		c.log.Error("reload failed; the old network stays in service", "network", e.Name, "error", err)
		return
	}
	e.reloads.Inc()
	c.install(e, v, "network reloaded")
}

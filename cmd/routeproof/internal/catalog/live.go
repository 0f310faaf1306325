package catalog

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"time"

	"github.com/VictoriaMetrics/metrics"

	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// AddLive names a network that has no files. It returns the function that puts each version
// in service, and marks the last as stale if given nil. Give it the first before serving.
func (c *Catalog) AddLive(name string, set *metrics.Set) (publish func(*network.Network), err error) {
	if other, err := c.Find(name); err == nil {
		return nil, fmt.Errorf("%s has the name %q of the live network; name it as in NAME=%[1]s", other.path, name)
	}
	e := &Entry{Name: name, live: true}
	e.export(set)
	c.entries = append(c.entries, e)
	return func(net *network.Network) {
		defer e.stale.Store(net == nil) // after the new version, so that the old one never passes for fresh
		switch old := e.Edition(); {
		case net == nil:
			c.log.Error("the live source is lost; the old network stays in service", "network", name)
			return
		case old == nil:
			c.install(e, liveEdition(net), "network loaded")
		case old.Network().Hash() == net.Hash():
			return
		default:
			e.reloads.Inc()
			c.install(e, liveEdition(net), "network reloaded")
		}
		for _, w := range net.Reading().Warnings {
			c.log.Warn(w.Message, "network", name)
		}
	}, nil
}

func liveEdition(net *network.Network) *Edition {
	return &Edition{job.Compile(net), &netfile.Report{}, time.Now()}
}

// A File is one that is loaded again when it changes.
type File struct {
	Path string
	Load func(path string) error

	read stamp
}

func (f *File) stamp() stamp {
	info, _ := os.Stat(f.Path) // Load reports the error.
	return stamp{info}
}

// Open loads the file for the first time.
func (f *File) Open() error {
	f.read = f.stamp()
	return f.Load(f.Path)
}

// Watch loads the file whenever it has changed and then been the same for two looks, until ctx ends.
func (f *File) Watch(ctx context.Context, interval time.Duration, log *slog.Logger) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for seen := f.read; ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		now := f.stamp()
		if now.equal(seen) && !now.equal(f.read) && !now.once() {
			if err := f.Open(); err != nil {
				log.Error("reload failed; the old file stays in force", "error", err)
			}
		}
		seen = now
	}
}

package pce

import (
	"sync"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
	"github.com/routeproof/routeproof/job"
)

// topologies follows the network in service. It is safe for concurrent use.
type topologies struct {
	config *Config
	// tell, if it is not nil, is given what current returns, in the order of the calls.
	tell func(t *routing.Topology, stale bool)

	mu       sync.Mutex
	tried    *job.Compiled
	good     *routing.Topology
	unusable bool // the last one tried
}

// current returns the topology of the newest network that has one.
func (ts *topologies) current() *routing.Topology {
	ts.mu.Lock()
	defer ts.mu.Unlock()
	if v := ts.config.Source(); v != ts.tried {
		if err := ts.load(v); err != nil {
			ts.config.Log.Error("pcep cannot use the new network; the old one stays in service", "error", err)
		}
	}
	if ts.tell != nil {
		ts.tell(ts.good, ts.unusable || ts.config.Stale != nil && ts.config.Stale())
	}
	return ts.good
}

func (ts *topologies) load(v *job.Compiled) error {
	t, err := routing.New(v)
	if ts.tried, ts.unusable = v, err != nil; err != nil {
		return err
	}
	ts.good = t
	t.LogGaps(ts.config.Log)
	return nil
}

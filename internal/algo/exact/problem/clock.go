package problem

import (
	"context"
	"time"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// pollEvery is the work between two looks at the time.
const pollEvery = 20_000

// A Clock counts a search's work and says when it must stop.
type Clock struct {
	Work     int64 // in steps of roughly 10 ns; each stage adds its own
	Stopped  bool
	Full     bool            // it was memory that stopped it
	Watcher  Watcher         // nil unless others search beside this one
	ctx      context.Context //nolint:containedctx // held only from Start to Finish
	deadline time.Time
	maxWork  int64
	nextPoll int64
}

// A Watcher is called at each look at the time, and reports whether the search can end.
type Watcher interface{ Watch() (done bool) }

// Start sets the limits of a search. A zero deadline or maxWork sets none.
func (c *Clock) Start(ctx context.Context, deadline time.Time, maxWork int64) {
	if maxWork <= 0 {
		maxWork = graph.Inf
	}
	*c = Clock{Watcher: c.Watcher, ctx: ctx, deadline: deadline, maxWork: maxWork, nextPoll: min(pollEvery, maxWork)}
}

// Finish lets go of the context.
func (c *Clock) Finish() { c.ctx = nil }

// Expired reports whether the search must stop. Once it has said so, Stopped is set.
func (c *Clock) Expired() bool { return c.Work >= c.nextPoll && c.poll() }

func (c *Clock) poll() bool {
	if !c.Stopped && c.Watcher != nil {
		c.Stopped = c.Watcher.Watch()
	}
	if c.Stopped || c.Work >= c.maxWork || c.ctx.Err() != nil || !c.deadline.IsZero() && time.Until(c.deadline) <= 0 {
		c.Stop()
	} else {
		c.nextPoll = min(c.Work+pollEvery, c.maxWork)
	}
	return c.Stopped
}

// RunOutOfRoom ends a search that would need more than its share of memory.
func (c *Clock) RunOutOfRoom() {
	c.Full = c.Full || !c.Stopped
	c.Stop()
}

// Stop ends the search as if it were out of time.
func (c *Clock) Stop() { c.Stopped, c.nextPoll = true, 0 }

package exact

import (
	"context"
	"time"
)

// pollEvery is the work between two looks at the time.
const pollEvery = 20_000

// A clock counts a search's work and says when it must stop.
type clock struct {
	ctx      context.Context //nolint:containedctx // held only during Solve
	deadline time.Time
	maxWork  int64
	work     int64
	nextPoll int64
	stopped  bool
}

func (c *clock) start(ctx context.Context, limit Limit) {
	*c = clock{ctx: ctx, deadline: limit.Deadline, maxWork: limit.Work}
	if c.maxWork <= 0 {
		c.maxWork = inf
	}
	c.nextPoll = min(pollEvery, c.maxWork)
}

func (c *clock) expired() bool { return c.work >= c.nextPoll && c.poll() }

func (c *clock) poll() bool {
	if c.stopped || c.work >= c.maxWork || c.ctx.Err() != nil || !c.deadline.IsZero() && time.Until(c.deadline) <= 0 {
		c.stop()
	} else {
		c.nextPoll = min(c.work+pollEvery, c.maxWork)
	}
	return c.stopped
}

// stop ends the search, and returns true.
func (c *clock) stop() bool {
	c.stopped, c.nextPoll = true, 0
	return true
}

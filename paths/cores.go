package paths

import (
	"math"
	"sync/atomic"

	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/base/parallel"
)

// spareCores counts the threads of a run that have no demand left, and lends them to the searches still under way.
type spareCores struct{ count atomic.Int64 }

// newSpareCores returns the cores of a run of so many demands, or nil if it has one thread.
func newSpareCores(threads, demands int) *spareCores {
	threads = parallel.Threads(threads, math.MaxInt)
	if threads == 1 {
		return nil
	}
	c := &spareCores{}
	c.count.Store(int64(threads - demands))
	return c
}

// lender returns the cores as the engine takes them.
func (c *spareCores) lender() exact.Cores {
	if c == nil {
		return nil
	}
	return c
}

// Borrow takes a core if one is spare.
func (c *spareCores) Borrow() bool {
	for spare := c.count.Load(); spare > 0; spare = c.count.Load() {
		taken := c.count.CompareAndSwap(spare, spare-1)
		if taken {
			return true
		}
	}
	return false
}

// Return gives back a core: a borrowed one, or that of a demand that is answered.
func (c *spareCores) Return() {
	if c != nil {
		c.count.Add(1)
	}
}

package proof

import (
	"errors"

	"github.com/routeproof/routeproof/internal/check/igp"
	"github.com/routeproof/routeproof/network"
)

// boundSegments gives the rules a max_labels, if there is one.
func (c *Checker) boundSegments(r *rules, most network.Optional[int]) error {
	if r.maxLabels = most; !most.IsSet() {
		return nil
	}
	if c.routers == nil {
		c.routers = igp.New(c.net)
	}
	if !c.routers.Exact() {
		return errors.New("the links' igp has too many digits to add up")
	}
	return nil
}

// push adds an arc to the segments of a walk, and reports whether that may still end within max_labels.
func (c *Checker) push(r *rules, stack *igp.Stack, a arc) bool {
	most, bounded := r.maxLabels.Get()
	if !bounded || c.spent() {
		return true
	}
	c.routers.Work = 0
	*stack = c.routers.Push(*stack, a)
	fits := c.routers.MayEnd(*stack, c.head[a], r.to, most)
	c.work += 2 + c.routers.Work
	return fits
}

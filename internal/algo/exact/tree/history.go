package tree

import (
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
)

const (
	prior     = 0.3 // how many splits the mean of all resources counts for
	greatGain = 16  // a gain counts only up to the bound divided by this
)

// A history holds pseudo-costs: how far the splits on each resource have raised
// the bounds of their children. The same conflicts return all over the tree.
type history struct {
	byResource [][2]mean
	all        [2]mean
}

type mean struct{ sum, count float64 }

// An origin is the split that made a node.
type origin struct {
	resource int32
	side     int     // 0 for the child that does without the resource, else 1
	guess    float64 // what the split was expected to gain; 0 if there is nothing to learn
	lower    int64   // the parent's bound
}

func (h *history) reset(resources int) {
	h.byResource, h.all = scratch.Zeroed(h.byResource, resources), [2]mean{}
}

// learn notes the bound that a child has reached.
func (h *history) learn(o origin, lower int64) {
	if o.guess == 0 {
		return
	}
	gain := float64(min(lower-o.lower, o.lower/greatGain)) / o.guess
	for _, m := range [...]*mean{&h.byResource[o.resource][o.side], &h.all[o.side]} {
		m.sum, m.count = m.sum+gain, m.count+1
	}
}

// merit compares splits on a resource with the usual split, which has 1. It rewards a gain in both children.
func (h *history) merit(r int32) float64 {
	merit := 1.0
	for side, all := range h.all {
		if all.sum > 0 {
			own := h.byResource[r][side]
			merit *= (own.sum*all.count/all.sum + prior) / (own.count + prior)
		}
	}
	return merit
}

package cli

import (
	"context"
	"iter"
	"maps"
	"runtime"
	"slices"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

// portionSize is the number of demands for each core that are held at once. The
// cores wait for each other after a portion, so it is not small.
const portionSize = 4096

// A book is a sequence of demands, with what a first reading of it has shown.
type book struct {
	demands    iter.Seq[network.Demand]
	groups     map[string]int // the number of rows of each
	start, end int            // of the rows that are this shard's
}

// portions cuts the shard's demands into runs of about size. No cut, and no edge
// of a shard, has rows of one group on both sides: it moves on past them.
func (b *book) portions(size int) iter.Seq[[]network.Demand] {
	return func(yield func([]network.Demand) bool) {
		var portion []network.Demand
		missing, open := maps.Clone(b.groups), 0
		row, ours := 0, false
		for d := range b.demands {
			if open == 0 {
				if ours = row >= b.start; row >= b.end {
					break
				}
				if len(portion) >= size {
					if !yield(portion) {
						return
					}
					portion = nil
				}
			}
			if ours {
				if portion == nil {
					portion = slices.Grow(portion, min(size, b.end-row))
				}
				portion = append(portion, d)
			}
			if row++; d.Group != "" {
				if missing[d.Group] == b.groups[d.Group] {
					open++
				}
				if missing[d.Group]--; missing[d.Group] == 0 {
					open--
				}
			}
		}
		if len(portion) > 0 {
			yield(portion)
		}
	}
}

// route is Router.RouteEach for the book. It reads the next portion while one is solved.
func (b *book) route(ctx context.Context, router *paths.Router, emit func(*plan.Result) error) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	next := make(chan []network.Demand)
	go func() {
		defer close(next)
		for portion := range b.portions(portionSize * runtime.GOMAXPROCS(0)) {
			select {
			case next <- portion:
			case <-ctx.Done():
				return
			}
		}
	}()
	for portion := range next {
		if err := router.RouteEach(ctx, portion, emit); err != nil {
			return err
		}
	}
	return ctx.Err()
}

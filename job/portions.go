package job

import (
	"context"
	"iter"
	"runtime"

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
		groups, row := newOpenGroups(b.groups), 0
		for d := range b.demands {
			if groups.none() && row >= b.end {
				break
			}
			if groups.none() && row >= b.start && (portion == nil || len(portion) >= size) {
				if portion != nil && !yield(portion) {
					return
				}
				portion = make([]network.Demand, 0, min(size, b.end-row))
			}
			if portion != nil {
				portion = append(portion, d)
			}
			groups.pass(d.Group)
			row++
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

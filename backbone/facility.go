package backbone

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A facilityLocation is the state of greedy facility location on a complete network, where
// each node is both a client and a site.
type facilityLocation struct {
	g     *graph.Graph
	homes int
	near  [][2]float64 // by client: the costs to its two nearest open sites
	caps  []float64    // scratch
}

// openSites opens sites until every client has homes of them. As a clock runs,
// each client offers a closed site what it would save by it, and a site opens
// once the offers reach scale times its price.
//
// With scale 1, sites and client links cost at most 1.61 times their optimum. It
// returns nil if ctx ends. The method is that of Jain, Mahdian and Saberi (STOC
// 2002), and of Swamy and Shmoys (2003) for two homes.
func (p *problem) openSites(ctx context.Context, scale float64) []bool {
	m := facilityLocation{g: p.cheapest.g, homes: p.homes, near: slices.Repeat([][2]float64{{math.Inf(1), math.Inf(1)}}, p.n)}
	open := make([]bool, p.n)
	// Opening a site only delays the others, so a stale time is a lower bound.
	times, fresh := make([]float64, p.n), make([]bool, p.n)
	for clock, last := 0.0, math.Inf(1); clock < last; {
		if ctx.Err() != nil {
			return nil
		}
		soonest := slices.Min(times)
		if math.IsInf(soonest, 1) {
			break
		}
		site := int32(slices.Index(times, soonest))
		if !fresh[site] {
			times[site], fresh[site] = max(clock, m.openingTime(site, scale*float64(p.price[site]))), true
			continue
		}
		open[site], clock, times[site] = true, soonest, math.Inf(1)
		last = m.connect(site)
		clear(fresh)
	}
	return open
}

// eachClient visits the clients of a site by rising cost, itself first.
func (m *facilityLocation) eachClient(site int32, visit func(client int32, cost float64)) {
	visit(site, 0)
	for a := m.g.First[site]; a < m.g.First[site+1]; a++ {
		visit(m.g.Head[a], float64(m.g.Cost[a]))
	}
}

// connect tells the clients of a new site, and returns the largest cap.
func (m *facilityLocation) connect(site int32) (last float64) {
	m.eachClient(site, func(client int32, cost float64) {
		near := &m.near[client]
		near[0], near[1] = min(near[0], cost), min(near[1], max(near[0], cost))
		last = max(last, near[m.homes-1])
	})
	return last
}

// openingTime returns when the offers to a site reach its price, which may be never.
// A client's offer grows from the time of its cost to the time of its cap.
func (m *facilityLocation) openingTime(site int32, price float64) float64 {
	var starts []float64
	m.caps = m.caps[:0]
	m.eachClient(site, func(client int32, cost float64) {
		if limit := m.near[client][m.homes-1]; cost < limit {
			starts, m.caps = append(starts, cost), append(m.caps, limit)
		}
	})
	slices.Sort(m.caps)
	var clock, offered, growing float64
	for ends := m.caps; offered < price; {
		if len(ends) == 0 {
			return math.Inf(1)
		}
		next, change := ends[0], -1.0
		if len(starts) > 0 && starts[0] <= next {
			next, change, starts = starts[0], 1, starts[1:]
		} else {
			ends = ends[1:]
		}
		if growing > 0 {
			if reached := clock + (price-offered)/growing; reached <= next {
				return reached
			}
			offered += growing * (next - clock)
		}
		clock, growing = next, growing+change
	}
	return clock
}

// augmentSites opens, while a site saves its clients more than its price, the one
// that saves most for its price (Mahdian, Ye and Zhang, APPROX 2002).
func (p *problem) augmentSites(ctx context.Context, open []bool) {
	m := facilityLocation{g: p.cheapest.g, homes: 1, near: slices.Repeat([][2]float64{{math.Inf(1), math.Inf(1)}}, p.n)}
	var closed []int32
	for site, is := range open {
		if is {
			m.connect(int32(site))
		} else {
			closed = append(closed, int32(site))
		}
	}
	worth := make([]float64, p.n)
	for ctx.Err() == nil {
		closed = slices.DeleteFunc(closed, func(site int32) bool {
			saving := 0.0
			m.eachClient(site, func(client int32, cost float64) { saving += max(0, m.near[client][0]-cost) })
			worth[site] = saving / float64(p.price[site])
			return saving <= float64(p.price[site])
		})
		if len(closed) == 0 {
			return
		}
		best := slices.MaxFunc(closed, func(a, b int32) int { return cmp.Compare(worth[a], worth[b]) })
		open[best] = true
		m.connect(best)
	}
}

package place

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A share is the amount that the master puts on a route.
type share struct {
	route  int32
	amount float64
}

func sortShares(shares []share) []share {
	slices.SortStableFunc(shares, func(a, b share) int { return cmp.Compare(b.amount, a.amount) })
	return shares
}

// dive settles the demands that the program spreads too widely, largest first,
// and solves it again after each so that the others can make room. It does about so much work.
func (m *master) dive(ctx context.Context, work int64) {
	const surcharge = 50 // on the routes that a settled demand gives up; the basis thus stays feasible
	s, end := m.s, m.Work()+work
	stop := func() bool { return m.Work() > end || ctx.Err() != nil }
	settled, room := make([]bool, len(s.demands)), slices.Clone(s.goal.limit)
	for !stop() {
		next := -1
		for i := range m.Divided {
			if i < len(settled) && !settled[i] && (next < 0 || s.demands[i].size > s.demands[next].size) && tooSpread(s.demands[i], m.shares(i)) {
				next = i
			}
		}
		if next < 0 {
			return
		}
		d, shares := s.demands[next], m.shares(next)
		if d.pieces == 1 {
			shares = shares[max(0, slices.IndexFunc(shares, func(part share) bool { return d.routes[part.route].fits(room, d.size) })):]
		}
		pieces := d.round(shares)
		settled[next] = true
		d.addLoad(room, pieces, -1)
		for _, c := range m.columns[next] {
			if c.route != graph.None && !slices.ContainsFunc(pieces, func(part piece) bool { return part.route == c.route }) {
				m.SetCost(c.id, m.cost(d.routes[c.route].rows)+surcharge)
			}
		}
		m.Solve(stop)
	}
}

func tooSpread(d *demand, shares []share) bool {
	return len(shares) > d.pieces || len(shares) > 1 && slices.ContainsFunc(shares, func(part share) bool { return part.route == leftOut })
}

// rounded returns the placement nearest to the program's solution. It may overload some rows.
func (m *master) rounded() placement {
	chosen := slices.Clone(m.s.best)
	for i, d := range m.s.demands {
		if shares := m.shares(i); len(shares) > 0 {
			chosen[i] = d.round(shares)
		}
	}
	return chosen
}

// round turns the largest shares, which come first, into whole pieces that add up to the demand.
func (d *demand) round(shares []share) []piece {
	pieces := []piece{{shares[0].route, d.size}}
	for _, part := range shares[1:] {
		amount := int64(math.Round(part.amount))
		if len(pieces) < d.pieces && part.route != leftOut && pieces[0].route != leftOut && amount > 0 && amount < pieces[0].amount {
			pieces = append(pieces, piece{part.route, amount})
			pieces[0].amount -= amount
		}
	}
	return pieces
}

package expand

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/lp"
)

// mostSpread is the most competing orders for which lengths are sought, since each has a row of the dense inverse.
const mostSpread = 500

// lengths finds rows which say that Σ length × capacity ≥ Σ bandwidth × shortest route. That holds for
// any lengths of the arcs (Iri, 1971; Onaga and Kakusho, 1971). They are taken from the duals of a program that
// spreads the orders over their routes with the least overload. The engine's bounds make the row exact, whatever those are.
type lengths struct {
	*relaxation
	spread       lp.Program
	counted      int64
	grain, total int64
	arcRow       []int      // by arc, or graph.None if it cannot fill
	orderRow     []int      // by order
	columns      [][]*route // by order
	length       []int64    // by arc
}

func newLengths(x *relaxation) *lengths {
	s := &lengths{
		relaxation: x, arcRow: slices.Repeat([]int{graph.None}, x.g.Arcs()), orderRow: make([]int, len(x.orders)),
		columns: make([][]*route, len(x.orders)), length: make([]int64, x.g.Arcs()),
	}
	s.grain, s.total = x.grainOf()
	for _, o := range x.sized {
		s.orderRow[o.number] = s.spread.AddRow(1, 1, nil, nil)
		s.addColumn(o, o.first)
	}
	return s
}

// scaled returns an amount of bandwidth as a number near 1, which suits the program.
func (s *lengths) scaled(amount int64) float64 { return float64(amount) / s.usualSize }

// addColumn reports whether the route is new.
func (s *lengths) addColumn(o *order, r *route) bool {
	const mostRoutes = 200
	known := s.columns[o.number]
	if r == nil || len(known) == mostRoutes || slices.ContainsFunc(known, func(old *route) bool { return slices.Equal(old.loads, r.loads) }) {
		return false
	}
	s.columns[o.number] = append(known, r)
	rows, factors := []int32{int32(s.orderRow[o.number])}, []float64{1}
	for _, a := range r.loads {
		if s.room[a] == graph.Inf && s.candidateOf[a] == graph.None {
			continue
		}
		if s.arcRow[a] == graph.None {
			s.arcRow[a] = s.spread.AddRow(math.Inf(-1), 0, nil, nil)
			s.spread.AddColumn(1, 0, s.scaled(s.total*s.grain+s.grain), []int32{int32(s.arcRow[a])}, []float64{-1}) // the overload
		}
		rows, factors = append(rows, int32(s.arcRow[a])), append(factors, s.scaled(o.size))
	}
	s.spread.AddColumn(0, 0, 2, rows, factors)
	return true
}

// separate returns a row that the point breaks, or nil if it finds none within so many rounds of pricing.
func (s *lengths) separate(rounds int) *row {
	for range rounds {
		if !s.findLengths() {
			return nil
		}
		r, grew := s.priceRoutes()
		if r = r.rounded(s.point); r != nil || !grew {
			return r
		}
	}
	return nil
}

// findLengths reports whether the routes so far must overload some arc at the point.
func (s *lengths) findLengths() bool {
	const stepsPerWork, longest, mostWork = 10, 840, 200_000_000 // 840 keeps small fractions whole.
	for a, number := range s.arcRow {
		if number == graph.None {
			continue
		}
		room := s.scaled(min(s.room[a], s.total*s.grain+s.grain))
		if c := s.candidateOf[a]; c != graph.None {
			room *= s.point[c]
		}
		s.spread.SetRowBounds(number, math.Inf(-1), room)
	}
	for _, o := range s.sized {
		s.spread.SetRowBounds(s.orderRow[o.number], s.presence(o), s.presence(o))
	}
	status := s.spread.Solve(func() bool { return s.stopped() || s.spread.Work()-s.counted > mostWork })
	s.work, s.counted = s.work+(s.spread.Work()-s.counted)/stepsPerWork, s.spread.Work()
	for a, number := range s.arcRow {
		if number != graph.None {
			s.length[a] = int64(math.Round(longest * min(max(-s.spread.Dual(number), 0), 1)))
		}
	}
	return status == lp.Optimal && s.spread.Objective() > leastBreach
}

// priceRoutes makes the row of the lengths, and reports whether the shortest routes include new ones.
func (s *lengths) priceRoutes() (r *row, grew bool) {
	r = &row{}
	offered := make([]int64, len(s.price))
	for a, length := range s.length {
		amount := length * min(s.room[a]/s.grain, s.total)
		if c := s.candidateOf[a]; c != graph.None {
			offered[c] += amount
		} else {
			r.least -= amount
		}
	}
	for c, amount := range offered {
		r.add(int32(c), amount)
	}
	for _, o := range s.sized {
		if s.stopped() || slices.ContainsFunc(s.columns[o.number], func(r *route) bool { return graph.Sum(s.length, r.loads) == 0 }) {
			continue
		}
		found := s.lightest(o, hastyWork, func(a int32) int64 {
			switch {
			case !s.fits(o, a, nil):
				return barred
			case o.bothWays:
				return s.length[a] + s.length[s.g.Twin[a]]
			}
			return s.length[a]
		})
		grew = s.addColumn(o, s.remember(o, found.route)) || grew
		r.least += o.size / s.grain * found.least
		s.excuse(r, o, o.size/s.grain*found.least)
	}
	return r, grew
}

package place

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/place/internal/pack"
)

// A columnPool lists, for each demand, the routes that can be part of a better placement, cheapest at the prices first.
type columnPool struct {
	routes [][]int32
	// contested lists, for each demand, the rows that its choice matters to, and contenders is the same by row.
	contested, contenders [][]int32
	open                  []int32 // the demands that have a choice
}

const usualPoolSize = 10

// newPool keeps the first so many routes of a demand, those that it has in the
// best placement, and if varied a few more at random.
func (s *search) newPool(first int, varied bool) *columnPool {
	m := &columnPool{routes: make([][]int32, len(s.demands)), contested: make([][]int32, len(s.demands)), contenders: make([][]int32, len(s.prices))}
	slack := s.slack()*(1+1e-9) + 1e-9*float(s.value)
	cost, prices := s.steering()
	weights := make([]float64, len(prices))
	for row, price := range prices {
		weights[row] = price + float64(cost[row])
	}
	if s.guide != nil {
		slack *= s.guide.fine
	}
	seed := s.random.Uint64()
	parallel.Each(len(s.routers), len(s.demands), func(_, i int) {
		random := rand.NewPCG(seed, uint64(i))
		m.routes[i] = s.shortlist(i, weights, slack, func(rank int) bool {
			return rank < first || varied && random.Uint64()%uint64(rank) < uint64(first)
		})
	})
	s.findContenders(m)
	return m
}

// findContenders notes the nearly full rows on which a demand's leading routes differ.
func (s *search) findContenders(m *columnPool) {
	uses := make([]int, len(s.prices))
	for i, routes := range m.routes {
		if len(routes) < 2 {
			continue
		}
		m.open = append(m.open, int32(i))
		leading := routes[:min(len(routes), 3)]
		for _, route := range leading {
			for _, row := range s.demands[i].routes[route].rows {
				uses[row]++
			}
		}
		for _, route := range leading {
			for _, row := range s.demands[i].routes[route].rows {
				if uses[row] > 0 && uses[row] < len(leading) && row != s.rejectRow() && s.nearlyFull(int(row)) {
					m.contested[i], m.contenders[row] = append(m.contested[i], row), append(m.contenders[row], int32(i))
				}
				uses[row] = 0
			}
		}
	}
}

func (s *search) shortlist(i int, weights []float64, slack float64, wanted func(rank int) bool) []int32 {
	d := s.demands[i]
	priced := make([]float64, len(d.routes))
	var routes []int32
	for k := range d.routes {
		r := &d.routes[k]
		priced[k] = sumOver(weights, r.rows)
		if r.fits(s.goal.limit, d.need()) {
			routes = append(routes, int32(k))
		}
	}
	slices.SortStableFunc(routes, func(j, k int32) int {
		return cmp.Or(cmp.Compare(priced[j], priced[k]), len(d.routes[j].rows)-len(d.routes[k].rows))
	})
	least, kept := priced[routes[0]], routes[:0]
	for rank, k := range routes {
		inUse := slices.ContainsFunc(s.best[i], func(part piece) bool { return part.route == k })
		if inUse || (wanted(rank) || k == leftOut) && (priced[k]-least)*float64(d.need()) <= slack {
			kept = append(kept, k)
		}
	}
	return kept
}

// neighbours picks about so many demands that compete with each other for room.
func (s *search) neighbours(m *columnPool, count int) []int32 {
	if count >= len(m.open) {
		return m.open
	}
	var picked, rows []int32
	taken := map[int32]bool{}
	if s.guide != nil {
		for _, i := range s.aroundWaste(m, count/2) {
			taken[i], picked, rows = true, append(picked, i), append(rows, m.contested[i]...)
		}
	}
	for misses := 0; len(picked) < count; {
		i := m.open[s.random.IntN(len(m.open))]
		if len(rows) > 0 && misses < 20 {
			contenders := m.contenders[rows[s.random.IntN(len(rows))]]
			i = contenders[s.random.IntN(len(contenders))]
		}
		misses++
		if !taken[i] {
			taken[i], picked, rows, misses = true, append(picked, i), append(rows, m.contested[i]...), 0
		}
	}
	return picked
}

// A subproblem is the choice among the routes of some demands while the others stay as they are.
type subproblem struct {
	pack.Problem
	start   pack.Choice
	rows    []int32   // the search's number of each row
	demands []int32   // by item
	routes  [][]int32 // by item and option
}

// newSubproblem frees some demands of a placement whose rows have these loads.
func (s *search) newSubproblem(m *columnPool, free []int32, chosen placement) *subproblem {
	e, load := &subproblem{demands: free}, s.loadsOf(chosen)
	fixed, most, lastUser := load, make([]int64, len(load)), make([]int, len(load))
	for item, i := range free {
		d, routes := s.demands[i], slices.Clip(m.routes[i])
		var start []pack.Piece
		for _, part := range chosen[i] {
			if !slices.Contains(routes, part.route) {
				routes = append(routes, part.route)
			}
			start = append(start, pack.Piece{Option: int32(slices.Index(routes, part.route)), Amount: float64(part.amount)})
		}
		e.start, e.routes = append(e.start, start), append(e.routes, routes)
		d.addLoad(fixed, chosen[i], -1)
		for _, route := range routes {
			for _, row := range d.routes[route].rows {
				if lastUser[row] != item+1 {
					lastUser[row], most[row] = item+1, most[row]+d.size
				}
			}
		}
	}
	local := e.addRows(s, fixed, most)
	for item, i := range free {
		e.addItem(s, s.demands[i], e.routes[item], local)
	}
	return e
}

// addRows takes the rows that the free demands could overload, and returns the new number of each or graph.None.
func (e *subproblem) addRows(s *search, fixed, most []int64) []int32 {
	local, bound := make([]int32, len(fixed)), float(s.bound)
	for i := range local {
		row := pack.Row{Room: float64(s.goal.limit[i] - fixed[i]), Price: s.prices[i]}
		binds := fixed[i]+most[i] > s.goal.limit[i]
		if s.goal.peak() && s.capacities[i] > 0 {
			row = pack.Row{Price: s.prices[i], Capacity: s.capacities[i], Used: float64(fixed[i] + s.reserved[i])}
			binds = row.Used+float64(most[i]) >= math.Floor(bound*row.Capacity)
		}
		local[i] = graph.None
		if binds {
			local[i], e.Rows, e.rows = int32(len(e.Rows)), append(e.Rows, row), append(e.rows, int32(i))
		}
	}
	return local
}

func (e *subproblem) addItem(s *search, d *demand, routes, local []int32) {
	item := pack.Item{Size: float64(d.size), Pieces: min(d.pieces, len(routes)), Options: make([]pack.Option, len(routes))}
	var rows []int32
	for k, route := range routes {
		first := len(rows)
		for _, row := range d.routes[route].rows {
			if local[row] != graph.None {
				rows = append(rows, local[row])
			}
		}
		item.Options[k] = pack.Option{Rows: rows[first:], Cost: float64(graph.Sum(s.goal.cost, d.routes[route].rows)), Whole: route == leftOut}
		if s.goal.peak() {
			item.Options[k].Cost = sumOver(s.prices, d.routes[route].rows)
		}
		if s.guide != nil && route != leftOut {
			item.Options[k].Bias = float64(graph.Sum(s.guide.cost, d.routes[route].rows)) / s.guide.fine * biasShare
		}
	}
	e.Items = append(e.Items, item)
}

// moveWork estimates the work of one move of the annealer.
func (e *subproblem) moveWork() int64 {
	var rows int
	for _, item := range e.Items {
		rows += len(item.Options[0].Rows)
	}
	return int64(250 + 80*rows/max(len(e.Items), 1))
}

func (e *subproblem) scaleCosts(factor float64) {
	for _, item := range e.Items {
		for k := range item.Options {
			item.Options[k].Cost *= factor
		}
	}
}

// everyone returns the numbers of all demands.
func (s *search) everyone() []int32 {
	all := make([]int32, len(s.demands))
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// apply returns a placement with the subproblem's demands changed to a choice.
func (e *subproblem) apply(chosen placement, choice pack.Choice) placement {
	chosen = slices.Clone(chosen)
	for item, i := range e.demands {
		chosen[i] = make([]piece, len(choice[item]))
		for k, part := range choice[item] {
			chosen[i][k] = piece{e.routes[item][part.Option], int64(part.Amount)}
		}
	}
	return chosen
}

package main

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/unionfind"
)

const (
	fibreMillisPerKm = 0.005
	nearestSites     = 10 // among which a site looks for its neighbours
)

type site struct{ x, y float64 } // in km

func (s site) to(t site) float64 { return math.Hypot(s.x-t.x, s.y-t.y) }

type span struct {
	from, to int
	km       float64
}

// scatter puts most sites near an earlier one, as towns gather around cities.
func scatter(n int, rng *rand.Rand) []site {
	side, sites := 100*math.Sqrt(float64(n)), make([]site, n)
	for i := range sites {
		sites[i] = site{side * rng.Float64(), side * rng.Float64()}
		if i > 0 && rng.IntN(2) == 0 {
			city := sites[rng.IntN(i)]
			sites[i] = site{city.x + 100*rng.NormFloat64(), city.y + 100*rng.NormFloat64()}
		}
	}
	return sites
}

// gabrielSpans returns, shortest first, the pairs of near sites with no other site in the circle between them.
func gabrielSpans(sites []site) (spans []span) {
	order := make([]int, len(sites))
	for u, here := range sites {
		for v := range order {
			order[v] = v
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(here.to(sites[a]), here.to(sites[b])) })
		near := order[1:min(1+nearestSites, len(order))]
		for i, v := range near {
			centre, km := site{(here.x + sites[v].x) / 2, (here.y + sites[v].y) / 2}, here.to(sites[v])
			if !slices.ContainsFunc(near[:i], func(w int) bool { return centre.to(sites[w]) < km/2 }) {
				spans = append(spans, span{min(u, v), max(u, v), km})
			}
		}
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Or(cmp.Compare(a.km, b.km), a.from-b.from, a.to-b.to) })
	return slices.Compact(spans)
}

// carrierLinks draws a nearly planar network with about 1.6 links for each site, and that many express links more.
// Costs are random, delays are those of fibre, and at some sites two links leave by one duct.
func carrierLinks(n, express int) [][]string {
	rng := rand.New(rand.NewPCG(1, uint64(n)))
	sites := scatter(n, rng)
	parts, at := unionfind.New(n), make([][]int, n)
	var spans []span
	add := func(s span) {
		at[s.from], at[s.to] = append(at[s.from], len(spans)), append(at[s.to], len(spans))
		spans = append(spans, s)
	}
	for _, s := range gabrielSpans(sites) {
		if parts.Union(int32(s.from), int32(s.to)) || min(len(at[s.from]), len(at[s.to])) < 2 || rng.IntN(2) == 0 {
			add(s)
		}
	}
	for range express {
		from := rng.IntN(n)
		to := (from + 1 + rng.IntN(n-1)) % n
		add(span{from, to, sites[from].to(sites[to])})
	}
	ducts := make([][]string, len(spans))
	for v, links := range at {
		if len(links) > 2 && rng.IntN(3) == 0 {
			for _, link := range links[:2] {
				ducts[link] = append(ducts[link], "duct"+strconv.Itoa(v))
			}
		}
	}
	rows := make([][]string, len(spans))
	for i, s := range spans {
		delay := fmt.Sprintf("%.3f", 0.001+s.km*fibreMillisPerKm)
		rows[i] = []string{"n" + strconv.Itoa(s.from), "n" + strconv.Itoa(s.to), strconv.Itoa(1 + rng.IntN(1000)), delay, strings.Join(ducts[i], ";")}
	}
	return rows
}

// latticeLinks draws a square grid whose cheap links are slow, which is the worst case for a bounded search.
func latticeLinks(side int) (rows [][]string) {
	rng := rand.New(rand.NewPCG(1, uint64(side)))
	for x := range side {
		for y := range side {
			for _, next := range [][2]int{{x + 1, y}, {x, y + 1}} {
				cost := 1 + rng.IntN(100)
				delay := fmt.Sprintf("%.3f", float64(1010-10*cost+rng.IntN(200))/1000)
				if max(next[0], next[1]) < side {
					rows = append(rows, []string{gridNode(x, y), gridNode(next[0], next[1]), strconv.Itoa(cost), delay, ""})
				}
			}
		}
	}
	return rows
}

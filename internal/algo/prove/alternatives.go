package prove

import (
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// ListOf returns the claim that the alternatives of an answered result, or of the rows of
// a group, leave out no answer that costs less than their last, or with noMore none at all.
func (x *Index) ListOf(noMore bool, rows ...*plan.Result) Claim {
	c := x.ClaimOf(rows...)
	c.listed, c.lower = map[string]bool{x.linkSet(c.stated): true}, x.costOf(rows[0], c.stated)
	for i := range rows[0].Alternatives {
		var paths [][]int32
		for _, r := range rows {
			paths = append(paths, x.arcsOf(r.Alternatives[i].Paths)...)
		}
		c.listed[x.linkSet(paths)], c.lower = true, x.costOf(rows[0], paths)
	}
	if noMore {
		c.lower = inf + 1
	}
	return c
}

func (x *Index) costOf(r *plan.Result, paths [][]int32) (cost int64) {
	byArc, _ := x.measure(r.Demand.Minimize)
	for _, arcs := range paths {
		if cost += graph.Sum(byArc, arcs); r.Demand.Minimize == network.MinDelay {
			cost -= x.g.EndDelay(arcs)
		}
	}
	return cost
}

// linkSet names the links of some paths, which are arcs of the graph.
func (x *Index) linkSet(paths [][]int32) string {
	var links []int32
	for _, a := range slices.Concat(paths...) {
		links = append(links, x.g.Link[a])
	}
	slices.Sort(links)
	return fmt.Sprint(slices.Compact(links))
}

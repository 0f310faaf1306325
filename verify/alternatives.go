package verify

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// checkAlternatives checks the alternatives of a result, or of the rows of a group: that each is an
// answer with the figures that it states, that they are in order, and that each has links of its own.
// They are not in use, so a fault in one is a wrong figure.
func (c *Checker) checkAlternatives(rows ...*plan.Result) {
	first := rows[0]
	if slices.ContainsFunc(rows, func(r *plan.Result) bool { return len(r.Alternatives) != len(first.Alternatives) }) {
		c.fault(first, Figure, "the rows of group %q differ in their number of alternatives", first.Demand.Group)
		return
	}
	if len(first.Alternatives) == 0 {
		return
	}
	notes := len(c.notes)
	seen, before := map[string]bool{linkSet(rows): true}, c.costOf(rows)
	for i := range first.Alternatives {
		faults, other := len(c.faults), make([]*plan.Result, len(rows))
		for j, r := range rows {
			other[j] = new(r.Alternatives[i].As(r))
		}
		c.checkAlternative(other)
		links, cost := linkSet(other), c.costOf(other)
		switch {
		case seen[links]:
			c.fault(first, Figure, "it has the same links as an answer before it")
		case cost < before:
			c.fault(first, Figure, "it costs less than the answer before it")
		case sharedCounts(other[0]) != sharedCounts(first):
			c.fault(first, Figure, "it does not share as much as the best answer does")
		}
		seen[links], before = true, cost
		for j := faults; j < len(c.faults); j++ {
			c.faults[j].Code, c.faults[j].Message = Figure, fmt.Sprintf("in alternative %d, %s", i+1, c.faults[j].Message)
		}
	}
	c.notes = c.notes[:notes]
}

func (c *Checker) checkAlternative(rows []*plan.Result) {
	groups, order := c.groups, c.groupOrder // They wait, while this answer's rows are checked against each other.
	c.groups, c.groupOrder = nil, nil
	for _, r := range rows {
		if !r.Status.Answered() {
			c.fault(r, Status, "the status is %q", r.Status)
		} else if routes, ok := c.checkPaths(r, wanted(&r.Demand)); ok {
			c.checkCost(r, routes)
		}
	}
	c.checkGroups()
	c.groups, c.groupOrder = groups, order
}

// costOf adds up the rows' costs in whole units, so that equal sums are equal.
func (c *Checker) costOf(rows []*plan.Result) (units int64) {
	places := c.net.CostDecimals()
	if rows[0].Demand.Minimize == network.MinDelay {
		places = 3
	}
	for _, r := range rows {
		units += decimal.Units(r.Cost, places)
	}
	return units
}

func linkSet(rows []*plan.Result) string {
	var links []string
	for _, r := range rows {
		for i := range r.Paths {
			links = append(links, r.Paths[i].Links...)
		}
	}
	slices.Sort(links)
	return strings.Join(slices.Compact(links), "\x00")
}

func sharedCounts(r *plan.Result) [3]int {
	shared := cmp.Or(r.Shared, &plan.Elements{})
	return [3]int{len(shared.SRLGs), len(shared.Nodes), len(shared.Links)}
}

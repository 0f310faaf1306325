package video

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/approx"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func (s *session) result() plan.Result {
	d := &s.demand
	if s.fault != nil {
		return answer.Invalid(d, s.fault)
	}
	r := answer.For(d)
	if s.blocked != nil {
		r.Status, r.Reason = plan.Infeasible, s.blocked
		return r
	}
	r.LowerBound = d.Alpha.Or(1)*s.lower + s.options.objective().of(d.Beta.Or(0), d.Beta.Or(0))
	if s.paths == nil {
		r.Status, r.Reason = plan.Unknown, s.gaveUp()
		return r
	}
	s.describePaths(&r)
	r.Status = plan.Feasible
	if s.proven() || r.Cost <= r.LowerBound {
		r.Status, r.LowerBound = plan.Optimal, r.Cost
	}
	answer.AddAvailability(s.g, &r)
	return r
}

func (s *session) describePaths(r *plan.Result) {
	slices.SortStableFunc(s.paths, func(a, b []int32) int { return cmp.Compare(graph.Sum(s.g.Delay, a), graph.Sum(s.g.Delay, b)) })
	a, b := s.stream(s.paths[0], s.paths[1]), s.stream(s.paths[1], s.paths[0])
	r.Paths, r.Streams = answer.Paths(s.g, s.from, s.paths...), []plan.Stream{a, b}
	sum := a.Distortion + b.Distortion
	r.Cost, r.Distortion = s.options.objective().of(a.Distortion, b.Distortion), network.Some(sum)
	if sum/streams > 0 {
		r.PSNR = network.Some(psnr(sum / streams))
	}
	for _, link := range r.Paths[0].Links {
		if slices.Contains(r.Paths[1].Links, link) {
			r.SharedLinks = append(r.SharedLinks, link)
		}
	}
}

func (s *session) gaveUp() *plan.Reason {
	switch auto := cmp.Or(s.options.Method, "auto") == "auto"; {
	case !auto && errors.Is(s.failure, approx.ErrNotFound):
		return reason(plan.ReasonNotFound, "Method %s found no second path within the bound; use auto, which finds a pair if there is one.", s.options.Method)
	case !auto && errors.Is(s.failure, approx.ErrMemory):
		return reason(plan.ReasonMemory, "Method %s would need more than %d MiB; raise epsilon.", s.options.Method, approx.MemoryLimitMiB)
	}
	return reason(plan.ReasonTime, "No pair of paths was found in time; raise the time limit.")
}

func reason(code plan.ReasonCode, format string, args ...any) *plan.Reason {
	return &plan.Reason{Code: code, Message: fmt.Sprintf(format, args...)}
}

// tooSlow is the reason when link-disjoint slots would do but for the bound.
func (s *session) tooSlow() *plan.Reason {
	bound := units.Millis(graph.Duration(s.bound))
	if s.splitsRisks() {
		return reason(plan.ReasonLimits, "No two paths without a common risk group each have a mean delay within %s ms.", bound)
	}
	return reason(plan.ReasonDelay, "No two paths with room for the streams each have a mean delay within %s ms; raise max_delay to accept more late packets.", bound)
}

// noRoom is the reason when the usable arcs cannot carry both streams at any delay.
func (s *session) noRoom(cost []int64) *plan.Reason {
	g, d := s.g, &s.demand
	filter := g.Filter(d)
	allowed, room := make([]int64, g.Arcs()), make([]int64, g.Arcs())
	for a := range int32(g.Arcs()) {
		if filter.Allows(a) {
			allowed[a] = 1
		}
		if cost[a] < graph.Inf {
			room[a] = int64(s.slots(a))
		}
	}
	var flow graph.Flow
	if flow.Max(g, allowed, s.from, s.to, 1) == 0 {
		return reason(plan.ReasonUnreachable, "No path leads from %s to %s.", d.From, d.To)
	}
	if flow.Max(g, room, s.from, s.to, streams) == streams {
		return reason(plan.ReasonLimits, "All paths from %s to %s with room for a stream pass one node, so no two are node-disjoint.", d.From, d.To)
	}
	var links []string
	dead := ""
	for a, ok := range allowed {
		if ok == 1 && flow.SourceSide(g.Tail[a]) && !flow.SourceSide(g.Head[a]) {
			links = append(links, g.Net.LinkID(int(g.Link[a])))
			if s.loss(int32(a)) >= 1 {
				dead = " A link that loses every packet has none."
			}
		}
	}
	how := "two streams"
	if d.Disjoint != 0 {
		how = "two disjoint streams"
	}
	r := reason(plan.ReasonLimits, "Every path from %s to %s takes %s, where there is no room for %s of rate %s.%s",
		d.From, d.To, oneOf(links), how, decimal.Format(d.Rate), dead)
	r.Links = links
	return r
}

func oneOf(links []string) string {
	const shown = 6
	switch {
	case len(links) == 1:
		return "link " + links[0]
	case len(links) > shown:
		return fmt.Sprintf("one of %d links", len(links))
	}
	return "one of the links " + strings.Join(links, ", ")
}

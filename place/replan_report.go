package place

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/place/internal/mend"
	"github.com/routeproof/routeproof/place/internal/sequence"
	"github.com/routeproof/routeproof/plan"
)

// withReserved adds the cost of what cannot move to a cost in units.
func (r *replanner) withReserved(cost float64) *big.Rat {
	sum := r.reservedCost()
	return sum.Add(sum, new(big.Rat).SetFloat64(cost))
}

// plan writes an answer as a placement, and adds what has changed.
func (r *replanner) plan(ctx context.Context, a *mend.Answer) *plan.Plan {
	r.bound = r.withReserved(min(a.Bound[mend.Cost], a.Score[mend.Cost]))
	r.rejectedBound = whole(int64(min(a.Bound[mend.Lost], a.Score[mend.Lost]) + min(a.Bound[mend.Left], a.Score[mend.Left])))
	for i, s := range r.services {
		o := a.Choice[i]
		if o.Paths == nil {
			continue
		}
		s.routes = append(s.routes, route{o.Paths, o.Rows})
		r.pieces[s.demand] = []piece{{int32(len(s.routes) - 1), s.size}}
		if s.pinned() {
			addLoad(r.reserved, o.Rows, -s.old.held)
		}
	}
	p := r.run.plan(ctx)
	p.Kind, p.Options.Objective, p.Options.MaxMoves = plan.KindReplan, "", r.options.MaxMoves
	for i, old := range r.deployed {
		p.Results[i].Change = plan.ChangeNew
		if old != nil {
			p.Results[i].Change, p.Results[i].Deployed = plan.ChangeLost, &old.Deployment
		}
	}
	for i, s := range r.services {
		r.describe(s, a.Choice[i])
	}
	summary := &p.Summary
	summary.Moved, summary.MovedPaths = network.Some(int(a.Score[mend.Moved])), network.Some(int(a.Score[mend.Paths]))
	summary.MovedLowerBound, summary.Released = network.Some(int(min(a.Bound[mend.Moved], a.Score[mend.Moved]))), []string{}
	for _, old := range r.released {
		summary.Released, summary.Freed = append(summary.Released, old.given.ID), append(summary.Freed, old.Deployment)
	}
	r.addSteps(ctx, a.Choice, &summary.ReplanSummary)
	r.judge(a, summary)
	return p
}

// describe says what becomes of a deployed service.
func (r *replanner) describe(s *service, o *mend.Option) {
	result := s.result
	switch {
	case s.old == nil:
	case o.Paths == nil && s.pinned():
		result.Status, result.Reason = plan.Rejected, r.pinnedReason(s)
		result.Paths = slices.Clone(s.old.Paths)
		for k := range result.Paths {
			result.Paths[k].Amount = network.Some(r.amount(s.old.held))
		}
	case o.Paths != nil:
		result.Change = plan.ChangeKept
		if o.Score[mend.Moved] > 0 {
			result.Change = plan.ChangeMoved
		}
		if s.pinned() { // It has no other choice.
			result.LowerBound = result.Cost
		}
		r.keepRoles(s)
	}
}

// keepRoles orders the paths that no field tells apart so that each deployed one keeps its place.
func (r *replanner) keepRoles(s *service) {
	paths, first := s.result.Paths, 1
	if r.alike(s.demand) {
		first = 0
	}
	for place, number := range s.old.places {
		if place < first || place >= len(paths) || number < 0 {
			continue
		}
		old := s.old.Paths[number]
		if at := slices.IndexFunc(paths, func(p plan.Path) bool { return slices.Equal(p.Links, old.Links) }); at >= first {
			paths[place], paths[at] = paths[at], paths[place]
		}
	}
}

func (r *replanner) pinnedReason(s *service) *plan.Reason {
	reason, cause := &plan.Reason{Code: plan.ReasonPinned}, "its paths no longer meet its demand"
	room := r.limits(whole(1), 0)
	for d, pieces := range r.pieces {
		d.addLoad(room, pieces, -1)
	}
	for _, a := range s.old.rows(r.g, s.BothWays) {
		if id := r.linkID(a); s.size > 0 && room[a] < s.size-s.old.held && !slices.Contains(reason.Links, id) {
			reason.Links = append(reason.Links, id)
			cause = "there is no room for its bandwidth on " + words.List(words.Few(reason.Links, mostLinksNamed), "and")
		}
	}
	if len(s.old.Gone) > 0 {
		reason.Links, cause = nil, "the network no longer has "+map[bool]string{true: "its path", false: "all its paths"}[len(s.old.given.Paths) == 1]
	}
	reason.Message = fmt.Sprintf("It is pinned, and %s. Unpin it to let it move.", cause)
	return reason
}

func (r *replanner) addSteps(ctx context.Context, c mend.Choice, summary *plan.ReplanSummary) {
	room := r.limits(whole(1), 0)
	var changes []sequence.Change
	var ids []string
	for i, s := range r.services {
		o := c[i]
		if o.Paths == nil {
			continue
		}
		change := sequence.Change{New: o.Rows, Size: s.size}
		if s.old != nil {
			change.Old, change.Held = s.old.rows(r.g, s.BothWays && s.old.BothWays), s.old.held
			addLoad(room, change.Old, -change.Held)
		}
		if s.old == nil || o.Score[mend.Moved] > 0 || s.size > change.Held || s.BothWays && !s.old.BothWays {
			changes, ids = append(changes, change), append(ids, s.ID)
		}
	}
	ctx, cancel := context.WithDeadline(ctx, r.deadline.Add(stepsGrace))
	defer cancel()
	broken, made := sequence.Order(ctx, room, changes)
	summary.Breaks, summary.Steps = []string{}, []plan.Operation{}
	for _, k := range broken {
		summary.Breaks, summary.Steps = append(summary.Breaks, ids[k]), append(summary.Steps, plan.Operation{ID: ids[k], Action: plan.Break})
	}
	for _, k := range made {
		summary.Steps = append(summary.Steps, plan.Operation{ID: ids[k], Action: plan.Make})
	}
}

// judge gives the plan its status.
func (r *replanner) judge(a *mend.Answer, s *plan.Summary) {
	var absent []string
	impossible := r.rejectedBound.Sign() > 0
	for i, service := range r.services {
		if a.Choice[i].Paths == nil {
			absent, impossible = append(absent, service.ID), impossible || service.obstacle != noObstacle
		}
	}
	moved, least := s.Moved.Or(0), s.MovedLowerBound.Or(0)
	most, limited := r.options.MaxMoves.Get()
	fewest := limited || least == moved && a.Bound[mend.Paths] >= a.Score[mend.Paths]
	s.Status, s.Reason = plan.Feasible, nil
	fail := func(proven bool, certain, uncertain string) {
		reason := &plan.Reason{Code: plan.ReasonNotFound, Message: uncertain, Elements: plan.Elements{Links: s.Bottlenecks}}
		if proven {
			reason.Code, reason.Message, s.Status = plan.ReasonLimits, certain, plan.Infeasible
		} else if s.Status != plan.Infeasible {
			s.Status = plan.Unknown
		}
		if s.Reason != nil {
			reason.Message = s.Reason.Message + " " + reason.Message
			reason.Code = cmp.Or(map[plan.Status]plan.ReasonCode{plan.Infeasible: plan.ReasonLimits}[s.Status], reason.Code)
		}
		s.Reason = reason
	}
	if len(absent) > 0 {
		short := fmt.Sprintf(" This one leaves out %s, with a bandwidth of %s.", words.First(absent, 5), words.Number(s.Rejected.Or(0)))
		fail(impossible, "No plan meets every order."+short, "No plan that meets every order was found, though one may exist."+short)
	}
	if limited && moved > most {
		within := words.Count(most, "move")
		fail(least > most, fmt.Sprintf("It cannot be done within %s: it takes at least %d, and this plan has %d.", within, least, moved),
			fmt.Sprintf("No plan within %s was found, though one may exist. This one has %d.", within, moved))
	}
	if s.Reason == nil && fewest && s.Gap.Or(1) == 0 {
		s.Status = plan.Optimal
	}
}

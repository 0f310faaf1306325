package paths

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An inquiry asks about variants of one demand or group, within one time limit.
type inquiry struct {
	worker
	rows  []network.Demand
	limit exact.Limit
}

func (w worker) inquire(rows []network.Demand) *inquiry {
	return &inquiry{w, rows, exact.Limit{Deadline: time.Now().Add(w.filled.TimeLimit)}}
}

// changed returns the rows with a change made to each.
func (q *inquiry) changed(change func(*network.Demand)) []network.Demand {
	rows := slices.Clone(q.rows)
	for i := range rows {
		change(&rows[i])
	}
	return rows
}

func (q *inquiry) any(has func(*network.Demand) bool) bool {
	for i := range q.rows {
		if has(&q.rows[i]) {
			return true
		}
	}
	return false
}

// try looks for any answer to the rows after a change.
func (q *inquiry) try(ctx context.Context, change func(*network.Demand)) exact.Answer {
	rows := q.changed(change)
	query := q.query(rows)
	query.Any = true
	if !slices.ContainsFunc(rows, func(d network.Demand) bool { return mustBeBest(&d) }) && q.g.Net.HasDelays() {
		query.Weight = q.g.Delay // fast paths are the likeliest to fit
	}
	return q.solver.Solve(ctx, &query, q.limit)
}

func mustBeBest(d *network.Demand) bool {
	return d.ShortestFirst && len(d.Keep) == 0 && (d.From != d.To || d.HasEndLists())
}

// reason says why the rows are not met, or why their answer is not proven the best.
func (w worker) reason(ctx context.Context, rows []network.Demand, a *exact.Answer, shared *plan.Elements) *plan.Reason {
	q := w.inquire(rows)
	if q.any(func(d *network.Demand) bool { return d.Bandwidth > 0 }) {
		q.rows = q.changed(func(d *network.Demand) {
			if d.Bandwidth <= w.g.LeastCapacity { // it is no cause of anything
				d.Bandwidth = 0
			}
		})
	}
	switch a.Status {
	case plan.Unknown:
		if a.Full {
			return &plan.Reason{Code: plan.ReasonMemory, Message: "The search reached its limit on memory before a route or a proof was found. Tighten the bounds."}
		}
		return timeReason(ctx)
	case plan.Feasible:
		code, cause := stopCause(ctx, a)
		return &plan.Reason{Code: code, Message: cause + " before this was proven the best."}
	case plan.Relaxed:
		return q.sharedReason(ctx, shared, a)
	default:
		reason := q.cause(ctx)
		if w.options.Explain && (reason.Code == plan.ReasonDelay || reason.Code == plan.ReasonLimits) {
			q.explain(ctx, reason)
			q.explainSeparation(ctx, reason)
		}
		return reason
	}
}

func timeReason(ctx context.Context) *plan.Reason {
	if ctx.Err() != nil {
		return &plan.Reason{Code: plan.ReasonTime, Message: "The run was stopped before a route or a proof was found."}
	}
	return &plan.Reason{Code: plan.ReasonTime, Message: "Neither a route nor a proof was found within the limits on time and memory. Raise the time limit, or tighten the bounds."}
}

// stopCause names what ended a search that has no proof, at the start of a sentence.
func stopCause(ctx context.Context, a *exact.Answer) (plan.ReasonCode, string) {
	switch {
	case a.Full:
		return plan.ReasonMemory, "The search reached its limit on memory"
	case ctx.Err() != nil:
		return plan.ReasonTime, "The run was stopped"
	}
	return plan.ReasonTime, "Time ran out"
}

// openSharing says what stopped a fallback, and what it has proved.
func openSharing(ctx context.Context, a *exact.Answer, shared *plan.Elements) string {
	_, cause := stopCause(ctx, a)
	bound := a.MustShare
	if !bound.Open {
		return " That is the least that they can share. " + cause + " before these paths were proven the cheapest that do."
	}
	who := "Any such paths"
	if earlier := [...]int{0, len(shared.SRLGs), len(shared.SRLGs) + len(shared.Nodes)}; earlier[bound.Class] > 0 {
		who = "Any that share as little otherwise"
	}
	return fmt.Sprintf(" %s before that was proven the least and the cheapest. %s must share at least %s.", cause, who, words.Count(int(bound.Least), bound.Noun()))
}

func (q *inquiry) sharedReason(ctx context.Context, shared *plan.Elements, a *exact.Answer) *plan.Reason {
	message := fmt.Sprintf("No %s fit, so they share %s.", q.wanted(), nameElements(shared, "and"))
	if a.Cut {
		message += openSharing(ctx, a, shared)
	}
	if q.options.Explain {
		q.rows = q.changed(func(d *network.Demand) { d.Fallback = false })
		if least, status := q.leastDelay(ctx); status == plan.Optimal {
			message += fmt.Sprintf(" With max_delay %s they would share nothing.", millis(least))
		}
	}
	return &plan.Reason{Code: plan.ReasonShared, Message: message}
}

// cause classifies a proof that the rows have no answer.
func (q *inquiry) cause(ctx context.Context) *plan.Reason {
	if reason := q.blocked(false); reason != nil {
		return reason
	}
	if q.any(excludes) {
		if reason := q.blocked(true); reason != nil {
			return reason
		}
	}
	if q.any(boundsDelay) && (q.onlyDelayLeft() || q.try(ctx, dropDelayBounds).Status.Answered()) {
		return &plan.Reason{Code: plan.ReasonDelay, Message: q.noneFit(q.delayBounds())}
	}
	return &plan.Reason{Code: plan.ReasonLimits, Message: q.noneFit(q.limits()) + q.tooNarrow()}
}

// onlyDelayLeft reports whether the lack of a cut shows that the rows would be met without their bounds on delay.
func (q *inquiry) onlyDelayLeft() bool {
	d := &q.rows[0]
	return len(q.rows) == 1 && d.Disjoint&network.SRLGDisjoint == 0 && !d.Fallback && otherLimits.UsedBy(d).IsEmpty()
}

func excludes(d *network.Demand) bool { return !exclusionFields.UsedBy(d).IsEmpty() }

func boundsDelay(d *network.Demand) bool { return !delayFields.UsedBy(d).IsEmpty() }

func dropDelayBounds(d *network.Demand) {
	for field := range delayFields.UsedBy(d).All() {
		field.Clear(d)
	}
}

// blocked looks for a cut, in the whole network or in what each row's exclusions leave of it.
// The codes cut and unreachable are claims about the whole network.
func (q *inquiry) blocked(excluding bool) *plan.Reason {
	for i := range q.rows {
		d := q.rows[i]
		if !excluding {
			d = network.Demand{From: d.From, To: d.To, FromAny: d.FromAny, ToAny: d.ToAny, Paths: q.pathsBetween(&d)}
		}
		d.Disjoint = q.disjointness()
		if q.any(func(d *network.Demand) bool { return d.Fallback }) {
			d.Paths = 1
		}
		cut, found := q.solver.Cut(&d)
		if !found {
			continue
		}
		reason := &plan.Reason{Code: plan.ReasonCut, Elements: cut}
		from, to := d.EndNames()
		way := fmt.Sprintf("way from %s to %s", from, to)
		if !q.g.Net.AllTransit() {
			way += " over transit nodes"
		}
		if excluding {
			way += " that meets " + words.List(setFields(q.rows[i:i+1], exclusionFields), "and")
		}
		if len(cut.SRLGs)+len(cut.Nodes)+len(cut.Links) == 0 {
			reason.Code, reason.Message = plan.ReasonUnreachable, "There is no "+way+"."
		} else {
			reason.Message = fmt.Sprintf("There are no %s: every %s uses %s.", q.wanted(), way, nameElements(&cut, "or"))
		}
		if excluding {
			reason.Code = plan.ReasonLimits
		}
		return reason
	}
	return nil
}

func (q *inquiry) pathsBetween(ends *network.Demand) (paths int) {
	for i := range q.rows {
		if d := &q.rows[i]; d.From == ends.From && d.To == ends.To && slices.Equal(d.FromAny, ends.FromAny) && slices.Equal(d.ToAny, ends.ToAny) {
			paths += d.Paths
		}
	}
	return paths
}

func (q *inquiry) disjointness() (all network.Disjointness) {
	for i := range q.rows {
		all |= q.rows[i].Disjoint
	}
	return all
}

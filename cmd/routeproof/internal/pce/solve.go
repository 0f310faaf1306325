package pce

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// answerBatch answers every request of a whole batch, on one version of the network.
func (c *session) answerBatch(b *batch) {
	requests := b.arrivals()
	defer func() {
		if p := recover(); p != nil { // The other routers keep their sessions.
			c.answerAll(requests, c.bug(fmt.Errorf("%v\n%s", p, debug.Stack())))
		}
	}()
	goals, err := setGoals(b.sets)
	if err != nil {
		c.refuseAll(requests, err)
		return
	}
	t, queries := c.topologies.current(), map[*request]*query{}
	var refused []uint32
	for _, r := range requests {
		if queries[r], err = newQuery(r, t, c.peer.MaxDepth); err != nil {
			c.answer(r, refusal(err))
			refused = append(refused, r.ID)
		}
	}
	if len(refused) > 0 { // RFC 5440, 7.13.3: a set is computed whole or not at all.
		c.answerAll(requests, refusal(lacking(refused, "was refused")))
		return
	}
	for _, part := range b.split() {
		p := problem{goals: slices.Clone(goals)}
		p.diversity, p.exact = part.diversity()
		for _, r := range part.arrivals() {
			p.queries, p.goals = append(p.queries, queries[r]), append(p.goals, queries[r].goals...)
		}
		for i, v := range c.decide(&p) {
			v.query = p.queries[i]
			if c.answer(v.query.request, v) && v.sent != nil {
				v.sent()
			}
		}
	}
}

// A problem is one query, or several whose paths are to be diverse.
type problem struct {
	queries   []*query
	goals     []goal
	diversity uint32 // the flags of an SVEC
	exact     bool   // the diversity is no more than was asked
}

// all returns one verdict for each query.
func (p *problem) all(v verdict) []verdict { return slices.Repeat([]verdict{v}, len(p.queries)) }

// decide returns a verdict for each query.
func (c *session) decide(p *problem) []verdict {
	first := p.queries[0]
	measure, err := settle(p.goals)
	if err != nil {
		return p.all(refusal(err))
	}
	if slices.ContainsFunc(p.queries, func(q *query) bool { return q.Setup != first.Setup }) {
		return p.all(refusal(pcep.MismatchedSetup.Because("the requests of a diverse set differ in their path setup type")))
	}
	if verdicts := p.checkEnds(); verdicts != nil {
		return verdicts
	}
	for _, q := range p.queries {
		q.demand.Minimize = measure
		if p.diversity != 0 {
			q.demand.Group, q.demand.Disjoint = "set", disjointness(p.diversity)
		}
	}

	ctx := c.work
	if len(p.queries) == 1 {
		ctx = first.ctx
	}
	ctx, cancel := context.WithTimeout(ctx, c.config.TimeLimit)
	defer cancel()
	select {
	case c.solving <- struct{}{}:
		defer func() { <-c.solving }()
	case <-ctx.Done():
		return p.all(noPath(pcep.Unavailable, "the server is too busy"))
	}
	if slices.ContainsFunc(p.queries, func(q *query) bool { return len(q.wishes.nodes)+len(q.wishes.risks) > 0 }) {
		half, cancel := context.WithTimeout(ctx, c.config.TimeLimit/2)
		defer cancel()
		if verdicts := c.attempt(half, p, (*query).wishful); verdicts[0].outcome == answered {
			return verdicts
		}
	}
	return c.attempt(ctx, p, func(q *query) network.Demand { return q.demand })
}

func disjointness(flags uint32) network.Disjointness {
	mode := network.LinkDisjoint
	if flags&pcep.NodeDiverse != 0 {
		mode |= network.NodeDisjoint
	}
	if flags&pcep.SRLGDiverse != 0 {
		mode |= network.SRLGDisjoint
	}
	return mode
}

// checkEnds returns nil if every query joins two different nodes.
func (p *problem) checkEnds() []verdict {
	verdicts, bad := p.all(noPath(0, "another request of the set has no path")), false
	for i, q := range p.queries {
		switch from, to := q.demand.From, q.demand.To; {
		case from == "" && to == "":
			verdicts[i] = noPath(pcep.UnknownSource|pcep.UnknownDestination, fmt.Sprintf("no node has the address %s or %s", q.from, q.to))
		case from == "":
			verdicts[i] = noPath(pcep.UnknownSource, fmt.Sprintf("no node has the address %s", q.from))
		case to == "":
			verdicts[i] = noPath(pcep.UnknownDestination, fmt.Sprintf("no node has the address %s", q.to))
		case from == to:
			verdicts[i] = noPath(0, "both ends are the same node")
		default:
			continue
		}
		bad = true
	}
	if !bad {
		return nil
	}
	return verdicts
}

// attempt solves the problem with these demands. Either every verdict has a path or none has.
func (c *session) attempt(ctx context.Context, p *problem, demand func(*query) network.Demand) []verdict {
	first := p.queries[0]
	if c.config.Disjoint != 0 && p.diversity == 0 {
		return []verdict{c.partner(ctx, first, demand(first))}
	}
	demands := make([]network.Demand, len(p.queries))
	for i, q := range p.queries {
		demands[i] = demand(q)
	}
	results, failure := c.route(ctx, first.plane, demands)
	if failure != nil {
		if failure.outcome == unroutable && !p.exact {
			return p.all(refusal(pcep.UnsupportedParameter.Because("overlapping sets are solved as one, which has no answer: %s", failure.cause)))
		}
		return p.all(*failure)
	}
	verdicts := make([]verdict, len(results))
	for i, q := range p.queries {
		if verdicts[i] = q.judge(&results[i], 0, len(results) == 1); verdicts[i].outcome != answered {
			return p.all(verdicts[i])
		}
	}
	return verdicts
}

// route answers demands that belong together, or says why there is no answer.
func (c *session) route(ctx context.Context, on *plane, demands []network.Demand) ([]plan.Result, *verdict) {
	// The solver stops a little early, since the end of ctx would cut a set's best answer short.
	deadline, _ := ctx.Deadline()
	p, err := c.config.run(ctx, job.Request{
		Kind: job.Paths, Compiled: on.Compiled, Demands: demands,
		Options: job.Options{TimeLimit: max(1, time.Until(deadline)/10*9), Threads: 1, Explain: true},
		Warn: func(w plan.Warning) { // The protocol has no place for one.
			if _, told := on.warned.LoadOrStore(w.Code, true); !told {
				c.log.Warn(w.Message, "code", w.Code)
			}
		},
	})
	switch {
	case p == nil && errors.Is(err, ctx.Err()):
		return nil, new(outOfTime())
	case p == nil:
		return nil, new(c.bug(err))
	}
	results := p.Results
	for _, r := range results {
		if r.Status == plan.Invalid {
			return nil, new(refusal(pcep.UnsupportedParameter.Because("%s", r.Reason.Message)))
		}
	}
	switch r := results[0]; {
	case r.Status.Met():
		return results, nil
	case r.Status == plan.Infeasible:
		return nil, new(noPath(0, r.Reason.Message))
	default:
		return nil, new(outOfTime())
	}
}

func (c *session) bug(err error) verdict {
	c.log.Error("pcep withholds an answer; this is a bug in routeproof, please report it", "error", err)
	return noPath(pcep.Unavailable, "internal error")
}

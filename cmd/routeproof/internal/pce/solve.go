package pce

import (
	"cmp"
	"context"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/keeper"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
)

// answerBatch answers every request of a whole batch, on one version of the network.
func (c *session) answerBatch(b *batch) {
	requests := b.arrivals()
	defer func() {
		if p := recover(); p != nil { // The other routers keep their sessions.
			c.answerAll(requests, failed(c.solver.Bug(fmt.Errorf("%v\n%s", p, debug.Stack()))))
		}
	}()
	goals, err := routing.SetGoals(b.sets)
	if err != nil {
		c.refuseAll(requests, err)
		return
	}
	t := c.topologies.current()
	queries := map[*request]*routing.Query{}
	var refused []uint32
	for _, r := range requests {
		if queries[r], err = c.translate(r, t); err != nil {
			c.answer(r, refusal(err))
			refused = append(refused, r.ID)
		}
	}
	if len(refused) > 0 { // RFC 5440, 7.13.3: a set is computed whole or not at all.
		c.answerAll(requests, refusal(lacking(refused, "was refused")))
		return
	}
	for _, part := range b.split() {
		p := problem{Problem: routing.Problem{Goals: goals}, requests: part.arrivals()}
		var flags uint32
		flags, p.exact = part.diversity()
		p.Disjoint = routing.Disjointness(flags)
		for _, r := range p.requests {
			p.Queries = append(p.Queries, queries[r])
		}
		for i, v := range c.decide(&p) {
			v.query, v.set = cmp.Or(v.query, p.Queries[i]), b.setOf(p.requests[i].ID)
			if c.answer(p.requests[i], v) && v.sent != nil {
				v.sent()
			}
		}
	}
}

func isAssociation(o pcep.Object) bool { return o.Class == pcep.ClassAssociation }

// translate leaves a request's association to the keeper, where there is one that offers groups.
func (c *session) translate(r *request, t *routing.Topology) (*routing.Query, *pcep.Error) {
	if r.Fault != nil {
		return nil, r.Fault
	}
	terms := routing.Terms{Setup: r.Setup, MaxDepth: c.peer.MaxDepth, BothWays: r.Flags&pcep.FlagBidirectional != 0, Objects: r.Objects}
	if c.config.Mode == Active {
		terms.Objects = slices.DeleteFunc(slices.Clone(r.Objects), isAssociation)
	}
	return t.Query(terms)
}

// A problem is one request, or several whose paths are to be diverse.
type problem struct {
	routing.Problem
	requests []*request // by query
	exact    bool       // the diversity is no more than was asked
}

// all returns one verdict for each query.
func (p *problem) all(v verdict) []verdict { return slices.Repeat([]verdict{v}, len(p.Queries)) }

// decide returns a verdict for each query. Either every one has a path or none has.
func (c *session) decide(p *problem) []verdict {
	if _, err := p.Measure(); err != nil {
		return p.all(refusal(err))
	}
	if slices.ContainsFunc(p.Queries, func(q *routing.Query) bool { return q.Setup != p.Queries[0].Setup }) {
		return p.all(refusal(pcep.MismatchedSetup.Because("the requests of a diverse set differ in their path setup type")))
	}
	if verdicts := p.checkEnds(); verdicts != nil {
		for i := 0; c.kept != nil && i < len(verdicts); i++ {
			c.kept.Deny(p.Queries[i:i+1], verdicts[i].cause)
		}
		return verdicts
	}

	ctx := c.work
	if len(p.Queries) == 1 {
		ctx = p.requests[0].ctx
	}
	ctx, cancel := context.WithTimeout(ctx, c.config.TimeLimit)
	defer cancel()
	select {
	case c.solving <- struct{}{}:
		defer func() { <-c.solving }()
	case <-ctx.Done():
		return p.all(noPath(pcep.Unavailable, "the server is too busy"))
	}
	verdicts, failure := c.search(ctx, p)
	switch {
	case failure == nil:
		return verdicts
	case failure.Proven && !p.exact:
		return p.all(refusal(pcep.UnsupportedParameter.Because("overlapping sets are solved as one, which has no answer: %s", failure.Cause)))
	}
	return p.all(failed(failure))
}

func (c *session) search(ctx context.Context, p *problem) (verdicts []verdict, _ *routing.Failure) {
	switch {
	case c.kept != nil:
		return c.searchBeside(ctx, p)
	case c.config.Disjoint != 0 && p.Disjoint == 0:
		v, failure := c.partner(ctx, p)
		return []verdict{v}, failure
	}
	a, failure := c.solver.Solve(ctx, p.Problem)
	for i, path := range a.Paths {
		verdicts = append(verdicts, found(p.Queries[i], path))
	}
	return verdicts, failure
}

// searchBeside searches beside the LSPs that the keeper holds.
func (c *session) searchBeside(ctx context.Context, p *problem) (verdicts []verdict, _ *routing.Failure) {
	asked := keeper.Request{Problem: p.Problem}
	for _, r := range p.requests {
		asked.LSPs = append(asked.LSPs, r.LSP())
		for _, o := range r.Objects {
			if isAssociation(o) {
				asked.Associations = append(asked.Associations, o)
			}
		}
	}
	if len(p.requests) > 1 && len(asked.Associations) > 0 {
		return nil, routing.Refusal(pcep.UnsupportedParameter.Because("a request of a diverse set cannot be in an association too"))
	}
	replies, failure := c.kept.Answer(ctx, asked)
	for _, reply := range replies {
		verdicts = append(verdicts, verdict{query: reply.Query, path: reply.Path, attributes: reply.Attributes})
	}
	return verdicts, failure
}

// checkEnds returns nil if every query joins two different nodes.
func (p *problem) checkEnds() []verdict {
	verdicts, bad := p.all(noPath(0, "another request of the set has no path")), false
	for i, q := range p.Queries {
		switch from, to := q.Demand.From, q.Demand.To; {
		case from == "" && to == "":
			verdicts[i] = noPath(pcep.UnknownSource|pcep.UnknownDestination, fmt.Sprintf("no node has the address %s or %s", q.From, q.To))
		case from == "":
			verdicts[i] = noPath(pcep.UnknownSource, fmt.Sprintf("no node has the address %s", q.From))
		case to == "":
			verdicts[i] = noPath(pcep.UnknownDestination, fmt.Sprintf("no node has the address %s", q.To))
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

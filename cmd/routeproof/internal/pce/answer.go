package pce

import (
	"log/slog"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An outcome is a kind of answer, as the log and the metrics count them.
type outcome int

const (
	answered    outcome = iota
	unroutable          // there is no path
	unavailable         // there may be one
	refused
	numOutcomes
)

var outcomeNames = [numOutcomes]string{"path", "no_path", "unavailable", "refused"}

// A verdict is the answer to one request.
type verdict struct {
	outcome outcome
	query   *query // nil if the request was not understood

	path   plan.Path
	status plan.Status
	sent   func() // if set, it is called when the path has gone out

	obstacle pcep.Obstacle
	err      *pcep.Error
	cause    string
}

func refusal(err *pcep.Error) verdict { return verdict{outcome: refused, err: err, cause: err.Error()} }

func noPath(obstacle pcep.Obstacle, cause string) verdict {
	if obstacle == pcep.Unavailable {
		return verdict{outcome: unavailable, obstacle: obstacle, cause: cause}
	}
	return verdict{outcome: unroutable, obstacle: obstacle, cause: cause}
}

func outOfTime() verdict {
	return noPath(pcep.Unavailable, "time ran out before a path or a proof was found")
}

// judge accepts a path of a verified result if it also keeps to the bound on cost. If
// it does not, only a path that was solved alone for least cost proves that none does.
func (q *query) judge(r *plan.Result, index int, alone bool) verdict {
	path := r.Paths[index]
	bound := q.maxCost.Or(path.Cost)
	switch {
	case path.Cost <= bound && q.demand.BothWays && !q.fitsBack(path):
		return refusal(pcep.UnsupportedParameter.Because("the way back of the path found breaks a bound, and the search bounds only the way there"))
	case path.Cost <= bound:
		return verdict{path: path, status: r.Status}
	case !alone || r.Demand.Minimize != network.MinCost:
		return refusal(pcep.UnsupportedParameter.Because("the path found breaks the bound on cost, which is enforced only for one path of least cost"))
	case r.LowerBound > bound:
		return noPath(0, "no path costs less than "+decimal.Format(r.LowerBound))
	}
	return outOfTime()
}

// fitsBack reports whether a path's way back keeps to the bounds, as RFC 5440,
// 7.4.1 asks of a bidirectional one. Only delay and cost can differ by direction.
func (q *query) fitsBack(path plan.Path) bool {
	var delay time.Duration
	var cost float64
	for _, hop := range q.plane.hops(path) {
		back := hop.Reversed()
		delay, cost = delay+back.Delay, cost+back.Cost
	}
	// A bound has the precision of a float32, which also absorbs the sum's rounding.
	return delay <= q.demand.MaxDelay.Or(delay) && float32(cost) <= float32(q.maxCost.Or(cost))
}

// answer sends a verdict, unless the request is withdrawn or already answered. It reports whether it did.
func (c *session) answer(r *request, v verdict) bool {
	if !c.pending.claim(r) {
		return false
	}
	m := v.message(r.RP)
	if !m.Fits() {
		v = noPath(pcep.Unavailable, "the path is too long for a message")
		m = v.message(r.RP)
	}
	took := time.Since(r.came).Seconds()
	c.answers[v.outcome].Inc()
	c.duration.Update(took)
	level := slog.LevelInfo
	if v.outcome > unroutable || v.query != nil && len(v.query.ignored) > 0 {
		level = slog.LevelWarn
	}
	if c.log.Enabled(c.work, level) {
		c.log.Log(c.work, level, "pcep request", append(v.describe(r.ID), "seconds", took)...)
	}
	c.send(m)
	return true
}

func (c *session) answerAll(requests []*request, v verdict) {
	for _, r := range requests {
		c.answer(r, v)
	}
}

// refuseAll refuses each of the requests, or the message as such if it has none.
func (c *session) refuseAll(requests []*request, err *pcep.Error) {
	if c.answerAll(requests, refusal(err)); len(requests) == 0 {
		c.log.Warn("pcep message refused", "cause", err.Error())
		c.send(err.Message(nil))
	}
}

// message returns the verdict as a message of its own, since FRR takes only one path in each.
func (v *verdict) message(rp pcep.RP) pcep.Message {
	if v.outcome == refused {
		return v.err.Message(&rp)
	}
	if v.outcome != answered {
		return rp.NoPath(v.obstacle)
	}
	q := v.query
	var route pcep.Route
	delivered := 1.0
	for _, hop := range q.plane.hops(v.path) {
		if delivered *= 1 - hop.Loss/100; rp.Setup == pcep.SegmentRouting {
			route.AddLabel(hop.Label)
		} else {
			route.AddNode(q.topology.addresses[hop.To])
		}
	}
	hops := float64(len(v.path.Links))
	values := map[pcep.MetricType]float64{
		pcep.MetricIGP: v.path.Cost, pcep.MetricTE: v.path.Cost, pcep.MetricHops: hops, pcep.MetricDepth: hops,
		pcep.MetricDelay: float64(v.path.Delay.Microseconds()), pcep.MetricLoss: 100 * (1 - delivered),
	}
	var metrics []pcep.Metric
	for _, kind := range q.reports {
		metrics = append(metrics, pcep.Metric{Type: kind, Value: float32(values[kind])})
	}
	objective := pcep.LeastCost
	if q.demand.Group != "" {
		objective = pcep.LeastTotalCost
	}
	return rp.Path(route, objective, metrics)
}

// describe returns the fields of a line of the log.
func (v *verdict) describe(id uint32) []any {
	fields := []any{"request", id, "outcome", outcomeNames[v.outcome]}
	if q := v.query; q != nil {
		fields = append(fields, "from", q.from.String(), "to", q.to.String())
		if bound, set := q.demand.MaxDelay.Get(); set {
			fields = append(fields, "max_delay", milliseconds(bound))
		}
		if bound, set := q.demand.MaxHops.Get(); set {
			fields = append(fields, "max_hops", bound)
		}
		if q.demand.Bandwidth > 0 {
			fields = append(fields, "bandwidth", q.demand.Bandwidth)
		}
		if len(q.ignored) > 0 {
			fields = append(fields, "ignored", q.ignored)
		}
	}
	if v.outcome != answered {
		return append(fields, "cause", v.cause)
	}
	fields = append(fields, "status", v.status, "nodes", v.path.Nodes, "links", v.path.Links, "cost", v.path.Cost)
	if v.query.plane.Network().HasDelays() {
		fields = append(fields, "delay", milliseconds(v.path.Delay))
	}
	return fields
}

func milliseconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }

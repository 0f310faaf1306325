package pce

import (
	"log/slog"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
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
	query   *routing.Query // nil if the request was not understood

	path       *routing.Path
	attributes []pcep.Object
	set        *pcep.Set // that the request is in, if any
	sent       func()    // if set, it is called when the path has gone out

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

func failed(f *routing.Failure) verdict {
	switch {
	case f.Refusal != nil:
		return refusal(f.Refusal)
	case f.Proven:
		return noPath(0, f.Cause)
	}
	return noPath(pcep.Unavailable, f.Cause)
}

// found returns the verdict with a path, and its value in each measure that the request names.
func found(q *routing.Query, path *routing.Path) verdict {
	return verdict{query: q, path: path, attributes: q.Values(path, false)}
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
	if v.outcome > unroutable || v.query != nil && len(v.query.Ignored) > 0 {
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
	return rp.Path(v.path.Route, v.set, v.attributes)
}

// describe returns the fields of a line of the log.
func (v *verdict) describe(id uint32) []any {
	fields := []any{"request", id, "outcome", outcomeNames[v.outcome]}
	if q := v.query; q != nil {
		fields = append(fields, "from", q.From.String(), "to", q.To.String())
		if bound, set := q.Demand.MaxDelay.Get(); set {
			fields = append(fields, "max_delay", milliseconds(bound))
		}
		if bound, set := q.Demand.MaxHops.Get(); set {
			fields = append(fields, "max_hops", bound)
		}
		if bound, set := q.Demand.MaxLabels.Get(); set {
			fields = append(fields, "max_labels", bound)
		}
		if q.Demand.Bandwidth > 0 {
			fields = append(fields, "bandwidth", q.Demand.Bandwidth)
		}
		if len(q.Ignored) > 0 {
			fields = append(fields, "ignored", q.Ignored)
		}
	}
	if v.outcome != answered {
		return append(fields, "cause", v.cause)
	}
	fields = append(fields, "status", v.path.Status, "nodes", v.path.Nodes, "links", v.path.Links, "cost", v.path.Cost)
	if v.query.Plane.Network().HasDelays() {
		fields = append(fields, "delay", milliseconds(v.path.Delay))
	}
	return fields
}

func milliseconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }

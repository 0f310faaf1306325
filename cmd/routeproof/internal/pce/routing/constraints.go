package routing

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
)

func (q *Query) apply(o pcep.Object) *pcep.Error {
	switch o.Class {
	case pcep.ClassEndpoints:
		return q.readEnds(o)
	case pcep.ClassBandwidth:
		bytes, err := o.Bandwidth()
		q.Demand.Bandwidth = max(q.Demand.Bandwidth, 8*meant(bytes, -6))
		return err
	case pcep.ClassMetric:
		return q.addMetric(o)
	case pcep.ClassLSPA:
		return q.addAffinities(o)
	case pcep.ClassIRO:
		return q.addElements(o)
	case pcep.ClassXRO:
		if q.excludes { // RFC 5521, 2.1.2
			q.ignore("only the first XRO counts")
			return nil
		}
		q.excludes = true
		return q.addElements(o)
	case pcep.ClassObjective:
		return checkObjective(o, pcep.LeastCost)
	case pcep.ClassRRO, pcep.ClassLSP: // They describe the path in use, and ask for nothing.
		return nil
	case pcep.ClassUtilisation:
		return pcep.UnsupportedPerformance.Because("the network has no link utilisation")
	case pcep.ClassAssociation:
		return pcep.UnsupportedAssociation.Because("associations need --pcep-mode active; ask for diversity with SVEC")
	}
	return o.Unsupported()
}

// meant returns the shortest decimal that names a float32, times 10^shift. 400
// Gbit/s has no exact float32, and must still fit a link of that size.
func meant(value float32, shift int) float64 {
	number, _ := decimal.Parse(strconv.FormatFloat(float64(value), 'e', -1, 32), shift)
	return number
}

func (q *Query) readEnds(o pcep.Object) *pcep.Error {
	if q.From.IsValid() {
		return pcep.UnsupportedParameter.Because("the request has more than one END-POINTS")
	}
	from, to, err := o.Endpoints()
	q.setEnds(from, to)
	return err
}

func checkObjective(o pcep.Object, supported ...pcep.Objective) *pcep.Error {
	objective, err := o.Objective()
	if err == nil && !slices.Contains(supported, objective) {
		return pcep.UnsupportedParameter.Because("objective function %d is not supported here", objective)
	}
	return err
}

func (q *Query) addMetric(o pcep.Object) *pcep.Error {
	m, err := o.Metric()
	if err != nil {
		return err
	}
	if slices.ContainsFunc(q.metrics, func(first pcep.Metric) bool { return first.Type == m.Type && first.Bound == m.Bound }) {
		q.ignore(fmt.Sprintf("only the first metric of type %d counts", m.Type)) // RFC 5440, 7.8
		return nil
	}
	var measure network.Measure
	switch m.Type {
	case pcep.MetricIGP:
		measure = minIGP
	case pcep.MetricTE:
		measure = network.MinCost
	case pcep.MetricHops, pcep.MetricDepth:
		if measure = network.MinHops; m.Type == pcep.MetricDepth && q.Plane.segmented {
			measure = minLabels
		}
	case pcep.MetricDelay:
		if measure = network.MinDelay; !q.Plane.Network().HasDelays() {
			return pcep.UnsupportedPerformance.Because("some of the network's links have no delay")
		}
	case pcep.MetricLoss:
	default:
		return unsupportedMetric(m.Type)
	}
	q.metrics = append(q.metrics, m)
	switch {
	case m.Bound:
		return q.addBound(m)
	case measure == "":
		return pcep.UnsupportedPerformance.Because("loss can be bounded, but not minimised")
	}
	// Of several metrics that ask for their value, all but one may ask for no more.
	q.goals = append(q.goals, Goal{measure, o.Mandatory && (!m.Computed || len(q.goals) == 0)})
	return nil
}

// unsupportedMetric tells a known measure from an unknown one, as RFC 8233, 3.1.4 asks.
func unsupportedMetric(kind pcep.MetricType) *pcep.Error {
	if !kind.Known() {
		return pcep.UnsupportedParameter.Because("metric type %d is unknown", kind)
	}
	return pcep.UnsupportedPerformance.Because("metric type %d is not supported here", kind)
}

func (q *Query) addBound(m pcep.Metric) *pcep.Error {
	d, whole := &q.Demand, math.Floor(float64(m.Value))
	switch m.Type {
	case pcep.MetricIGP:
		tighten(&q.maxIGP, meant(m.Value, 0))
	case pcep.MetricTE:
		tighten(&q.maxCost, meant(m.Value, 0))
	case pcep.MetricDelay:
		tighten(&d.MaxDelay, time.Duration(min(whole, float64(units.MaxDelay.Microseconds())))*time.Microsecond)
	case pcep.MetricLoss:
		tighten(&d.MaxLoss, min(meant(m.Value, 0), 100))
	case pcep.MetricDepth:
		if q.MaxDepth > 0 && whole > float64(q.MaxDepth) { // RFC 8664, 4.5
			return pcep.DepthAboveSession.Because("the request allows %v labels, and the session %d", whole, q.MaxDepth)
		}
		tighten(&q.maxLabels, int(min(whole, math.MaxInt32)))
	default:
		tighten(&d.MaxHops, int(min(whole, math.MaxInt32)))
	}
	return nil
}

func tighten[T int | float64 | time.Duration](bound *network.Optional[T], to T) {
	*bound = network.AtMost(min(to, bound.Or(to)))
}

func (q *Query) addAffinities(o pcep.Object) *pcep.Error {
	a, err := o.Attributes()
	if err != nil {
		return err
	}
	if ids := q.Plane.ruledOut(a); q.Demand.AvoidLinks == nil {
		q.Demand.AvoidLinks = ids
	} else {
		q.Demand.AvoidLinks = distinct(slices.Concat(q.Demand.AvoidLinks, ids))
	}
	if a.LocalProtection {
		return pcep.UnsupportedParameter.Because("the network does not say which links have local protection")
	}
	return nil
}

// ruledOut returns the ids of the links that affinities rule out. Many LSPs have the same, and share the list.
func (p *Plane) ruledOut(a pcep.Attributes) (ids []string) {
	if known, found := p.unfit.Load(a); found {
		ids, _ = known.([]string)
		return ids
	}
	unfit := func(groups uint32) bool {
		return groups&a.ExcludeAny != 0 || a.IncludeAny != 0 && groups&a.IncludeAny == 0 || groups&a.IncludeAll != a.IncludeAll
	}
	for i, members := range p.groups {
		if slices.ContainsFunc(members, unfit) {
			ids = append(ids, p.Network().LinkID(i))
		}
	}
	const mostKept = 256
	if ids = slices.Clip(ids); p.masks.Load() < mostKept {
		p.masks.Add(1)
		p.unfit.Store(a, ids)
	}
	return ids
}

func distinct(names []string) []string {
	slices.Sort(names)
	return slices.Compact(names)
}

// addElements applies the parts of an IRO or XRO that the network knows. Any other is an error.
func (q *Query) addElements(o pcep.Object) *pcep.Error {
	elements, err := o.Elements()
	for _, e := range elements {
		var fault *pcep.Error
		if o.Class == pcep.ClassIRO {
			fault = q.visit(e)
		} else {
			fault = q.avoid(e)
		}
		if err == nil && !e.Optional {
			err = fault
		}
	}
	return err
}

func (q *Query) visit(e pcep.Element) *pcep.Error {
	if e.Kind != pcep.Nodes || !e.Prefix.IsSingleIP() {
		return pcep.UnsupportedParameter.Because("an IRO may list only the addresses of nodes")
	}
	node, known := q.topology.nodes[e.Prefix.Addr()]
	if !known {
		return pcep.UnsupportedParameter.Because("no node has the address %s, which is to be visited", e.Prefix.Addr())
	}
	if e.Strict {
		q.strict = append(q.strict, len(q.Demand.Via))
	}
	q.Demand.Via = append(q.Demand.Via, node)
	return nil
}

func (q *Query) avoid(e pcep.Element) *pcep.Error {
	nodes, risks := &q.Demand.AvoidNodes, &q.Demand.AvoidSRLGs
	if e.Optional {
		nodes, risks = &q.wishes.nodes, &q.wishes.risks
	}
	switch e.Kind {
	case pcep.Nodes:
		found := q.topology.within(e.Prefix)
		if len(found) == 0 { // It may be an interface of a node that the path would cross.
			return pcep.UnsupportedParameter.Because("no node has an address in %s, which is to be avoided", e.Prefix)
		}
		*nodes = distinct(append(*nodes, found...))
	case pcep.RiskGroup:
		name := strconv.FormatUint(uint64(e.Risk), 10)
		if !q.topology.risks[name] {
			return pcep.UnsupportedParameter.Because("no risk group is named %s, which is to be avoided", name)
		}
		if q.Plane.risks[name] {
			*risks = append(*risks, name)
		}
	default:
		return pcep.UnsupportedParameter.Because("an XRO may list only nodes and risk groups")
	}
	return nil
}

// Wishful returns the query with its wishes as exclusions. Without any, that is q itself.
func (q *Query) Wishful() *Query {
	if len(q.wishes.nodes)+len(q.wishes.risks) == 0 {
		return q
	}
	w := *q
	w.Demand.AvoidNodes, w.Demand.AvoidSRLGs = slices.Concat(q.Demand.AvoidNodes, q.wishes.nodes), slices.Concat(q.Demand.AvoidSRLGs, q.wishes.risks)
	return &w
}

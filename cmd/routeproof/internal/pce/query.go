package pce

import (
	"math"
	"net/netip"
	"slices"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
)

// A query is a request in the network's terms.
type query struct {
	*request
	topology *topology
	plane    *plane
	maxDepth uint8 // of the session

	from, to netip.Addr
	// demand has no objective, since that is settled for a whole set. An end that is no node is empty.
	demand network.Demand
	// wishes are exclusions to drop if they leave no path.
	wishes struct{ nodes, risks []string }
	// maxCost is not a field of a demand, so it is checked on the answer.
	maxCost network.Optional[float64]

	goals   []goal
	reports []pcep.MetricType // the reply gives the path's value in each measure that the request names
	ignored []string          // why each optional object that is not honoured is not
}

// A goal is a measure that a request or a set asks to minimise.
type goal struct {
	measure network.Measure
	firm    bool
}

// newQuery translates a request. Every constraint that can be enforced is,
// mandatory or not. Any other is refused if mandatory, and otherwise ignored.
func newQuery(r *request, t *topology, maxDepth uint8) (*query, *pcep.Error) {
	q := &query{request: r, topology: t, plane: t.planes[r.Setup], maxDepth: maxDepth}
	switch {
	case r.Fault != nil:
		return nil, r.Fault
	case q.plane == nil && r.Setup == pcep.SegmentRouting:
		return nil, pcep.UnsupportedSetup.Because("segment routing needs the columns label and label_back on the network's links")
	case q.plane == nil:
		return nil, pcep.UnsupportedSetup.Because("path setup type %d is not supported", r.Setup)
	}
	q.demand.ID, q.demand.Paths = strconv.FormatUint(uint64(r.ID), 10), 1
	q.demand.BothWays = r.Flags&pcep.FlagBidirectional != 0
	if r.Setup == pcep.SegmentRouting && maxDepth > 0 {
		q.demand.MaxHops = network.AtMost(int(maxDepth)) // Each hop takes one label.
	}
	for _, o := range r.Objects {
		err := q.apply(o)
		if err == nil {
			continue
		}
		// A path without its association could pass for a protected one.
		if o.Mandatory || o.Class == pcep.ClassEndpoints || o.Class == pcep.ClassAssociation ||
			err.Code == pcep.MalformedObject || err.Code == pcep.DepthAboveSession {
			return nil, err
		}
		if !slices.Contains(q.ignored, err.Cause) && len(q.ignored) < mostIgnored {
			q.ignored = append(q.ignored, err.Cause)
		}
	}
	if !q.from.IsValid() {
		return nil, pcep.MissingEndpoints.Because("the request has no END-POINTS")
	}
	return q, nil
}

// mostIgnored keeps a line of the log short.
const mostIgnored = 8

func (q *query) apply(o pcep.Object) *pcep.Error {
	switch o.Class {
	case pcep.ClassEndpoints:
		return q.setEnds(o)
	case pcep.ClassBandwidth:
		bytes, err := o.Bandwidth()
		q.demand.Bandwidth = max(q.demand.Bandwidth, 8*meant(bytes, -6))
		return err
	case pcep.ClassMetric:
		return q.addMetric(o)
	case pcep.ClassLSPA:
		return q.addAffinities(o)
	case pcep.ClassIRO, pcep.ClassXRO:
		return q.addElements(o)
	case pcep.ClassObjective:
		return checkObjective(o, pcep.LeastCost)
	case pcep.ClassRRO, pcep.ClassLSP: // They describe the path in use, and ask for nothing.
		return nil
	case pcep.ClassUtilisation:
		return pcep.UnsupportedPerformance.Because("the network has no link utilisation")
	case pcep.ClassAssociation:
		return pcep.UnsupportedAssociation.Because("associations need a stateful PCE; ask for diversity with SVEC")
	}
	return o.Unsupported()
}

// meant returns the shortest decimal that names a float32, times 10^shift. 400
// Gbit/s has no exact float32, and must still fit a link of that size.
func meant(value float32, shift int) float64 {
	number, _ := decimal.Parse(strconv.FormatFloat(float64(value), 'e', -1, 32), shift)
	return number
}

func (q *query) setEnds(o pcep.Object) (err *pcep.Error) {
	if q.from.IsValid() {
		return pcep.UnsupportedParameter.Because("the request has more than one END-POINTS")
	}
	q.from, q.to, err = o.Endpoints()
	q.demand.From, q.demand.To = q.topology.nodes[q.from.Unmap()], q.topology.nodes[q.to.Unmap()]
	return err
}

func checkObjective(o pcep.Object, supported ...pcep.Objective) *pcep.Error {
	objective, err := o.Objective()
	if err == nil && !slices.Contains(supported, objective) {
		return pcep.UnsupportedParameter.Because("objective function %d is not supported here", objective)
	}
	return err
}

func (q *query) addMetric(o pcep.Object) *pcep.Error {
	m, err := o.Metric()
	if err != nil {
		return err
	}
	var measure network.Measure
	switch m.Type {
	case pcep.MetricIGP, pcep.MetricTE:
		measure = network.MinCost
	case pcep.MetricHops, pcep.MetricDepth:
		measure = network.MinHops
	case pcep.MetricDelay:
		if measure = network.MinDelay; !q.plane.Network().HasDelays() {
			return pcep.UnsupportedPerformance.Because("some of the network's links have no delay")
		}
	case pcep.MetricLoss:
	default:
		return pcep.UnsupportedPerformance.Because("metric type %d is not supported", m.Type)
	}
	if !slices.Contains(q.reports, m.Type) {
		q.reports = append(q.reports, m.Type)
	}
	switch {
	case m.Bound:
		return q.addBound(m)
	case measure == "":
		return pcep.UnsupportedPerformance.Because("loss can be bounded, but not minimised")
	}
	// Of several metrics that ask for their value, all but one may ask for no more.
	q.goals = append(q.goals, goal{measure, o.Mandatory && (!m.Computed || len(q.goals) == 0)})
	return nil
}

func (q *query) addBound(m pcep.Metric) *pcep.Error {
	d, whole := &q.demand, math.Floor(float64(m.Value))
	switch m.Type {
	case pcep.MetricIGP, pcep.MetricTE:
		tighten(&q.maxCost, meant(m.Value, 0))
	case pcep.MetricDelay:
		tighten(&d.MaxDelay, time.Duration(min(whole, float64(units.MaxDelay.Microseconds())))*time.Microsecond)
	case pcep.MetricLoss:
		tighten(&d.MaxLoss, min(meant(m.Value, 0), 100))
	default:
		if m.Type == pcep.MetricDepth && q.maxDepth > 0 && whole > float64(q.maxDepth) { // RFC 8664, 4.5
			return pcep.DepthAboveSession.Because("the request allows %v labels, and the session %d", whole, q.maxDepth)
		}
		tighten(&d.MaxHops, int(min(whole, math.MaxInt32)))
	}
	return nil
}

func tighten[T int | float64 | time.Duration](bound *network.Optional[T], to T) {
	*bound = network.AtMost(min(to, bound.Or(to)))
}

func (q *query) addAffinities(o pcep.Object) *pcep.Error {
	a, err := o.Attributes()
	if err != nil {
		return err
	}
	unfit := func(groups uint32) bool {
		return groups&a.ExcludeAny != 0 || a.IncludeAny != 0 && groups&a.IncludeAny == 0 || groups&a.IncludeAll != a.IncludeAll
	}
	for i, members := range q.plane.groups {
		if slices.ContainsFunc(members, unfit) {
			q.demand.AvoidLinks = append(q.demand.AvoidLinks, q.plane.Network().LinkID(i))
		}
	}
	q.demand.AvoidLinks = distinct(q.demand.AvoidLinks)
	if a.LocalProtection {
		return pcep.UnsupportedParameter.Because("the network does not say which links have local protection")
	}
	return nil
}

func distinct(names []string) []string {
	slices.Sort(names)
	return slices.Compact(names)
}

// addElements applies the parts of an IRO or XRO that the network knows. Any other is an error.
func (q *query) addElements(o pcep.Object) *pcep.Error {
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

func (q *query) visit(e pcep.Element) *pcep.Error {
	if e.Kind != pcep.Nodes || !e.Prefix.IsSingleIP() {
		return pcep.UnsupportedParameter.Because("an IRO may list only the addresses of nodes")
	}
	node, known := q.topology.nodes[e.Prefix.Addr()]
	if !known {
		return pcep.UnsupportedParameter.Because("no node has the address %s, which is to be visited", e.Prefix.Addr())
	}
	q.demand.Via = append(q.demand.Via, node)
	return nil
}

func (q *query) avoid(e pcep.Element) *pcep.Error {
	nodes, risks := &q.demand.AvoidNodes, &q.demand.AvoidSRLGs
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
		if q.plane.risks[name] {
			*risks = append(*risks, name)
		}
	default:
		return pcep.UnsupportedParameter.Because("an XRO may list only nodes and risk groups")
	}
	return nil
}

// wishful returns the demand with its wishes as exclusions.
func (q *query) wishful() network.Demand {
	d := q.demand
	d.AvoidNodes, d.AvoidSRLGs = slices.Concat(d.AvoidNodes, q.wishes.nodes), slices.Concat(d.AvoidSRLGs, q.wishes.risks)
	return d
}

// setGoals returns what the sets themselves ask to minimise, or refuses them.
func setGoals(sets []pcep.Set) (goals []goal, err *pcep.Error) {
	for _, set := range sets {
		if unknown := set.Flags &^ diverse; unknown != 0 && set.Mandatory {
			return nil, pcep.UnsupportedParameter.Because("the SVEC flags %#x are not supported", unknown)
		}
		for _, o := range set.Objects {
			err := o.Unsupported()
			switch o.Class {
			case pcep.ClassObjective:
				err = checkObjective(o, pcep.LeastCost, pcep.LeastTotalCost)
			case pcep.ClassMetric:
				var m pcep.Metric
				if m, err = o.Metric(); err == nil && (m.Bound || m.Type != pcep.MetricTotalIGP && m.Type != pcep.MetricTotalTE) {
					err = pcep.UnsupportedPerformance.Because("a set can minimise its total cost, but has no other metric and no bound")
				} else if err == nil {
					goals = append(goals, goal{network.MinCost, o.Mandatory})
				}
			}
			if err != nil && o.Mandatory {
				return nil, err
			}
		}
	}
	return goals, nil
}

// settle returns the one measure to minimise: that of the firm goals, or else of the first.
func settle(goals []goal) (network.Measure, *pcep.Error) {
	chosen := goal{measure: network.MinCost}
	for i, g := range goals {
		if g.firm && chosen.firm && g.measure != chosen.measure {
			return "", pcep.UnsupportedParameter.Because("both %s and %s are to be minimised", chosen.measure, g.measure)
		}
		if i == 0 || g.firm {
			chosen = g
		}
	}
	return chosen.measure, nil
}

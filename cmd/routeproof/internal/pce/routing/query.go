package routing

import (
	"net/netip"
	"slices"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/network"
)

// A Query is a request, or the constraints of an LSP, in the terms of one topology.
type Query struct {
	Terms
	topology *Topology
	// Plane is nil if the topology lacks the kind of route.
	Plane *Plane

	From, To netip.Addr
	// Demand has no objective, since that is settled for a whole set. An end that is no node is empty.
	Demand network.Demand
	// wishes are exclusions to drop if they leave no path.
	wishes struct{ nodes, risks []string }
	// These are not fields of a demand, so they are checked on the answer.
	maxCost, maxIGP network.Optional[float64]
	strict          []int // the positions in Via of the nodes that directly follow the one before
	maxLabels       network.Optional[int]

	goals    []Goal
	metrics  []pcep.Metric // those that count
	excludes bool          // it has had its XRO
	// Ignored says why each optional object that is not honoured is not.
	Ignored []string
}

// Terms are what a path must meet, whatever the topology.
type Terms struct {
	Setup pcep.Setup
	// MaxDepth is the router's limit on labels, or 0.
	MaxDepth uint8
	BothWays bool
	// Start and End are the ends of a reported path, whose End may be unknown. A request has them among its Objects.
	Start, End netip.Addr
	// Objects are the constraints.
	Objects []pcep.Object
	// Planned, if set, is a demand for one path that takes the place of Objects.
	Planned *network.Demand
}

// Query translates terms. Every constraint that can be enforced is, mandatory or not. Any
// other is an error if mandatory, and otherwise ignored. With an error comes all that was understood.
func (t *Topology) Query(terms Terms) (q *Query, fault *pcep.Error) {
	q = &Query{Terms: terms, topology: t, Plane: t.planes[terms.Setup]}
	if q.Plane == nil {
		return q, t.Offers(terms.Setup)
	}
	if terms.Setup == pcep.SegmentRouting && terms.MaxDepth > 0 {
		q.maxLabels = network.AtMost(int(terms.MaxDepth))
	}
	if terms.Planned != nil {
		q.takePlanned(*terms.Planned)
	} else {
		q.setEnds(terms.Start, terms.End)
		q.Demand.BothWays = terms.BothWays
		fault = q.applyAll(terms.Objects)
	}
	q.Demand.Paths = 1
	switch most, limited := q.maxLabels.Get(); {
	case q.Plane.segmented: // Even without a limit, each link needs a segment that names it.
		q.Demand.MaxLabels = network.AtMost(q.maxLabels.Or(t.g.Nodes))
	case limited: // Each hop takes one label.
		tighten(&q.Demand.MaxHops, most)
	}
	return q, fault
}

// Offers returns an error unless the topology has the data for this kind of route.
func (t *Topology) Offers(setup pcep.Setup) *pcep.Error {
	switch {
	case t.planes[setup] != nil:
		return nil
	case setup == pcep.SegmentRouting:
		return pcep.UnsupportedSetup.Because("segment routing needs the columns label and label_back on the network's links, or sid on its nodes")
	}
	return pcep.UnsupportedSetup.Because("path setup type %d is not supported", setup)
}

func (q *Query) applyAll(objects []pcep.Object) (fault *pcep.Error) {
	for _, o := range objects {
		switch err := q.apply(o); {
		case err == nil || fault != nil:
		// A path without its association could pass for a protected one.
		case o.Mandatory || o.Class == pcep.ClassEndpoints || o.Class == pcep.ClassAssociation ||
			err.Code == pcep.MalformedObject || err.Code == pcep.DepthAboveSession:
			fault = err
		default:
			q.ignore(err.Cause)
		}
	}
	if fault == nil && !q.From.IsValid() {
		return pcep.MissingEndpoints.Because("the request has no END-POINTS")
	}
	return fault
}

func (q *Query) setEnds(from, to netip.Addr) {
	q.From, q.To, q.Demand.From, q.Demand.To = from, to, q.topology.Node(from), q.topology.Node(to)
}

func (q *Query) ignore(cause string) {
	if !slices.Contains(q.Ignored, cause) && len(q.Ignored) < mostIgnored {
		q.Ignored = append(q.Ignored, cause)
	}
}

// ofBundles are the fields that hold for each of several parallel links if they hold for their bundle.
var ofBundles = network.FieldsNamed("paths", "disjoint", "minimize", "max_delay", "max_hops", "max_loss",
	"bandwidth", "both_ways", "avoid_nodes", "avoid_srlgs", "via", "rate", "deadline")

// takePlanned drops the exclusions of what the plane lacks, which the solver would refuse.
func (q *Query) takePlanned(d network.Demand) {
	net := q.Plane.Network()
	lacksNode := func(id string) bool { _, found := net.NodeIndex(id); return !found }
	lacksLink := func(id string) bool { _, found := net.LinkIndex(id); return !found }
	if ofBundles.Refuses(&d) != "" {
		d.AvoidLinks = slices.Concat(d.AvoidLinks, q.Plane.bundles)
	}
	d.AvoidNodes, d.AvoidLinks = slices.DeleteFunc(slices.Clone(d.AvoidNodes), lacksNode), slices.DeleteFunc(slices.Clone(d.AvoidLinks), lacksLink)
	d.AvoidSRLGs = slices.DeleteFunc(slices.Clone(d.AvoidSRLGs), func(name string) bool { return !q.Plane.risks[name] })
	if most, limited := d.MaxLabels.Get(); limited {
		tighten(&q.maxLabels, most)
	}
	if d.Minimize != "" {
		q.goals = []Goal{{d.Minimize, true}}
	}
	d.MaxLabels, d.Minimize = network.Optional[int]{}, ""
	q.From, q.To = q.topology.addresses[d.From], q.topology.addresses[d.To]
	d.From, d.To = q.topology.nodes[q.From], q.topology.nodes[q.To]
	q.Demand = d
}

// mostIgnored keeps a line of the log short.
const mostIgnored = 8

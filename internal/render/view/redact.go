package view

import (
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// redact returns the part of a verified plan that may leave the company. It copies
// what is allowed and never strikes out what is not, so that a field which is added
// to plans stays inside until it is named here.
func redact(p *plan.Plan) (*plan.Plan, error) {
	routes := routeMap{whole: p.Network, sites: map[string]bool{}, spans: map[string]string{}}
	results := make([]plan.Result, len(p.Results))
	for i := range p.Results {
		r := &p.Results[i]
		results[i] = plan.Result{ID: r.ID, From: r.From, To: r.To, Status: r.Status, Demand: agreedTerms(&r.Demand)}
		results[i].Demand.FromAny, results[i].Demand.ToAny = endsShown(r)
		for _, site := range slices.Concat([]string{r.From, r.To}, results[i].Demand.FromAny, results[i].Demand.ToAny) {
			routes.addSite(site)
		}
		if !r.Status.Answered() {
			continue
		}
		results[i].Availability, results[i].DowntimeMinutes = r.Availability, r.DowntimeMinutes
		for _, path := range r.Paths {
			results[i].Paths = append(results[i].Paths, routes.add(path))
		}
		if s := r.Separation; s != nil && r.Demand.Group == "" { // That of a group's row tells where another order runs.
			results[i].Separation = &plan.Separation{Metres: s.Metres, Lon: s.Lon, Lat: s.Lat, Links: [2]string{routes.spans[s.Links[0]], routes.spans[s.Links[1]]}}
		}
	}
	net, err := routes.build()
	return plan.New(plan.KindPaths, net, plan.Options{RoundTrip: p.Options.RoundTrip}, results), err
}

// endsShown returns the sites of an order's lists of ends: those that its routes use, or all if it has none.
func endsShown(r *plan.Result) (from, to []string) {
	used := func(list []string) []string {
		return slices.DeleteFunc(slices.Clone(list), func(site string) bool {
			return r.Status.Answered() && !slices.ContainsFunc(r.Paths, func(p plan.Path) bool { return slices.Contains(p.Nodes, site) })
		})
	}
	return used(r.Demand.FromAny), used(r.Demand.ToAny)
}

// agreedTerms keeps the fields that a contract states, and none that names a part of the network.
func agreedTerms(d *network.Demand) network.Demand {
	return network.Demand{
		Paths: d.Paths, Disjoint: d.Disjoint, MaxDelay: d.MaxDelay, MaxBackupDelay: d.MaxBackupDelay,
		MinDelay: d.MinDelay, MinAvailability: d.MinAvailability, MinSeparation: d.MinSeparation, EndRadius: d.EndRadius,
	}
}

// A routeMap gathers where some routes lie, and nothing else of their network.
type routeMap struct {
	whole *network.Network
	nodes []network.Node
	links []network.Link
	sites map[string]bool
	spans map[string]string // the name that stands for each link's id
}

func (m *routeMap) addSite(name string) {
	number, known := m.whole.NodeIndex(name)
	if !known || m.sites[name] {
		return
	}
	node := m.whole.Node(number)
	m.sites[name] = true
	m.nodes = append(m.nodes, network.Node{ID: name, Lon: node.Lon, Lat: node.Lat, X: node.X, Y: node.Y})
}

func (m *routeMap) add(path plan.Path) plan.Path {
	for _, name := range path.Nodes {
		m.addSite(name)
	}
	spans := slices.Clone(path.Links)
	for hop, id := range path.Links {
		if m.spans[id] == "" {
			number, _ := m.whole.LinkIndex(id)
			link := m.whole.Link(number)
			m.spans[id] = fmt.Sprint("span ", len(m.links)+1)
			m.links = append(m.links, network.Link{ID: m.spans[id], From: link.From, To: link.To, Geometry: link.Geometry, DelayUnknown: true})
		}
		spans[hop] = m.spans[id]
	}
	return plan.Path{
		Nodes: path.Nodes, Links: spans, Delay: path.Delay, DelayUnknown: path.DelayUnknown || !m.whole.HasDelays() && path.Delay == 0,
		RoundTrip: path.RoundTrip, Km: path.Km, Availability: path.Availability,
	}
}

func (m *routeMap) build() (*network.Network, error) { return network.New(m.nodes, m.links) }

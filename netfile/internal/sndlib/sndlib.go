// Package sndlib reads the networks of SNDlib, in its text and XML forms.
package sndlib

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/network"
)

// A link's values, in the order of the text form.
const (
	capacity = iota
	capacityCost
	routingCost
	setupCost
	moduleCapacity // of the first module
	moduleCost
	linkValues
)

// A model is what both forms hold.
type model struct {
	unit    string // of capacities and demands, as in META
	pixels  bool
	nodes   []node
	links   []draft.Record
	demands []demand
}

type node struct {
	id, x, y string
	line     int
}

type demand struct {
	id, from, to, routingUnit, value, maxHops string
	line                                      int
}

func (m *model) addTo(d *draft.Draft) error {
	known, err := m.addNodes(d)
	if err != nil {
		return err
	}
	for _, link := range m.links {
		for _, end := range [...]string{link.From, link.To} {
			if !known[end] {
				return d.Errorf(link.Line, "link %q ends at %q, which is not among the nodes; add it", link.ID, end)
			}
		}
	}
	unit := map[string]string{"KBITPERSEC": "kbit/s", "MBITPERSEC": "Mbit/s", "GBITPERSEC": "Gbit/s"}[strings.ToUpper(m.unit)]
	fields := []draft.Field{
		capacity: {Name: "capacity", Role: m.roleUnlessZero(capacity, draft.Capacity), Unit: unit}, capacityCost: {Name: "capacity_cost"},
		routingCost: {Name: "routing_cost", Role: m.roleUnlessZero(routingCost, draft.Cost)}, setupCost: {Name: "setup_cost"},
		moduleCapacity: {Name: "module_capacity", Unit: unit}, moduleCost: {Name: "module_cost"},
	}
	if fields[routingCost].Role == draft.Spare && d.CostField == "" && len(m.links) > 0 {
		d.Notef(intake.DefaultValue, "every routing cost is 0, so each link costs 1; --cost-field can choose setup_cost, module_cost or km")
	}
	if bare := m.zeros(capacity); bare > 0 && bare < len(m.links) && d.CapacityField == "" {
		d.Warnf(intake.DefaultValue, 0, "%d of %d links have no installed capacity, so they carry no bandwidth; --capacity-field module_capacity gives each one module", bare, len(m.links))
	}
	d.PlaceByNeighbours(len(m.links), func(i int) (from, to string) { return m.links[i].From, m.links[i].To })
	if err := d.AddRecords(fields, m.links, m.pairing()); err != nil {
		return err
	}
	for _, dem := range m.demands {
		if err := d.Demand(dem.convert(d, unit)); err != nil {
			return d.At(dem.line, err)
		}
	}
	return nil
}

func (m *model) addNodes(d *draft.Draft) (map[string]bool, error) {
	nodes, known := make([]network.Node, len(m.nodes)), map[string]bool{}
	for i, n := range m.nodes {
		nodes[i].ID, known[n.id] = n.id, true
		if n.x == "" && n.y == "" {
			continue
		}
		x, okX := decimal.Parse(cmp.Or(n.x, "0"), 0)
		y, okY := decimal.Parse(cmp.Or(n.y, "0"), 0)
		if !okX || !okY {
			return nil, d.Errorf(n.line, "node %q: %q and %q are not coordinates; write two numbers", n.id, n.x, n.y)
		}
		nodes[i].X, nodes[i].Y, m.pixels = network.Some(x), network.Some(y), m.pixels || !draft.OnEarth(x, y)
	}
	if m.pixels {
		d.Notef(intake.UnusedColumn, "the coordinates are pixels, which give no delay")
	}
	for i, n := range nodes {
		if !m.pixels {
			n = network.Node{ID: n.ID, Lon: n.X, Lat: n.Y}
		}
		if err := d.Node(n); err != nil {
			return nil, d.At(m.nodes[i].line, err)
		}
	}
	return known, nil
}

// roleUnlessZero takes a value that is 0 on every link as not given.
func (m *model) roleUnlessZero(value int, role draft.Role) draft.Role {
	if m.zeros(value) < len(m.links) {
		return role
	}
	return draft.Spare
}

// zeros counts the links on which a value is 0.
func (m *model) zeros(value int) (count int) {
	for _, link := range m.links {
		if v, ok := decimal.Parse(link.Values[value], 0); ok && v == 0 {
			count++
		}
	}
	return count
}

// pairing takes the records as directions only if each has exactly one opposite twin.
func (m *model) pairing() draft.Pairing {
	count := map[draft.Arc]int{}
	for _, link := range m.links {
		count[link.Arc]++
	}
	for arc, n := range count {
		if n != 1 || arc.From == arc.To || count[draft.Arc{From: arc.To, To: arc.From}] != 1 {
			return draft.TwoWay
		}
	}
	return draft.PairNearest
}

func (dem demand) convert(d *draft.Draft, unit string) network.Demand {
	out := d.PlainDemand(dem.id, dem.from, dem.to, dem.value, unit, dem.line)
	times, err := units.ParseNumber(cmp.Or(dem.routingUnit, "1"))
	if err != nil {
		out.Fault = fmt.Errorf("routing unit: %w", err)
		return out
	}
	out.Bandwidth, _ = decimal.Rat(0).Mul(decimal.Rat(out.Bandwidth), decimal.Rat(times)).Float64()
	if dem.maxHops != "" && !strings.EqualFold(dem.maxHops, "unlimited") {
		hops, err := units.ParseCount(dem.maxHops)
		if err != nil {
			out.Fault = fmt.Errorf("max path length: %w", err)
		}
		out.MaxHops = network.AtMost(hops)
	}
	return out
}

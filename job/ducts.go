package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/internal/algo/apart"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

const defaultWithin = 25

func ductsSpec() *Spec {
	return &Spec{
		Kind:    Ducts,
		Summary: "List the links that run close together on the ground",
		Help: `List each pair of links that come within a distance of each other, the longest
corridor first. The surroundings of a node at which both links end do not count.
A bare distance is metres.

With -o, draw them (.svg, .html), or write the network as convert does, with a
risk group for each pair. To keep paths apart, --min-separation needs no groups.`,
		Examples: `  routeproof ducts fibre.kmz --within 25m --min-length 100m
  routeproof ducts fibre.kmz -o ducts.html -o with-ducts.xlsx`,
		Synonyms: []string{"corridors"},
		Takes:    TakesNetwork,
		Options: []Option{
			distanceOption("within", "list links that come closer than this `distance`", "25m"),
			distanceOption("end_radius", "ignore this `distance` about a node that both links end at", "500m"),
			distanceOption("min_length", "leave out pairs that are close for less than this `distance`", ""),
		},
		step: "Finding ducts", check: checkDucts, audit: findDucts,
	}
}

func distanceOption(name, help, byDefault string) Option {
	o := option(name, func(text string) (network.Optional[float64], error) {
		metres, err := units.ParseDistance(text)
		return network.Some(metres), err
	}, help, byDefault)
	o.Type = TypeDistance
	return o
}

func checkDucts(r *Request) error {
	switch o := &r.Options; {
	case !(o.Within.Or(defaultWithin) > 0):
		return errors.New("within must be above 0; give a distance such as 25m")
	case !(o.EndRadius.Or(0) >= 0 && o.MinLength.Or(0) >= 0):
		return errors.New("end_radius and min_length must be 0 or more")
	}
	return nil
}

// Corridors are the answer of Ducts. Its distances are metres.
type Corridors struct {
	Within    float64     `json:"within"`
	EndRadius float64     `json:"end_radius"`
	MinLength float64     `json:"min_length,omitempty"`
	Ducts     []plan.Duct `json:"ducts"`
}

func findDucts(ctx context.Context, t *task, s *subject) (*Findings, error) {
	o := &t.Options
	if _, err := s.net.Resolve(network.Demand{From: s.net.NodeID(0), To: s.net.NodeID(0), MinSeparation: network.Some(1.0)}); err != nil {
		return nil, errors.New("ducts needs a map; give each link a geometry, or each node a lon and a lat")
	}
	t.warnOfStraightLinks()
	t.progress(Progress{Step: t.spec.step})
	c := &Corridors{Within: o.Within.Or(defaultWithin), EndRadius: o.EndRadius.Or(network.DefaultEndRadius), MinLength: o.MinLength.Or(0)}
	ducts, err := apart.NewMap(s.net).Ducts(ctx, c.Within, c.EndRadius)
	if err != nil {
		return nil, err
	}
	c.Ducts = slices.DeleteFunc(ducts, func(d plan.Duct) bool { return d.Metres < c.MinLength })
	c.name(s.net)
	return &Findings{Corridors: c}, nil
}

// name gives the ducts ids that no risk group of the network has.
func (c *Corridors) name(net *network.Network) {
	var groups []string
	for _, link := range net.Links() {
		groups = append(groups, link.SRLGs...)
	}
	for _, node := range net.Nodes() {
		groups = append(groups, node.SRLGs...)
	}
	for _, group := range net.RiskGroups() {
		groups = append(groups, group.ID)
	}
	slices.Sort(groups)
	for i, number := 0, 1; i < len(c.Ducts); number++ {
		id := "duct" + strconv.Itoa(number)
		if _, taken := slices.BinarySearch(groups, id); !taken {
			c.Ducts[i].ID = id
			i++
		}
	}
}

// AddGroups returns the network that was examined, with a risk group for each duct, named by its id.
func (c *Corridors) AddGroups(net *network.Network) (*network.Network, error) {
	groups := map[string][]string{}
	for _, d := range c.Ducts {
		for _, link := range d.Links {
			groups[link] = append(groups[link], d.ID)
		}
	}
	b := network.Builder{Name: net.Name()}
	err := b.AddRiskGroups(net.RiskGroups()...)
	for _, node := range net.Nodes() {
		err = cmp.Or(err, b.AddNode(node))
	}
	for _, link := range net.Links() {
		link.SRLGs = slices.Concat(link.SRLGs, groups[link.ID])
		err = cmp.Or(err, b.AddLink(link))
	}
	if err != nil {
		return nil, err
	}
	b.SetDemands(net.Demands())
	return b.Build()
}

// warnOfStraightLinks names the links whose course on the ground is a guess.
func (t *task) warnOfStraightLinks() {
	if straight := t.Compiled.inventory().straight; len(straight) > 0 {
		t.warnOnce(plan.LevelWarning, "no_geometry", "", func() string {
			return fmt.Sprintf("separation is measured along a straight line for %s without a geometry: %s", words.Count(len(straight), "link"), words.First(straight, 3))
		})
	}
}

// Package fibremap makes one network of the files of one or more maps. It reads their
// attributes as columns, gives names, and has package splice join the lines.
package fibremap

import (
	"cmp"
	"slices"

	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/feature"
	"github.com/routeproof/routeproof/netfile/internal/splice"
	"github.com/routeproof/routeproof/network"
)

// An Input is what the user named: a map, or a network to merge with others.
type Input struct {
	Tag   string // for its links; "" for none
	Files []*feature.File
	// Memberships name its lines, and hold for each of their pieces.
	Memberships []draft.Membership

	// Network stands in place of Files. Its links stay as they are.
	Network               *network.Network
	Name                  string
	Cost, Delay, Capacity draft.Source
}

// A site is a point of a map.
type site struct {
	network.Node
	name  string // that it would like
	key   string // its id in the file, if it has one
	scope string
	file  int
	at    network.Origin
	same  *site // the site of an earlier file that it has become, or itself
	// number is its place among the sites that are spliced, or splice.None if it has no coordinates.
	number int
}

func (s *site) place() globe.Point { return globe.Point{s.Lon.Or(0), s.Lat.Or(0)} }

// A cable is a feature that has lines, or names its ends.
type cable struct {
	draft.Link
	name, scope string
	parts       [][]globe.Point
	file        int
	at          network.Origin
	ends        [2]*site // those that it names
	// settled says that its length is right, and that it is no slip if it repeats another.
	settled bool
	// hasCost says that its file has a field for that.
	hasCost bool
}

type pool struct {
	*draft.Draft
	Report
	inputs []Input
	files  int // that have been read
	sites  []*site
	cables []*cable

	endless, odd, repeats, dropped tally
}

// Read adds the network of the maps to the draft.
func Read(d *draft.Draft, inputs []Input) (*Report, error) {
	p := &pool{Draft: d, inputs: inputs}
	p.SnapMetres = d.Near()
	d.Exact = len(inputs) == 1 && len(inputs[0].Files) == 1 && inputs[0].Files[0].Own
	for i := range inputs {
		if err := p.readInput(&inputs[i]); err != nil {
			return nil, err
		}
	}
	if err := p.join(); err != nil {
		return nil, err
	}
	return &p.Report, nil
}

func (p *pool) readInput(in *Input) error {
	firstSite, firstCable := len(p.sites), len(p.cables)
	if in.Network != nil {
		if err := p.readNetwork(in); err != nil {
			return err
		}
	}
	for _, file := range in.Files {
		if err := p.readFile(file); err != nil {
			return err
		}
	}
	if err := p.addImplied(in, firstSite); err != nil {
		return err
	}
	sites, cables := p.sites[firstSite:], p.cables[firstCable:]
	if len(sites)+len(cables) == 0 {
		return intake.At(in.Name, 0, errEmpty(in.Files))
	}
	if err := findEnds(sites, cables); err != nil {
		return intake.At(in.Name, 0, err)
	}
	for _, c := range cables {
		if in.Tag != "" {
			c.Tags = append(c.Tags, in.Tag)
		}
	}
	p.addMemberships(in, cables)
	return nil
}

func (p *pool) readNetwork(in *Input) error {
	p.files++
	p.Cost, p.Delay, p.Capacity = cmp.Or(p.Cost, in.Cost), cmp.Or(p.Delay, in.Delay), cmp.Or(p.Capacity, in.Capacity)
	at := network.Origin{File: in.Name}
	var sites []*site
	for _, node := range in.Network.Nodes() {
		sites = append(sites, &site{Node: node, name: node.ID, key: node.ID, at: at})
	}
	if !slices.ContainsFunc(sites, func(s *site) bool { return s.Lon.IsSet() }) {
		p.Warn(intake.IncompleteInput, in.Name, 0, "no node has lon and lat, so none joins the other files; --merge goes by place, not by name")
	}
	for _, l := range in.Network.Links() {
		c := &cable{Link: draft.Link{Link: l}, name: l.ID, file: p.files, at: at, settled: true, hasCost: in.Cost.Field != ""}
		c.Tags = slices.Clip(c.Tags)
		if c.hasCost {
			c.Cost = network.Some(l.Cost)
		}
		if !l.DelayUnknown {
			c.Delay = network.Some(l.Delay)
		}
		if l.Km > 0 || l.ZeroKm {
			c.Km = network.Some(l.Km)
		}
		if l.Geometry != nil {
			c.parts = [][]globe.Point{l.Geometry}
		}
		p.cables = append(p.cables, c)
	}
	return p.addSites(sites)
}

// addImplied adds the ends that spans hold, where no file of the input lists them.
func (p *pool) addImplied(in *Input, firstSite int) error {
	listed := map[[2]string]bool{}
	for _, s := range p.sites[firstSite:] {
		listed[[2]string{s.scope, s.key}] = true
	}
	var sites []*site
	for _, file := range in.Files {
		for _, end := range file.Implied {
			if key := [2]string{end.Scope, end.ID}; !listed[key] {
				listed[key] = true
				node := network.Node{Lon: network.Some(end.At[0]), Lat: network.Some(end.At[1])}
				sites = append(sites, &site{Node: node, name: cmp.Or(end.Name, end.ID), key: end.ID, scope: end.Scope, at: network.Origin{File: file.Name}})
			}
		}
	}
	return p.addSites(sites)
}

// addSites adds those of the latest file. Each becomes the nearest site of an
// earlier file that is near. Since they never merge with each other, only the nearest of several does.
func (p *pool) addSites(sites []*site) error {
	for _, s := range sites {
		s.file, s.same = p.files, s
	}
	earlier := p.sites
	p.sites = append(p.sites, sites...)
	if len(sites) == 0 || len(earlier) == 0 {
		return nil
	}
	earlier, theirPlaces := placed(earlier)
	sites, places := placed(sites)
	nearest, err := splice.Nearest(places, theirPlaces, p.SnapMetres)
	if err != nil {
		return p.At(0, err)
	}
	takenBy := map[int]int{}
	for i, other := range nearest {
		if rival, taken := takenBy[other]; other != splice.None &&
			(!taken || globe.Metres(places[i], theirPlaces[other]) < globe.Metres(places[rival], theirPlaces[other])) {
			takenBy[other] = i
		}
	}
	for other, i := range takenBy {
		kept, s := earlier[other], sites[i]
		kept.SRLGs, s.same = slices.Concat(kept.SRLGs, s.SRLGs), kept
		kept.Transit, kept.Availability, kept.Delay = cmp.Or(kept.Transit, s.Transit), cmp.Or(kept.Availability, s.Availability), cmp.Or(kept.Delay, s.Delay)
		p.MergedSites++
	}
	return nil
}

// placed returns the sites that have coordinates and have not become another, and their places.
func placed(all []*site) (sites []*site, places []globe.Point) {
	for _, s := range all {
		if s.same == s && s.Lon.IsSet() {
			sites, places = append(sites, s), append(places, s.place())
		}
	}
	return sites, places
}

// addMemberships leaves to the draft those that name no line, since they may name a piece.
func (p *pool) addMemberships(in *Input, cables []*cable) {
	if len(in.Memberships) == 0 {
		return
	}
	called := map[string][]*cable{}
	for _, c := range cables {
		called[c.name] = append(called[c.name], c)
		if c.ID != c.name {
			called[c.ID] = append(called[c.ID], c)
		}
	}
	for _, m := range in.Memberships {
		if called[m.Link] == nil {
			p.Memberships = append(p.Memberships, m)
		}
		for _, c := range called[m.Link] {
			c.SRLGs = append(slices.Clip(c.SRLGs), m.Group)
		}
	}
}

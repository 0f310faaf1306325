package draft

import (
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/network"
)

// A Membership puts a link in a risk group from a table of groups.
type Membership struct {
	Group, Link string
	Origin      network.Origin
}

// AddAlias lets demands call a node by another name.
func (d *Draft) AddAlias(alias, id string) {
	d.aliases = append(d.aliases, [2]string{alias, id})
	d.Builder.AddAlias(alias, id)
}

// mend makes the changes that need the whole network to be known. Most files need none, and are built once.
func (d *Draft) mend(net *network.Network) (*network.Network, error) {
	var meant [2]map[string][]string
	if d.oddNames && !d.Exact {
		for _, kind := range [...]listKind{riskGroups, tags} {
			meant[kind] = d.splitLists(kind, namesIn(net, kind))
		}
	}
	twins := d.findTwins(net)
	d.tellOfTwins(net, twins)
	if d.Twins != TwinsMerge {
		twins = nil
	}
	if len(meant[riskGroups])+len(meant[tags])+len(twins)+len(d.Memberships) == 0 {
		return net, nil
	}
	links := make([]network.Link, net.NumLinks())
	for i, l := range net.Links() {
		l.SRLGs, l.Tags = replaced(l.SRLGs, meant[riskGroups]), replaced(l.Tags, meant[tags])
		links[i] = l
	}
	d.addMemberships(net, links)
	for i := range links {
		if first, ok := twins[i]; ok {
			absorb(&links[first], links[i])
		}
	}
	b := network.Builder{Name: net.Name(), Reading: d.reading}
	for _, node := range net.Nodes() {
		node.SRLGs = replaced(node.SRLGs, meant[riskGroups])
		if err := b.AddNode(node); err != nil {
			return nil, err
		}
	}
	for i := range links {
		if _, isTwin := twins[i]; isTwin {
			continue
		}
		if err := b.AddLink(links[i]); err != nil {
			return nil, err
		}
	}
	if err := b.AddRiskGroups(net.RiskGroups()...); err != nil {
		return nil, err
	}
	for _, alias := range d.aliases {
		b.AddAlias(alias[0], alias[1])
	}
	b.SetDemands(net.Demands())
	return b.Build()
}

func (d *Draft) addMemberships(net *network.Network, links []network.Link) {
	absent := nameSet{}
	for i := range d.absent {
		absent[d.absent[i].ID] = true
	}
	warned := false
	for _, m := range d.Memberships {
		if i, ok := net.LinkIndex(m.Link); ok {
			links[i].SRLGs = append(links[i].SRLGs, m.Group)
		} else if !absent[m.Link] && !warned {
			warned = true
			d.Warn(intake.UnusedInput, m.Origin.File, m.Origin.Line, "no link has the id %q, so the group %q lacks it; list links by their ids, separated by semicolons",
				words.Clip(m.Link), words.Clip(m.Group))
		}
	}
}

package draft

import (
	"cmp"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/network"
)

// holdPlanned reports whether a link that is out of service is a candidate for building. It is
// then read like any other, so that it gets its delay and its risk groups, and withheld at the end.
func (d *Draft) holdPlanned(l *Link) bool {
	if !isCandidate(l) {
		return false
	}
	d.planned, d.plannedReason = append(d.planned, d.links), cmp.Or(d.plannedReason, l.Absence.Reason)
	return true
}

func isCandidate(l *Link) bool { return l.BuildCost.IsSet() && l.Absence.Planned }

// plannedIDs names the planned candidates in the network as it was first built.
func (d *Draft) plannedIDs(net *network.Network) nameSet {
	ids := nameSet{}
	for _, link := range d.planned {
		ids[net.LinkID(link)] = true
	}
	return ids
}

// withholdPlanned keeps the planned candidates from all but an expansion, unless there is no other link.
func (d *Draft) withholdPlanned(net *network.Network, planned nameSet) *network.Network {
	const shown = 5
	var names []string
	for i := 0; i < net.NumLinks() && len(planned) > 0; i++ {
		if l := net.Link(i); planned[l.ID] {
			names = append(names, words.Clip(l.ID)+" "+span(l.From, l.To))
		}
	}
	switch len(names) {
	case 0:
		return net
	case net.NumLinks():
		d.Warnf(intake.PlannedLinks, 0, allOutOfService, d.plannedReason)
		return net
	}
	d.Note(intake.PlannedLinks, d.File, 0, "left out %s where %s: %s; 'expand' may build them, and --status all keeps them",
		words.Count(len(names), "link"), d.plannedReason, words.First(names, shown))
	return net.Withholding(func(l *network.Link) bool { return planned[l.ID] })
}

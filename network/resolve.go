package network

import (
	"errors"
	"fmt"
	"time"

	"github.com/routeproof/routeproof/internal/base/namelist"
	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/units"
)

// An UnknownNodeError reports a name that is not in the network.
type UnknownNodeError struct {
	Name    string
	Nearest string // empty if no name is close
}

func (e *UnknownNodeError) Error() string {
	if e.Nearest == "" {
		return fmt.Sprintf("no node named %q", e.Name)
	}
	return fmt.Sprintf("no node named %q; did you mean %q?", e.Name, e.Nearest)
}

// FindNode returns the number of the node with this name or alias, or else of
// the only node that has the name when letter case and Unicode form are ignored.
// Its error is an *UnknownNodeError.
func (n *Network) FindNode(name string) (int, error) {
	if i, ok := n.matchNode(name); ok {
		return i, nil
	}
	return 0, &UnknownNodeError{Name: name, Nearest: n.nearestNode(name)}
}

func (n *Network) matchNode(name string) (int, bool) {
	if i, ok := n.nodeNumber(name); ok {
		return int(i), true
	}
	if i, ok := n.nodeNumber(n.aliases[name]); ok {
		return int(i), true
	}
	n.foldOnce.Do(func() {
		n.folded = make(map[string]int32, len(n.nodeIDs))
		for i, id := range n.nodeIDs {
			key := spell.Fold(id)
			if _, taken := n.folded[key]; taken {
				i = -1
			}
			n.folded[key] = int32(i)
		}
	})
	i, ok := n.folded[spell.Fold(name)]
	return int(i), ok && i >= 0
}

// Resolve checks a demand against the network and returns it in the form that
// solvers and plans use: nodes under their exact ids, Keep as link ids, and
// bounds on delay rounded down to a microsecond. An error starts with the
// demand's Origin, and comes with the demand as it was given.
func (n *Network) Resolve(d Demand) (Demand, error) {
	resolved := d
	err := d.Fault
	if err == nil {
		err = resolved.checkValues(n)
	}
	if err == nil {
		err = n.resolveNames(&resolved)
	}
	switch {
	case err == nil:
		return resolved, nil
	case d.Origin != Origin{}:
		return d, fmt.Errorf("%s: %w", d.Origin, err)
	}
	return d, err
}

func (d *Demand) checkValues(n *Network) error {
	if err := d.checkEnds(); err != nil {
		return err
	}
	switch {
	case d.Paths < 0 || d.Paths > MaxPaths:
		return fmt.Errorf("paths is %d; ask for 1 to %d", d.Paths, MaxPaths)
	case d.Disjoint > LinkDisjoint|NodeDisjoint|SRLGDisjoint:
		return errors.New("disjoint is none of link, node and srlg")
	case d.MinAvailability.set && d.Paths > MaxPromisedPaths && d.Group == "":
		return fmt.Errorf("min_availability goes with at most %d paths; ask for fewer", MaxPromisedPaths)
	case d.MaxHops.value < 0:
		return errors.New("max_hops is negative; write 0 or more")
	case d.MaxLabels.value < 0:
		return errors.New("max_labels is negative; write 0 or more")
	case !(d.MaxLoss.value >= 0 && d.MaxLoss.value <= 100):
		return fmt.Errorf("max_loss is %v; write a percentage from 0 to 100", d.MaxLoss.value)
	}
	timed := d.Minimize == MinDelay
	if d.MinDelay.value > 0 {
		d.MinDelay.value = roundUp(d.MinDelay.value)
	}
	for _, bound := range [...]*Optional[time.Duration]{&d.MaxDelay, &d.MaxBackupDelay, &d.MaxTotalDelay, &d.MaxSkew, &d.MinDelay, &d.Deadline} {
		if !bound.set {
			continue
		}
		if bound.value < 0 {
			return errors.New("a bound on delay is negative; write 0 or more")
		}
		bound.value, timed = min(bound.value, units.MaxDelay).Truncate(time.Microsecond), true
	}
	if timed && n.noDelay > 0 {
		return fmt.Errorf("the demand depends on delay, but %d of the network's %d links have none; give them a delay or km", n.noDelay, len(n.links))
	}
	return errors.Join(d.Minimize.check(), n.checkSeparation(d), amount("bandwidth", d.Bandwidth), amount("rate", d.Rate), amount("value", d.Value.value),
		amount("alpha", d.Alpha.value), amount("beta", d.Beta.value), percentage("min_availability", d.MinAvailability.value))
}

func (n *Network) resolveNames(d *Demand) error {
	err := n.resolveEnds(d)
	if err != nil {
		return err
	}
	n.regroupLists(d)
	if d.AvoidNodes, err = n.exactNames(d.AvoidNodes); err != nil {
		return fmt.Errorf("avoid_nodes: %w", err)
	}
	if d.Via, err = n.exactNames(d.Via); err != nil {
		return fmt.Errorf("via: %w", err)
	}
	for _, id := range d.AvoidLinks {
		if _, ok := n.linkNumber(id); !ok {
			return fmt.Errorf("avoid_links: no link has the id %q%s", id, n.linkHint(id))
		}
	}
	for _, name := range d.AvoidSRLGs {
		if _, ok := n.groupNames()[name]; !ok {
			return fmt.Errorf("avoid_srlgs: no risk group is named %q%s", name, n.groupHint(name))
		}
	}
	if d.MaxSums, err = n.resolveSums(d.MaxSums); err != nil {
		return fmt.Errorf("max_sums: %w", err)
	}
	if len(d.Keep) > 0 {
		if d.Keep, err = n.resolveKeep(d); err != nil {
			return fmt.Errorf("keep: %w", err)
		}
	}
	return nil
}

// groupNames gathers the risk groups on first use, which most runs never reach.
func (n *Network) groupNames() map[string]struct{} {
	n.groupOnce.Do(func() {
		n.groups = map[string]struct{}{}
		add := func(names []string) {
			for _, name := range names {
				n.groups[name] = struct{}{}
			}
		}
		for _, node := range n.Nodes() {
			add(node.SRLGs)
		}
		for _, link := range n.Links() {
			add(link.SRLGs)
		}
	})
	return n.groups
}

func (n *Network) linkIDs(yield func(string) bool) {
	for i := range n.links {
		if !yield(n.links[i].id) {
			return
		}
	}
}

func (n *Network) exactNames(names []string) ([]string, error) {
	if len(names) == 0 {
		return nil, nil
	}
	exact := make([]string, len(names))
	for i, name := range names {
		node, err := n.FindNode(name)
		if err != nil {
			return nil, err
		}
		exact[i] = n.nodeIDs[node]
	}
	return exact, nil
}

// regroupLists mends each list in which a demand names parts of the network.
func (n *Network) regroupLists(d *Demand) {
	isNode := func(name string) bool { _, ok := n.matchNode(name); return ok }
	isLink := func(id string) bool { _, ok := n.linkNumber(id); return ok }
	d.AvoidNodes, d.Via, d.AvoidLinks = namelist.Mend(d.AvoidNodes, isNode), namelist.Mend(d.Via, isNode), namelist.Mend(d.AvoidLinks, isLink)
	d.AvoidSRLGs = namelist.Mend(d.AvoidSRLGs, func(name string) bool { _, ok := n.groupNames()[name]; return ok })
	d.Keep = namelist.Mend(d.Keep, func(name string) bool { return isLink(name) || isNode(name) })
}

package keeper

import (
	"errors"
	"fmt"
	"hash/fnv"
	"net/netip"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// namePrefix starts the name of every LSP that a plan makes. No other is ever removed.
const namePrefix = "routeproof/"

// A Plan is the LSPs that routers are to have.
type Plan struct {
	paths []*wanted
	// unanswered has the ids of results without paths. Their LSPs are left as they are.
	unanswered map[string]bool
}

// A wanted is one path of a plan.
type wanted struct {
	name     string
	from, to netip.Addr
	colour   uint32
	links    []string
	demand   network.Demand // of this path alone
	group    string
	rule     rule
}

// upheld are the fields that a repair keeps to. A plan with any other is refused.
var upheld = network.FieldsNamed("from_any", "to_any", "paths", "disjoint", "minimize",
	"max_delay", "max_backup_delay", "max_total_delay", "min_delay", "max_skew", "max_hops", "max_loss", "max_sums", "max_labels",
	"bandwidth", "both_ways", "avoid_nodes", "avoid_links", "avoid_srlgs", "avoid_tags", "need_tags", "any_tags",
	"via", "keep", "shortest_first", "fallback", "group", "rate", "deadline")

func readPlan(p *plan.Plan, live *network.Network) (*Plan, error) {
	switch {
	case p.Kind != plan.KindPaths && p.Kind != plan.KindPlace && p.Kind != plan.KindReplan:
		return nil, fmt.Errorf("it is a plan of %s; only one of paths, place or replan can be pushed", p.Kind)
	case p.Summary.Interrupted || p.Options.Shard != nil:
		return nil, errors.New("it is only part of a run, and the paths that it lacks would be removed; finish or merge it")
	}
	if err := verify.Plan(p).Err(); err != nil {
		return nil, err
	}
	read, ids, groups := &Plan{unanswered: map[string]bool{}}, map[string]bool{}, map[string]rule{}
	for i := range p.Results {
		r := &p.Results[i]
		if ids[r.ID] {
			return nil, fmt.Errorf("two demands have the id %q, which names their paths; give each its own", r.ID)
		}
		if ids[r.ID] = true; !r.Status.Met() && (r.Status != plan.Relaxed || r.Shared == nil) {
			read.unanswered[r.ID] = true
			continue
		}
		paths, err := wantedOf(r, live, p.Network)
		if err != nil {
			return nil, fmt.Errorf("demand %q: %w", r.ID, err)
		}
		for _, w := range paths { // A group forbids whatever any of its rows does.
			all := groups[w.group]
			w.rule.disjoint, w.rule.fallback = w.rule.disjoint|all.disjoint, w.rule.fallback || all.fallback
			groups[w.group] = w.rule
		}
		read.paths = append(read.paths, paths...)
	}
	for _, w := range read.paths {
		w.rule = groups[w.group]
	}
	return read, nil
}

func wantedOf(r *plan.Result, networks ...*network.Network) (paths []*wanted, _ error) {
	if field := upheld.Refuses(&r.Demand); field != "" {
		return nil, fmt.Errorf("the PCE cannot keep to %s when it repairs a path; leave it out", field)
	}
	common := wanted{group: namePrefix + r.ID, rule: rule{disjoint: r.Demand.Disjoint | network.LinkDisjoint, fallback: r.Demand.Fallback}}
	if r.Demand.Group != "" {
		common.group = namePrefix + "group/" + r.Demand.Group
	} else if r.Demand.MaxTotalDelay.IsSet() || r.Demand.MaxSkew.IsSet() {
		common.rule.joint = &r.Demand
	}
	for i, path := range r.Paths {
		const longest = 63 // FRR cuts a longer name short.
		if len(path.Links) == 0 {
			continue
		}
		if path.Amount.Or(r.Demand.Bandwidth) != r.Demand.Bandwidth {
			return nil, errors.New("it is split over several paths, and the PCE cannot tell a router their shares; place it whole")
		}
		w := common
		w.name, w.links, w.demand = namePrefix+r.ID+"/"+strconv.Itoa(i+1), path.Links, demandOfPath(r.Demand, i, &path)
		if err := w.findEnds(networks); err != nil {
			return nil, err
		}
		if len(w.name) > longest {
			return nil, fmt.Errorf("the name %s has more than %d bytes; shorten the id", w.name, longest)
		}
		// The colour follows from the name, so that it outlasts a restart, and lies above those that people choose.
		sum := fnv.New32a()
		sum.Write([]byte(w.name))
		w.colour = 1<<30 | sum.Sum32()>>2
		paths = append(paths, &w)
	}
	return paths, nil
}

func (w *wanted) findEnds(networks []*network.Network) (err error) {
	if w.from, err = addressIn(networks, w.demand.From); err != nil {
		return err
	}
	if w.to, err = addressIn(networks, w.demand.To); err != nil {
		return err
	}
	if w.from.Is4() != w.to.Is4() {
		return errors.New("one end has an IPv4 address and the other an IPv6 one")
	}
	return nil
}

func addressIn(networks []*network.Network, node string) (netip.Addr, error) {
	for _, net := range networks {
		if i, known := net.NodeIndex(node); known && net.Node(i).Address != "" {
			return routing.AddressOf(net.Node(i))
		}
	}
	return netip.Addr{}, fmt.Errorf("node %q has no address", node)
}

// demandOfPath returns what one of a demand's paths must meet by itself. keep and
// shortest_first chose the planned path, and would forbid its repair.
func demandOfPath(d network.Demand, index int, path *plan.Path) network.Demand {
	d.From, d.To = path.Nodes[0], path.Nodes[len(path.Links)]
	for _, end := range slices.Concat(d.FromAny, d.ToAny) { // An LSP's ends cannot move.
		if end != d.From && end != d.To {
			d.AvoidNodes = append(slices.Clip(d.AvoidNodes), end)
		}
	}
	d.FromAny, d.ToAny = nil, nil
	if index > 0 {
		if d.Via = nil; d.MaxBackupDelay.IsSet() {
			d.MaxDelay = d.MaxBackupDelay
		}
	}
	if total, set := d.MaxTotalDelay.Get(); set {
		d.MaxDelay = network.AtMost(min(total, d.MaxDelay.Or(total)))
	}
	var none network.Demand
	d.MaxBackupDelay, d.MaxTotalDelay, d.MaxSkew = none.MaxBackupDelay, none.MaxTotalDelay, none.MaxSkew
	d.Keep, d.ShortestFirst, d.Fallback, d.Group = nil, false, false, ""
	return d
}

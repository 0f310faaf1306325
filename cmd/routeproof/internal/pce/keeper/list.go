package keeper

import (
	"cmp"
	"slices"
	"strings"
)

// A State sums up an LSP.
type State string

// The states.
const (
	OK       State = "ok"
	Broken   State = "broken"
	Updating State = "updating"
	Failed   State = "failed"
	Stale    State = "stale"
)

// An LSP is one path as an operator sees it.
type LSP struct {
	Router    string   `json:"router" doc:"The address of its session."`
	Name      string   `json:"name" doc:"Empty for a request that got no path."`
	From      string   `json:"from" doc:"A node, or an address that no node has."`
	To        string   `json:"to"`
	Delegated bool     `json:"delegated"`
	Group     string   `json:"group"`
	Bandwidth float64  `json:"bandwidth" doc:"Mbit/s."`
	Labels    []uint32 `json:"labels"`
	Links     []string `json:"links" doc:"Empty if the route names no single path."`
	State     State    `json:"state" enum:"ok,broken,updating,failed,stale"`
	Reason    string   `json:"reason,omitempty"`
	Proposed  []string `json:"proposed,omitempty" doc:"The links of an update that is not yet applied."`
	Color     uint32   `json:"color,omitempty" doc:"The policy's, for a path of the plan."`
}

// List returns every LSP, by router and name.
func (k *Keeper) List() []LSP {
	k.mu.Lock()
	list := make([]LSP, 0, len(k.lsps))
	for l := range k.lsps {
		if !l.isPromise() {
			list = append(list, k.describe(l))
		}
	}
	for _, r := range k.routers {
		if r.session == nil {
			continue
		}
		for asked, cause := range r.session.denied {
			list = append(list, LSP{
				Router: r.address.String(), From: k.topology.Name(asked.from), To: k.topology.Name(asked.to),
				Labels: []uint32{}, Links: []string{}, State: Broken, Reason: "its request got no path: " + cause,
			})
		}
	}
	k.mu.Unlock()
	slices.SortFunc(list, func(a, b LSP) int {
		return cmp.Or(strings.Compare(a.Router, b.Router), strings.Compare(a.Name, b.Name),
			strings.Compare(a.From, b.From), strings.Compare(a.To, b.To), strings.Compare(a.Reason, b.Reason))
	})
	return list
}

// Count returns how many LSPs there are, and how many of them have a bad path or a failed update. It is quicker than List.
func (k *Keeper) Count() (all, troubled int) {
	k.mu.Lock()
	defer k.mu.Unlock()
	for l := range k.lsps {
		if l.isPromise() {
			continue
		}
		if all++; l.fault != nil || l.stuck != "" || l.group.failure != "" {
			troubled++
		}
	}
	return all, troubled
}

func (k *Keeper) describe(l *lsp) LSP {
	d := LSP{
		Router: l.router.address.String(), Name: l.name, From: k.topology.Name(cmp.Or(l.query.From, l.router.address)), To: k.topology.Name(l.to),
		Delegated: l.delegated, Group: l.group.key.String(), Bandwidth: l.query.Demand.Bandwidth, Labels: l.route.Labels(), Links: []string{},
	}
	if l.path != nil {
		d.Links, d.To = l.path.Links, cmp.Or(d.To, l.path.Nodes[len(l.path.Links)])
	}
	if l.next != nil {
		d.Proposed = l.next.Links
	} else if l.underWay() && !l.sent.echoed {
		if sent, err := l.query.Trace(l.sent.route); err == nil {
			d.Proposed = sent.Links
		}
	}
	if l.wanted != nil {
		d.Color = l.wanted.colour
	}
	d.State, d.Reason = k.stateOf(l)
	return d
}

func (k *Keeper) stateOf(l *lsp) (State, string) {
	g := l.group
	switch s := l.router.session; {
	case l.id != 0 && (s == nil || !s.synced):
		return Stale, "its router has no session"
	case g.failure != "":
		return Failed, g.failure
	case l.underWay() || l.next != nil && !k.config.DryRun:
		return Updating, ""
	case l.unjoined != "":
		return Failed, "its association was refused: " + l.unjoined
	case l.outsider:
		return Failed, "it cannot join its group: " + l.stuck
	}
	fault := k.broken(l)
	if fault == nil && !g.fallback {
		fault = g.clash(l, g.present(nil))
	}
	if fault == nil && l.unsupported != nil {
		return OK, "it will not be moved: " + l.unsupported.Cause
	}
	if fault == nil && l.stuck == "" && len(l.query.Ignored) > 0 {
		return OK, "an optional constraint is ignored: " + l.query.Ignored[0]
	}
	if fault == nil {
		return OK, l.stuck
	}
	if why := cmp.Or(l.stuck, k.immovable(l), k.hold()); why != "" {
		return Broken, fault.Error() + "; " + why
	}
	return Broken, fault.Error()
}

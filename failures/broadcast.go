package failures

import (
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/check/earshot"
	"github.com/routeproof/routeproof/plan"
)

// A relayNet is who hears whom in a broadcast, among the nodes that it reaches.
type relayNet struct {
	hearers, senders [][]int // by node
	children         [][]int // in a tree from the source
	wanted           []bool  // targets that are reached when nothing fails
	lost             []bool  // during one replay
}

// replayBroadcast prepares to list the targets that are up but no longer get the
// message. Radii stay as they are, and links play no part.
func replayBroadcast(p *plan.Plan, _ *Report) (replayer, error) {
	b, err := newRelayNet(p)
	if err != nil {
		return nil, err
	}
	return func(o *outage, out *Outcome) {
		for _, v := range b.cutOff(o) {
			out.CutOff = append(out.CutOff, p.Network.NodeID(v))
		}
	}, nil
}

func newRelayNet(p *plan.Plan) (*relayNet, error) {
	net, n := p.Network, p.Network.NumNodes()
	air, err := earshot.New(net)
	if err != nil {
		return nil, err
	}
	source, known := net.NodeIndex(p.Options.Source)
	if !known && p.Options.Source != "" {
		return nil, fmt.Errorf("the source %q is not in the network", p.Options.Source)
	}
	b := &relayNet{hearers: make([][]int, n), senders: make([][]int, n), children: make([][]int, n), wanted: make([]bool, n), lost: make([]bool, n)}
	for i := range p.Results {
		for _, t := range p.Results[i].Transmissions {
			if u, ok := net.NodeIndex(t.Node); ok {
				b.hearers[u] = air.Within(nil, u, t.Radius+air.Slack)
			}
		}
	}
	reached := make([]bool, n)
	reached[source] = true
	for queue := []int{source}; len(queue) > 0; queue = queue[1:] {
		u := queue[0]
		for _, v := range b.hearers[u] {
			if b.senders[v] = append(b.senders[v], u); !reached[v] {
				reached[v], b.children[u], queue = true, append(b.children[u], v), append(queue, v)
			}
		}
	}
	if len(p.Options.Targets) == 0 {
		b.wanted = reached
	}
	for _, id := range p.Options.Targets {
		if v, ok := net.NodeIndex(id); ok {
			b.wanted[v] = reached[v]
		}
	}
	return b, nil
}

// cutOff looks only below the failed nodes in the tree: all others keep their parents.
func (b *relayNet) cutOff(o *outage) []int {
	var below, saved []int
	lose := func(nodes []int) {
		for _, v := range nodes {
			if !b.lost[v] {
				b.lost[v], below = true, append(below, v)
			}
		}
	}
	lose(o.nodes)
	for i := 0; i < len(below); i++ { //nolint:intrange // The list grows.
		lose(b.children[below[i]])
	}
	save := func(v int) {
		if b.lost[v] && !o.nodeDown[v] {
			b.lost[v], saved = false, append(saved, v)
		}
	}
	for _, v := range below {
		if slices.ContainsFunc(b.senders[v], func(u int) bool { return !b.lost[u] }) {
			save(v)
		}
	}
	for i := 0; i < len(saved); i++ { //nolint:intrange // The list grows.
		for _, v := range b.hearers[saved[i]] {
			save(v)
		}
	}
	var cut []int
	for _, v := range below {
		if b.lost[v] && b.wanted[v] && !o.nodeDown[v] {
			cut = append(cut, v)
		}
		b.lost[v] = false
	}
	slices.Sort(cut)
	return cut
}

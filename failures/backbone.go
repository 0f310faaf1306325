package failures

import (
	"errors"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A backbone is replayed by finding the largest part of it that still works. Only
// hubs pass traffic on, so a dual-homed node does not join two halves of the core.
type backbone struct {
	net    *network.Network
	bought []bool  // by link
	hub    []bool  // by node
	hops   [][]hop // by node

	reached []int // by node: the last walk that met it
	walks   int
	queue   []int
	nearby
}

type hop struct{ link, to int }

func replayBackbone(p *plan.Plan, _ *Report) (replayer, error) {
	b, err := newBackbone(p)
	if err != nil {
		return nil, err
	}
	return b.replay, nil
}

func newBackbone(p *plan.Plan) (*backbone, error) {
	if len(p.Results) != 1 || !p.Results[0].Status.Answered() {
		return nil, errors.New("the plan holds no backbone, so there is nothing that can fail")
	}
	net, r := p.Network, &p.Results[0]
	n := net.NumNodes()
	b := &backbone{net: net, bought: make([]bool, net.NumLinks()), hops: make([][]hop, n), reached: make([]int, n)}
	b.hub = slices.Repeat([]bool{len(r.Inner) == 0}, n) // A tree of two nodes needs no hub.
	for _, id := range r.Inner {
		v, known := net.NodeIndex(id)
		if !known {
			return nil, fmt.Errorf("the backbone's node %q is not in the network", id)
		}
		b.hub[v] = true
	}
	for _, id := range r.Links {
		link, known := net.LinkIndex(id)
		if !known {
			return nil, fmt.Errorf("the backbone's link %q is not in the network", id)
		}
		from, to := net.Ends(link)
		b.bought[link] = true
		b.hops[from], b.hops[to] = append(b.hops[from], hop{link, to}), append(b.hops[to], hop{link, from})
	}
	b.ended = make([]bool, n)
	b.whole = len(b.cutOff(&outage{linkDown: make([]bool, net.NumLinks()), nodeDown: make([]bool, n)})) == 0
	return b, nil
}

// replay lists the nodes that are up but outside the largest working part.
func (b *backbone) replay(o *outage, out *Outcome) {
	if !slices.ContainsFunc(o.links, func(link int) bool { return b.bought[link] }) {
		return
	}
	cutOff, found := b.cutOffNearby(o)
	if !found {
		cutOff = b.cutOff(o)
	}
	out.CutOff = slices.Grow(out.CutOff, len(cutOff))
	for _, v := range cutOff {
		out.CutOff = append(out.CutOff, b.net.NodeID(v))
	}
}

// cutOff finds those nodes by walking the whole backbone.
func (b *backbone) cutOff(o *outage) (nodes []int) {
	first, largest, most := b.walks+1, -1, 0
	for v, hub := range b.hub {
		if hub && !o.nodeDown[v] && b.reached[v] < first {
			if size := b.walk(o, v); size > most {
				largest, most = v, size
			}
		}
	}
	if largest < 0 {
		b.walks++
	} else if b.reached[largest] != b.walks {
		b.walk(o, largest)
	}
	for v, walk := range b.reached {
		if walk != b.walks && !o.nodeDown[v] {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

// walk marks the nodes that a hub reaches, and counts them.
func (b *backbone) walk(o *outage, hub int) (size int) {
	b.walks++
	b.reached[hub], b.queue = b.walks, append(b.queue[:0], hub)
	for i := 0; i < len(b.queue); i++ {
		if !b.hub[b.queue[i]] {
			continue
		}
		for _, h := range b.hops[b.queue[i]] {
			if !o.linkDown[h.link] && b.reached[h.to] != b.walks {
				b.reached[h.to], b.queue = b.walks, append(b.queue, h.to)
			}
		}
	}
	return len(b.queue)
}

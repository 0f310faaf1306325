package failures

import "slices"

// Most failures cut off a small part of a backbone, or none. Looking only near
// the failure then takes time in step with that part, and not with the backbone.

// nearby is the memory of that search.
type nearby struct {
	whole bool   // with no failure, the backbone reaches every node
	seeds []int  // the hubs at the failure that may still be in the large part
	apart []int  // the nodes of the parts that were walked to their end
	ended []bool // by node: it is a hub of such a part
}

// cutOffNearby returns the nodes outside the largest working part, in order. It reports false if they are too many to find this way.
func (b *backbone) cutOffNearby(o *outage) (cutOff []int, ok bool) {
	const firstReach, farthestShare = 8, 8
	if !b.whole {
		return nil, false
	}
	b.seeds, b.apart = b.seeds[:0], b.apart[:0]
	defer func() {
		for _, v := range b.apart {
			b.ended[v] = false
		}
	}()
	for _, link := range o.links {
		from, to := b.net.Ends(link)
		for _, v := range [...]int{from, to} {
			switch {
			case !b.bought[link] || o.nodeDown[v]:
			case b.hub[v]:
				b.seeds = append(b.seeds, v)
			default:
				b.apart = append(b.apart, v)
			}
		}
	}
	for reach := firstReach; len(b.seeds) > 1; reach *= 2 {
		if reach > len(b.hub)/farthestShare {
			return nil, false
		}
		b.walkSeeds(o, reach)
	}
	// The one seed that is left reaches all other nodes, which must be the most.
	if len(b.seeds) == 0 || 2*len(b.apart)+len(o.nodes) >= len(b.hub) {
		return nil, false
	}
	for _, v := range b.apart {
		homed := !b.hub[v] && slices.ContainsFunc(b.hops[v], func(h hop) bool { return !o.linkDown[h.link] && b.hub[h.to] && !b.ended[h.to] })
		if !homed {
			cutOff = append(cutOff, v)
		}
	}
	slices.Sort(cutOff)
	return slices.Compact(cutOff), true
}

// walkSeeds walks from each seed to about so many nodes. It drops a seed whose
// part ends within those, or whose walk meets that of an earlier one.
func (b *backbone) walkSeeds(o *outage, reach int) {
	first, kept := b.walks+1, b.seeds[:0]
	for _, seed := range b.seeds {
		if b.reached[seed] >= first {
			continue
		}
		met, ended := b.walkNear(o, seed, reach, first)
		switch {
		case met:
		case ended:
			for _, v := range b.queue {
				b.ended[v] = b.hub[v]
			}
			b.apart = append(b.apart, b.queue...)
		default:
			kept = append(kept, seed)
		}
	}
	b.seeds = kept
}

// walkNear is walk with a limit. It stops at a hub that another walk, numbered from first, has met.
func (b *backbone) walkNear(o *outage, hub, reach, first int) (met, ended bool) {
	b.walks++
	b.reached[hub], b.queue = b.walks, append(b.queue[:0], hub)
	for i := 0; i < len(b.queue); i++ {
		if len(b.queue) > reach {
			return false, false
		}
		if !b.hub[b.queue[i]] {
			continue
		}
		for _, h := range b.hops[b.queue[i]] {
			switch {
			case o.linkDown[h.link] || b.reached[h.to] == b.walks:
			case b.hub[h.to] && b.reached[h.to] >= first:
				return true, false
			default:
				b.reached[h.to], b.queue = b.walks, append(b.queue, h.to)
			}
		}
	}
	return false, true
}

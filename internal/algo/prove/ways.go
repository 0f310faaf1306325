package prove

import (
	"slices"

	"github.com/routeproof/routeproof/network"
)

// mostWays bounds the pairs of ends of one path. A checker searches each, so it would refuse more.
const mostWays = 4096

// addKind adds the rules of a demand's primary, which may be its only path, or of its
// backups: a kind for each pair of ends that it may have. It returns the first, which stands for all.
func (p *prover) addKind(d *network.Demand, primary, only bool) *kind {
	g := p.g
	ends := g.Ends(d)
	several := [2]bool{len(ends.Sources) > 1, len(ends.Targets) > 1}
	model := p.kindOf(d, primary, only)
	if kept := model.keep; len(kept) > 0 {
		ends.Sources, ends.Targets = []int32{g.Tail[kept[0]]}, []int32{g.Head[kept[len(kept)-1]]}
	}
	if len(ends.Sources)*len(ends.Targets) > mostWays {
		p.late, ends.Sources, ends.Targets = true, ends.Sources[:1], ends.Targets[:1]
	}
	var ways []*kind
	for _, from := range ends.Sources {
		for _, to := range ends.Targets {
			k := *model
			k.from, k.to = from, to
			for side, end := range [2]int32{from, to} {
				if several[side] {
					k.ends = append(k.ends, end)
				}
			}
			ways = append(ways, &k)
		}
	}
	for _, k := range ways {
		k.ways = ways
	}
	p.kinds = append(p.kinds, ways...)
	return ways[0]
}

// wayOf returns the kind, among those that k stands for, that has these ends of the graph; nil if there is none.
func (k *kind) wayOf(from, to int32) *kind {
	if at := slices.IndexFunc(k.ways, func(way *kind) bool { return way.from == from && way.to == to }); at >= 0 {
		return k.ways[at]
	}
	return nil
}

// fixedWay returns the kind of a slot's path if that is fixed up to its target, or nil.
func (p *prover) fixedWay(s *slot) *kind {
	switch {
	case s.kind.from == s.kind.to:
		return s.kind
	case len(s.start) == 0 || s.kind.never:
		return nil
	}
	return s.kind.wayOf(p.nodeOf[p.h.Tail[s.start[0]]], p.nodeOf[p.h.Head[s.start[len(s.start)-1]]])
}

// lightest returns the lightest path of a class and its weight, or nil and the ceiling if none weighs less than that.
func (p *prover) lightest(c *class, t *tariff, ceiling int64) (int64, *path) {
	if len(c.kind.ways) == 1 {
		return p.lightestOfKind(c, t, ceiling)
	}
	var best *path
	own := *c
	for _, own.kind = range c.kind.ways {
		if len(c.start) > 0 && p.h.Tail[c.start[0]] != own.kind.source {
			continue
		}
		if weight, found := p.lightestOfKind(&own, t, ceiling); found != nil {
			ceiling, best = weight, found
		}
	}
	return ceiling, best
}

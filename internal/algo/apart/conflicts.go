package apart

import (
	"slices"

	"github.com/golang/geo/s1"
	"github.com/golang/geo/s2"
)

// slack, in metres, lets paths that are exactly far enough apart pass in spite of rounding.
// Since it is far above any rounding error, a checker agrees with each conflict.
const slack = 0.001

// limitOf returns the distance under which links miss a separation of so many metres.
func limitOf(metres float64) s1.ChordAngle { return chordOf(max(metres-slack, metres/2, slack/1000)) }

// mostMembers bounds the links in all groups together.
const mostMembers = 2 << 20

// Conflicts say what two paths may not both have under a min_separation: a node or a link
// beyond the end radius, or links of one group. Every two links of a group come too close.
// So groups never chain: of three cables side by side, the outer two may be a valid pair.
//
// Groups are learnt link by link. Those known so far make a relaxation of the rule.
type Conflicts struct {
	*Zone
	Groups [][]int32 // each in order

	limit, beyond s1.ChordAngle
	groupsOf      map[int32][]int32 // by link
	rivals        map[int32][]int32 // by link: those that it conflicts with, in order
	learnt        map[int32]bool
	members       int
	nearby        *nearby
}

// Conflicts returns conflicts with no group yet. The zone's separation must be above 0.
func (z *Zone) Conflicts() *Conflicts {
	return &Conflicts{Zone: z, limit: limitOf(z.Metres), beyond: chordOf(z.EndRadius + slack)}
}

// Hopeless reports whether no two paths between the zone's two ends can be far enough apart:
// both cross the rim of the first circle, which is too narrow.
func (c *Conflicts) Hopeless() bool {
	across := chordOf(2*c.EndRadius + slack/1000)
	return len(c.centres) == 2 && across <= c.limit && across < s2.ChordAngleBetweenPoints(c.centres[0], c.centres[1])
}

// FarNode reports whether a node is beyond the radius, so that only one path may pass it.
func (c *Conflicts) FarNode(node int32) bool {
	site := c.sites()[node]
	for _, centre := range c.centres {
		if s2.ChordAngleBetweenPoints(site, centre) <= c.beyond {
			return false
		}
	}
	return true
}

// FarLink reports whether a part of a link is beyond the radius, so that only one path may use it.
func (c *Conflicts) FarLink(link int32) bool { return c.outside(link) != nil }

// OnlyEndsAreNear reports whether every other node is far, so that the paths are node-disjoint.
func (c *Conflicts) OnlyEndsAreNear() bool {
	near := 0
	for node := range int32(c.net.NumNodes()) {
		if !c.FarNode(node) {
			near++
		}
	}
	return near == len(c.centres)
}

// GroupsOf returns the known groups that hold a link.
func (c *Conflicts) GroupsOf(link int32) []int32 { return c.groupsOf[link] }

// TooClose reports whether two of the paths, which are lists of links, break the rule.
func (c *Conflicts) TooClose(paths [][]int32) bool {
	var earlier []*line
	for _, path := range paths {
		before := len(earlier)
		for _, link := range path {
			pieces := c.outside(link)
			if closer(pieces, earlier[:before], c.limit) {
				return true
			}
			earlier = append(earlier, pieces...)
		}
	}
	return false
}

// Rivals returns, in order, the links that come too close to one. A far link is its own rival.
func (c *Conflicts) Rivals(link int32) []int32 {
	if known, ok := c.rivals[link]; ok {
		return known
	}
	if c.rivals == nil {
		c.groupsOf, c.rivals, c.learnt, c.nearby = map[int32][]int32{}, map[int32][]int32{}, map[int32]bool{}, c.within(c.limit)
	}
	own := c.outside(link)
	cleared := func(other int32) bool { // Only a link that the circles have cut needs a second test.
		pieces := c.outside(other)
		whole := slices.Equal(own, c.whole(link)) && slices.Equal(pieces, c.whole(other))
		return !whole && !closer(own, pieces, c.limit)
	}
	rivals := c.nearby.of(link)
	if slices.ContainsFunc(rivals, cleared) {
		rivals = slices.DeleteFunc(slices.Clone(rivals), cleared)
	}
	c.rivals[link], c.members = rivals, c.members+len(rivals)/8
	return rivals
}

// Learn adds groups until they and the far nodes cover each conflict of a link. It reports false if there is no room.
func (c *Conflicts) Learn(link int32) bool {
	if c.learnt[link] {
		return true
	}
	rivals := c.Rivals(link)
	for _, other := range rivals {
		if c.members > mostMembers {
			return false
		}
		if other != link && !c.covered(link, other) {
			c.addGroup(link, other)
		}
	}
	if len(rivals) > 0 && !c.covered(link, link) {
		c.addGroup(link, link)
	}
	c.learnt[link] = true
	return true
}

func (c *Conflicts) covered(a, b int32) bool {
	from, to := c.net.Ends(int(a))
	otherFrom, otherTo := c.net.Ends(int(b))
	for _, node := range [...]int{from, to} {
		if (node == otherFrom || node == otherTo) && c.FarNode(int32(node)) {
			return true
		}
	}
	return slices.ContainsFunc(c.groupsOf[a], func(group int32) bool { return has(c.Groups[group], b) })
}

// addGroup grows two rivals into a group greedily. A larger one gives a tighter bound than all its pairs.
func (c *Conflicts) addGroup(a, b int32) {
	group := slices.Compact([]int32{a, b})
	for _, next := range c.Rivals(a) {
		fits := next != a && next != b && !slices.ContainsFunc(group[1:], func(member int32) bool { return !has(c.Rivals(member), next) })
		if fits {
			group = append(group, next)
		}
	}
	slices.Sort(group)
	for _, link := range group {
		c.groupsOf[link] = append(c.groupsOf[link], int32(len(c.Groups)))
	}
	c.Groups, c.members = append(c.Groups, group), c.members+len(group)
}

func has(sorted []int32, link int32) bool {
	_, found := slices.BinarySearch(sorted, link)
	return found
}

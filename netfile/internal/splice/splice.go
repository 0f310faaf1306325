// Package splice joins the points and lines of a map into nodes and links. It knows only their geometry.
//
// An end joins the nearest site that is near, and other ends make junctions. Each node
// then splits the nearest near line that does not end at it. A crossing joins nothing.
// It takes O(n log n) time for n points, unless a great many are near each other.
package splice

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/arc"
	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/base/unionfind"
)

// None stands for no node.
const None = -1

// tie is how much further than the nearest a line may be from a node, in metres, and still be split by it.
const tie = 1

// Searches may take this many steps, and so many more for each site and line.
const baseWork, workEach = 20_000_000, 2_000

// ErrCrowded is returned once the searches have used their steps.
var ErrCrowded = errors.New("too many things on the map are near each other to be joined; give a smaller --snap, or remove what is repeated")

// A Line is a cable as it was drawn.
type Line struct {
	Points []globe.Point
	// Ends are the sites at its first and last point, or None where they are to be found.
	// A line with both is never split.
	Ends [2]int
}

// A Piece is a link.
type Piece struct {
	Line, From, To int
	Points         []globe.Point // from node to node
}

// A Miss is a node that is joined to nothing, or a junction where one line just stops.
type Miss struct {
	Node int
	// Metres is the least distance for "near" that would join it to more; +Inf if there is nothing to join.
	Metres float64
}

// A Result is a network. Its nodes are the sites and then the junctions.
type Result struct {
	Nodes  []globe.Point
	Pieces []Piece  // in order of line, and along it
	Ends   [][2]int // by line
	// Counts of the ends that joined a site, the places where a line was split, and the pieces dropped as loops.
	EndsAtSites, Splits, Loops int
	// Spread is the furthest, in metres, that an end lies from its junction.
	Spread               float64
	LooseEnds, LoneSites []Miss
}

type splicer struct {
	Result
	lines  []Line
	near   float64
	at     []arc.Vector   // by node
	course [][]arc.Vector // by line
	runs   *index
	work   int
}

// Join makes the network. Things are near within so many metres.
func Join(sites []globe.Point, lines []Line, near float64) (*Result, error) {
	s := &splicer{lines: lines, near: near, work: baseWork + workEach*(len(sites)+len(lines))}
	s.Nodes, s.at = slices.Clone(sites), vectors(sites)
	var runs []item
	for i, line := range lines {
		s.course, s.Ends = append(s.course, vectors(line.Points)), append(s.Ends, line.Ends)
		runs = appendRuns(runs, i, s.course[i])
	}
	s.runs = newIndex(runs)
	s.makeJunctions(s.joinSites())
	cuts := s.findCuts()
	if s.work < 0 {
		return nil, ErrCrowded
	}
	for i := range lines {
		s.split(i, cuts[i])
	}
	s.findMisses(len(sites))
	return &s.Result, nil
}

// Nearest returns, for each of some places, the nearest of the others that is near, or None.
func Nearest(places, others []globe.Point, near float64) (nearest []int, err error) {
	x, work := indexOf(vectors(others)), baseWork+workEach*len(places)
	for _, p := range places {
		nearest = append(nearest, (&search{arc.At(p), near, &work}).nearest(x, anyOwner))
	}
	if work < 0 {
		return nil, ErrCrowded
	}
	return nearest, nil
}

func anyOwner(int) bool { return true }

func vectors(points []globe.Point) []arc.Vector {
	all := make([]arc.Vector, len(points))
	for i, p := range points {
		all[i] = arc.At(p)
	}
	return all
}

func indexOf(places []arc.Vector) *index {
	items := make([]item, len(places))
	for i, at := range places {
		items[i] = placeItem(i, at)
	}
	return newIndex(items)
}

func (s *splicer) around(at arc.Vector, reach float64) *search { return &search{at, reach, &s.work} }

// An end is the first point of a line, on side 0, or its last.
type end struct {
	line, side int
	at         arc.Vector
}

// joinSites returns the ends that find no site.
func (s *splicer) joinSites() (rest []end) {
	sites := indexOf(s.at)
	for i, course := range s.course {
		for side, at := range [...]arc.Vector{course[0], course[len(course)-1]} {
			if s.Ends[i][side] != None {
				continue
			}
			if s.Ends[i][side] = s.around(at, s.near).nearest(sites, anyOwner); s.Ends[i][side] == None {
				rest = append(rest, end{i, side, at})
			} else {
				s.EndsAtSites++
			}
		}
	}
	return rest
}

func (s *splicer) makeJunctions(ends []end) {
	groups, items := unionfind.New(len(ends)), []item(nil)
	first := map[arc.Vector]int{} // Ends at the very same place need one search.
	for i, e := range ends {
		if other, seen := first[e.at]; seen {
			groups.Union(int32(other), int32(i))
		} else {
			first[e.at], items = i, append(items, placeItem(i, e.at))
		}
	}
	x := newIndex(items)
	for _, it := range items {
		s.around(it.low, s.near).each(x, func(other *item) { groups.Union(int32(it.owner), int32(other.owner)) })
	}
	members := make([][]end, len(ends))
	for i, e := range ends {
		root := groups.Find(int32(i))
		members[root] = append(members[root], e)
	}
	for i := range ends {
		if root := groups.Find(int32(i)); members[root] != nil {
			s.addJunction(members[root])
			members[root] = nil
		}
	}
}

func (s *splicer) addJunction(ends []end) {
	drawn := s.lines[ends[0].line].Points
	place := drawn[ends[0].side*(len(drawn)-1)]
	if slices.ContainsFunc(ends, func(e end) bool { return e.at != ends[0].at }) {
		var sum arc.Vector
		for _, e := range ends {
			sum = sum.Plus(1, e.at)
		}
		place = sum.Place()
	}
	at := arc.At(place)
	for _, e := range ends {
		s.Ends[e.line][e.side], s.Spread = len(s.Nodes), max(s.Spread, arc.Chord(e.at, at))
	}
	s.Nodes, s.at = append(s.Nodes, place), append(s.at, at)
}

// A cut is where a line comes nearest to a node.
type cut struct {
	line, node int
	arc        int // its number in the line
	foot       arc.Vector
	metres     float64 // from the node
}

// approaches returns the nearest of the lines within reach that pass the test, and those that tie with it.
func (s *splicer) approaches(node int, reach float64, test func(line int) bool) []cut {
	var found []cut
	look := s.around(s.at[node], reach)
	look.each(s.runs, func(run *item) {
		if !test(run.owner) {
			return
		}
		course, best := s.course[run.owner], cut{metres: math.Inf(1)}
		for i := run.first; i < min(len(course)-1, run.first+runArcs); i++ {
			foot := arc.Nearest(look.at, course[i], course[i+1])
			if metres := arc.Chord(look.at, foot); metres < best.metres {
				best = cut{run.owner, node, i, foot, metres}
			}
		}
		s.work -= runArcs
		if best.metres <= look.reach {
			found, look.reach = append(found, best), min(look.reach, best.metres+tie)
		}
	})
	found = slices.DeleteFunc(found, func(c cut) bool { return c.metres > look.reach })
	slices.SortFunc(found, func(a, b cut) int { return cmp.Or(a.line-b.line, cmp.Compare(a.metres, b.metres), a.arc-b.arc) })
	return slices.CompactFunc(found, func(a, b cut) bool { return a.line == b.line })
}

func (s *splicer) isWhole(line int) bool { return !slices.Contains(s.lines[line].Ends[:], None) }

func (s *splicer) endsAt(line, node int) bool { return slices.Contains(s.Ends[line][:], node) }

// findCuts returns those of each line. A node beside a line that stays whole does not pass on to the next.
func (s *splicer) findCuts() [][]cut {
	cuts := make([][]cut, len(s.lines))
	for node := range s.at {
		for _, c := range s.approaches(node, s.near, func(line int) bool { return !s.endsAt(line, node) }) {
			if !s.isWhole(c.line) {
				cuts[c.line] = append(cuts[c.line], c)
				s.Splits++
				s.work -= workEach / 10 // Each makes a link, so their number must be bounded too.
			}
		}
	}
	return cuts
}

func (s *splicer) split(line int, cuts []cut) {
	drawn, course := s.lines[line].Points, s.course[line]
	slices.SortStableFunc(cuts, func(a, b cut) int {
		return cmp.Or(a.arc-b.arc, cmp.Compare(arc.Chord(course[a.arc], a.foot), arc.Chord(course[a.arc], b.foot)))
	})
	from, next := s.Ends[line][0], 0
	points := []globe.Point{s.Nodes[from]}
	finish := func(to int) {
		points = slices.Compact(append(points, s.Nodes[to]))
		if len(points) == 1 { // Two sites are at one place.
			points = append(points, points[0])
		}
		if from == to && !s.isWhole(line) {
			s.Loops++
		} else {
			s.Pieces = append(s.Pieces, Piece{line, from, to, points})
		}
		from, points = to, []globe.Point{s.Nodes[to]}
	}
	for _, c := range cuts {
		foot := s.footOf(c)
		points, next = append(append(points, drawn[next:c.arc+1]...), foot), c.arc+1
		finish(c.node)
		points = append(points, foot)
	}
	points = append(points, drawn[next:]...)
	finish(s.Ends[line][1])
}

// footOf returns the point of the line at a cut. It prefers one that is there already.
func (s *splicer) footOf(c cut) globe.Point {
	const same = 0.01 // metres
	for i := c.arc; i <= c.arc+1; i++ {
		if arc.Chord(c.foot, s.course[c.line][i]) < same {
			return s.lines[c.line].Points[i]
		}
	}
	if c.metres < same {
		return s.Nodes[c.node]
	}
	return c.foot.Place()
}

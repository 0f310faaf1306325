package picture

import (
	"math"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/planar"
)

// What it costs a label to cover a cell. page/labels.js has the same.
const (
	faintInk  = 1   // a plain link
	nearInk   = 5   // the space round a node, where another's label would mislead
	strongInk = 16  // a marked link
	taken     = 255 // a symbol or another label, which it may never cover
)

// crowdedInk is the most that a bystander's label may cover on a crowded map: about two marked links across it.
const crowdedInk = 20 * strongInk

const inkCell = 2.0 // pixels

// An inkMap remembers what has been drawn in a frame, so that labels can keep clear of it.
type inkMap struct {
	frame   orb.Bound
	columns int
	cells   []uint8
	most    float64 // that a label may cost
}

func newInkMap(frame orb.Bound) *inkMap {
	columns, rows := int((frame.Max[0]-frame.Min[0])/inkCell)+1, int((frame.Max[1]-frame.Min[1])/inkCell)+1
	return &inkMap{frame, columns, make([]uint8, columns*rows), math.Inf(1)}
}

// rows calls visit with each row of the cells under a box.
func (m *inkMap) rows(box orb.Bound, visit func(cells []uint8)) {
	if !box.Intersects(m.frame) {
		return
	}
	cell := func(p orb.Point, axis int) int {
		return int((max(m.frame.Min[axis], min(m.frame.Max[axis], p[axis])) - m.frame.Min[axis]) / inkCell)
	}
	for row := cell(box.Min, 1); row <= cell(box.Max, 1); row++ {
		visit(m.cells[row*m.columns+cell(box.Min, 0) : row*m.columns+cell(box.Max, 0)+1])
	}
}

func (m *inkMap) fill(box orb.Bound, ink uint8) {
	m.rows(box, func(cells []uint8) {
		for i := range cells {
			cells[i] = max(cells[i], ink)
		}
	})
}

// take keeps labels off a symbol.
func (m *inkMap) take(at orb.Point, radius float64) {
	m.fill(at.Bound().Pad(radius+8), nearInk)
	m.fill(at.Bound().Pad(radius), taken)
}

func (m *inkMap) stroke(a, b orb.Point, ink uint8) {
	for _, part := range clip.LineString(m.frame, orb.LineString{a, b}) {
		from, to := part[0], part[len(part)-1]
		steps := math.Ceil(planar.Distance(from, to)/inkCell) + 1
		for i := range int(steps) {
			m.fill(between(from, to, float64(i)/steps).Bound(), ink)
		}
	}
}

// harden keeps all later labels off the marked links.
func (m *inkMap) harden() {
	for i, ink := range m.cells {
		if ink == strongInk {
			m.cells[i] = taken
		}
	}
}

func between(a, b orb.Point, share float64) orb.Point {
	return orb.Point{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])}
}

// cost returns the ink under a box, or infinity if a label cannot go there.
func (m *inkMap) cost(box orb.Bound) float64 {
	if !m.frame.Contains(box.Min) || !m.frame.Contains(box.Max) {
		return math.Inf(1)
	}
	var sum float64
	m.rows(box, func(cells []uint8) {
		for _, ink := range cells {
			if sum += float64(ink); ink == taken {
				sum = math.Inf(1)
			}
		}
	})
	return sum
}

// place finds the clearest box of the size beside a symbol of the radius, and takes it.
func (m *inkMap) place(at orb.Point, radius, width, height float64) (best orb.Bound, ok bool) {
	least := m.most
	across, down := radius+2*inkCell, radius+inkCell+0.5
	right, left, above, below := across, -across-width, -down-height, down
	for i, offset := range [...]orb.Point{
		{right, -height / 2}, {left, -height / 2}, {-width / 2, above}, {-width / 2, below},
		{0, above}, {0, below}, {-width, above}, {-width, below},
		{right, -height - 2}, {right, 2}, {left, -height - 2}, {left, 2},
	} {
		corner := orb.Point{at[0] + offset[0], at[1] + offset[1]}
		box := orb.Bound{Min: corner, Max: orb.Point{corner[0] + width, corner[1] + height}}
		if cost := m.cost(box) + float64(8*i); cost < least {
			best, least, ok = box, cost, true
		}
	}
	if ok {
		m.fill(best.Pad(1), taken)
	}
	return best, ok
}

// label writes text beside a symbol if there is room, and reports whether there was.
func (s *sheet) label(ink *inkMap, class string, at orb.Point, radius float64, text string) bool {
	size := textSize
	if class == "strong" {
		size *= 1.2 // It is larger, and bold.
	}
	text = shorten(text, size, 260)
	box, ok := ink.place(at, radius, textWidth(text, size), size+1)
	if !ok {
		return false
	}
	x, anchor := box.Center()[0], "middle" // The width is an estimate, so the end near the symbol is the one to fix.
	switch {
	case box.Min[0] >= at[0]:
		x, anchor = box.Min[0], "left"
	case box.Max[0] <= at[0]:
		x, anchor = box.Max[0], "right"
	}
	s.text(strings.TrimSpace("label "+anchor+" "+class), x, box.Center()[1]+0.35*textSize, text)
	return true
}

package picture

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render/layout"
)

// A mapper draws a scene into one frame of a sheet.
type mapper struct {
	*sheet
	*ground
	frame  orb.Bound // in pixels
	centre orb.Point // the point of the layout at the middle of the frame
	zoom   float64   // pixels per unit of the layout
	ink    *inkMap
	radius map[int]float64 // of the symbol on each marked node
}

// drawMap adds a map to a sheet that has so many already.
func (d *Drawing) drawMap(s *sheet, earlier int) error {
	sc, frame := d.scene(), "frame"
	if earlier > 0 {
		frame, s.bottom = frame+strconv.Itoa(earlier), s.bottom+16
		s.paragraph("heading", d.Title, 22)
		s.bottom += 12
	}
	m := &mapper{sheet: s, ground: d.groundFor(sc), radius: map[int]float64{}}
	m.fit(m.view(sc))
	m.printf("<clipPath id=%q>", frame)
	m.rect("", m.frame)
	m.printf("</clipPath>\n<g clip-path=\"url(#%s)\">\n", frame)
	if err := m.drawLand(); err != nil {
		return err
	}
	m.drawScene(sc)
	m.drawClosest(sc.closest)
	if isLocal := d.Network.HasGeometry() && !m.hasLand(); (d.Radio || isLocal) && m.Basis != layout.Schematic && d.Network.NumNodes() > 0 {
		m.drawScale()
	}
	m.drawLabels(sc)
	m.printf("</g>\n")
	m.rect("frame", m.frame)
	m.bottom = m.frame.Max[1] + 4
	m.legend(m.keys(sc))
	m.bottom += 4
	m.paragraph("note", m.caption(), 11)
	return nil
}

// view returns the part of the layout to show. A small network is always shown whole.
func (m *mapper) view(sc *Scene) orb.Bound {
	box := m.whole()
	var nodes, links []int
	for _, l := range sc.Layers {
		nodes, links = append(nodes, l.Nodes...), append(links, l.Links...)
		for _, c := range l.Discs {
			box = box.Union(m.Points[c.Node].Bound().Pad(m.reach(c)))
		}
	}
	if !sc.Close || m.net.NumNodes() <= fewNodes || len(nodes) == 0 {
		return box
	}
	marked := m.extent(nodes, links)
	return marked.Pad(max(layout.Span(marked)/12, layout.Span(box)/math.Sqrt(float64(m.net.NumNodes()))/2))
}

// fit makes a frame for the view below what is on the sheet.
func (m *mapper) fit(view orb.Bound) {
	const width, padX, padY, lowest, highest = sheetWidth - 2*margin, 56.0, 32.0, 260.0, 720.0
	const longestLink = 150
	w, h := view.Max[0]-view.Min[0], view.Max[1]-view.Min[1]
	m.zoom, m.centre = min((width-2*padX)/w, (highest-2*padY)/h), view.Center()
	if m.Basis == layout.Schematic {
		m.zoom = min(m.zoom, longestLink)
	}
	if west := m.Projection.West; m.Basis == layout.Geography { // Show no more than the world.
		if w >= 360 || m.zoom < width/360 {
			m.zoom = width / 360
		}
		half := width / 2 / m.zoom
		m.centre[0] = max(west+half, min(west+360-half, m.centre[0]))
	}
	height := math.Round(max(lowest, h*m.zoom+2*padY))
	m.frame = orb.Bound{Min: orb.Point{margin, m.bottom}, Max: orb.Point{margin + width, m.bottom + height}}
	m.ink = newInkMap(m.frame.Pad(-2))
}

// pixel returns where a point of the layout falls on the sheet.
func (m *mapper) pixel(p orb.Point) orb.Point {
	middle := m.frame.Center()
	return orb.Point{middle[0] + (p[0]-m.centre[0])*m.zoom, middle[1] + (p[1]-m.centre[1])*m.zoom}
}

func (m *mapper) at(node int) orb.Point { return m.pixel(m.Points[node]) }

func (m *mapper) drawLand() error {
	if !m.hasLand() {
		m.rect("blank", m.frame)
		return nil
	}
	w, h := (m.frame.Max[0]-m.frame.Min[0])/2/m.zoom, (m.frame.Max[1]-m.frame.Min[1])/2/m.zoom
	box := orb.Bound{Min: orb.Point{m.centre[0] - w, m.centre[1] - h}, Max: orb.Point{m.centre[0] + w, m.centre[1] + h}}
	coasts, borders, err := m.land(box.Pad(4/m.zoom), 0.4/m.zoom)
	if err != nil {
		return err
	}
	m.rect("sea", m.frame)
	for i, lines := range [][]orb.LineString{coasts, borders} {
		var p pen
		for _, line := range lines {
			for j := range line {
				line[j] = m.pixel(line[j])
			}
			p.line(line...)
		}
		m.path([...]string{"land", "border"}[i], &p)
	}
	return nil
}

// join draws the way between two nodes, and returns the middle of what shows of it.
func (m *mapper) join(p *pen, a, b int, bend float64, ink uint8) (middle orb.Point) {
	middle = m.at(a)
	for _, segment := range m.segments(a, b) {
		from, to := m.pixel(segment[0]), m.pixel(segment[1])
		if from == to || !(orb.MultiPoint{from, to}).Bound().Intersects(m.frame) {
			continue
		}
		mid := between(from, to, 0.5)
		if bend == 0 {
			p.line(from, to)
		} else {
			out := bend * min(0.14, 16/planar.Distance(from, to))
			dx, dy := out*(from[1]-to[1]), out*(to[0]-from[0])
			p.line(from).command('Q', orb.Point{mid[0] + 2*dx, mid[1] + 2*dy}, to)
			mid = orb.Point{mid[0] + dx, mid[1] + dy}
		}
		m.ink.stroke(from, mid, ink)
		m.ink.stroke(mid, to, ink)
		if m.frame.Contains(mid) || !m.wraps(a, b) {
			middle = mid
		}
	}
	return middle
}

func (m *mapper) link(p *pen, link int, ink uint8) orb.Point {
	if cable := m.cable(link); cable != nil {
		return m.follow(p, cable, ink)
	}
	a, b := m.net.Ends(link)
	return m.join(p, a, b, m.bends[link], ink)
}

// drawScene draws all lines first, so that none covers a symbol.
func (m *mapper) drawScene(sc *Scene) {
	shown := m.shownNodes()
	var plain pen
	for link := range m.net.NumLinks() {
		m.link(&plain, link, faintInk)
	}
	class := "link"
	if m.net.NumLinks() > 4*m.net.NumNodes() {
		class = "link dense mesh"
	} else if len(shown) > 1000 {
		class = "link dense"
	}
	m.path(class, &plain)
	if len(shown) > mostLabelled { // So many nodes are background.
		m.drawNodes(shown)
	}
	symbols := make([]pen, len(sc.Layers))
	for i := range sc.Layers {
		m.drawLayer(&sc.Layers[i], &symbols[i])
	}
	if len(shown) <= mostLabelled {
		m.drawNodes(shown)
	}
	for i := range symbols {
		m.path(sc.Layers[i].Class+" symbol", &symbols[i])
	}
}

func (m *mapper) drawNodes(shown []int) {
	var dots pen
	r := nodeRadius(len(shown))
	for _, v := range shown {
		if r > 0 && m.radius[v] == 0 {
			dots.circle(m.at(v), r)
		}
		if len(shown) <= mostLabelled {
			m.ink.take(m.at(v), r)
		}
	}
	m.path("node", &dots)
}

// fewNodes is the most nodes of a small network.
const fewNodes = 30

// mostLabelled is the most nodes in view for which unmarked nodes get labels.
const mostLabelled = 150

// nodeRadius shrinks the plain nodes as their number in view grows.
func nodeRadius(shown int) float64 {
	switch {
	case shown <= mostLabelled:
		return 3
	case shown <= 1200:
		return 1.7
	case shown <= 20000:
		return 0.8
	}
	return 0
}

func (m *mapper) shownNodes() []int {
	return Where(m.net.NumNodes(), func(v int) bool { return m.frame.Contains(m.at(v)) })
}

// drawLayer draws the layer's lines, and leaves its symbols in the pen.
func (m *mapper) drawLayer(l *Layer, symbols *pen) {
	mark := func(at orb.Point) {
		symbols.symbol(l.Shape, at)
		m.ink.take(at, l.Shape.radius())
	}
	for _, c := range l.Discs { // One element each, so that overlaps show darker.
		m.path(l.Class, new(pen).circle(m.at(c.Node), m.reach(c)*m.zoom))
	}
	var lines pen
	for _, link := range l.Links {
		if middle := m.link(&lines, link, strongInk); l.Shape.isCross() {
			mark(middle)
		}
	}
	for _, pair := range l.Lines {
		m.join(&lines, pair[0], pair[1], 0, strongInk)
	}
	m.path(l.Class, &lines)
	for _, v := range l.Nodes {
		mark(m.at(v))
		m.radius[v] = max(m.radius[v], l.Shape.radius())
	}
	for _, pin := range l.Pins {
		mark(m.pixel(m.Projection.Place(pin)))
	}
}

// drawLabels labels as many nodes as fit, those that matter most first.
func (m *mapper) drawLabels(sc *Scene) {
	shown := m.shownNodes()
	done := map[int]bool{}
	write := func(class string, v int) {
		if done[v] {
			return
		}
		done[v] = true
		r := max(m.radius[v], nodeRadius(len(shown)))
		if r >= Ring.radius() {
			class = "strong"
		}
		furthest := r + 15
		if class == "strong" { // A name that the picture is about must show.
			furthest = r + 30
		}
		for !m.label(m.ink, class, m.at(v), r, m.net.NodeID(v)) && r < furthest && (class == "strong" || len(shown) <= fewNodes) {
			r += 5
		}
	}
	for _, v := range sc.Named {
		if m.radius[v] >= Ring.radius() || len(sc.Named) <= mostNamed {
			write("", v)
		}
	}
	for _, t := range sc.Tags {
		if t.pin != nil {
			m.label(m.ink, "tag", m.pixel(m.Projection.Place(*t.pin)), Square.radius()+3, t.Text)
			continue
		}
		at, half := m.link(new(pen), t.Link, strongInk), textWidth(t.Text, textSize)/2+2
		if box := (orb.Bound{Min: orb.Point{at[0] - half, at[1] - 7}, Max: orb.Point{at[0] + half, at[1] + 7}}); !math.IsInf(m.ink.cost(box), 1) {
			m.ink.fill(box, taken)
			m.text("label middle tag", at[0], at[1]+4, t.Text)
		} else if !m.label(m.ink, "tag", at, 1, t.Text) {
			break // To tag emptier links would say that this one is less full.
		}
	}
	if len(shown) > mostLabelled {
		return
	}
	degree := make([]int, m.net.NumNodes())
	for link := range m.net.NumLinks() {
		a, b := m.net.Ends(link)
		degree[a], degree[b] = degree[a]+1, degree[b]+1
	}
	slices.SortStableFunc(shown, func(a, b int) int { return cmp.Compare(degree[b], degree[a]) })
	class := ""
	if len(sc.Named) > 0 {
		class = "quiet"
	}
	if len(shown) > mostNamed {
		m.ink.most = crowdedInk
	}
	if sc.Close {
		passed := map[int]bool{}
		for _, pair := range sc.joins(m.net) {
			passed[pair[0]], passed[pair[1]] = true, true
		}
		for _, v := range shown {
			if passed[v] {
				write("", v)
			}
		}
		m.ink.harden() // A bystander's name is not worth hiding a path.
	}
	for _, v := range shown {
		write(class, v)
	}
	for _, v := range shown { // A label may be cut or left out, so the whole name shows under the pointer.
		at := m.at(v)
		m.printf("<circle class=\"reach\" cx=\"%s\" cy=\"%s\" r=\"7\"><title>%s</title></circle>\n", px(at[0]), px(at[1]), escape(m.net.NodeID(v)))
	}
}

// drawScale draws a bar of a round number of metres.
func (m *mapper) drawScale() {
	perMetre := m.reach(Disc{0, 1}) * m.zoom
	metres := roundUp(50/perMetre, 1, 2, 5)
	x, y := m.frame.Min[0]+14, m.frame.Max[1]-12
	end := x + metres*perMetre
	m.line("axis", orb.Point{x, y - 4}, orb.Point{x, y}, orb.Point{end, y}, orb.Point{end, y - 4})
	m.text("label middle", (x+end)/2, y-6, words.Grouped(metres)+" m")
	m.ink.fill(orb.Bound{Min: orb.Point{x, y - 18}, Max: orb.Point{end, y}}, taken)
}

func (m *mapper) keys(sc *Scene) []key {
	var keys []key
	for _, l := range sc.Layers {
		if l.Label == "" {
			continue
		}
		keys = append(keys, key{l.Label, func(at orb.Point) {
			if len(l.Links)+len(l.Lines) > 0 {
				m.line(l.Class, orb.Point{at[0] - 12, at[1]}, orb.Point{at[0] + 12, at[1]})
			}
			if len(l.Discs) > 0 {
				m.path(l.Class, new(pen).circle(at, 8))
			}
			if len(l.Nodes)+len(l.Pins) > 0 || l.Shape.isCross() {
				m.path(l.Class+" symbol", new(pen).symbol(l.Shape, at))
			}
		}})
	}
	if sc.closest != nil {
		keys = append(keys, key{closest(sc.closest), func(at orb.Point) { m.path(closestClass, new(pen).symbol(diamond, at)) }})
	}
	return keys
}

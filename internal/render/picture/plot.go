package picture

import (
	"cmp"
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/routeproof/routeproof/internal/base/words"
)

// A Plot draws itself at the width of a sheet.
type Plot struct {
	heading string // follows the title
	draw    func(*sheet)
}

// An axis covers a range of values with round ticks.
type axis struct {
	title     string
	low, high float64
	ticks     []float64
}

// newAxis covers low to high with a little room. It goes below zero only if low does.
func newAxis(title string, low, high float64) axis {
	room := (high - low) / 25
	if room <= math.Abs(high)*1e-9 {
		room = cmp.Or(math.Abs(high)/10, 1)
	}
	a := axis{title: title, low: max(low-room, min(low, 0)), high: high + room}
	step := roundUp((a.high-a.low)/8, 1, 2, 5)
	for i := math.Ceil(a.low / step); i*step <= a.high; i++ {
		a.ticks = append(a.ticks, i*step)
	}
	return a
}

// A chart is a frame with two axes.
type chart struct {
	x, y  axis
	frame orb.Bound
}

// newChart draws the axes and the grid below what is on the sheet.
func newChart(s *sheet, x, y axis, height float64) *chart {
	var widest float64
	for _, tick := range y.ticks {
		widest = max(widest, textWidth(words.Grouped(tick), textSize))
	}
	top := s.bottom + 28
	p := &chart{x, y, orb.Bound{Min: orb.Point{margin + widest + 8, top}, Max: orb.Point{s.width - margin, top + height}}}
	left, right, bottom := p.frame.Min[0], p.frame.Max[0], p.frame.Max[1]
	s.text("key", margin, top-12, y.title)
	for _, tick := range y.ticks {
		at := p.pixel(x.low, tick)
		s.line("grid", at, orb.Point{right, at[1]})
		s.text("tick right", left-8, at[1]+4, words.Grouped(tick))
	}
	for _, tick := range x.ticks {
		at := p.pixel(tick, y.low)
		s.line("axis", at, orb.Point{at[0], bottom + 5})
		s.text("tick middle", at[0], bottom+19, words.Grouped(tick))
	}
	s.line("axis", orb.Point{left, bottom}, orb.Point{right, bottom})
	s.text("key middle", (left+right)/2, bottom+40, x.title)
	s.bottom = bottom + 44
	return p
}

func (p *chart) pixel(x, y float64) orb.Point {
	return orb.Point{
		p.frame.Min[0] + (x-p.x.low)/(p.x.high-p.x.low)*(p.frame.Max[0]-p.frame.Min[0]),
		p.frame.Max[1] - (y-p.y.low)/(p.y.high-p.y.low)*(p.frame.Max[1]-p.frame.Min[1]),
	}
}

// A Step is a point of a Staircase: from this delay bound on, this cost.
type Step struct {
	Result      int
	Bound, Cost float64
	Proven      bool
}

// Staircase plots at least one step, by rising bound. A cost holds until the next bound that lowers it.
func Staircase(costTitle string, steps []Step) Plot {
	return Plot{draw: func(s *sheet) { drawStaircase(s, costTitle, steps) }}
}

func drawStaircase(s *sheet, costTitle string, steps []Step) {
	var values orb.MultiPoint
	for _, st := range steps {
		values = append(values, orb.Point{st.Bound, st.Cost})
	}
	box := values.Bound()
	x := newAxis("Bound on the delay of each path (ms)", box.Min[0], box.Max[0]+(box.Max[0]-box.Min[0])/12)
	room := (box.Max[1] - box.Min[1]) * 20 / s.plotHeight() // for a label above or below
	y := newAxis(costTitle, max(0, box.Min[1]-room), box.Max[1]+room)
	c := newChart(s, x, y, s.plotHeight())
	ink := newInkMap(c.frame)
	var stairs []orb.Point
	for i, st := range steps {
		until := x.high
		if i+1 < len(steps) {
			until = steps[i+1].Bound
		}
		stairs = append(stairs, c.pixel(st.Bound, st.Cost), c.pixel(until, st.Cost))
	}
	s.line("stairs", stairs...)
	for i := 1; i < len(stairs); i++ {
		ink.stroke(stairs[i-1], stairs[i], taken)
	}
	const fewSteps = 30
	unproven, radius := false, 4.5
	if len(steps) > fewSteps {
		radius = 2.2
	}
	for i, st := range steps {
		class := "series1 symbol"
		if !st.Proven {
			class, unproven = "stop symbol", true
		}
		s.printf("<g data-result=\"%d\"><title>%s from %s ms</title>", st.Result, words.Grouped(st.Cost), words.Grouped(st.Bound))
		s.path("reach", new(pen).circle(stairs[2*i], 10))
		s.path(class, new(pen).circle(stairs[2*i], radius))
		s.printf("</g>\n")
		ink.fill(stairs[2*i].Bound().Pad(radius), taken)
	}
	for turn := range steps {
		i := (turn + len(steps) - 1) % len(steps) // The cheapest and the fastest get the first choice of room.
		// Among many steps, those that hold for long are the ones to know.
		if turn < 2 || len(steps) <= 8 || stairs[2*i+1][0]-stairs[2*i][0] > s.width/25 {
			s.label(ink, "", stairs[2*i], 4.5, words.Grouped(steps[i].Cost)+" at "+words.Grouped(steps[i].Bound)+" ms")
		} else if len(steps) <= fewSteps {
			s.label(ink, "", stairs[2*i], 4.5, words.Grouped(steps[i].Cost))
		}
	}
	if unproven {
		s.legend([]key{{"Not proven to be the least", func(at orb.Point) { s.path("stop symbol", new(pen).circle(at, 4.5)) }}})
	}
}

// plotHeight is lower on a page, where a map shares the screen.
func (s *sheet) plotHeight() float64 {
	if s.aboveMap {
		return 170
	}
	return 400
}

// A Curve is one line of Curves, with its means by rising X.
type Curve struct {
	Name  string
	Means []Mean
}

// A Mean is a point of a curve, with its 95% confidence interval.
type Mean struct{ X, Y, Low, High float64 }

// Curves plots the means of an experiment in which lower is better.
func Curves(xTitle, yTitle string, curves []Curve) Plot {
	return Plot{draw: func(s *sheet) { drawCurves(s, xTitle, yTitle, curves) }}
}

func drawCurves(s *sheet, xTitle, yTitle string, curves []Curve) {
	var values orb.MultiPoint
	for _, curve := range curves {
		for _, m := range curve.Means {
			values = append(values, orb.Point{m.X, m.High})
		}
	}
	if len(values) == 0 {
		s.paragraph("lead", "The experiment has no results to plot.", 14)
		return
	}
	box := values.Bound()
	x := newAxis(xTitle, box.Min[0], box.Max[0])
	if first := curves[0].Means; len(first) <= 14 {
		x.ticks = nil
		for _, m := range first {
			x.ticks = append(x.ticks, m.X)
		}
	}
	c := newChart(s, x, newAxis(yTitle, 0, box.Max[1]), s.plotHeight())
	keys := make([]key, len(curves))
	for i, curve := range curves {
		const styles = 6
		class, symbol := fmt.Sprint("series", i%styles+1), [...]shape{Dot, SmallSquare, triangle, diamond, smallCross}[i%5]
		c.series(s, curve.Means, class, symbol)
		keys[i] = key{curve.Name, func(at orb.Point) {
			s.line(class, orb.Point{at[0] - 16, at[1]}, orb.Point{at[0] + 16, at[1]})
			s.path(class+" symbol", new(pen).symbol(symbol, at))
		}}
	}
	s.legend(keys)
	s.bottom += 4
	s.paragraph("note", "Bars are 95% confidence intervals of the mean. Lower is better.", 11)
}

func (p *chart) series(s *sheet, means []Mean, class string, symbol shape) {
	var bars, symbols pen
	var line []orb.Point
	for _, m := range means {
		low, high := p.pixel(m.X, max(0, m.Low)), p.pixel(m.X, m.High)
		bars.line(low, high)
		for _, end := range []orb.Point{low, high} {
			bars.line(orb.Point{end[0] - 5, end[1]}, orb.Point{end[0] + 5, end[1]})
		}
		line = append(line, p.pixel(m.X, m.Y))
		symbols.symbol(symbol, line[len(line)-1])
	}
	s.line(class, line...)
	s.path(class+" interval", &bars)
	s.path(class+" symbol", &symbols)
}

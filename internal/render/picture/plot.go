package picture

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/paulmach/orb"

	"github.com/routeproof/routeproof/plan"
)

// plotsOf returns the functions that draw the plan's plots.
func plotsOf(p Subject) []func(*sheet, *plan.Plan) {
	if p.Failures != nil {
		return nil
	}
	var plots []func(*sheet, *plan.Plan)
	if p.Kind == plan.KindSimulate {
		plots = append(plots, plotExperiment)
	}
	if p.Kind == plan.KindFrontier && len(frontierSteps(p.Plan)) > 0 {
		plots = append(plots, plotFrontier)
	}
	if len(p.Summary.Comparison) > 0 {
		plots = append(plots, plotComparison)
	}
	return plots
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

// A plot is a frame with two axes.
type plot struct {
	x, y  axis
	frame orb.Bound
}

// newPlot draws the axes and the grid below what is on the sheet.
func newPlot(s *sheet, x, y axis, height float64) *plot {
	var widest float64
	for _, tick := range y.ticks {
		widest = max(widest, textWidth(number(tick), textSize))
	}
	top := s.bottom + 28
	p := &plot{x, y, orb.Bound{Min: orb.Point{margin + widest + 8, top}, Max: orb.Point{s.width - margin, top + height}}}
	left, right, bottom := p.frame.Min[0], p.frame.Max[0], p.frame.Max[1]
	s.text("key", margin, top-12, y.title)
	for _, tick := range y.ticks {
		at := p.pixel(x.low, tick)
		s.line("grid", at, orb.Point{right, at[1]})
		s.text("tick right", left-8, at[1]+4, number(tick))
	}
	for _, tick := range x.ticks {
		at := p.pixel(tick, y.low)
		s.line("axis", at, orb.Point{at[0], bottom + 5})
		s.text("tick middle", at[0], bottom+19, number(tick))
	}
	s.line("axis", orb.Point{left, bottom}, orb.Point{right, bottom})
	s.text("key middle", (left+right)/2, bottom+40, x.title)
	s.bottom = bottom + 44
	return p
}

func (p *plot) pixel(x, y float64) orb.Point {
	return orb.Point{
		p.frame.Min[0] + (x-p.x.low)/(p.x.high-p.x.low)*(p.frame.Max[0]-p.frame.Min[0]),
		p.frame.Max[1] - (y-p.y.low)/(p.y.high-p.y.low)*(p.frame.Max[1]-p.frame.Min[1]),
	}
}

// A step is a point of a frontier: from this delay bound on, this cost.
type step struct {
	result      int
	bound, cost float64
	proven      bool
}

// frontierSteps returns the answered results by rising bound.
func frontierSteps(p *plan.Plan) []step {
	var steps []step
	for i := range p.Results {
		r := &p.Results[i]
		if bound, ok := r.MaxDelay.Get(); ok && r.Status.Answered() {
			steps = append(steps, step{i, float64(bound) / float64(time.Millisecond), r.Cost, r.Status == plan.Optimal})
		}
	}
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(a.bound, b.bound) })
	return steps
}

// plotFrontier draws a staircase, since a cost holds until the next bound that lowers it.
func plotFrontier(s *sheet, p *plan.Plan) {
	steps := frontierSteps(p)
	var values orb.MultiPoint
	for _, st := range steps {
		values = append(values, orb.Point{st.bound, st.cost})
	}
	box := values.Bound()
	x := newAxis("Bound on the delay of each path (ms)", box.Min[0], box.Max[0]+(box.Max[0]-box.Min[0])/12)
	room := (box.Max[1] - box.Min[1]) * 20 / s.plotHeight() // for a label above or below
	y := newAxis("Least "+measure(p, &p.Results[0]), max(0, box.Min[1]-room), box.Max[1]+room)
	chart := newPlot(s, x, y, s.plotHeight())
	ink := newInkMap(chart.frame)
	var stairs []orb.Point
	for i, st := range steps {
		until := x.high
		if i+1 < len(steps) {
			until = steps[i+1].bound
		}
		stairs = append(stairs, chart.pixel(st.bound, st.cost), chart.pixel(until, st.cost))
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
		if !st.proven {
			class, unproven = "stop symbol", true
		}
		s.printf("<g data-result=\"%d\"><title>%s from %s ms</title>", st.result, number(st.cost), number(st.bound))
		s.path("reach", new(pen).circle(stairs[2*i], 10))
		s.path(class, new(pen).circle(stairs[2*i], radius))
		s.printf("</g>\n")
		ink.fill(stairs[2*i].Bound().Pad(radius), taken)
	}
	for turn := range steps {
		i := (turn + len(steps) - 1) % len(steps) // The cheapest and the fastest get the first choice of room.
		// Among many steps, those that hold for long are the ones to know.
		if turn < 2 || len(steps) <= 8 || stairs[2*i+1][0]-stairs[2*i][0] > s.width/25 {
			s.label(ink, "", stairs[2*i], 4.5, number(steps[i].cost)+" at "+number(steps[i].bound)+" ms")
		} else if len(steps) <= fewSteps {
			s.label(ink, "", stairs[2*i], 4.5, number(steps[i].cost))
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

// plotExperiment draws each method's mean energy by density, with its confidence intervals.
func plotExperiment(s *sheet, p *plan.Plan) {
	var methods []string
	series := map[string][]*plan.Result{}
	var values orb.MultiPoint
	for i := range p.Results {
		if r := &p.Results[i]; r.EER.IsSet() {
			if series[r.Method] == nil {
				methods = append(methods, r.Method)
			}
			series[r.Method] = append(series[r.Method], r)
			values = append(values, orb.Point{r.Density, r.EERHigh.Or(r.EER.Or(0))})
		}
	}
	if len(values) == 0 {
		s.paragraph("lead", "The experiment has no results to plot.", 14)
		return
	}
	box := values.Bound()
	x := newAxis("Density (mean number of neighbours)", box.Min[0], box.Max[0])
	if first := series[methods[0]]; len(first) <= 14 {
		x.ticks = nil
		for _, r := range first {
			x.ticks = append(x.ticks, r.Density)
		}
	}
	chart := newPlot(s, x, newAxis("Energy as a percentage of flooding (EER)", 0, box.Max[1]), s.plotHeight())
	keys := make([]key, len(methods))
	for i, method := range methods {
		const styles = 6
		class, symbol := fmt.Sprint("series", i%styles+1), [...]shape{dot, smallSquare, triangle, diamond, smallCross}[i%5]
		chart.series(s, series[method], class, symbol)
		keys[i] = key{method, func(at orb.Point) {
			s.line(class, orb.Point{at[0] - 16, at[1]}, orb.Point{at[0] + 16, at[1]})
			s.path(class+" symbol", new(pen).symbol(symbol, at))
		}}
	}
	s.legend(keys)
	s.bottom += 4
	s.paragraph("note", "Bars are 95% confidence intervals of the mean. Lower is better.", 11)
}

func (p *plot) series(s *sheet, results []*plan.Result, class string, symbol shape) {
	slices.SortStableFunc(results, func(a, b *plan.Result) int { return cmp.Compare(a.Density, b.Density) })
	var bars, symbols pen
	var line []orb.Point
	for _, r := range results {
		mean := r.EER.Or(0)
		low, high := p.pixel(r.Density, max(0, r.EERLow.Or(mean))), p.pixel(r.Density, r.EERHigh.Or(mean))
		bars.line(low, high)
		for _, end := range []orb.Point{low, high} {
			bars.line(orb.Point{end[0] - 5, end[1]}, orb.Point{end[0] + 5, end[1]})
		}
		line = append(line, p.pixel(r.Density, mean))
		symbols.symbol(symbol, line[len(line)-1])
	}
	s.line(class, line...)
	s.path(class+" interval", &bars)
	s.path(class+" symbol", &symbols)
}

package render

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A panel is one column of bars in a comparison of methods.
type panel struct {
	title  string
	value  func(*plan.Comparison) network.Optional[float64]
	format func(float64) string
	// limit is the value above which a bound is broken; 0 if there is none.
	limit float64
}

// panels chooses the figures that some method has.
func panels(p *plan.Plan, rows []plan.Comparison) []panel {
	type row = *plan.Comparison
	type value = network.Optional[float64]
	has := func(pn panel) bool {
		return slices.ContainsFunc(rows, func(c plan.Comparison) bool { return pn.value(&c).IsSet() })
	}
	times := func(v float64) string { return number(v) + "×" }
	var all []panel
	if len(p.Results) > 1 && slices.ContainsFunc(rows, func(c plan.Comparison) bool { return c.Met > 0 }) {
		all = append(all, panel{"Demands met", func(c row) value { return network.Some(float64(c.Met)) }, number, 0})
	}
	// Methods that answer different demands have totals that cannot be compared, so a ratio comes first.
	ratio := panel{"Mean cost ÷ optimum", func(c row) value { return c.MeanCostRatio }, times, 0}
	if len(p.Results) > 1 && has(ratio) {
		all = append(all, ratio)
	} else {
		all = append(all,
			panel{"Value", func(c row) value { return c.Value }, figure, 0},
			panel{"Gap to the bound", func(c row) value { return c.Gap }, percent, 0})
	}
	all = append(all,
		panel{"Worst delay ÷ bound", func(c row) value { return c.WorstDelayRatio }, times, 1},
		panel{"Peak utilisation", func(c row) value { return c.Congestion }, percent, 1},
		panel{"Time", func(c row) value { return network.Some(c.Seconds) }, seconds, 0})
	return slices.DeleteFunc(all, func(pn panel) bool { return !has(pn) })
}

// figure writes a value without decimals that its size makes noise.
func figure(v float64) string {
	if math.Abs(v) >= 100000 {
		v = math.Round(v)
	}
	return number(v)
}

func seconds(v float64) string {
	unit := " s"
	for _, smaller := range [...]string{" ms", " µs"} {
		if v < 1 {
			v, unit = v*1000, smaller
		}
	}
	return number(math.Round(v*10)/10) + unit
}

// plotComparison draws a row for each method, and a column of bars for each figure.
func plotComparison(s *sheet, p *plan.Plan) {
	const nameWidth, rowHeight = 190.0, 26.0
	rows := slices.DeleteFunc(slices.Clone(p.Summary.Comparison), func(c plan.Comparison) bool { return c.Skipped != "" })
	columns := panels(p, rows)
	s.width = max(s.width, 2*margin+nameWidth+125*float64(len(columns)))
	top := s.bottom + 26
	for i := range rows {
		y := top + float64(i)*rowHeight
		s.line("grid", orb.Point{margin, y}, orb.Point{s.width - margin, y})
		s.text("key", margin, y+17, shorten(rows[i].Method, 13, nameWidth-70))
		s.text("tick right", margin+nameWidth-14, y+17, string(rows[i].Status))
	}
	width := (s.width - 2*margin - nameWidth) / float64(len(columns))
	broken := false
	for j, pn := range columns {
		x := margin + nameWidth + float64(j)*width
		s.text("tick", x, top-9, pn.title)
		broken = pn.draw(s, rows, orb.Point{x, top}, width, rowHeight) || broken
	}
	s.bottom = top + float64(len(rows))*rowHeight
	if broken {
		s.legend([]key{{"Breaks the bound", func(at orb.Point) { s.rect("bar past", at.Bound().Pad(6)) }}})
	}
	s.bottom += 6
	for _, c := range p.Summary.Comparison {
		if c.Skipped != "" && !s.aboveMap { // The page lists them in its table.
			s.paragraph("note", c.Method+" was not run: "+c.Skipped, 11)
		}
	}
}

// draw reports whether a bar passes the limit.
func (pn *panel) draw(s *sheet, rows []plan.Comparison, corner orb.Point, width, rowHeight float64) (broken bool) {
	var most, widest float64
	for i := range rows {
		v := pn.value(&rows[i]).Or(0)
		most, widest = max(most, v), max(widest, textWidth(pn.format(v), textSize))
	}
	for i := range rows {
		y := corner[1] + float64(i)*rowHeight
		v, ok := pn.value(&rows[i]).Get()
		if !ok {
			s.text("tick", corner[0], y+17, "–")
			continue
		}
		class, length := "bar", 1.0
		if v > 0 {
			length = max(1, v/most*(width-widest-24))
		}
		if pn.limit > 0 && v > pn.limit {
			class, broken = "bar past", true
		}
		s.rect(class, orb.Bound{Min: orb.Point{corner[0], y + 7}, Max: orb.Point{corner[0] + length, y + rowHeight - 7}})
		s.text("label", corner[0]+length+5, y+17, pn.format(v))
	}
	return broken
}

package picture

import (
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A panel is one column of bars in a comparison of methods.
type panel struct {
	title  string
	value  func(*plan.Comparison) network.Optional[float64]
	format func(float64) string
	// breaks reports whether the value is that of an answer outside its bounds. It may be nil.
	breaks func(c *plan.Comparison, value float64) bool
}

// panels chooses the figures that some method has.
func panels(rows []plan.Comparison, valueTitle string, results int) []panel {
	type row = *plan.Comparison
	type value = network.Optional[float64]
	has := func(pn panel) bool {
		return slices.ContainsFunc(rows, func(c plan.Comparison) bool { return pn.value(&c).IsSet() })
	}
	times := func(v float64) string { return words.Grouped(v) + "×" }
	relaxed := func(c row, _ float64) bool { return c.Status == plan.Relaxed || c.Relaxed > 0 }
	over := func(_ row, v float64) bool { return v > 1 }
	var all []panel
	if results > 1 && slices.ContainsFunc(rows, func(c plan.Comparison) bool { return c.Met > 0 }) {
		all = append(all, panel{"Demands met", func(c row) value { return network.Some(float64(c.Met)) }, words.Grouped, nil})
	}
	if slices.ContainsFunc(rows, func(c plan.Comparison) bool { return c.Refused > 0 }) {
		all = append(all, panel{"Demands refused", func(c row) value { return network.Some(float64(c.Refused)) }, words.Grouped, nil})
	}
	// Methods that answer different demands have totals that cannot be compared, so a ratio comes first.
	ratio := panel{"Mean cost ÷ optimum", func(c row) value { return c.MeanCostRatio }, times, relaxed}
	if results > 1 && has(ratio) {
		all = append(all, ratio)
	} else {
		all = append(all,
			panel{valueTitle, func(c row) value { return c.Value }, words.Brief, relaxed},
			panel{"Gap to the bound", func(c row) value { return c.Gap }, words.Share, nil})
	}
	all = append(all,
		panel{"Worst delay ÷ bound", func(c row) value { return c.WorstDelayRatio }, times, over},
		panel{"Peak utilisation", func(c row) value { return c.Congestion }, words.Share, over},
		panel{"Time", func(c row) value { return network.Some(c.Seconds) }, func(v float64) string { return string(words.Seconds(v)) }, nil})
	return slices.DeleteFunc(all, func(pn panel) bool { return !has(pn) })
}

// Comparison plots how methods did on so many results. valueTitle names what they minimise.
func Comparison(methods []plan.Comparison, valueTitle string, results int) Plot {
	return Plot{" · methods compared", func(s *sheet) { drawComparison(s, methods, valueTitle, results) }}
}

// drawComparison draws a row for each method, and a column of bars for each figure.
// The columns that do not fit the sheet go in further blocks below.
func drawComparison(s *sheet, methods []plan.Comparison, valueTitle string, results int) {
	const rowHeight, titleHeight, narrowest, statusWidth = 24.0, 14.0, 115.0, 70.0
	rows := slices.DeleteFunc(slices.Clone(methods), func(c plan.Comparison) bool { return c.Skipped != "" })
	var nameWidth float64
	hasStatus := false
	for _, c := range rows {
		nameWidth, hasStatus = max(nameWidth, textWidth(c.Method, 13)+10), hasStatus || c.Status != "" && s.width > sheetWidth/2
	}
	if hasStatus {
		nameWidth += statusWidth
	}
	columns, room := panels(rows, valueTitle, results), s.width-2*margin-nameWidth
	across := max(1, min(len(columns), int(room/narrowest)))
	width, broken := room/float64(across), false
	for block := range slices.Chunk(columns, across) {
		titles, tallest := make([][]string, len(block)), 0
		for j, pn := range block {
			titles[j] = wrap(pn.title, textSize, width-8)
			tallest = max(tallest, len(titles[j]))
		}
		top := s.bottom + 16 + float64(tallest)*titleHeight
		for i, c := range rows {
			y := top + float64(i)*rowHeight
			s.line("grid", orb.Point{margin, y}, orb.Point{s.width - margin, y})
			s.text("key", margin, y+16.5, c.Method)
			if hasStatus {
				s.text("tick", margin+nameWidth-statusWidth, y+16.5, string(c.Status))
			}
		}
		for j, pn := range block {
			x := margin + nameWidth + float64(j)*width
			for k, line := range titles[j] {
				s.text("tick", x, top-9-float64(len(titles[j])-1-k)*titleHeight, line)
			}
			broken = pn.draw(s, rows, orb.Point{x, top}, width, rowHeight) || broken
		}
		s.bottom = top + float64(len(rows))*rowHeight
	}
	if broken {
		s.legend([]key{{"Breaks a bound", func(at orb.Point) { s.rect("bar past", at.Bound().Pad(6)) }}})
	}
	s.bottom += 6
	if !s.aboveMap { // The page lists them in its table.
		noteSkipped(s, methods)
	}
}

// noteSkipped gives each reason for not running a method once.
func noteSkipped(s *sheet, rows []plan.Comparison) {
	var reasons []string
	methods := map[string][]string{}
	for _, c := range rows {
		if methods[c.Skipped] == nil && c.Skipped != "" {
			reasons = append(reasons, c.Skipped)
		}
		methods[c.Skipped] = append(methods[c.Skipped], c.Method)
	}
	for _, why := range reasons {
		s.paragraph("note", "Not run: "+strings.Join(methods[why], ", ")+" ("+why+").", 11)
	}
}

// draw reports whether a bar is that of an answer outside its bounds.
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
			s.text("tick", corner[0], y+16.5, "–")
			continue
		}
		class, length := "bar", 1.0
		if v > 0 {
			length = max(1, v/most*(width-widest-24))
		}
		if pn.breaks != nil && pn.breaks(&rows[i], v) {
			class, broken = "bar past", true
		}
		s.rect(class, orb.Bound{Min: orb.Point{corner[0], y + 6}, Max: orb.Point{corner[0] + length, y + rowHeight - 6}})
		s.text("label", corner[0]+length+5, y+16.5, pn.format(v))
	}
	return broken
}

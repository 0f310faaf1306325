package view

import (
	"fmt"
	"math"
	"strconv"

	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/plan"
)

// videoText writes a few sessions in full, and more as a table.
func videoText(pg *render.Page, p *plan.Plan) {
	const inFull = 10
	if len(p.Results) > inFull {
		sessionTable(pg, p.Results)
	} else {
		for i := range p.Results {
			sessionText(pg, &p.Results[i], p.Options.Objective == plan.ObjectiveMax)
			pg.Blank()
		}
	}
	line := words.Count(len(p.Results), "session")
	if counts := statusCounts(&p.Summary); counts != "" {
		line += ": " + counts
	}
	if mean, ok := p.Summary.MeanDistortion.Get(); ok && len(p.Results) > 1 {
		line += fmt.Sprintf(". The mean distortion is %s", distortionFigure(mean))
	}
	pg.Linef("%s.", line)
}

func sessionText(pg *render.Page, r *plan.Result, worstCounts bool) {
	request := fmt.Sprintf("%s to %s", r.From, r.To)
	if d := &r.Demand; r.Status != plan.Invalid {
		request += fmt.Sprintf(", 2 streams of rate %s, deadline %s ms", words.Number(d.Rate), units.Millis(d.Deadline.Or(0)))
	}
	pg.Wrap(r.ID+": ", request)
	for i, stream := range r.Streams[:min(len(r.Streams), len(r.Paths))] {
		pg.Linef("  Stream %d: mean delay %s, %s%% lost, %s%% late, distortion %s",
			i+1, words.Millis(r.Paths[i].Delay), words.Rounded(stream.Loss, 3), words.Rounded(stream.Late, 3), distortionFigure(stream.Distortion))
		pg.WrapWords("    ", routeWords(r.Paths[i].Nodes))
	}
	if len(r.SharedLinks) > 0 {
		pg.WrapWords("  Shared links: ", separated(r.SharedLinks, ","))
	}
	if sum, ok := r.Distortion.Get(); ok {
		quality := fmt.Sprintf("%s in all", distortionFigure(sum))
		if worstCounts {
			quality += fmt.Sprintf(", %s on the worse stream", distortionFigure(r.Cost))
		}
		if decibels, ok := r.PSNR.Get(); ok {
			quality += fmt.Sprintf("; PSNR %.2f dB", decibels)
		}
		pg.Wrap("  Distortion: ", quality)
	}
	if r.Reason != nil {
		pg.Wrap("  Status: ", fmt.Sprintf("%s. %s", r.Status, r.Reason.Message))
	} else {
		lower, _ := strconv.ParseFloat(string(distortionFigure(r.LowerBound)), 64)
		pg.Wrap("  Status: ", proof(r.Status, max(r.Cost, lower), lower))
	}
	if s, ok := r.SolveSeconds.Get(); ok {
		pg.Linef("  Solved in %s", words.Seconds(s))
	}
}

func sessionTable(pg *render.Page, results []plan.Result) {
	rows := make([][]any, len(results))
	for i := range results {
		r := &results[i]
		var distortion, psnr, slower, shared any
		if sum, ok := r.Distortion.Get(); ok && len(r.Paths) > 0 {
			distortion, slower, shared = distortionFigure(sum), r.Paths[len(r.Paths)-1].Delay, len(r.SharedLinks)
		}
		if decibels, ok := r.PSNR.Get(); ok {
			psnr = words.Figure(fmt.Sprintf("%.2f dB", decibels))
		}
		rows[i] = []any{r.ID, r.From, r.To, r.Status, distortion, psnr, slower, shared, solveTime(r)}
	}
	pg.Table([]string{"Session", "From", "To", "Status", "Distortion", "PSNR", "Slower path", "Shared links", "Time"}, rows)
	pg.Blank()
	noted := false
	for i := range results {
		if r := &results[i]; r.Reason != nil {
			pg.Linef("%s, %s to %s, is %s:", r.ID, r.From, r.To, r.Status)
			pg.Wrap("  ", r.Reason.Message)
			noted = true
		}
	}
	if noted {
		pg.Blank()
	}
}

// distortionFigure writes five digits, since alpha may put a distortion on any scale.
func distortionFigure(v float64) words.Figure {
	const digits, finest = 5, 9
	places := min(max(digits-1-math.Floor(math.Log10(v)), 0), finest)
	if !(v > 0) {
		places = 0
	}
	return words.Figure(strconv.FormatFloat(v, 'f', int(places), 64))
}

func videoSheets(p *plan.Plan) []render.Table {
	columns := []extraColumn{
		{"distortion", func(r *plan.Result) any { return render.CellOf(r.Distortion) }},
		{"psnr", func(r *plan.Result) any { return render.CellOf(r.PSNR) }},
		{"shared_links", func(r *plan.Result) any { return r.SharedLinks }},
	}
	for i := range 2 {
		add := func(name string, value func(plan.Stream) float64) {
			columns = append(columns, extraColumn{fmt.Sprintf("path%d_%s", i+1, name), func(r *plan.Result) any {
				if i >= len(r.Streams) {
					return nil
				}
				return value(r.Streams[i])
			}})
		}
		add("distortion", func(s plan.Stream) float64 { return s.Distortion })
		add("loss", func(s plan.Stream) float64 { return s.Loss })
		add("late", func(s plan.Stream) float64 { return s.Late })
	}
	return []render.Table{resultSheet(p.Results, columns...)}
}

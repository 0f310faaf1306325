package view

import (
	"fmt"
	"math"
	"strconv"

	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/plan"
)

// videoText writes a few sessions in full, and more as a table.
func videoText(pg *render.Page, p *plan.Plan) {
	const inFull = 10
	if len(p.Results) > inFull {
		sessionTable(pg, p)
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

func sessionTable(pg *render.Page, p *plan.Plan) {
	videoColumns(p).Print(pg, p.Results)
	pg.Blank()
	noted := false
	for i := range p.Results {
		if r := &p.Results[i]; r.Reason != nil {
			reasonText(pg, r)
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

func videoColumns(p *plan.Plan) columns {
	routed := func(r *plan.Result) bool { return r.Distortion.IsSet() && len(r.Paths) > 0 }
	own := columns{
		{
			Name: "distortion", Title: "Distortion", Label: "Distortion", Help: "mean squared error, summed over both streams",
			Cell: func(r *plan.Result) any { return render.CellOf(r.Distortion) },
			Text: func(r *plan.Result) any { return cellIf(routed(r), distortionFigure(r.Distortion.Or(0))) },
		},
		{
			Name: "psnr", Title: "PSNR", Label: "PSNR, dB", Show: picture.Hundredths, Cell: func(r *plan.Result) any { return render.CellOf(r.PSNR) },
			Text: func(r *plan.Result) any {
				return cellIf(r.PSNR.IsSet(), words.Figure(fmt.Sprintf("%.2f dB", r.PSNR.Or(0))))
			},
		},
		{Title: "Slower path", Label: "Slower path, ms", Cell: func(r *plan.Result) any {
			if !routed(r) {
				return nil
			}
			return r.Paths[len(r.Paths)-1].Delay
		}},
		{Label: "Loss, %", Help: "packets that the links drop, on the worse stream", Cell: func(r *plan.Result) any {
			var worst float64
			for _, s := range r.Streams {
				worst = max(worst, s.Loss)
			}
			return cellIf(routed(r), worst)
		}},
		{Label: "Shared links", Help: "those that carry both streams", Cell: func(r *plan.Result) any { return cellIf(routed(r), len(r.SharedLinks)) }},
		{
			Name: "shared_links", Title: "Shared links", Cell: func(r *plan.Result) any { return r.SharedLinks },
			Text: func(r *plan.Result) any { return cellIf(routed(r), len(r.SharedLinks)) },
		},
	}
	for i := range 2 {
		add := func(name string, value func(plan.Stream) float64) {
			own = append(own, column{Name: fmt.Sprintf("path%d_%s", i+1, name), Cell: func(r *plan.Result) any {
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
	all := columnsFor(p.Results, 1, own...)
	for i := range all {
		switch c := &all[i]; c.Title {
		case "Demand":
			c.Title = "Session"
		case "Group", "Cost", "At least": // A session's cost is its distortion.
			c.Title, c.Label = "", ""
		}
	}
	return all
}

func videoTables(p *plan.Plan) []render.Table {
	return []render.Table{videoColumns(p).Table("results", p.Results)}
}

func videoValue(*plan.Plan) string { return "distortion" }

func drawVideo(p *plan.Plan, pic *picture.Picture) {
	pic.Title, pic.Streams = words.GroupedCount(len(p.Results), "video session"), true
	showResults(pic, "session", videoColumns(p))
	pic.Facts.AddIfSet("mean distortion", p.Summary.MeanDistortion, words.Grouped)
	addStatuses(&pic.Facts, p, "feasible")
}

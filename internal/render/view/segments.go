package view

import (
	"slices"

	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/plan"
)

// segmentColumns returns a column for each path, if any is wanted.
func segmentColumns(paths int, wanted bool) (all columns) {
	if !wanted {
		return nil
	}
	for i := range paths {
		all = append(all, pathColumn(i, "segments", func(p *plan.Path) any { return picture.SegmentNames(p) }))
	}
	return all
}

// segmentsText writes a path's segments, if it has any, after an indent.
func segmentsText(pg *render.Page, indent string, path *plan.Path) {
	if len(path.Segments) > 0 {
		pg.WrapWords(indent+"Segments: ", separated(picture.SegmentNames(path), ","))
	}
}

func anySegments(results []*plan.Result) bool {
	return slices.ContainsFunc(results, func(r *plan.Result) bool { return r.Demand.MaxLabels.IsSet() })
}

package view

import (
	"fmt"

	"github.com/routeproof/routeproof/plan"
)

// segmentColumns returns a column for each path, if any is wanted.
func segmentColumns(paths int, wanted bool) (all columns) {
	if !wanted {
		return nil
	}
	for i := range paths {
		all = append(all, pathColumn(i, "segments", func(p *plan.Path) any { return segmentNames(p) }))
	}
	return all
}

// segmentNames writes each segment as "node Paris", or as "link PAR-FRA (24001)" if its label is known.
func segmentNames(path *plan.Path) []string {
	names := make([]string, len(path.Segments))
	for i, s := range path.Segments {
		if names[i] = "link " + s.Link; s.Node != "" {
			names[i] = "node " + s.Node
		}
		if s.Label != 0 {
			names[i] += fmt.Sprintf(" (%d)", s.Label)
		}
	}
	return names
}

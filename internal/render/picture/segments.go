package picture

import (
	"fmt"

	"github.com/routeproof/routeproof/plan"
)

// SegmentNames writes each segment as "node Paris", or as "link PAR-FRA (24001)" if its label is known.
func SegmentNames(path *plan.Path) []string {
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

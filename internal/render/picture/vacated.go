package picture

import (
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// Vacated returns the layer of paths that are given up. A hop whose link is not known, or is gone, becomes a line between its nodes.
func (d *Drawing) Vacated(paths []plan.Path) Layer {
	layer := Layer{Class: "vacated", Label: "Paths given up"}
	for _, path := range paths {
		layer.Links = append(layer.Links, d.Links(path.Links...)...)
		for hop := range len(path.Nodes) - 1 {
			drawn := hop < len(path.Links) && len(d.Links(path.Links[hop])) > 0
			if ends := d.Nodes(path.Nodes[hop : hop+2]...); len(ends) == 2 && !drawn {
				layer.Lines = append(layer.Lines, [2]int{slices.Min(ends), slices.Max(ends)})
			}
		}
	}
	slices.Sort(layer.Links)
	slices.SortFunc(layer.Lines, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	layer.Links, layer.Lines = slices.Compact(layer.Links), slices.Compact(layer.Lines)
	return layer
}

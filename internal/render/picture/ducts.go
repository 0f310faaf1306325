package picture

import (
	"slices"

	"github.com/routeproof/routeproof/internal/base/words"
)

// markDucts sorts the links by the longest corridor that each has, and names the longest few.
func (d *Drawing) markDucts(s *Scene) {
	const mostTags = 12
	layers := []Layer{
		{Class: "use1", Label: "Beside another for under 100 m"},
		{Class: "load3", Label: "For up to 1 km"},
		{Class: "cut", Label: "For longer"},
	}
	marked := map[int]bool{}
	for _, duct := range d.Ducts { // The longest come first.
		layer := &layers[len(slices.DeleteFunc([]float64{100, 1000}, func(least float64) bool { return duct.Metres < least }))]
		links := slices.DeleteFunc(d.Links(duct.Links[:]...), func(link int) bool { return marked[link] })
		for _, link := range links {
			layer.Links, marked[link] = append(layer.Links, link), true
		}
		if len(links) > 0 && len(s.Tags) < mostTags {
			s.Tags = append(s.Tags, tag{links[0], duct.ID + ": " + words.Distance(duct.Metres)})
		}
	}
	for _, l := range layers {
		s.Add(l)
	}
}

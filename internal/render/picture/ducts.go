package picture

import (
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/routeproof/routeproof/internal/base/words"
)

// markDucts sorts the links by the longest corridor that each has. It pins and names the longest few.
func (d *Drawing) markDucts(s *Scene) {
	const mostTags, mostPins = 12, 60
	layers := []Layer{
		{Class: "use1", Label: "Beside another for under 100 m"},
		{Class: "load3", Label: "For up to 1 km"},
		{Class: "cut", Label: "For longer"},
	}
	pins := Layer{Class: "cut", Label: "Closest approach", Shape: Square}
	if len(d.Ducts) > mostPins {
		pins.Label = fmt.Sprint("Closest approach, of the longest ", mostPins)
	}
	marked := map[int]bool{}
	for _, duct := range d.Ducts { // The longest come first.
		layer := &layers[len(slices.DeleteFunc([]float64{100, 1000}, func(least float64) bool { return duct.Metres < least }))]
		links := slices.DeleteFunc(d.Links(duct.Links[:]...), func(link int) bool { return marked[link] })
		for _, link := range links {
			layer.Links, marked[link] = append(layer.Links, link), true
		}
		at := orb.Point{duct.Lon, duct.Lat}
		if len(pins.Pins) < mostPins {
			pins.Pins = append(pins.Pins, at)
		}
		if len(links) > 0 && len(s.Tags) < mostTags {
			s.Tags = append(s.Tags, tag{Link: links[0], Text: duct.ID + ": " + words.Distance(duct.Metres), pin: &at})
		}
	}
	for _, l := range append(layers, pins) {
		s.Add(l)
	}
}

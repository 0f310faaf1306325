package picture

import "github.com/routeproof/routeproof/internal/base/words"

// MarkBuilt draws the links that are built, and tags them with their prices if they are few.
func (d *Drawing) MarkBuilt(s *Scene, ids []string) {
	const mostLines, mostTags = 30, 20 // More would hide the links; the summary counts them.
	built := d.Links(ids...)
	if lines := d.unrouted(); len(lines) <= mostLines {
		s.Add(Layer{Class: "wanted", Label: "Not served", Lines: lines})
	}
	isBuilt, used := setOf(built), make([]bool, d.Network.NumLinks())
	for _, routes := range d.routes {
		for _, r := range routes {
			for _, link := range r.links {
				used[link] = !isBuilt[link]
			}
		}
	}
	old, fresh := "use1", "built"
	if d.Network.NumLinks() > manyLinks {
		old, fresh = "use0", "built thin"
	}
	s.Add(Layer{Class: old, Label: "Exists, and is used", Links: Where(len(used), func(i int) bool { return used[i] })})
	s.Add(Layer{Class: fresh, Label: "To build", Links: built})
	if n := d.Network.NumNodes(); n <= mostLabelled {
		s.Add(Layer{Class: "stop", Nodes: Where(n, func(int) bool { return true }), Shape: Dot})
	}
	d.nameLandmarks(s, located{}, built)
	for i := 0; i < len(built) && len(built) <= mostTags; i++ {
		s.Tags = append(s.Tags, tag{Link: built[i], Text: words.Brief(d.Network.Link(built[i]).BuildCost.Or(0))})
	}
}

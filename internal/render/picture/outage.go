package picture

import (
	"slices"

	"github.com/routeproof/routeproof/failures"
)

// LoneFailure returns the outcome of a replay that has just one, and else nil.
func (p *Picture) LoneFailure() *failures.Outcome {
	if p.Failures == nil || len(p.Failures.Outcomes) != 1 {
		return nil
	}
	return &p.Failures.Outcomes[0]
}

// Harm counts what a failure takes down that better routing could have saved.
func Harm(o *failures.Outcome) int { return len(o.Down) + len(o.CutOff) }

// markFailures shows what one failure does, or where the harmful ones among many lie.
func (d *Drawing) markFailures(s *Scene) {
	o := d.LoneFailure()
	if o == nil || d.Noun == "" {
		d.markPlan(s)
		s.Layers = slices.DeleteFunc(s.Layers, func(l Layer) bool { return l.Shape.isCross() }) // Here a cross means a failure.
	}
	if o == nil {
		nodes, links := d.harms()
		label := "Its failure takes a service down"
		if d.Noun == "" {
			label = "Its failure cuts a node off"
		}
		if d.Failures.Depth == 2 {
			label = "In a pair of failures that does more harm together"
		}
		s.Add(crosses(label, located{Where(len(nodes), func(i int) bool { return nodes[i] > 0 }), Where(len(links), func(i int) bool { return links[i] > 0 })}))
		return
	}
	failed := d.locate(&o.Elements)
	if d.Noun == "" {
		lost := Layer{Class: "lost", Label: "Cut off", Nodes: d.Nodes(o.CutOff...), Shape: Square}
		if len(lost.Nodes) > mostLabelled {
			lost.Shape = SmallDot
		}
		s.Add(lost)
	} else {
		d.markSwitches(s, failed)
	}
	s.Add(crosses("Failed: "+listElements(&o.Elements), failed))
	s.Named = distinct(slices.Concat(failed.nodes, d.endsOf(failed.links), s.Named))
}

// A service is a demand, or the rows of a group, as package failures has it.
type service struct {
	Results []int   `json:"results"`
	Split   bool    `json:"split,omitempty"`
	paths   []route // in order of preference
}

func (d *Drawing) services() []service {
	var services []service
	groups := map[string]int{}
	for i, routes := range d.routes {
		r := &d.Results[i]
		// The deployed primary of a demand that a placement leaves out still carries traffic.
		if len(routes) == 0 || !d.Placed && !r.Status.Answered() {
			continue
		}
		at, known := groups[r.Demand.Group]
		if !known {
			at, services = len(services), append(services, service{Split: d.split(r)})
		}
		if r.Demand.Group != "" && !d.Placed {
			groups[r.Demand.Group] = at
		}
		services[at].Results, services[at].paths = append(services[at].Results, i), append(services[at].paths, routes...)
	}
	return services
}

// thin follows a class to narrow its lines.
const thin = " thin"

// markSwitches draws the paths that a failure breaks, and those that take their traffic.
// It cannot go by the outcome's lists, since the ids in them may repeat.
func (d *Drawing) markSwitches(s *Scene, failed located) {
	var broken, takeOver []int
	var down [][2]int
	breaks := failed.breaks()
	for _, service := range d.services() {
		paths := service.paths
		for _, path := range paths {
			if breaks(path) {
				broken = append(broken, path.links...)
			}
		}
		switch first := slices.IndexFunc(paths, func(r route) bool { return !breaks(r) }); {
		case first < 0:
			down = append(down, [2]int{paths[0].nodes[0], paths[0].nodes[len(paths[0].links)]})
		case first > 0 && !service.Split:
			takeOver = append(takeOver, paths[first].links...)
		}
	}
	s.Close = true
	broken, takeOver = distinct(broken), distinct(takeOver)
	width := ""
	if len(broken) > manyLinks {
		width = thin
	}
	s.Add(Layer{Class: "broken" + width, Label: "Paths that break", Links: broken})
	s.Add(Layer{Class: "takeover" + width, Label: "Paths that take over", Links: takeOver})
	if len(down) <= mostNamed {
		s.Add(Layer{Class: "wanted", Label: "Goes down", Lines: down})
	}
}

// breaks returns a test of whether a path needs one of the elements.
func (l located) breaks() func(route) bool {
	nodes, links := setOf(l.nodes), setOf(l.links)
	return func(r route) bool {
		return slices.ContainsFunc(r.nodes, func(v int) bool { return nodes[v] }) || slices.ContainsFunc(r.links, func(e int) bool { return links[e] })
	}
}

// harms returns, by node and by link, the harm of the worst failure that includes it.
// Without a replay both are nil.
func (d *Drawing) harms() (nodes, links []int) {
	if d.Failures == nil {
		return nil, nil
	}
	nodes, links = make([]int, d.Network.NumNodes()), make([]int, d.Network.NumLinks())
	for i := range d.Failures.Outcomes {
		if o := &d.Failures.Outcomes[i]; Harm(o) > 0 {
			failed := d.locate(&o.Elements)
			for _, v := range failed.nodes {
				nodes[v] = max(nodes[v], Harm(o))
			}
			for _, link := range failed.links {
				links[link] = max(links[link], Harm(o))
			}
		}
	}
	return nodes, links
}

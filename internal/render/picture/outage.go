package picture

import (
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/plan"
)

// loneFailure returns the outcome of a replay that has just one, and else nil.
func (s Subject) loneFailure() *failures.Outcome {
	if s.Failures == nil || len(s.Failures.Outcomes) != 1 {
		return nil
	}
	return &s.Failures.Outcomes[0]
}

// losesNodes reports whether a failure is measured in nodes cut off rather than in services down.
func (s Subject) losesNodes() bool {
	return s.Kind == plan.KindBackbone || s.Kind == plan.KindBroadcast
}

// harm counts what a failure takes down that better routing could have saved.
func harm(o *failures.Outcome) int { return len(o.Down) + len(o.CutOff) }

// failureTitle names what is replayed.
func (s Subject) failureTitle() string {
	if o := s.loneFailure(); o != nil {
		return "Failure of " + o.Name
	}
	return count(len(s.Failures.Outcomes), "failure") + ", one at a time"
}

func (f *facts) addFailures(s Subject) {
	if !s.losesNodes() {
		f.addTally("services", s.Failures.Services)
	}
	o := s.loneFailure()
	switch {
	case o == nil:
		outcomes := s.Failures.Outcomes
		f.addTally("harmful failures", len(where(len(outcomes), func(i int) bool { return harm(&outcomes[i]) > 0 })))
	case s.losesNodes():
		f.addTally("cut off", len(o.CutOff))
	default:
		f.addTally("down", len(o.Down))
		for i, n := range [...]int{len(o.EndDown), len(o.Degraded), len(o.Switched), len(o.Unprotected)} {
			if n > 0 {
				f.addTally([...]string{"lost with their own end", "degraded", "switched", "unprotected"}[i], n)
			}
		}
		f.addIfSet("traffic lost", o.Lost, figure)
		if delay, ok := o.WorstDelay.Get(); ok {
			f.add("worst delay", millis(delay))
		}
	}
}

// worstFailure names the failure that takes down most, and what it takes.
func (s Subject) worstFailure() string {
	if len(s.Failures.Outcomes) == 0 {
		return ""
	}
	worst := slices.MaxFunc(s.Failures.Outcomes, func(a, b failures.Outcome) int { return harm(&a) - harm(&b) })
	lead, lost := "Down", worst.Down
	if s.losesNodes() {
		lead, lost = "Cut off", worst.CutOff
	}
	switch {
	case len(lost) == 0:
		return ""
	case s.loneFailure() == nil:
		return fmt.Sprintf("The worst is %s. %s: %s.", worst.Name, lead, firstFew(lost))
	}
	return fmt.Sprintf("%s: %s.", lead, firstFew(lost))
}

// markFailures shows what one failure does, or where the harmful ones among many lie.
func (d *drawing) markFailures(s *scene) {
	o := d.loneFailure()
	if o == nil || d.losesNodes() {
		d.markPlan(s)
		s.Layers = slices.DeleteFunc(s.Layers, func(l layer) bool { return l.Shape.isCross() }) // Here a cross means a failure.
	}
	if o == nil {
		nodes, links := d.harms()
		label := "Its failure takes a service down"
		if d.losesNodes() {
			label = "Its failure cuts a node off"
		}
		s.add(crosses(label, located{where(len(nodes), func(i int) bool { return nodes[i] > 0 }), where(len(links), func(i int) bool { return links[i] > 0 })}))
		return
	}
	failed := d.locate(&o.Elements)
	if d.losesNodes() {
		lost := layer{Class: "lost", Label: "Cut off", Nodes: d.nodes(o.CutOff...), Shape: square}
		if len(lost.Nodes) > mostLabelled {
			lost.Shape = smallDot
		}
		s.add(lost)
	} else {
		d.markSwitches(s, failed)
	}
	s.add(crosses("Failed: "+listElements(&o.Elements), failed))
	s.Named = distinct(slices.Concat(failed.nodes, d.endsOf(failed.links), s.Named))
}

// services returns the paths of each demand, or of each group, in order of preference.
func (d *drawing) services() (paths [][]route, split []bool) {
	groups := map[string]int{}
	for i, routes := range d.routes {
		r := &d.Results[i]
		if at, known := groups[r.Demand.Group]; known {
			paths[at] = slices.Concat(paths[at], routes)
		} else if len(routes) > 0 {
			if r.Demand.Group != "" && d.Kind != plan.KindPlace {
				groups[r.Demand.Group] = len(paths)
			}
			paths, split = append(paths, routes), append(split, d.split(r))
		}
	}
	return paths, split
}

// thin follows a class to narrow its lines.
const thin = " thin"

// markSwitches draws the paths that a failure breaks, and those that take their traffic.
// It cannot go by the outcome's lists, since the ids in them may repeat.
func (d *drawing) markSwitches(s *scene, failed located) {
	var broken, takeOver []int
	var down [][2]int
	breaks := failed.breaks()
	services, split := d.services()
	for i, paths := range services {
		for _, path := range paths {
			if breaks(path) {
				broken = append(broken, path.links...)
			}
		}
		switch first := slices.IndexFunc(paths, func(r route) bool { return !breaks(r) }); {
		case first < 0:
			down = append(down, [2]int{paths[0].nodes[0], paths[0].nodes[len(paths[0].links)]})
		case first > 0 && !split[i]:
			takeOver = append(takeOver, paths[first].links...)
		}
	}
	s.Close = true
	broken, takeOver = distinct(broken), distinct(takeOver)
	width := ""
	if len(broken) > manyLinks {
		width = thin
	}
	s.add(layer{Class: "broken" + width, Label: "Paths that break", Links: broken})
	s.add(layer{Class: "takeover" + width, Label: "Paths that take over", Links: takeOver})
	if len(down) <= mostNamed {
		s.add(layer{Class: "wanted", Label: "Goes down", Lines: down})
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
func (d *drawing) harms() (nodes, links []int) {
	if d.Failures == nil {
		return nil, nil
	}
	nodes, links = make([]int, d.Network.NumNodes()), make([]int, d.Network.NumLinks())
	for i := range d.Failures.Outcomes {
		if o := &d.Failures.Outcomes[i]; harm(o) > 0 {
			failed := d.locate(&o.Elements)
			for _, v := range failed.nodes {
				nodes[v] = max(nodes[v], harm(o))
			}
			for _, link := range failed.links {
				links[link] = max(links[link], harm(o))
			}
		}
	}
	return nodes, links
}

// A pageFailure is an outcome with counts in place of its lists, which the page can work out.
type pageFailure struct {
	failures.Failure
	Harm        int      `json:"harm"`
	EndDown     int      `json:"endDown,omitempty"`
	Switched    int      `json:"switched,omitempty"`
	Unprotected int      `json:"unprotected,omitempty"`
	Lost        *float64 `json:"lost,omitempty"`
}

func pageFailures(r *failures.Report) []pageFailure {
	rows := make([]pageFailure, len(r.Outcomes))
	for i := range r.Outcomes {
		o := &r.Outcomes[i]
		rows[i] = pageFailure{o.Failure, harm(o), len(o.EndDown), len(o.Switched), len(o.Unprotected), nil}
		if lost, ok := o.Lost.Get(); ok {
			rows[i].Lost = &lost
		}
	}
	return rows
}

package picture

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// pathStyles is the number of path classes in marks.css.
const pathStyles = 4

// oneRequest reports whether the plan answers one demand, or one small group.
func (d *Drawing) oneRequest() bool {
	group := d.Results[0].Demand.Group
	other := func(r plan.Result) bool { return r.Demand.Group != group }
	return len(d.Results) == 1 || group != "" && len(d.Results) <= pathStyles && !slices.ContainsFunc(d.Results, other)
}

// markPaths gives each path a style of its own.
func (d *Drawing) markPaths(s *Scene) {
	s.Close = true
	var endNodes, passed []int
	var paths []Layer
	for i := range d.Results {
		r := &d.Results[i]
		if r.Separation != nil && (s.closest == nil || r.Separation.Metres < s.closest.Metres) {
			s.closest = r.Separation
		}
		endNodes = append(endNodes, d.Nodes(slices.Concat([]string{r.From, r.To}, r.Demand.FromAny, r.Demand.ToAny)...)...)
		for j, route := range d.routes[i] {
			passed = append(passed, route.nodes...)
			paths = append(paths, Layer{Class: fmt.Sprint("path", len(paths)%pathStyles+1), Label: d.describePath(r, j), Links: route.links})
		}
	}
	first := &d.Results[0]
	shared := d.locate(first.Shared)
	s.Add(Layer{Class: "shared", Label: "Shared: " + listElements(first.Shared), Links: shared.links, Nodes: shared.nodes, Shape: Ring})
	for _, l := range paths {
		s.Add(l)
	}
	if stops := distinct(passed); len(stops) <= mostNamed {
		s.Add(Layer{Class: "stop", Nodes: stops, Shape: Dot})
	}
	var blocking located
	if first.Reason != nil && !first.Status.Answered() {
		blocking = d.locate(&first.Reason.Elements)
		s.Add(Layer{Class: "wanted", Label: "No route", Lines: d.unrouted()})
		s.Add(crosses("Blocks: "+listElements(&first.Reason.Elements), blocking))
	}
	s.Add(Layer{Class: "end", Nodes: endNodes, Shape: Ring})
	s.Named = distinct(slices.Concat(endNodes, blocking.nodes, shared.nodes, d.endsOf(blocking.links), passed))
}

// describePath returns the legend's line for path j of a result.
func (d *Drawing) describePath(r *plan.Result, j int) string {
	if d.Describe != nil {
		return d.Describe(r, j)
	}
	path := &r.Paths[j]
	text := fmt.Sprintf("%s: cost %s, %s", d.role(r, j), words.Grouped(path.Cost), words.GroupedCount(len(path.Links), "hop"))
	if !d.Network.HasDelays() {
		return text
	}
	text += ", " + words.ShortMillis(path.Delay)
	limit, ok := DelayBound(&r.Demand, j).Get()
	ok = ok && !d.Streams // A session's bound is the method's own, unless it was given.
	if ok && path.Delay > limit {
		text += " (" + words.ShortMillis(path.Delay-limit) + " over)"
	} else if ok {
		text += " (" + words.ShortMillis(limit-path.Delay) + " to spare)"
	}
	if roundTrip, ok := path.RoundTrip.Get(); ok {
		text += ", round trip " + words.ShortMillis(roundTrip)
	}
	return text
}

// role names path j of a result.
func (d *Drawing) role(r *plan.Result, j int) string {
	switch {
	case d.Streams:
		return fmt.Sprint("Stream ", j+1)
	case d.split(r):
		return fmt.Sprint("Part ", j+1)
	case r.Demand.Group != "":
		from, to := r.EndNames()
		return from + " to " + to
	}
	return PathName(j, len(r.Paths))
}

// PathName names path i of so many that protect each other.
func PathName(i, paths int) string {
	switch {
	case paths == 1:
		return "Path"
	case i == 0:
		return "Primary"
	case paths == 2:
		return "Backup"
	}
	return fmt.Sprintf("Backup %d", i)
}

// DelayBound returns the bound on the delay of path number i.
func DelayBound(d *network.Demand, i int) network.Optional[time.Duration] {
	if i > 0 && d.MaxBackupDelay.IsSet() {
		return d.MaxBackupDelay
	}
	return d.MaxDelay
}

// split reports whether the result's paths share its traffic rather than protect each other.
func (d *Drawing) split(r *plan.Result) bool {
	return d.Placed && len(r.Paths) > 1 && r.Demand.Paths <= 1
}

// works reports whether path j of a result carries traffic rather than stands by.
func (d *Drawing) works(r *plan.Result, j int) bool {
	return j == 0 || d.Streams || d.split(r)
}

// unrouted returns the ends of the demands without an answer.
func (d *Drawing) unrouted() [][2]int {
	var lines [][2]int
	for i := range d.Results {
		r := &d.Results[i]
		if pair := d.Nodes(r.From, r.To); len(pair) == 2 && !r.Status.Answered() {
			lines = append(lines, [2]int(pair))
		}
	}
	return lines
}

// use counts, by link, the paths that carry traffic and those that stand by.
func (d *Drawing) use() (working, standby []int) {
	working, standby = make([]int, d.Network.NumLinks()), make([]int, d.Network.NumLinks())
	for i, routes := range d.routes {
		for j, r := range routes {
			counts := standby
			if d.works(&d.Results[i], j) {
				counts = working
			}
			for _, link := range r.links {
				counts[link]++
			}
		}
	}
	return working, standby
}

// markUse draws each link as wide as the number of working paths on it.
func (d *Drawing) markUse(s *Scene) {
	working, standby := d.use()
	s.Add(Layer{Class: "standby", Label: "Backups only", Links: Where(len(working), func(i int) bool { return working[i] == 0 && standby[i] > 0 })})
	noun := "working path"
	if d.Streams {
		noun = "stream"
	}
	s.addBands(working, noun)
	if lines := d.unrouted(); len(lines) <= 10 { // More would hide the paths; the summary counts them.
		s.Add(Layer{Class: "wanted", Label: "No route", Lines: lines})
	}
	blocking := d.blocking()
	s.Add(crosses("Blocks a demand", blocking))
	busiest := Where(len(working), func(i int) bool { return working[i] > 0 })
	slices.SortStableFunc(busiest, func(a, b int) int { return cmp.Compare(working[b], working[a]) })
	d.nameLandmarks(s, blocking, busiest)
}

// addBands sorts the links with a count into four bands of equal width.
func (s *Scene) addBands(counts []int, noun string) {
	const bands = 4
	most := slices.Max(append([]int{0}, counts...))
	width := (most + bands - 1) / bands
	if width > 10 {
		width = int(roundUp(float64(width), 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8))
	}
	named := false
	for band := range bands {
		low, high := band*width+1, min(most, (band+1)*width)
		links := Where(len(counts), func(i int) bool { return low <= counts[i] && counts[i] <= high })
		label := words.Grouped(float64(high))
		if !named && len(links) > 0 {
			label, named = words.GroupedCount(high, noun), true
		}
		if high > low {
			label = words.Grouped(float64(low)) + "–" + label
		}
		class := fmt.Sprint("use", band+1)
		if band == 0 && len(links) > manyLinks {
			class = "use0"
		}
		s.Add(Layer{Class: class, Label: label, Links: links})
	}
}

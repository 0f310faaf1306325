package verify

import (
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/check/igp"
	"github.com/routeproof/routeproof/plan"
)

// checkLabels checks the segments that a path lists, and max_labels. A path
// that lists none, as another tool's, is held to the fewest that could name it.
func (c *Checker) checkLabels(r *plan.Result, p *route) (exceeds bool) {
	listed := r.Paths[p.index].Segments
	most, bounded := r.Demand.MaxLabels.Get()
	if !bounded && len(listed) == 0 {
		return false
	}
	var problem string
	count := len(listed)
	if count > 0 {
		problem = c.followSegments(p, listed)
	} else {
		count, problem = c.fewestSegments(p.steps)
	}
	if problem != "" {
		c.fault(r, Bound, "path %d %s", p.index+1, problem)
		return false
	}
	if bounded && count > most {
		c.exceeded(r, "max_labels", fmt.Sprintf("path %d has a label count of", p.index+1), float64(count), float64(most), "")
		return true
	}
	return false
}

func (v *view) routers() *igp.Routers {
	if v.igp == nil {
		v.igp = igp.New(v.net)
	}
	return v.igp
}

// followSegments says why the segments do not hold every packet to the path, or returns "".
func (v *view) followSegments(p *route, listed []plan.Segment) string {
	at := 0
	for i, s := range listed {
		var label uint32
		switch {
		case (s.Node == "") == (s.Link == ""):
			return fmt.Sprintf("has a segment %d that names neither one node nor one link", i+1)
		case s.Link != "":
			if at == len(p.steps) || v.net.LinkID(p.steps[at].link()) != s.Link {
				return fmt.Sprintf("does not take link %q where segment %d does", s.Link, i+1)
			}
			var usable bool
			if label, usable = v.routers().Label(int32(p.steps[at])); !usable {
				return fmt.Sprintf("has link %q as a segment, which has no label that way", s.Link)
			}
			at++
		default:
			node, known := v.net.NodeIndex(s.Node)
			end := slices.Index(p.nodes, int32(node))
			if !known || end <= at || igp.ForcedEnd(v.routers(), p.steps[at:end]) < end-at {
				return fmt.Sprintf("is not the one way that packets take from %q to the node segment %q", v.net.NodeID(int(p.nodes[at])), s.Node)
			}
			at, label = end, v.net.Node(node).SID.Or(0)
		}
		if s.Label != label {
			return fmt.Sprintf("gives segment %d the label %d, where the network has %d", i+1, s.Label, label)
		}
	}
	if at < len(p.steps) {
		return fmt.Sprintf("has segments that end at %q", v.net.NodeID(int(p.nodes[at])))
	}
	return ""
}

// fewestSegments returns the least number of segments that name a path, or says why none do.
// Each part of a forced stretch is forced, so it is never worse to take the longest.
func (v *view) fewestSegments(steps []step) (count int, problem string) {
	for ; len(steps) > 0; count++ {
		forced, last := igp.ForcedEnd(v.routers(), steps), steps[len(steps)-1]
		if _, usable := v.routers().Label(int32(last)); forced == 0 && !usable {
			return 0, fmt.Sprintf("uses link %q, which no segment can name", v.net.LinkID(last.link()))
		}
		steps = steps[:len(steps)-max(forced, 1)]
	}
	return count, ""
}

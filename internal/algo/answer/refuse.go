package answer

import (
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// At puts the demand's origin before an error. It returns nil for nil.
func At(d *network.Demand, err error) error {
	if err == nil || d.Origin == (network.Origin{}) {
		return err
	}
	return fmt.Errorf("%s: %w", d.Origin, err)
}

// SessionFields are those that a job other than video lets through without
// honouring them, provided that it calls CheckSession on its answers.
var SessionFields = network.FieldsNamed("rate", "deadline")

// CheckSession refuses an answer whose paths cannot carry the video session that its demand describes.
func CheckSession(command string, g *graph.Graph, r *plan.Result) error {
	d := &r.Demand
	if d.Rate == 0 && !d.Deadline.IsSet() {
		return nil
	}
	tooNarrow := func(a int32) bool { return g.Capacity[a] < d.Rate }
	for _, path := range r.Paths {
		if slices.ContainsFunc(g.ChainOf(d, path.Links), tooNarrow) {
			return At(d, SessionRefusal(command, "rate"))
		}
		if deadline, ok := d.Deadline.Get(); ok && path.Delay > deadline {
			return At(d, SessionRefusal(command, "deadline"))
		}
	}
	return nil
}

// SessionRefusal words the refusal of one of SessionFields.
func SessionRefusal(command, field string) error {
	instead := "bandwidth"
	if field == "deadline" {
		instead = "max_delay"
	}
	return fmt.Errorf("%s cannot honour %s; give it as %s, or use video", command, field, instead)
}

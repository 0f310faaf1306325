package job

import (
	"context"
	"errors"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An Outline is what is known of a run of protected paths before its first result.
type Outline struct {
	Network *network.Network
	Options plan.Options
	Results int  // in this run; an estimate for a shard
	Paths   int  // the most that a demand asks for
	IDWidth int  // of the widest id, in a terminal's columns
	Timed   bool // the results have the solver's time
	// Segments says that some demand has max_labels, so that its paths have segments.
	Segments bool
	// Separated says that some demand has min_separation or end_radius.
	Separated bool

	extra         demandtable.ExtraNames
	groups        map[string]int // the number of rows of each
	proofsChecked bool           // as they were made
}

// Fit widens the outline for one more demand.
func (o *Outline) Fit(d *network.Demand) {
	o.Results++
	o.Segments = o.Segments || d.MaxLabels.IsSet()
	o.Separated = o.Separated || d.MinSeparation.IsSet() || d.EndRadius.IsSet()
	o.extra.Add(d.Extra)
	o.Paths = max(o.Paths, view.PathsWanted(d, o.Options.Method))
	o.IDWidth = max(o.IDWidth, words.DisplayWidth(d.ID))
	if d.Group != "" {
		if o.groups == nil {
			o.groups = map[string]int{}
		}
		o.groups[d.Group]++
	}
}

// Extra returns the names of the demands' own columns, in order.
func (o *Outline) Extra() []string { return o.extra.Names }

// A Sink takes verified results as they come.
type Sink struct {
	// Encode, if not nil, appends the bytes of a result to out. It is called on all cores at once.
	Encode func(out []byte, r *plan.Result) ([]byte, error)
	// Write takes the batches in order, one at a time. It must not keep their slices.
	Write func(Batch) error
}

// A Batch is a run of consecutive results.
type Batch struct {
	Results []plan.Result
	// Data is what Encode made of them, end to end, and Ends says where each one stops.
	Data []byte
	Ends []int
}

// Relay verifies protected paths that come from elsewhere, such as the shards of a
// run, and hands them to the sinks. The outline must have been fitted to each
// demand. The plan holds only their summary, and the errors are those of Run.
func (o *Outline) Relay(ctx context.Context, results func(emit func(*plan.Result) error) error, sinks []Sink) (*plan.Plan, error) {
	p := &plan.Plan{Kind: plan.KindPaths, Network: o.Network, Options: o.Options}
	pipe := newPipeline(o.Network, sinks, o.groups, o.proofsChecked)
	marks := marker{}
	runErr := results(func(r *plan.Result) error {
		p.Summary.Count(r)
		if o.Options.RoundTrip && o.proofsChecked { // The results of shards have theirs.
			answer.AddRoundTrips(o.Network, r)
		}
		if !o.proofsChecked {
			marks.mark(r)
		}
		if err := noteUnproven(p, r); err != nil {
			return err
		}
		return pipe.add(r)
	})
	if err := pipe.close(); err != nil {
		return nil, err
	}
	p.Summary.Interrupted = runErr != nil
	if runErr != nil && !errors.Is(runErr, ctx.Err()) {
		return nil, runErr
	}
	return p, runErr
}

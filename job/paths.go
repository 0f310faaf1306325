package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/internal/algo/numbering"
	"github.com/routeproof/routeproof/internal/base/flagtext"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

func pathsSpec() *Spec {
	return &Spec{
		Kind:    Paths,
		Summary: "Find protected paths for one pair or for many demands",
		Help: `Find the cheapest disjoint paths that each meet a demand's bounds, or show why
there are none. By default a demand asks for two paths that share no link.

The demands are the pair FROM TO, the rows of --demands, every pair of nodes
with --all-pairs, or else the network's own. A flag such as --max-delay fills
the cells that a row leaves empty. Delays are milliseconds unless a unit
follows, and lists are separated by commas. The time limit is for each demand.`,
		Examples: `  routeproof paths europe Paris Warsaw --disjoint node,srlg --max-delay 14ms
  routeproof paths europe --demands orders.csv -o plan.json -o plan.xlsx
  routeproof paths europe --all-pairs --format csv`,
		Synonyms: []string{"route", "solve"},
		Takes:    TakesNetwork | TakesDemands | TakesPair | TakesAllPairs,
		Options: solverOptions(paths.Methods(), "seed",
			proveOption(),
			roundTripOption(),
			option("alternatives", flagtext.Positive, "also list the next `N` answers, in order of cost", ""),
			option("shard", parseShard, "answer part `i/n` of the demands, from 0; auto or auto/n in a Slurm array or an Indexed Job", "").local(),
			option("export_mip", parseText, "also write each demand into this `folder` as ID.lp, for a MIP solver", "").local(),
		),
		Honours: paths.Methods()[0].Honours,
		Methods: paths.Methods(),
		step:    "Routing", check: checkPaths, solve: solvePaths,
	}
}

func (o *Options) forPaths() paths.Options {
	return paths.Options{
		Method: o.method(), Tradeoff: o.Tradeoff, Epsilon: o.Epsilon, TimeLimit: o.TimeLimit,
		Threads: o.Threads, Explain: o.Explain, Prove: o.Prove, Timings: o.Timings, Shard: o.Shard, Alternatives: o.Alternatives,
	}
}

func checkPaths(r *Request) error {
	switch {
	case r.AllPairs && r.Defaults.Group != "":
		return errors.New("--group would make all pairs one group; list the group's rows in a file of demands")
	case r.AllPairs && len(r.Defaults.Keep) > 0:
		return errors.New("--keep names the primary of one pair, so it cannot go with --all-pairs")
	case r.Options.Alternatives > 0 && r.Options.Method == MethodAll:
		return errors.New("--method all compares methods, and only auto finds --alternatives; leave one out")
	case r.Options.Shard.Count > 0 && r.Options.Method == MethodAll:
		return errors.New("--method all compares methods over all demands, so it cannot take --shard")
	}
	return r.Options.forPaths().Check()
}

func solvePaths(ctx context.Context, t *task) (*plan.Plan, error) {
	compare, export := t.Options.Method == MethodAll, t.Options.ExportMIP != ""
	if t.AllPairs && (compare || export) {
		if err := t.listPairs(); err != nil {
			return nil, err
		}
	}
	if export {
		if err := t.exportMIP(ctx, t.allDemands()); err != nil {
			return nil, err
		}
	}
	var p *plan.Plan
	var err error
	switch {
	case compare:
		t.progress(Progress{Step: "Comparing methods"})
		p, err = paths.Compare(ctx, t.Network, t.allDemands(), t.Options.forPaths())
		if p != nil && t.Options.Prove {
			siftProofs(p)
		}
	case t.Stream != nil || t.Progress != nil || t.AllPairs || t.Options.Shard.Count > 0:
		return t.streamPaths(ctx)
	default:
		p, err = t.Compiled.routerWith(t.Options.forPaths()).Solve(ctx, t.allDemands())
	}
	if p != nil && len(p.Results) < len(t.list) {
		p = plan.New(p.Kind, p.Network, p.Options, withUnreached(t.Network, t.list, p.Results))
	}
	return p, err
}

// listPairs lists all pairs for a job that cannot stream them.
func (t *task) listPairs() error {
	const mostNodes = 1000
	if t.Network.NumNodes() > mostNodes {
		return fmt.Errorf("--method all and --export-mip take --all-pairs on at most %d nodes; give a sample with --demands", mostNodes)
	}
	t.list = slices.Repeat([]network.Demand{t.Defaults}, numbering.NumPairs(t.Network))
	for i := range t.list {
		numbering.SetPair(&t.list[i], t.Network, i)
	}
	return nil
}

// streamPaths hands out each result as it is verified, or else collects them.
func (t *task) streamPaths(ctx context.Context) (*plan.Plan, error) {
	o, results := t.outlinePaths(ctx)
	var kept []plan.Result
	sinks := []Sink{{Write: func(b Batch) error {
		kept = append(kept, b.Results...)
		return nil
	}}}
	if t.Stream != nil {
		var err error
		if sinks, err = t.Stream(o); err != nil {
			return nil, err
		}
	}
	state := Progress{Step: t.spec.step, Total: o.Results}
	t.progress(state)
	sinks = append(slices.Clip(sinks), Sink{Write: func(b Batch) error {
		state.Done += len(b.Results)
		t.progress(state)
		return nil
	}})
	p, err := o.Relay(ctx, results, sinks)
	if p != nil {
		p.Results, t.verified = kept, true
	}
	return p, err
}

// outlinePaths reads the demands once, and returns what that shows, with the function that answers them.
func (t *task) outlinePaths(ctx context.Context) (*Outline, func(emit func(*plan.Result) error) error) {
	options, demands := t.Options.forPaths(), t.demands
	o := &Outline{Network: t.Network, Options: options.Record(), Timed: options.Timings, proofsChecked: true}
	o.Options.RoundTrip = t.Options.RoundTrip
	if t.AllPairs {
		last := t.Defaults
		last.ID = "d" + strconv.Itoa(numbering.NumPairs(t.Network))
		demands = slices.Values([]network.Demand{last})
	} else {
		options.Shard = plan.Shard{} // The book cuts it out.
	}
	shard, run := o.Options.Shard, newFingerprint(options.Timings)
	var d network.Demand // One for all, since its address is taken.
	for d = range demands {
		o.Fit(&d)
		if shard != nil {
			run.add(&d)
		}
	}
	router := t.Compiled.routerWith(options)
	b := &book{demands: demands, groups: o.groups, end: o.Results}
	results := func(emit func(*plan.Result) error) error { return b.route(ctx, router, emit) }
	if t.AllPairs {
		o.Results = numbering.NumPairs(t.Network)
		results = func(emit func(*plan.Result) error) error { return router.AllPairs(ctx, t.Defaults, emit) }
	}
	if shard != nil {
		shard.Total, shard.Run = o.Results, run.String()
		b.start, b.end = numbering.ShardRange(*shard, o.Results)
		o.Results = (o.Results + shard.Count - 1) / shard.Count
	}
	return o, results
}

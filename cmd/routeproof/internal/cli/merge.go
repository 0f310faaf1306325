package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/plan"
)

func (a *app) mergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "merge PLAN...",
		GroupID: groupPlans,
		Short:   "Join the shards of a run into one plan",
		Long: `Join the plans that 'paths --shard' saved, given in any order. The result is
byte for byte the plan of the same run without shards. A shard that is missing,
repeated, cut short or from another run is refused.`,
		Example: `  routeproof merge shard-*.json -o plan.json`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 || slices.Contains(args, "-") {
				return usagef("name the files of the shards, as in 'routeproof merge shard-*.json'")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return a.merge(cmd.Context(), args) },
	}
	a.addSavedPlanFlags(cmd)
	a.addOutputFlags(cmd, planOutput)
	return cmd
}

// A shardFile is a saved shard without its results.
type shardFile struct {
	path string
	plan.Shard
	warnings []plan.Warning
}

// merge reads the shards twice, so that it refuses a bad set before it writes
// anything, and never holds their results.
func (a *app) merge(ctx context.Context, files []string) error {
	o, shards, err := a.surveyShards(ctx, files)
	if err != nil {
		return err
	}
	var lists [][]plan.Warning
	for _, shard := range shards {
		lists = append(lists, shard.warnings)
	}
	warnings := plan.JoinWarnings(lists...)
	a.retell(warnings)
	d := &delivery{app: a}
	defer d.abort()
	sinks, err := d.open(o)
	if err != nil {
		return err
	}
	a.bar = a.startProgress("Merging", o.Results)
	p, err := o.Relay(ctx, func(emit func(*plan.Result) error) error {
		for _, shard := range shards {
			if _, err := a.scanPlan(shard.path, func(r *plan.Result) error {
				a.bar.add(1)
				return cmp.Or(ctx.Err(), emit(r))
			}); err != nil {
				return err
			}
		}
		return nil
	}, sinks)
	if p != nil {
		p.Warnings = warnings
	}
	err = d.finish(p, err)
	if rejected, ok := errors.AsType[*job.UnverifiedError](err); ok {
		return faultf("%w\nRun 'routeproof verify' on each shard to find it", rejected.Fault)
	}
	if err != nil {
		return err
	}
	return a.checkStrict(p)
}

// surveyShards returns the outline of the whole run, and its shards in order.
func (a *app) surveyShards(ctx context.Context, files []string) (*job.Outline, []shardFile, error) {
	bar := a.startProgress("Checking shards", len(files))
	defer bar.stop()
	var first *plan.Plan
	o, shards := new(job.Outline), make([]shardFile, len(files))
	for i, path := range files {
		before := o.Results
		p, err := a.scanPlan(path, func(r *plan.Result) error {
			o.Fit(&r.Demand)
			o.Timed = o.Timed || r.SolveSeconds.IsSet()
			return ctx.Err()
		})
		if err != nil {
			return nil, nil, err
		}
		if err := checkWhole(p, o.Results-before); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", path, err)
		}
		first = cmp.Or(first, p)
		if what := difference(first, p); what != "" {
			return nil, nil, fmt.Errorf("%s is from another run than %s: they differ in their %s", path, files[0], what)
		}
		shards[i] = shardFile{path, *p.Options.Shard, p.Warnings}
		bar.add(1)
	}
	if err := sortShards(shards); err != nil {
		return nil, nil, err
	}
	if total := shards[0].Total; total != 0 && total != o.Results {
		return nil, nil, fmt.Errorf("the shards hold %s, but the run has %d; run them again", words.Count(o.Results, "result"), total)
	}
	o.Network, o.Options = first.Network, first.Options
	o.Options.Shard = nil
	return o, shards, nil
}

// checkWhole checks that a plan that held that many results is one whole shard.
func checkWhole(p *plan.Plan, results int) error {
	switch shard := p.Options.Shard; {
	case shard == nil || p.Kind != plan.KindPaths || p.Network == nil:
		return errors.New("this plan is not a shard; make shards with 'routeproof paths --shard i/n'")
	case shard.Index < 0 || shard.Index >= shard.Count:
		return fmt.Errorf("there is no shard %d of %d", shard.Index, shard.Count)
	case p.Summary.Interrupted:
		return fmt.Errorf("this shard was interrupted; run --shard %d/%d again", shard.Index, shard.Count)
	case p.Summary.Results != results:
		return fmt.Errorf("this shard holds %s, but its summary counts %d; run --shard %d/%d again", words.Count(results, "result"), p.Summary.Results, shard.Index, shard.Count)
	}
	return nil
}

// difference names what shows that two shards are of different runs, if anything does.
func difference(a, b *plan.Plan) string {
	optionsA, optionsB := a.Options, b.Options
	optionsA.Shard, optionsB.Shard = nil, nil
	switch shardA, shardB := a.Options.Shard, b.Options.Shard; {
	case a.Network.Hash() != b.Network.Hash():
		return "networks"
	case !reflect.DeepEqual(optionsA, optionsB):
		return "options"
	case shardA.Run != shardB.Run || shardA.Total != shardB.Total:
		return "demands or flags"
	case shardA.Count != shardB.Count:
		return fmt.Sprintf("numbers of shards, %d and %d", shardB.Count, shardA.Count)
	}
	return ""
}

// sortShards puts the shards of one run in order, and checks that each is there once.
func sortShards(shards []shardFile) error {
	slices.SortStableFunc(shards, func(a, b shardFile) int { return cmp.Compare(a.Index, b.Index) })
	for i := 1; i < len(shards); i++ {
		if a, b := shards[i-1], shards[i]; a.Index == b.Index {
			return fmt.Errorf("shard %d/%d is repeated, in %s and %s; give each once", a.Index, a.Count, a.path, b.path)
		}
	}
	const mostNamed = 20
	total, absent := shards[0].Count, shards[0].Count-len(shards)
	var missing []string
	for index := 0; len(missing) < min(absent, mostNamed); index++ {
		if len(shards) > 0 && shards[0].Index == index {
			shards = shards[1:]
		} else {
			missing = append(missing, strconv.Itoa(index))
		}
	}
	if absent > mostNamed {
		missing = append(missing, "…")
	}
	switch {
	case absent == 1:
		return fmt.Errorf("shard %s/%d is missing; give its file, or run it again", missing[0], total)
	case absent > 1:
		return fmt.Errorf("%d of the %d shards are missing: %s; give their files, or run them again", absent, total, strings.Join(missing, ", "))
	}
	return nil
}

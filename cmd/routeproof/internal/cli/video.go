package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/video"
)

func (a *app) videoCommand() *cobra.Command {
	var objective string
	cmd := &cobra.Command{
		Use:     "video NETWORK [FROM TO]",
		GroupID: groupSolve,
		Short:   "Route the two streams of a video for the least distortion",
		Long: `Route a video that is coded as two streams, so that lost and late packets
distort it least. A link's delay is the mean of an exponential distribution.

Each session needs a rate, in the unit of the links' capacity, and a deadline.
Each path's mean delay stays within --max-delay; the default is the deadline
divided by 4.6, which keeps late packets to 1%. The streams may share links that
have room for both, unless --disjoint is given. Sessions do not compete for
capacity. The time limit is for the whole run.`,
		Example: `  routeproof video video
  routeproof video video Belfast London --rate 4 --deadline 120ms --disjoint link
  routeproof video video --objective max --method all`,
		Args:              takes(1, 3),
		ValidArgsFunction: a.completeEnds,
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.runVideo(cmd.Context(), objective, args[0], args[1:])
		},
	}
	cmd.Flags().Var(parsed(&objective, parseVideoObjective), "objective", "the `goal`: the least sum of the streams' distortions, or the least max (default sum)")
	complete(cmd, "objective", plan.ObjectiveSum, plan.ObjectiveMax)
	a.addDemandFlags(cmd, "paths", "minimize", "max-backup-delay", "max-total-delay", "max-skew", "max-hops", "max-loss",
		"bandwidth", "both-ways", "via", "keep", "shortest-first", "fallback", "group")
	cmd.Flags().Lookup("disjoint").Usage = "what the streams may not share: link, node, srlg (default: they may share)"
	a.addSolverFlags(cmd, video.Methods, "tradeoff", "seed", "explain")
	a.addOutputFlags(cmd, planOutput)
	a.addInputFlags(cmd)
	return cmd
}

func parseVideoObjective(text string) (string, error) {
	if text == plan.ObjectiveSum || text == plan.ObjectiveMax {
		return text, nil
	}
	return "", fmt.Errorf("%q is not an objective for video; use sum or max", text)
}

func (a *app) runVideo(ctx context.Context, objective string, path string, ends []string) error {
	net, err := a.loadNetwork(path)
	if err != nil {
		return err
	}
	demands := make([]network.Demand, 1)
	if len(ends) > 0 {
		demands[0], err = a.pairDemand(net, ends[0], ends[1])
	} else {
		demands, err = a.loadDemands(net)
	}
	if err != nil {
		return err
	}
	if d := &a.demand.defaults; len(ends) > 0 && (d.Rate == 0 || !d.Deadline.IsSet()) {
		return usagef("a video session needs --rate and --deadline, such as --rate 4 --deadline 100ms")
	}
	s, solve := &a.solver, video.Solve
	if s.method == methodAll {
		solve = video.Compare
	}
	bar := a.startProgress("Routing video", 0)
	p, err := solve(ctx, net, demands, video.Options{
		Method: s.method, Objective: objective, Epsilon: s.epsilon, TimeLimit: s.timeLimit, Threads: s.threads, Timings: s.timings,
	})
	bar.stop()
	return a.deliver(p, err)
}

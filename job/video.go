package job

import (
	"context"
	"errors"
	"fmt"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/video"
)

func videoSpec() *Spec {
	return &Spec{
		Kind:    Video,
		Summary: "Route the two streams of a video for the least distortion",
		Help: `Route a video that is coded as two streams, so that lost and late packets
distort it least. A link's delay is the mean of an exponential distribution.

Each session needs a rate, in the unit of the links' capacity, and a deadline.
Each path's mean delay stays within --max-delay; the default is the deadline
divided by 4.6, which keeps late packets to 1%. The streams may share links that
have room for both, unless --disjoint is given. Sessions do not compete for
capacity. The time limit is for the whole run.`,
		Examples: `  routeproof video video
  routeproof video video Belfast London --rate 4 --deadline 120ms --disjoint link
  routeproof video video --objective max --method all`,
		Takes: TakesNetwork | TakesDemands | TakesPair,
		Options: solverOptions(video.Methods(), "tradeoff seed explain",
			option("objective", parseVideoObjective, "the `goal`: the least sum of the streams' distortions, or the least max", "sum", plan.ObjectiveSum, plan.ObjectiveMax),
		),
		Honours:   video.Methods()[0].Honours,
		overruled: network.FieldsNamed("minimize"),
		FieldHelp: map[string]string{"disjoint": "what the streams may not share: link, node, srlg (default: they may share)"},
		Methods:   video.Methods(),
		step:      "Routing video", check: checkVideo,
		solve: func(ctx context.Context, t *task) (*plan.Plan, error) {
			return either(&t.Options, video.Solve, video.Compare)(ctx, t.Network, t.allDemands(), t.Options.forVideo())
		},
	}
}

func parseVideoObjective(text string) (string, error) {
	if text == plan.ObjectiveSum || text == plan.ObjectiveMax {
		return text, nil
	}
	return "", fmt.Errorf("%q is not an objective for video; use sum or max", text)
}

func (o *Options) forVideo() video.Options {
	return video.Options{Method: o.method(), Objective: o.Objective, Epsilon: o.Epsilon, TimeLimit: o.TimeLimit, Threads: o.Threads, Timings: o.Timings}
}

func checkVideo(r *Request) error {
	if r.isPair() && (r.Defaults.Rate == 0 || !r.Defaults.Deadline.IsSet()) {
		return errors.New("a video session needs --rate and --deadline, such as --rate 4 --deadline 100ms")
	}
	return r.Options.forVideo().Check()
}

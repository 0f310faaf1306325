package job

import (
	"context"
	"fmt"
	"strings"

	"github.com/routeproof/routeproof/broadcast"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/flagtext"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/plan"
)

func broadcastSpec() *Spec {
	return &Spec{
		Kind:    Broadcast,
		Summary: "Choose radio ranges that reach every node with the least energy",
		Help: `Give each radio node a transmit radius, so that a message from the source
reaches every node with the least energy. A node that sends to r metres pays
r^alpha + overhead, and a silent one nothing.

NETWORK needs only positions: a nodes.csv with id, x and y in metres, or with
id, lon and lat. --loss, --speed and --margin leave the plan as it is, and add
the share of nodes that it reaches under those conditions.`,
		Examples: `  routeproof broadcast sensors --source gateway --range 250
  routeproof broadcast sensors --range 250 --objective lifetime -o radii.csv
  routeproof broadcast sensors --range 250 --method dnft --loss 2`,
		Takes: TakesNetwork,
		Options: solverOptions(broadcast.Methods(), "tradeoff epsilon explain", append(radioOptions("unlimited"),
			option("runs", flagtext.Positive, "make `N` trials of --loss, --speed and --margin", "200"),
			option("objective", parseText, "the `goal`: energy, or lifetime for the most broadcasts before a battery is empty", "energy",
				plan.ObjectiveEnergy, plan.ObjectiveLifetime),
			option("battery", optionally(units.ParseNumber), "the `energy` in each node that has no battery of its own", "unlimited"),
			strict("unless every target is reached"),
		)...),
		Methods: broadcast.Methods(),
		step:    "Choosing radii",
		check:   func(r *Request) error { return r.Options.forBroadcast().Check() },
		solve: func(ctx context.Context, t *task) (*plan.Plan, error) {
			t.warnOfNodeColumns()
			return either(&t.Options, broadcast.Solve, broadcast.Compare)(ctx, t.Network, t.Options.forBroadcast())
		},
	}
}

// radioOptions are those that Broadcast and Simulate share.
func radioOptions(defaultRange string) []Option {
	return []Option{
		option("source", parseText, "the `node` that has the message", "the first"),
		option("targets", parseTargets, "reach only these `nodes`, such as a,b", "all"),
		option("range", optionally(parseMetres), "the largest radius, in `metres`", defaultRange),
		option("alpha", parseExponent, "the path-loss `exponent`", "2"),
		option("overhead", units.ParseNumber, "the fixed `energy` of each transmission", "0"),
		option("loss", units.ParsePercent, "try the radii with this `percent` of receptions lost", ""),
		option("speed", units.ParseNumber, "try the radii with nodes that move at so many `m/s`", ""),
		option("age", flagtext.Time, "the `time` for which nodes move before the data is sent", "1s"),
		option("margin", parseMetres, "try the radii with so many `metres` added to each", ""),
	}
}

func (o *Options) forBroadcast() broadcast.Options {
	return broadcast.Options{
		Method: o.method(), Objective: o.Objective, Source: o.Source, Targets: o.Targets, Range: o.Range, Alpha: o.Alpha,
		Overhead: o.Overhead, Battery: o.Battery, Loss: o.Loss, Speed: o.Speed, Age: o.Age, Margin: o.Margin, Runs: o.Runs,
		TimeLimit: o.TimeLimit, Threads: o.Threads, Seed: o.Seed, Timings: o.Timings,
	}
}

func parseTargets(text string) ([]string, error) {
	names := flagtext.List(text)
	if len(names) == 0 {
		return nil, fmt.Errorf("%q names no node; leave the flag out to reach all", text)
	}
	return names, nil
}

// parseMetres reads a distance, which may end in m or km.
func parseMetres(text string) (float64, error) {
	digits, shift := strings.TrimSuffix(strings.ToLower(strings.TrimSpace(text)), "m"), 0
	if rest, kilo := strings.CutSuffix(digits, "k"); kilo {
		digits, shift = rest, 3
	}
	v, ok := decimal.Parse(strings.TrimSpace(digits), shift)
	if !ok {
		return 0, fmt.Errorf("%q is not a distance; write one such as 250 or 1.5km", text)
	}
	return v, nil
}

// parseExponent refuses 0, which the options would read as the default.
func parseExponent(text string) (float64, error) {
	v, ok := decimal.Parse(strings.TrimSpace(text), 0)
	if !ok || v == 0 {
		return 0, fmt.Errorf("%q is not an exponent of 1 or more, such as 2 or 4", text)
	}
	return v, nil
}

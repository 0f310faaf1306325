package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/algo/mip"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
)

func replanSpec() *Spec {
	return &Spec{
		Kind:    Replan,
		Summary: "Mend what is deployed and fit new orders, with the fewest moves",
		Help: `Start from the services that are deployed, and meet today's orders on today's
network. Lose as little as possible, then move the fewest services and paths,
then cost least. The steps come in an order that never overbooks a link.

DEPLOYED is a plan, or a table of paths as for verify. The orders are those of
--demands or of the network, or else the deployed services themselves, and are
matched by id. A service without an order is released, and one whose order is
pinned never moves.

With --time-limit the search goes on until then, unless it proves its answer.`,
		Examples: `  routeproof replan change/deployed.csv --network change
  routeproof replan plan.json --network today/ --max-moves 10 -o next.json`,
		Synonyms: []string{"reroute", "reoptimise", "reoptimize"},
		Takes:    TakesPlan | TakesDemands,
		Options: solverOptions(place.Methods()[:1], "method tradeoff epsilon explain timings",
			option("max_moves", parseMoves, "cost least within `N` moved services, in place of moving the fewest", ""),
			roundTripOption(),
			option("export_mip", parseText, "also write the integer programs into this `folder`, for a MIP solver", "").local(),
		),
		Honours: place.Methods()[0].Honours.With(network.FieldsNamed("pinned")),
		FieldHelp: map[string]string{
			"paths":     "how many disjoint paths (default as many as are deployed, or 1)",
			"bandwidth": "what each order reserves",
			"pinned":    "never move a deployed service",
		},
		step:  "Replanning",
		check: func(r *Request) error { return r.Options.forReplan().Check() },
		open:  (*task).openDeployed,
		solve: solveReplan,
	}
}

func parseMoves(text string) (network.Optional[int], error) {
	n, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil || n < 0 {
		return network.Optional[int]{}, fmt.Errorf("%q is not a whole number of 0 or more", text)
	}
	return network.Some(n), nil
}

func (o *Options) forReplan() place.ReplanOptions {
	return place.ReplanOptions{MaxMoves: o.MaxMoves, TimeLimit: o.TimeLimit, Threads: o.Threads, Seed: o.Seed}
}

func solveReplan(ctx context.Context, t *task) (*plan.Plan, error) {
	orders, options := t.allDemands(), t.Options.forReplan()
	t.warnOfNothingToPlace(orders)
	t.warnOfDroppedFields(orders)
	options.Progress = func(p place.ReplanProgress) {
		detail := fmt.Sprintf("%d moved, lower bound %d, cost %s", p.Moved, p.MovedLowerBound, words.Number(p.Cost))
		if p.Rejected > 0 {
			detail = words.Number(p.Rejected) + " left out, " + detail
		}
		t.progress(Progress{Step: t.spec.step, Detail: detail})
	}
	return t.solveAndExport(programs{mip.ReplanLevels, mip.WriteReplan}, func() (*plan.Plan, error) {
		p, err := place.Replan(ctx, t.Network, t.Services, orders, options)
		if p != nil {
			t.warnOfMismatch(p)
		}
		return p, err
	})
}

// warnOfDroppedFields names what a service was planned with and its order lacks, as when a flag is not given again.
// It also names what asks for a backup in a new order that gets none.
func (t *task) warnOfDroppedFields(orders []network.Demand) {
	planned := map[string]*plan.Result{}
	for i := range t.Services {
		planned[t.Services[i].ID] = &t.Services[i]
	}
	lasting := t.spec.Honours.Without(network.FieldsNamed("paths", "bandwidth"))
	for i := range orders {
		d := &orders[i]
		s := planned[d.ID]
		if s == nil || len(s.Paths) == 0 {
			if d.Paths == 0 && d.Group == "" {
				t.warnOfOnePath(d)
			}
			continue
		}
		for field := range lasting.UsedBy(&s.Demand).All() {
			if !field.IsSet(d) {
				t.warnOnce(plan.LevelWarning, "dropped_field", field.Name, func() string {
					return fmt.Sprintf("%s was planned with %s, which its order lacks; give --%s to hold the services to it", d.ID, field.Name, strings.ReplaceAll(field.Name, "_", "-"))
				})
			}
		}
	}
}

// warnOfMismatch points out input whose parts most likely do not belong together.
func (t *task) warnOfMismatch(p *plan.Plan) {
	var matched, gone int
	for i := range p.Results {
		if old := p.Results[i].Deployed; old != nil {
			matched, gone = matched+1, gone+count(len(old.Paths) == 0)
		}
	}
	switch released := len(p.Summary.Released); {
	case matched == 0 && released > 0 && len(p.Results) > 0:
		t.warnf(plan.LevelWarning, "unmatched_ids", "no order has the id of a deployed service, such as %q, so all %d are released; give the orders those ids", p.Summary.Released[0], released)
	case gone == matched && matched > 2:
		t.warnf(plan.LevelWarning, "unmatched_ids", "the network has none of the deployed paths; check that they use its names of nodes and its ids of links")
	}
}

// openDeployed settles a replan's network, its Services and its orders.
func (t *task) openDeployed() error {
	switch {
	case (t.Plan == nil) == (t.Services == nil):
		return errors.New("give what is deployed: either a plan, or services with their network")
	case t.Plan != nil && !slices.Contains([]plan.Kind{plan.KindPaths, plan.KindPlace, plan.KindReplan, plan.KindExpand}, t.Plan.Kind):
		return fmt.Errorf("a plan of kind %s has no services to replan; give one that paths, place, expand or replan made", t.Plan.Kind)
	case t.Network == nil && (t.Plan == nil || t.Plan.Network == nil):
		return errors.New("give the network with --network")
	case t.Network == nil:
		t.Network = t.Plan.AsBuilt()
		t.Compiled = lazily(t.Network)
	}
	if t.Plan != nil {
		t.Services = t.renamed(t.Plan, t.Network)
	} else {
		t.Services = t.followNodesIfShifted(t.Services, t.Network)
	}
	for i := range t.Services {
		t.takeRate(&t.Services[i].Demand)
	}
	switch {
	case t.Rows != nil:
		t.Demands, t.Rows = slices.AppendSeq([]network.Demand{}, t.Rows), nil
	case t.Demands == nil && len(t.Network.Demands()) == 0:
		t.Demands = t.ordersOfServices()
		return nil
	case t.Demands == nil:
		t.Demands = t.Network.Demands()
	}
	if t.Plan == nil {
		t.fillFromRows()
	}
	return nil
}

// fillFromRows gives the orders' empty fields the values that the table of paths has for them.
func (t *task) fillFromRows() {
	rows := map[string]*network.Demand{}
	for i := range t.Services {
		rows[t.Services[i].ID] = &t.Services[i].Demand
	}
	t.Demands = slices.Clone(t.Demands)
	for i := range t.Demands {
		if d := &t.Demands[i]; rows[d.ID] != nil {
			t.takeRate(d)
			*d = d.WithDefaults(*rows[d.ID])
		}
	}
}

// ordersOfServices returns the demands of the services that have paths.
func (t *task) ordersOfServices() []network.Demand {
	orders := []network.Demand{}
	for i := range t.Services {
		s := &t.Services[i]
		if len(s.Paths) == 0 {
			continue
		}
		d := s.Demand
		if d.ID = s.ID; !d.HasEndLists() {
			d.From, d.To = endsOf(t.Network, s)
		}
		orders = append(orders, d)
	}
	if skipped := len(t.Services) - len(orders); skipped > 0 {
		t.warnf(plan.LevelNotice, "unrouted_rows", "Left out %s without paths; give the orders with --demands to have them placed", words.Count(skipped, "demand"))
	}
	return orders
}

// Package broadcast gives each radio node a transmit radius, so that a message
// from one node reaches all the others with the least energy.
//
// A node is silent, or sends once to a radius r and pays r^alpha + overhead. It
// reaches every node within r. Only the nodes' positions count, and links are
// ignored. The problem is NP-hard.
//
// The package also holds the methods and the experiment of chapter 7 of Chao
// Peng's thesis (JAIST, 2006).
//
// # The method auto
//
// It takes the best of the named methods, anneals it, and tries an exact search up to 64 nodes.
// It always runs bip. It leaves out the others once the time is up, and dnft where the squares
// of the nodes' numbers of neighbours add up to over 500 million.
//
// The lower bound comes from dual ascent and from sharing each disc's cost among the targets.
// Up to a few hundred nodes, groups of three or four targets each buy their cheapest tree at
// their shares. A leap forces a large disc that those trees use, and anneals around it.
//
// # The protocol dnft
//
// It runs on a deterministic event simulator, in which a message takes one round and a node knows
// only what it has heard. The nodes get one thing for free: relays act one at a time, in the order
// in which they were chosen. A plan counts these messages, of which the last five are not in the thesis:
//
//	btc    at full range     a relay starts its turn
//	btn    at full range     a node that hears its first btc looks for its neighbours
//	ack    to one node       the answer to either
//	list   to the relay      a node's neighbours, with their distances and states
//	btt    to one node       the receiver is a relay; it goes through a common neighbour if need be
//	cover  at the radius     whoever hears it is covered
//	state  at full range     the sender is now covered, waiting or done
//	help, offer, raise       an uncovered node asks its covered neighbours, and takes the cheapest offer
package broadcast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Solve returns a plan with one result. Every node needs x and y in metres, or
// else every node needs lon and lat.
//
// If some targets are out of reach the result is infeasible and names them, and
// its transmissions serve the rest. When ctx ends, Solve returns the best answer
// so far together with ctx.Err().
func Solve(ctx context.Context, net *network.Network, options Options) (*plan.Plan, error) {
	j, err := newJob(ctx, net, options)
	if err != nil {
		return nil, err
	}
	m, _ := findMethod(j.Method) // The options are checked.
	result, err := j.answer(ctx, m)
	if err != nil {
		return nil, err
	}
	return plan.New(plan.KindBroadcast, net, j.record(), []plan.Result{result}), ctx.Err()
}

// A job is a checked request.
type job struct {
	Options
	net     *network.Network
	field   *field       // nil if it is too dense to compile
	sparse  *sparseField // in its place, if auto can do with that
	charge  []float64
	started time.Time
	// leastRange is worked out only if some targets are out of reach, or there is no field.
	leastRange network.Optional[float64]
}

func newJob(ctx context.Context, net *network.Network, o Options) (*job, error) {
	j := &job{Options: o, net: net, started: time.Now()}
	if err := o.Check(); err != nil {
		return nil, err
	}
	l, err := locate(net, o.Range)
	if err != nil {
		return nil, err
	}
	source, targets, err := j.findEnds(net)
	if err != nil {
		return nil, err
	}
	var found bool
	j.charge, found = batteries(net, o.Battery)
	if !found && o.Objective == plan.ObjectiveLifetime {
		return nil, errors.New("the objective is lifetime, but no node has a battery; add the column battery to the nodes, or give one battery for all")
	}
	j.Runs = cmp.Or(o.Runs, defaultTrials)
	if o.conditions().ideal() {
		j.Runs = 0
	}
	j.field = newField(l, o.model())
	if j.field == nil {
		looking, stop := j.until(ctx, 1)
		defer stop()
		j.leastRange = leastRangeIfDense(looking, *l, source, targets)
		// The longest life and a trial both depend on the arcs that a sparse field leaves out.
		if enough, ok := j.leastRange.Get(); ok && o.Objective != plan.ObjectiveLifetime && j.Runs == 0 {
			j.sparse = newSparseField(l, o.model(), source, targets, enough)
		}
		return j, nil
	}
	j.field.aim(source, targets)
	if o.Objective == plan.ObjectiveLifetime {
		keepLongestLife(j.field, j.charge)
	}
	return j, nil
}

// until returns a context that ends when this share of the time is used. Some of
// the limit is kept back for reading, verifying and writing.
func (j *job) until(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	const spareByNode = 20 * time.Microsecond
	limit := cmp.Or(j.TimeLimit, defaultTimeLimit)
	limit -= min(limit/2, limit/20+time.Duration(j.net.NumNodes())*spareByNode)
	return context.WithDeadline(ctx, j.started.Add(time.Duration(share*float64(limit))))
}

// answer runs one method, and then any trials of its radii.
func (j *job) answer(ctx context.Context, m *method) (plan.Result, error) {
	if j.field == nil && (j.sparse == nil || m.run != nil) {
		return unknown(plan.ReasonMemory, fmt.Sprintf(
			"More than %d million pairs of nodes are within range of each other. Give a smaller range.%s", maxArcs/2_000_000, j.rangeHint())), nil
	}
	start, share := time.Now(), 1.0
	if j.Runs > 0 {
		share = 0.5
	}
	solving, stop := j.until(ctx, share)
	defer stop()
	f := j.field
	if f != nil && len(f.unreached) > 0 {
		j.leastRange = leastRange(solving, f)
	}
	var (
		p      power
		bound  float64
		counts *tally
		err    error
	)
	switch {
	case f == nil:
		f, p, bound = j.sparse.solve(solving, &j.Options)
	case m.run == nil:
		p, bound = auto(solving, f, &j.Options, j.TimeLimit > 0)
	default:
		parallel.Do(j.threads(), func() { p, counts, err = m.solve(solving, f, lossyLink{}) }, func() { bound = quickBound(solving, f) })
	}
	if err != nil {
		return unknown(plan.ReasonTime, fmt.Sprintf("The run ended before %s had finished. Give it more time or a smaller range.", m.Name)), nil
	}
	r := j.result(f, p, bound)
	r.Protocol = counts.mean(1)
	if j.Timings {
		r.SolveSeconds = network.Some(time.Since(start).Seconds())
	}
	if j.Runs > 0 {
		trying, stop := j.until(ctx, 1)
		defer stop()
		r.Delivery, err = deliver(trying, f, m, p, &j.Options)
	}
	return r, err
}

func unknown(code plan.ReasonCode, message string) plan.Result {
	return plan.Result{Status: plan.Unknown, Reason: &plan.Reason{Code: code, Message: message}}
}

// result describes the radii p.
func (j *job) result(f *field, p power, bound float64) plan.Result {
	r := plan.Result{Status: plan.Feasible, Cost: f.energy(p)}
	r.LowerBound = f.safeBound(bound, r.Cost)
	if r.LowerBound == r.Cost {
		r.Status = plan.Optimal
	}
	r.Energy, r.Transmissions = network.Some(r.Cost), j.transmissions(f, p)
	if life, first := lifetime(f, p, j.charge); first != none {
		r.Lifetime, r.FirstEmpty = network.Some(life), j.net.NodeID(int(first))
	}
	if len(f.unreached) > 0 {
		j.explain(&r)
	}
	return r
}

// explain marks a result as one that leaves some targets out, and says why.
func (j *job) explain(r *plan.Result) {
	for _, v := range j.field.unreached {
		r.Unreached = append(r.Unreached, j.net.NodeID(int(v)))
	}
	message := fmt.Sprintf("No chain of hops of at most %s m leads from %s to %s.", decimal.Format(j.Range.Or(0)), j.Source, words.List(words.Few(r.Unreached, mostNamed), "or"))
	r.Reason = &plan.Reason{Code: plan.ReasonUnreachable, Message: message + j.rangeHint(), Elements: plan.Elements{Nodes: r.Unreached}}
	r.LeastRange, r.EnergyLowerBound = j.leastRange, network.Some(r.LowerBound)
	r.Status, r.Cost, r.LowerBound = plan.Infeasible, 0, 0
}

// rangeHint returns a sentence with the least range, rounded up, if that is known.
func (j *job) rangeHint() string {
	least, ok := j.leastRange.Get()
	if !ok {
		return ""
	}
	scale := math.Pow10(max(2, 2-int(math.Floor(math.Log10(least)))))
	return fmt.Sprintf(" A range of %s m is enough.", decimal.Format(math.Ceil(least*scale)/scale))
}

func (j *job) transmissions(f *field, p power) []plan.Transmission {
	list := []plan.Transmission{}
	parent, order := f.tree(p)
	for _, u := range order {
		disc := f.disc(u, p[u])
		if len(disc) == 0 {
			continue
		}
		radius := f.metres(disc[len(disc)-1].dist2)
		t := plan.Transmission{Node: j.net.NodeID(int(u)), Radius: min(radius, j.Range.Or(radius)), Energy: f.pays(u, p[u])}
		for _, a := range disc {
			if parent[a.to] == u {
				t.Feeds = append(t.Feeds, j.net.NodeID(int(a.to)))
			}
		}
		list = append(list, t)
	}
	return list
}

// mostNamed bounds the list of nodes in a reason.
const mostNamed = 11

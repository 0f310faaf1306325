package place

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/settings"
	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/place/internal/mend"
	"github.com/routeproof/routeproof/plan"
)

// ReplanOptions are the settings of Replan. The zero value is the best default.
type ReplanOptions struct {
	// MaxMoves asks for the least cost within so many moved services, in place of the fewest moves.
	MaxMoves network.Optional[int]
	// TimeLimit, Threads and Seed are as in Options.
	TimeLimit time.Duration
	Threads   int
	Seed      uint64
	// Progress, if not nil, is called on the caller's goroutine as the search advances.
	Progress func(ReplanProgress)
}

// ReplanProgress describes the best plan of a search that is under way.
type ReplanProgress struct {
	Moved, MovedLowerBound int
	Rejected, Cost         float64
}

// Check reports a setting that is out of range.
func (o ReplanOptions) Check() error {
	if most := o.MaxMoves.Or(0); most < 0 {
		return fmt.Errorf("max_moves is %d; give 0 or more", most)
	}
	return settings.CheckRun(o.TimeLimit, o.Threads)
}

// Replan fits the orders into the network, starting from the services that are deployed.
//
// It lowers in turn the deployed bandwidth that is lost, the new bandwidth left out, the services
// that move, their paths that were not deployed, and the cost. The plan has a result for each order,
// proven bounds, and steps that never overbook a link. It is optimal only if every level is proven.
//
// Services and orders are matched by id. Of a service, only its paths, its ends and its demand's
// bandwidth and both_ways count. A path may give its nodes, its links or both, and one that the
// network lacks is broken. An order without a number of paths gets as many as are deployed.
//
// The same input gives the same plan on any number of threads, unless a time
// limit cuts in. If ctx ends, the best plan so far comes with ctx.Err().
func Replan(ctx context.Context, net *network.Network, deployed []plan.Result, orders []network.Demand, options ReplanOptions) (*plan.Plan, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	if net == nil {
		return nil, errors.New("there is no network")
	}
	r := &replanner{options: options, run: &run{
		Options:  Options{TimeLimit: options.TimeLimit, Seed: options.Seed},
		deadline: time.Now().Add(cmp.Or(options.TimeLimit, defaultTimeLimit)), pieces: map[*demand][]piece{},
	}}
	if err := r.pose(net, deployed, orders); err != nil {
		return nil, err
	}
	p := r.plan(ctx, r.solve(ctx))
	if refused := r.refuseSessions(orders, p); refused != nil {
		return Replan(ctx, net, deployed, refused, options)
	}
	return p, ctx.Err()
}

// stepsGrace is how long after the deadline the search for fewer breaks may go on.
const stepsGrace = time.Second / 10

// A replanner is a run that starts from deployed services. What cannot move is its reserved load.
type replanner struct {
	*run
	options  ReplanOptions
	services []*service // one for each of the problem's demands
	// deployed has what each order had, or nil, and released what no order matches.
	deployed, released []*deployment
	limit              []int64 // by row: the room beside the reserved load, at least 0
}

// A service is a good order, with what is deployed for it.
type service struct {
	*demand
	old *deployment // nil for a new order
	// families are the ways to keep some of its paths, in the order of its item's.
	families []family
}

func (s *service) pinned() bool { return s.Pinned && s.old != nil }

func (r *replanner) pose(net *network.Network, deployed []plan.Result, orders []network.Demand) (err error) {
	if orders, err = r.match(deployed, orders); err != nil {
		return err
	}
	var held []float64
	for i, old := range r.deployed {
		if old != nil {
			old.takeAmounts(&orders[i])
			held = append(held, old.Bandwidth)
		}
	}
	p, err := newProblem(net, orders, 0, false, held...)
	if err != nil {
		return err
	}
	r.pricer = newPricer(p, parallel.Threads(r.options.Threads, runtime.NumCPU()))
	for _, old := range r.released {
		if err := old.trace(p.g, nil); err != nil {
			return err
		}
	}
	good := p.demands
	for i, old := range r.deployed {
		result := &p.results[i]
		if old != nil {
			if err := old.trace(p.g, &result.Demand); err != nil {
				return err
			}
			old.held = p.lastPlaces(old.Bandwidth) / p.step
			old.Bandwidth = p.amount(old.held)
		}
		if len(good) > 0 && good[0].result == result {
			good[0].kept = nil // Here, keep is a constraint like any other.
			r.services, good = append(r.services, &service{demand: good[0], old: old}), good[1:]
		}
	}
	r.reserveWhatStays()
	return nil
}

// reserveWhatStays books the surviving paths of the pinned services, and of those whose order is bad.
func (r *replanner) reserveWhatStays() {
	for _, s := range r.services {
		if s.old != nil {
			s.old.held = min(s.old.held, s.size)
		}
		if s.pinned() {
			addLoad(r.reserved, s.old.rows(r.g, s.BothWays), s.old.held)
		}
	}
	for i, old := range r.deployed {
		if old != nil && r.results[i].Status == plan.Invalid {
			addLoad(r.reserved, old.rows(r.g, old.BothWays), old.held)
		}
	}
	r.limit = r.limits(whole(1), 0)
}

func (r *replanner) solve(ctx context.Context) *mend.Answer {
	p := &mend.Problem{
		Items: r.newItems(ctx), Price: r.weight, Allowed: r.options.MaxMoves.Or(-1),
		Route: r.route, Threads: len(r.routers), MostWeight: exact.MaxWeightSum / 2.1,
	}
	for _, room := range r.limit[:r.rejectRow()] {
		p.Room = append(p.Room, max(room, 0))
	}
	// Ordering the steps, and checking and writing the plan, take time too.
	reserve := min(time.Until(r.deadline)/20, time.Duration(len(r.results))*100*time.Microsecond)
	e := mend.Effort{Deadline: r.deadline.Add(-reserve), Work: math.MaxInt64, Seed: r.Seed, Improved: r.tell}
	if r.TimeLimit == 0 {
		e.Work = int64(min(max(len(p.Items), 10), 400)) * 10e6
	}
	a := p.Solve(ctx, e)
	for i, s := range r.services {
		for _, o := range p.Items[i].Options { // They name the links that keep an order out.
			if o.Paths != nil && a.Choice[i].Paths == nil {
				s.learn(route{o.Paths, o.Rows})
			}
		}
	}
	return a
}

func (r *replanner) tell(a *mend.Answer) {
	if r.options.Progress != nil {
		r.options.Progress(ReplanProgress{
			Moved: int(a.Score[mend.Moved]), MovedLowerBound: int(min(a.Bound[mend.Moved], a.Score[mend.Moved])),
			Rejected: r.amount(int64(a.Score[mend.Lost] + a.Score[mend.Left])), Cost: float(r.cost(r.withReserved(a.Score[mend.Cost]))),
		})
	}
}

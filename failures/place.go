package failures

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Traffic is the part of an Outcome that only a placement has.
type Traffic struct {
	// Lost is the bandwidth that no longer arrives, with that of the services whose own end fails.
	Lost network.Optional[float64] `json:"lost,omitzero"`
	// Degraded lists the services that are spread over several paths and lose some of them.
	Degraded []string `json:"degraded,omitempty"`
	// PeakUtilisation is over all links afterwards, and Loads has each direction
	// whose load changes. A broken path carries nothing, not even up to the break.
	PeakUtilisation network.Optional[float64] `json:"peak_utilisation,omitzero"`
	Loads           []plan.Load               `json:"loads,omitzero"`
}

// A placement is a plan's traffic, ready for replay. A direction is twice a link's number, plus 1 for the way back.
type placement struct {
	*serviceIndex
	carried [][]carried // by service and path
	loads   []plan.Load // by direction
	// Amounts count in whole units of 10^-places, so that sums are exact.
	places      int
	load, freed []int64        // by direction
	pieces      []*servicePath // of the services that are spread, slowest first
}

type carried struct {
	amount     int64
	directions []int32
}

// carrying returns a plan in which all that carries traffic is answered. In a placement, the deployed paths of a demand that is left out do.
func carrying(p *plan.Plan) *plan.Plan {
	if !slices.Contains([]plan.Kind{plan.KindPlace, plan.KindReplan, plan.KindExpand}, p.Kind) {
		return p
	}
	live := *p
	live.Results = slices.Clone(p.Results)
	for i := range live.Results {
		live.Results[i].Status, live.Results[i].Demand.Group = plan.Feasible, ""
	}
	return &live
}

func replayPlacement(p *plan.Plan, report *Report) (replayer, error) {
	x, err := indexServices(carrying(p), report)
	if err != nil {
		return nil, err
	}
	directions := 2 * p.Network.NumLinks()
	t := &placement{serviceIndex: x, load: make([]int64, directions), freed: make([]int64, directions), places: amountPlaces(p)}
	for _, link := range p.Network.Links() {
		for _, l := range [...]network.Link{link, link.Reversed()} {
			t.loads = append(t.loads, plan.Load{Link: l.ID, From: l.From, To: l.To, Capacity: l.Capacity})
		}
	}
	for i := range p.Results {
		if r := &p.Results[i]; len(r.Paths) > 0 {
			t.add(r, &x.services[len(t.carried)])
		}
	}
	slices.SortFunc(t.pieces, func(a, b *servicePath) int { return cmp.Compare(b.delay, a.delay) })
	return t.replay, nil
}

// amountPlaces returns the decimal places at which every amount is whole, as far as their sum stays exact.
func amountPlaces(p *plan.Plan) (places int) {
	const finest = 15
	var total float64
	for i := range p.Results {
		total += p.Results[i].Demand.Bandwidth
	}
	scale := big.NewRat(1, 1)
	for i := range p.Results {
		for _, path := range p.Results[i].Paths {
			for places < finest && total*10 <= decimal.MaxUnits && !new(big.Rat).Mul(decimal.Rat(path.Amount.Or(0)), scale).IsInt() {
				places, total = places+1, total*10
				scale.Mul(scale, big.NewRat(10, 1))
			}
		}
	}
	return places
}

func (t *placement) add(r *plan.Result, s *service) {
	s.spread = r.Demand.Paths <= 1 && len(r.Paths) > 1
	paths := make([]carried, len(r.Paths))
	for k, path := range r.Paths {
		paths[k].amount = decimal.Units(path.Amount.Or(0), t.places)
		for hop, link := range s.paths[k].links {
			direction := 2 * link
			if path.Nodes[hop] != t.loads[direction].From {
				direction++
			}
			if paths[k].directions = append(paths[k].directions, direction); r.Demand.BothWays {
				paths[k].directions = append(paths[k].directions, direction^1)
			}
		}
		for _, direction := range paths[k].directions {
			t.load[direction] += paths[k].amount
		}
		if s.spread {
			t.pieces = append(t.pieces, &s.paths[k])
		}
	}
	t.carried = append(t.carried, paths)
}

func (t *placement) replay(o *outage, outcome *Outcome) {
	t.serviceIndex.replay(o, outcome)
	if at := slices.IndexFunc(t.pieces, func(p *servicePath) bool { return p.up(o) }); at >= 0 {
		outcome.WorstDelay = t.known(max(t.pieces[at].delay, outcome.WorstDelay.Or(0)))
	}
	var lost int64
	for _, number := range t.touchedBy(o) {
		s := &t.services[number]
		switch broken, amount := t.free(o, number); {
		case s.spread:
			if lost += amount; broken < len(s.paths) {
				outcome.Degraded = append(outcome.Degraded, s.id)
			}
		case broken == len(s.paths):
			lost += t.carried[number][0].amount
		}
	}
	if !o.brief {
		outcome.Loads = []plan.Load{}
	}
	var peak float64
	for direction := range t.loads {
		load, capacity := decimal.Value(t.load[direction]-t.freed[direction], t.places), t.loads[direction].Capacity.Or(0)
		var share network.Optional[float64]
		if capacity > 0 {
			share, peak = network.Some(load/capacity), max(peak, load/capacity)
		}
		if t.freed[direction] > 0 && !o.brief {
			l := t.loads[direction]
			l.Load, l.Utilisation = load, share
			outcome.Loads = append(outcome.Loads, l)
		}
		t.freed[direction] = 0
	}
	outcome.Lost, outcome.PeakUtilisation = network.Some(decimal.Value(lost, t.places)), network.Some(peak)
}

// free notes the load that a service's broken paths give up, and returns their number and total amount.
func (t *placement) free(o *outage, number int32) (broken int, amount int64) {
	for k, path := range t.carried[number] {
		if !t.services[number].paths[k].up(o) {
			broken, amount = broken+1, amount+path.amount
			for _, direction := range path.directions {
				t.freed[direction] += path.amount
			}
		}
	}
	return broken, amount
}

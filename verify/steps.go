package verify

import (
	"maps"
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/plan"
)

// A rise is a step that adds load to a direction of a link.
type rise struct {
	number int      // of the step, from 0
	load   *big.Rat // afterwards
	adds   bool     // false where it frees some
}

// A replay is the steps of a replan, as far as they have been taken.
type replay struct {
	*replan
	start, now booking
	history    map[step][]rise
	broken     map[string]int // the number of each service's break
	made       map[string]int
}

// overbooks reports whether a load is above the capacity of a direction.
func (x *replan) overbooks(s step, load *big.Rat) bool {
	link := x.net.Link(s.link())
	capacity, limited := capacityOf(&link, s.back()).Get()
	return limited && load.Cmp(decimal.Rat(capacity)) > 0
}

// checkSteps takes the steps in turn, from what the services hold at the start.
func (x *replan) checkSteps() {
	y := &replay{replan: x, start: maps.Clone(x.stuck), history: map[step][]rise{}, broken: map[string]int{}, made: map[string]int{}}
	for _, t := range x.services {
		for s, amount := range t.held {
			y.start.add([]step{s}, amount)
		}
	}
	y.now = maps.Clone(y.start)
	known, summary := len(x.faults), &x.plan.Summary
	for number, operation := range summary.Steps {
		y.take(number, operation)
	}
	for i := range x.plan.Results {
		r := &x.plan.Results[i]
		_, isBroken := y.broken[r.ID]
		if _, isMade := y.made[r.ID]; !isMade && x.services[r.ID] != nil && (x.services[r.ID].needsMake || isBroken) {
			x.fault(r, Steps, "no step makes it")
		}
	}
	sound, interrupted := len(x.faults) == known, slices.Sorted(maps.Keys(y.broken))
	if !slices.Equal(slices.Sorted(slices.Values(summary.Breaks)), interrupted) {
		x.fault(nil, Figure, "the breaks that are listed are not those of the steps")
	}
	for _, id := range interrupted {
		// On another network, a break that is no longer needed only makes the plan stale.
		if sound && y.canSpare(x.services[id]) && x.proofs.skip {
			x.notes = append(x.notes, Fault{ID: id, Code: Steps, Message: "its break is no longer needed"})
		} else if sound && y.canSpare(x.services[id]) {
			x.fault(x.services[id].Result, Steps, "its break is needless: it can be made without one, and no link is overbooked")
		}
	}
}

func (y *replay) take(number int, operation plan.Operation) {
	t := y.services[operation.ID]
	_, isBroken := y.broken[operation.ID]
	_, isMade := y.made[operation.ID]
	switch {
	case t == nil:
		y.fault(nil, Steps, "step %d is for %q, which the plan does not serve", number+1, operation.ID)
	case operation.Action != plan.Make && operation.Action != plan.Break:
		y.fault(t.Result, Steps, "step %d is %q, which is neither make nor break", number+1, operation.Action)
	case isMade || isBroken && operation.Action == plan.Break:
		y.fault(t.Result, Steps, "step %d repeats or undoes an earlier one", number+1)
	case operation.Action == plan.Break:
		y.broken[t.ID] = number
		y.shift(number, t, t.held, nil)
	case isBroken:
		y.made[t.ID] = number
		y.shift(number, t, nil, t.final)
	case !t.needsMake:
		y.fault(t.Result, Steps, "step %d makes it, though it neither moves nor grows", number+1)
	default:
		y.made[t.ID] = number
		y.shift(number, t, t.held, t.final)
	}
}

func stepsIn(bookings ...booking) (steps []step) {
	for _, b := range bookings {
		steps = slices.AppendSeq(steps, maps.Keys(b))
	}
	slices.Sort(steps)
	return slices.Compact(steps)
}

// shift replaces one booking of a service by another.
func (y *replay) shift(number int, t *transition, from, to booking) {
	for _, s := range stepsIn(from, to) {
		more := new(big.Rat).Sub(to.on(s), from.on(s))
		y.now.add([]step{s}, more)
		y.history[s] = append(y.history[s], rise{number, y.now[s], more.Sign() > 0})
		if more.Sign() > 0 && y.overbooks(s, y.now[s]) {
			link := y.net.Link(s.link())
			y.fault(t.Result, Capacity, "step %d overbooks link %q: it then carries %s to %q, above its capacity of %s", number+1,
				link.ID, figureOf(y.now[s]), y.net.NodeID(int(y.head(s))), decimal.Format(capacityOf(&link, s.back()).Or(0))).Links = []string{link.ID}
		}
	}
}

// canSpare reports whether a service could do without its break, by being made
// before some step or after the last, while the other steps keep their order.
func (y *replay) canSpare(t *transition) bool {
	earliest, latest := 0, len(y.plan.Summary.Steps)
	full := make([]bool, latest+1) // by the step before which it would be made
	for _, s := range stepsIn(t.held, t.final) {
		others, since := new(big.Rat).Sub(y.start.on(s), t.held.on(s)), 0
		overbooked := func(own booking) bool { return y.overbooks(s, new(big.Rat).Add(others, own.on(s))) }
		markUpTo := func(last int) {
			for blocked := t.final.on(s).Cmp(t.held.on(s)) > 0 && overbooked(t.final); since <= last; since++ {
				full[since] = full[since] || blocked
			}
		}
		for _, r := range y.history[s] {
			if r.number == y.broken[t.ID] || r.number == y.made[t.ID] {
				continue
			}
			markUpTo(r.number)
			switch others.Set(r.load); {
			case r.number < y.broken[t.ID]:
				others.Sub(others, t.held.on(s))
			case r.number > y.made[t.ID]:
				others.Sub(others, t.final.on(s))
			}
			if r.adds && overbooked(t.held) {
				latest = min(latest, r.number)
			}
			if r.adds && overbooked(t.final) {
				earliest = max(earliest, r.number+1)
			}
		}
		markUpTo(len(full) - 1)
	}
	return earliest <= latest && slices.Contains(full[earliest:latest+1], false)
}

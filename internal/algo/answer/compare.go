package answer

import (
	"slices"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Tabulate makes a row for each method, which try runs and fills in. It times a
// method that try neither skips nor times. After an error it returns the rows before it.
func Tabulate(methods []plan.Method, try func(i int, row *plan.Comparison) error) (rows []plan.Comparison, err error) {
	for i, m := range methods {
		row, start := plan.Comparison{Method: m.Name, Guarantee: m.Guarantee}, time.Now()
		if err := try(i, &row); err != nil {
			return rows, err
		}
		if row.Skipped == "" && row.Seconds == 0 {
			row.Seconds = time.Since(start).Seconds()
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// Compare returns the plan of auto, which is the first method, with a row for each
// method that is complete. solve must time its results, and is given "" for auto.
// The plan keeps those times only if timings is set.
func Compare(
	methods []plan.Method, demands []network.Demand, timings bool, solve func(method string, demands []network.Demand) (*plan.Plan, error),
) (*plan.Plan, error) {
	p, err := solve("", demands)
	if p == nil {
		return nil, err
	}
	// The others get the demands as auto understood them, so that all are asked for as many paths.
	var best []plan.Result
	var valid []network.Demand
	for i := range p.Results {
		r := &p.Results[i]
		if r.Status != plan.Invalid {
			best, valid = append(best, *r), append(valid, r.Demand)
		}
		if !timings {
			r.SolveSeconds = network.Optional[float64]{}
		}
	}
	if err != nil {
		return p, err
	}
	p.Summary.Comparison, err = Tabulate(methods, func(i int, row *plan.Comparison) error {
		if i == 0 {
			sumUp(row, best, best)
			return nil
		}
		other, err := solve(row.Method, valid)
		if err == nil {
			sumUp(row, other.Results, best)
		}
		return err
	})
	return p, err
}

// sumUp sets a method's results beside those of auto for the same valid
// demands. A method that refused every demand is skipped.
func sumUp(row *plan.Comparison, results, best []plan.Result) {
	if len(results) > 0 && !slices.ContainsFunc(results, func(r plan.Result) bool { return r.Status != plan.Invalid }) {
		row.Skipped = strings.TrimPrefix(results[0].Reason.Message, results[0].Demand.Origin.String()+": ")
		return
	}
	var cost, delay ratios
	for i := range results {
		r, b := &results[i], &best[i]
		row.Seconds += r.SolveSeconds.Or(0)
		switch {
		case r.Status.Met():
			row.Met++
		case r.Status == plan.Relaxed:
			row.Relaxed++
		case r.Status == plan.Invalid:
			row.Refused++
		case b.Status.Answered():
			row.Missed++
		}
		if !r.Status.Answered() {
			continue
		}
		if b.Status.Met() {
			cost.add(r.Cost, b.Cost)
		}
		delay.add(tightestDelay(r))
	}
	row.MeanCostRatio, row.WorstCostRatio = cost.meanAndWorst()
	row.MeanDelayRatio, row.WorstDelayRatio = delay.meanAndWorst()
	if len(results) == 1 {
		row.Status = results[0].Status
	}
	row.Value, row.Gap = total(results, best)
}

// total adds up the costs of the demands that auto answered, so that all methods'
// totals compare. A method that left one of them unanswered has no total, and a
// total with a relaxed answer in it has no gap.
func total(results, best []plan.Result) (value, gap network.Optional[float64]) {
	var cost, lower float64
	answered, met, places := false, true, 0
	for i := range results {
		if r := &results[i]; best[i].Status.Answered() {
			if !r.Status.Answered() {
				return value, gap
			}
			cost, lower = cost+r.Cost, lower+max(r.LowerBound, best[i].LowerBound)
			answered, met, places = true, met && r.Status.Met(), max(places, decimal.Places(r.Cost))
		}
	}
	if !answered {
		return value, gap
	}
	switch {
	case met && cost <= lower:
		gap = network.Some(0.0)
	case met && lower > 0:
		gap = network.Some(cost/lower - 1)
	}
	if places < decimal.MaxPlaces && cost < decimal.Value(decimal.MaxUnits, places) { // Drop the noise of adding floats.
		cost = decimal.Value(decimal.Units(cost, places), places)
	}
	return network.Some(cost), gap
}

// tightestDelay returns the delay that is largest beside its bound, and that bound. The bound is -1 if there is none.
func tightestDelay(r *plan.Result) (delay, bound float64) {
	bound = -1
	consider := func(value time.Duration, limit network.Optional[time.Duration]) {
		if most, ok := limit.Get(); ok && (bound <= 0 || float64(value)*bound > delay*float64(most)) {
			delay, bound = float64(value), float64(most)
		}
	}
	var sum time.Duration
	for i := range r.Paths {
		limit := r.Demand.MaxDelay
		if i > 0 && r.Demand.MaxBackupDelay.IsSet() {
			limit = r.Demand.MaxBackupDelay
		}
		consider(r.Paths[i].Delay, limit)
		sum += r.Paths[i].Delay
	}
	consider(sum, r.Demand.MaxTotalDelay)
	return delay, bound
}

type ratios struct {
	count      int
	sum, worst float64
}

// add counts 0/0 as 1, and leaves out any other ratio without a positive divisor.
func (r *ratios) add(value, divisor float64) {
	if value == 0 && divisor == 0 {
		value, divisor = 1, 1
	}
	if divisor > 0 {
		r.count, r.sum, r.worst = r.count+1, r.sum+value/divisor, max(r.worst, value/divisor)
	}
}

func (r *ratios) meanAndWorst() (mean, worst network.Optional[float64]) {
	if r.count == 0 {
		return mean, worst
	}
	return network.Some(r.sum / float64(r.count)), network.Some(r.worst)
}

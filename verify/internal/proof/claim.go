package proof

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/check/ground"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// limits bound the answers of a case. Each may be noLimit.
type limits struct {
	shared [sorts]uint64
	cost   uint64
}

// Check returns nil if the proof on the first of the rows shows what they claim.
// The rows are one result, or those of a group that are not invalid. A proof may
// lack its witness, below, above or alternatives, and then does not show what they would.
func (c *Checker) Check(rows []plan.Result) error {
	c.work, c.words = 0, 0
	return c.verdict(c.check(rows))
}

// CheckStep is Check for a step of a frontier. tighter is the step before it, or nil.
func (c *Checker) CheckStep(step, tighter *plan.Result) error {
	c.work, c.words = 0, 0
	return c.verdict(c.checkStep(step, tighter))
}

func (c *Checker) verdict(err error) error {
	if c.spent() {
		return ErrTooHard
	}
	return err
}

func (c *Checker) check(rows []plan.Result) error {
	if len(rows) == 0 || rows[0].Proof == nil {
		return errors.New("there is none")
	}
	proof := rows[0].Proof
	if err := proof.Err(); err != nil {
		return fmt.Errorf("it is malformed: %w", err)
	}
	q, cases, err := c.claim(rows)
	if err != nil {
		return err
	}
	if err := q.close(cases, proof.Steps); err != nil {
		return err
	}
	if proof.Alternatives != nil {
		if err := q.checkAlternatives(rows); err != nil {
			return fmt.Errorf("the alternatives: %w", err)
		}
	}
	for i := range rows {
		if leastMaxDelay(&rows[i]) != leastMaxDelay(&rows[0]) {
			return errors.New("the rows of the group differ in least_max_delay")
		}
	}
	if least, stated := leastMaxDelay(&rows[0]).Get(); stated && proof.Witness != nil {
		return c.checkLeast(rows, least)
	}
	return nil
}

func leastMaxDelay(r *plan.Result) (none network.Optional[time.Duration]) {
	if r.Reason == nil {
		return none
	}
	return r.Reason.LeastMaxDelay
}

// checkLeast checks that the rows have an answer with a max_delay, and none just below it.
func (c *Checker) checkLeast(rows []plan.Result, least time.Duration) error {
	q, err := c.askWithin(rows, network.Some(least))
	if err == nil {
		_, _, err = q.answer(rows[0].Proof.Witness)
	}
	if err != nil {
		return fmt.Errorf("the witness of least_max_delay: %w", err)
	}
	return c.checkBelow(rows, least, q.anyAnswer())
}

// checkBelow checks that the cases are empty when max_delay is 1 µs less than a bound.
func (c *Checker) checkBelow(rows []plan.Result, bound time.Duration, cases []limits) error {
	if bound < time.Microsecond {
		return nil
	}
	q, err := c.askWithin(rows, network.Some(bound-time.Microsecond))
	if err == nil {
		err = q.close(cases, rows[0].Proof.Below)
	}
	if err != nil {
		return fmt.Errorf("below: %w", err)
	}
	return nil
}

func (c *Checker) checkStep(step, tighter *plan.Result) error {
	rows := []plan.Result{*step}
	if err := c.check(rows); err != nil || !step.Status.Answered() {
		return err
	}
	bound, bounded := step.MaxDelay.Get()
	if !bounded || step.Demand.MaxDelay != step.MaxDelay {
		return errors.New("the step's max_delay is not that of its demand")
	}
	q, own, err := c.claim(rows)
	if err != nil {
		return err
	}
	switch {
	case step.Proof.Below == nil:
	case tighter == nil:
		err = c.checkBelow(rows, bound, q.anyAnswer())
	default:
		same := *tighter
		same.From, same.To, same.Demand = step.From, step.To, step.Demand
		same.Demand.MaxDelay = tighter.MaxDelay
		var cases []limits
		if _, cases, err = c.claim([]plan.Result{same}); err == nil {
			err = c.checkBelow(rows, bound, cases)
		}
	}
	if err != nil || step.Proof.Above == nil {
		return err
	}
	var loosest network.Optional[time.Duration]
	if until := step.Proof.Until; until != nil {
		loosest = network.Some(time.Duration(min(*until, decimal.MaxUnits)) * time.Microsecond)
		if *until < bound.Microseconds() {
			return errors.New("until is below the step's max_delay")
		}
	}
	if q, err = c.askWithin(rows, loosest); err == nil {
		err = q.close(own, step.Proof.Above)
	}
	if err != nil {
		return fmt.Errorf("above: %w", err)
	}
	return nil
}

// askWithin returns the question of the rows with another max_delay.
func (c *Checker) askWithin(rows []plan.Result, bound network.Optional[time.Duration]) (*question, error) {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Demand.MaxDelay = bound
	}
	return c.resolve(rows)
}

// resolve is ask for rows that may hold anything. It changes them.
func (c *Checker) resolve(rows []plan.Result) (*question, error) {
	if len(rows) > network.MaxPaths {
		return nil, errors.New("the group has too many rows")
	}
	for i := range rows {
		r := &rows[i]
		r.Demand.From, r.Demand.To = r.From, r.To
		var err error
		if r.Demand, err = c.net.Resolve(r.Demand); err != nil {
			return nil, err
		}
	}
	return c.ask(rows)
}

// claim checks the stated paths, and returns the cases that would hold a better answer.
func (c *Checker) claim(rows []plan.Result) (*question, []limits, error) {
	q, err := c.resolve(slices.Clone(rows))
	if err != nil {
		return nil, nil, err
	}
	var stated [][]string
	lower := new(big.Rat)
	for i := range rows {
		r := &rows[i]
		if !r.Provable() || r.Status != rows[0].Status || !(r.LowerBound >= 0 && r.LowerBound < endless) {
			return nil, nil, fmt.Errorf("%s makes no claim that this proof could show", r.ID)
		}
		stated = append(stated, q.linksOf(r, len(rows))...)
		lower.Add(lower, decimal.Rat(r.LowerBound))
	}
	if rows[0].Status == plan.Infeasible {
		return q, q.anyAnswer(), nil
	}
	shared, cost, err := q.answer(stated)
	if err != nil {
		return nil, nil, err
	}
	bound := roundUp(lower, q.places)
	if bound.Cmp(new(big.Int).SetUint64(cost)) > 0 || (rows[0].Status == plan.Optimal && bound.Uint64() != cost) {
		return nil, nil, errors.New("the lower bound does not fit the cost of the paths")
	}
	return q, q.betterThan(shared, bound.Uint64()), nil
}

// linksOf returns those of each path of one of so many rows.
func (q *question) linksOf(r *plan.Result, rows int) (stated [][]string) {
	for _, path := range r.Paths {
		stated = append(stated, path.Links)
	}
	if len(r.Paths) == 0 && r.From == r.To { // Empty paths need not be written.
		stated = append(stated, make([][]string, len(q.paths)/rows)...)
	}
	return stated
}

func roundUp(value *big.Rat, places int) *big.Int {
	units := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
	units.Mul(units, value.Num())
	units.Div(units.Neg(units), value.Denom()) // Div rounds down.
	return units.Neg(units)
}

// answer checks that paths, given by their links, are an answer. It returns what they share and cost.
func (q *question) answer(stated [][]string) (shared [sorts]uint64, cost uint64, err error) {
	_, shared, cost, err = q.trace(stated)
	return shared, cost, err
}

// trace is answer that also returns the paths.
func (q *question) trace(stated [][]string) (whole map[int][]arc, shared [sorts]uint64, cost uint64, err error) {
	if len(stated) != len(q.paths) {
		return whole, shared, 0, fmt.Errorf("it has %d paths, not %d", len(stated), len(q.paths))
	}
	whole = map[int][]arc{}
	for i, links := range stated {
		if whole[i], err = q.followAny(q.paths[i], nil, links...); err != nil {
			return whole, shared, 0, err
		}
		cost += q.costOf(q.paths[i], whole[i])
	}
	shared, broken := q.broken(whole)
	if broken || q.tooClose(whole, ground.Tolerance) || !q.anyAnswer()[0].admit(shared, cost) {
		return whole, shared, 0, errors.New("the paths are no answer to the demand")
	}
	return whole, shared, cost, nil
}

// noLimit is above the cost of a thousand paths.
const noLimit = 1 << 63

var noLimits = limits{[sorts]uint64{noLimit, noLimit, noLimit}, noLimit}

func (l *limits) admit(shared [sorts]uint64, cost uint64) bool {
	for sort, most := range l.shared {
		if shared[sort] > most {
			return false
		}
	}
	return cost <= l.cost
}

// anyAnswer returns the case that holds every answer.
func (q *question) anyAnswer() []limits {
	all := noLimits
	for sort, forbidden := range q.forbids {
		if forbidden && !q.fallback {
			all.shared[sort] = 0
		}
	}
	return []limits{all}
}

// betterThan returns the cases that hold the answers that share less, or as much and cost less.
func (q *question) betterThan(shared [sorts]uint64, cost uint64) (cases []limits) {
	same := noLimits
	for sort, forbidden := range q.forbids {
		if !forbidden {
			continue
		}
		same.shared[sort] = shared[sort]
		if less := same; shared[sort] > 0 {
			less.shared[sort]--
			cases = append(cases, less)
		}
	}
	if cost > 0 {
		same.cost = cost - 1
		cases = append(cases, same)
	}
	return cases
}

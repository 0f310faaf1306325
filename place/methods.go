package place

import (
	"context"
	"errors"
	"math"

	"github.com/routeproof/routeproof/internal/algo/settings"
	"github.com/routeproof/routeproof/plan"
)

// A method is one row of the table of methods.
type method struct {
	plan.Method
	// solve fills in the run's pieces and bound. It is nil for auto, and for the rule that picks another row.
	solve func(context.Context, *run) error
	// ratio returns the largest utilisation that the method can cause when demands may have k paths.
	ratio func(s shape, k int) float64
	// sizes reports a precondition on the bandwidths that fails. It may be nil.
	sizes func(*run) error

	splits         bool // it takes k from Options.Split
	bansNarrowArcs bool // no demand takes an arc of less capacity than its size
}

const (
	autoName = "auto"
	onePath  = "one path for each demand of one source"
	kPaths   = "at most k paths for each demand of one source"
)

var methods = []method{
	{Method: plan.Method{Name: autoName, Problem: "any demands, within capacities", Guarantee: "never above capacity; a proven lower bound", Honours: autoHonours}},
	{
		Method: plan.Method{Name: "min-cost-ufp", Problem: onePath, Guarantee: "cost ≤ optimum; load ≤ 5.83 × capacity", Section: "5.3", Honours: everyMethod},
		solve:  minCostUFP, ratio: func(shape, int) float64 { return 3 + 2*math.Sqrt2 }, bansNarrowArcs: true,
	},
	{
		Method: plan.Method{
			Name: "min-cap-ufp", Problem: onePath, Section: "5.4.1", Honours: everyMethod,
			Guarantee: "cost ≤ optimum; load ≤ (1+√ρ)² × capacity, ρ = largest demand ÷ smallest capacity",
		},
		solve: minCapUFP, ratio: func(s shape, _ int) float64 { return math.Pow(1+math.Sqrt(s.imbalance()), 2) },
	},
	{
		Method: plan.Method{Name: "skutella", Problem: onePath, Guarantee: "cost ≤ optimum; load < 2 × capacity + largest demand", Section: "5.4.1", Honours: everyMethod},
		solve:  skutella, ratio: func(s shape, _ int) float64 { return 2 + s.imbalance() },
	},
	{
		Method: plan.Method{Name: "min-2demands-ufp", Problem: onePath + ", of size p or 2p", Guarantee: "cost ≤ optimum; load ≤ capacity + p", Section: "5.4.2", Honours: everyMethod},
		solve:  twoDemandsUFP, ratio: func(s shape, _ int) float64 { return 1 + float64(s.smallest)/s.narrowest },
		sizes: func(r *run) error {
			return r.checkMultiples("the smallest or twice that", func(multiple int64) bool { return multiple <= 2 })
		},
	},
	{
		Method: plan.Method{Name: "power-alg", Problem: onePath + ", of size d·2^i", Guarantee: "cost ≤ optimum; load < capacity + largest demand", Section: "5.5", Honours: everyMethod},
		solve:  skutella, ratio: func(s shape, _ int) float64 { return 1 + s.imbalance() },
		sizes: func(r *run) error {
			return r.checkMultiples("a power of two times the smallest", func(multiple int64) bool { return multiple&(multiple-1) == 0 })
		},
	},
	{
		Method: plan.Method{Name: "k-split-1", Problem: kPaths, Guarantee: "cost ≤ optimum; load ≤ (capacity + largest demand/2) ÷ (1 − 2^−k)", Section: "5.5", Honours: everyMethod},
		solve:  kSplit(firstCutting), ratio: func(s shape, k int) float64 { return firstCutting(k).most(1, s.imbalance()) }, splits: true,
	},
	{
		Method: plan.Method{
			Name: "k-split-2", Problem: kPaths, Section: "5.5", Honours: everyMethod,
			Guarantee: "cost ≤ optimum; load ≤ 2, 5/3, 10/7 × capacity for k = 2, 3, 4 if no demand is above a capacity",
		},
		solve: kSplit(secondCutting), ratio: func(s shape, k int) float64 { return secondCutting(k).most(1, s.imbalance()) }, splits: true,
	},
	{Method: plan.Method{Name: "choose-ufp", Problem: onePath, Guarantee: "that of the single-path method with the least load for these demands", Section: "5.4.1", Honours: everyMethod}},
}

// Methods lists the values of Options.Method.
func Methods() []plan.Method { return settings.Methods(methods) }

func findMethod(name string) (*method, error) { return settings.Find(methods, name) }

func (m method) About() plan.Method {
	m.Command = "place"
	return m.Method
}

// check reports a precondition of the method's own that fails.
func (m *method) check(r *run) error {
	if m.splits && r.Split < 2 {
		return errors.New("needs k, the most paths for a demand; give a split of 2 or more")
	}
	if m.sizes != nil {
		return m.sizes(r)
	}
	return nil
}

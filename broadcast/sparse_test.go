package broadcast

import (
	"math/rand/v2"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func TestASparseFieldBracketsTheOptimumAtFullRange(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 14))
	narrower, stars := 0, 0
	for i := range 200 {
		p := randomPlacement(rng, 4+rng.IntN(7), 8)
		p.Range, p.Alpha, p.Overhead = network.Some(900.0), []float64{1, 1.5, 2, 3, 4}[i%5], []float64{0, 0, 30}[i%3]
		if i%2 == 1 {
			p.addTargets(rng)
		}
		net := p.network(t)
		j, err := newJob(t.Context(), net, p.Options)
		if err != nil {
			t.Fatal(err)
		}
		full := j.field
		source, targets, _ := j.findEnds(net)
		best := optimum(t, full)
		if bound := spanningBound(full); bound > best*(1+1e-13) {
			t.Fatalf("%v: the spanning bound %v is above the optimum %v", p, bound, best)
		}
		enough := leastRangeIfDense(t.Context(), *full.layout, source, targets)
		j.field, j.sparse = nil, newSparseField(full.layout, full.model, source, targets, enough.Or(0))
		r, err := j.answer(t.Context(), &methods[0])
		if err == nil {
			err = verify.Plan(plan.New(plan.KindBroadcast, net, j.record(), []plan.Result{r})).Err()
		}
		if err != nil || !r.Status.Met() || r.LowerBound > best*(1+1e-13) || r.Cost < best*(1-1e-13) {
			t.Fatalf("%v: error %v, %s from %v to %v, but the optimum is %v", p, err, r.Status, r.LowerBound, r.Cost, best)
		}
		if near := optimum(t, j.sparse.near); r.Cost < near {
			stars++
		} else if near > best {
			narrower++
		}
	}
	if narrower < 5 || stars < 5 {
		t.Errorf("the short range lost energy in only %d cases, and one disc won in %d", narrower, stars)
	}
}

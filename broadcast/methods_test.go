package broadcast

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func TestMethodsAgainstEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 400 {
		p := randomPlacement(rng, 1+rng.IntN(7), 5+10*rng.Float64())
		if i%3 == 0 {
			p.addTargets(rng)
		}
		if i%10 == 0 {
			p.Range = network.Optional[float64]{}
		}
		best, _ := p.enumerate()
		most := map[string]float64{"auto": best, "cnft": float64(len(p.at)-1) * best, "bip": p.spanningWeight()}
		if p.Targets == nil {
			most["rbop"] = p.solve(t, "rtcp").Energy.Or(-1)
			if p.Overhead == 0 {
				most["bip"] = min(most["bip"], 6*best)
			}
		} else {
			delete(most, "cnft")
		}
		for _, m := range Methods() {
			r := p.solve(t, m.Name)
			limit, bounded := most[m.Name]
			if energy := r.Energy.Or(-1); energy < best || bounded && energy > limit || r.LowerBound > best {
				t.Fatalf("%s: energy %v, bound %v; the optimum is %v and the guarantee %v\n%v", m.Name, energy, r.LowerBound, best, limit, p)
			}
			if m.Name == "auto" && r.Status == plan.Feasible {
				t.Fatalf("auto proves nothing for %v", p)
			}
		}
	}
}

// The verifier checks both that the rest are reached and that those named cannot be.
func TestEveryMethodReachesWhatCanBeReached(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	split := 0
	for i := range 100 {
		p := randomPlacement(rng, 2+rng.IntN(200), 4+20*rng.Float64())
		if i%3 == 0 {
			p.addTargets(rng)
		}
		f := p.field(t)
		start := f.energy(bestStart(t.Context(), f, &p.Options))
		for _, m := range named() {
			r := p.solve(t, m.Name)
			if (r.Status == plan.Infeasible) != (len(f.unreached) > 0) || r.Energy.Or(-1) < start {
				t.Fatalf("%s is %s with energy %v, and auto starts from %v\n%v", m.Name, r.Status, r.Energy, start, p)
			}
		}
		if len(f.unreached) > 0 {
			split++
			least := p.solve(t, "bip").LeastRange.Or(0)
			p.Range = network.Some(least)
			enough := p.solve(t, "bip").Status
			p.Range = network.Some(least * (1 - 1e-9))
			if short := p.solve(t, "bip").Status; !enough.Met() || short.Met() {
				t.Fatalf("the least range is given as %v, which is %s, and just under it %s\n%v", least, enough, short, p)
			}
		}
	}
	if split < 10 {
		t.Errorf("only %d placements had nodes out of reach", split)
	}
}

func TestForwardingTreesFollowTheirDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 200 {
		p := randomPlacement(rng, 2+rng.IntN(70), 5+15*rng.Float64())
		for _, method := range []string{"cnft", "dnft"} {
			r, want := p.solve(t, method), p.plainNFT(method == "dnft")
			if got := p.squaredRadii(r); !slices.Equal(got, want.radii) {
				t.Fatalf("%s gives the squared radii\n%v, want\n%v\n%v", method, got, want.radii, p)
			}
			if r.Protocol != nil && r.Protocol.Rescues != float64(want.rescues) {
				t.Fatalf("%v rescues, want %d\n%v", r.Protocol.Rescues, want.rescues, p)
			}
		}
	}
}

func TestBaselinesFollowTheirDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(15, 15))
	for range 200 {
		p := randomPlacement(rng, 2+rng.IntN(40), 5+15*rng.Float64())
		for method, want := range map[string][]int{"bip": p.plainBIP(), "rtcp": p.plainRTCP()} {
			if got := p.squaredRadii(p.solve(t, method)); !slices.Equal(got, want) {
				t.Fatalf("%s gives the squared radii\n%v, want\n%v\n%v", method, got, want, p)
			}
		}
	}
}

// A short search stands in for auto, whose bound plays no part here.
func TestAutoReachesWhatCanBeReached(t *testing.T) {
	rng := rand.New(rand.NewPCG(16, 16))
	for i := range 40 {
		p := randomPlacement(rng, 21+rng.IntN(300), 4+20*rng.Float64())
		if i%3 == 0 {
			p.addTargets(rng)
		}
		j, err := newJob(t.Context(), p.network(t), p.Options)
		if err != nil {
			t.Fatal(err)
		}
		s := newSearch(j.field, bestStart(t.Context(), j.field, &j.Options), 0)
		s.advance(t.Context(), 1000)
		r := j.result(j.field, j.field.trim(s.power), 0)
		if err := verify.Plan(plan.New(plan.KindBroadcast, j.net, j.record(), []plan.Result{r})).Err(); err != nil {
			t.Fatalf("%v\n%v", err, p)
		}
	}
}

// Node 0 leaves node 6 to node 4, which cannot see it.
func TestDNFTRescuesTheNodeThatTheThesisMisses(t *testing.T) {
	p := &placement{
		at:      [][2]int{{370, 340}, {210, 260}, {520, 140}, {0, 380}, {240, 370}, {270, 120}, {100, 0}},
		Options: Options{Range: network.Some(250.0), Alpha: 2},
	}
	r := p.solve(t, "dnft")
	if r.Cost != 163500 || r.Protocol.Rescues != 1 || !slices.Equal(p.squaredRadii(r), p.plainNFT(true).radii) {
		t.Errorf("energy %v with %v rescues: %v; want 163500 with 1", r.Cost, r.Protocol.Rescues, r.Transmissions)
	}
}

func TestProtocolCountsOnTwoNodes(t *testing.T) {
	p := &placement{at: [][2]int{{0, 0}, {30, 40}}, Options: Options{Range: network.Some(100.0), Alpha: 2}}
	got := p.solve(t, "dnft").Protocol
	// Each takes a turn. n1 also looks for neighbours, and is covered, waiting and done.
	want := map[string]float64{"btc": 2, "btn": 1, "ack": 3, "list": 2, "cover": 1, "state": 4, "btt": 1}
	for kind, count := range got.ByKind {
		if count != want[kind] {
			t.Errorf("%v messages of kind %s, want %v", count, kind, want[kind])
		}
	}
	if energy := 7*100*100 + 7*50*50.0; got.Messages != 14 || got.ControlEnergy != energy || got.Rounds != 15 {
		t.Errorf("got %+v; want 14 messages, 15 rounds and an energy of %v", got, energy)
	}
}

func TestNodesThatHearNothingDoNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	f := randomPlacement(rng, 50, 20).field(t)
	p, counts, err := dnft(t.Context(), f, lossyLink{1, rng})
	if got := counts.mean(1); err != nil || f.energy(p) != 0 || got.Messages != 2 {
		t.Errorf("energy %v after %+v, error %v; want only the source's btc and last state", f.energy(p), got, err)
	}
}

func TestProtocolRecoversFromLightLoss(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	reached, wanted, rescues := 0, 0, 0.0
	for range 60 {
		f := randomPlacement(rng, 80, 14).field(t)
		p, counts, _ := dnft(t.Context(), f, lossyLink{0.1, rng})
		_, order := f.flood(p)
		reached, wanted, rescues = reached+len(order)-1, wanted+f.targets(), rescues+counts.rescues
	}
	if float64(reached) < 0.99*float64(wanted) || rescues == 0 {
		t.Errorf("radii agreed under loss cover %d of %d nodes, with %v rescues", reached, wanted, rescues)
	}
}

func TestLifetimeAgainstEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for i := range 400 {
		p := randomPlacement(rng, 2+rng.IntN(6), 12)
		p.Objective, p.battery = plan.ObjectiveLifetime, []float64{3e9}
		for range len(p.at) - 1 {
			p.battery = append(p.battery, []float64{0, 1e9, 1e9, 2e9, 7e9, math.Inf(1)}[rng.IntN(6)])
		}
		if i%3 == 0 {
			p.addTargets(rng)
		}
		energy, life := p.enumerate()
		if r := p.solve(t, ""); r.Energy.Or(-1) != energy || r.Lifetime.Or(math.Inf(1)) != life || r.Status == plan.Feasible {
			t.Fatalf("%s, energy %v, lifetime %v; want %v and %v\n%v", r.Status, r.Energy, r.Lifetime, energy, life, p)
		}
	}
}

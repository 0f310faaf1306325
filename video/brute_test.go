package video

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// allPaths lists the loop-free paths within the session's bound.
func allPaths(s *session) (all [][]int32) {
	var extend func(v int32, seen uint, path []int32, spare int64)
	extend = func(v int32, seen uint, path []int32, spare int64) {
		if v == s.to {
			all = append(all, slices.Clone(path))
			return
		}
		for a := s.g.First[v]; a < s.g.First[v+1]; a++ {
			if w := s.g.Head[a]; seen>>w&1 == 0 && s.g.Delay[a] <= spare && s.loss(a) < 1 && s.g.Filter(&s.demand).Allows(a) {
				extend(w, seen|1<<w, append(path, a), spare-s.g.Delay[a])
			}
		}
	}
	extend(s.from, 1<<s.from, nil, s.bound)
	return all
}

// touched names what a path may not share under the session's disjointness.
func touched(s *session, path []int32) (names []string) {
	mode, net := s.demand.Disjoint, s.g.Net
	for i, a := range path {
		link, node := net.Link(int(s.g.Link[a])), net.Node(int(s.g.Tail[a]))
		if mode != 0 {
			names = append(names, "link "+link.ID)
		}
		if mode&network.NodeDisjoint != 0 && i > 0 {
			names = append(names, "node "+node.ID)
		}
		if mode&network.SRLGDisjoint != 0 {
			if names = append(names, link.SRLGs...); i > 0 {
				names = append(names, node.SRLGs...)
			}
		}
	}
	return names
}

// leastByListing returns the least objective over all pairs that give both streams their rate, or +Inf.
func leastByListing(s *session) float64 {
	best, all := math.Inf(1), allPaths(s)
	for i, p := range all {
		taken := touched(s, p)
		for _, q := range all[i:] {
			if slices.ContainsFunc(touched(s, q), func(name string) bool { return slices.Contains(taken, name) }) {
				continue
			}
			if a, b := s.stream(p, q), s.stream(q, p); min(a.Rate, b.Rate) == s.demand.Rate {
				best = min(best, s.options.objective().of(a.Distortion, b.Distortion))
			}
		}
	}
	return best
}

func randomSession(t *testing.T, seed uint64) (*network.Network, network.Demand) {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 7))
	nodes := make([]network.Node, 3+rng.IntN(4))
	for v := range nodes {
		if nodes[v].ID = strconv.Itoa(v); rng.IntN(6) == 0 {
			nodes[v].SRLGs = []string{"g" + strconv.Itoa(rng.IntN(3))}
		}
	}
	links, lossy := make([]network.Link, 2*len(nodes)+rng.IntN(3)), rng.IntN(4) > 0
	for i := range links {
		l := &links[i]
		l.From, l.To, l.Directed = nodes[i%len(nodes)].ID, nodes[rng.IntN(len(nodes))].ID, rng.IntN(4) == 0
		l.Delay = time.Duration([]int{0, 10, 1000, 2000, 2000, 3000, 5000}[rng.IntN(7)]) * time.Microsecond
		if l.Capacity = network.Some([]float64{1, 2, 3, 3, 3, 4}[rng.IntN(6)]); !l.Directed && rng.IntN(5) == 0 {
			l.CapacityBack, l.DelayBack = network.Some(float64(1+rng.IntN(4))), network.Some(time.Millisecond)
		}
		if lossy {
			l.Loss = []float64{0, 0.1, 1, 1.02, 2, 5, 30, 100}[rng.IntN(8)]
		}
		if rng.IntN(4) == 0 {
			l.SRLGs = []string{"g" + strconv.Itoa(rng.IntN(3))}
		}
	}
	net, err := network.New(nodes, links)
	if err != nil {
		t.Fatal(err)
	}
	d := network.Demand{From: "0", To: strconv.Itoa(rng.IntN(25) % len(nodes)), Rate: 2, Deadline: network.Some(time.Duration(5+rng.IntN(40)) * time.Millisecond)}
	if rng.IntN(3) > 0 {
		d.MaxDelay = network.Some(time.Duration(2+rng.IntN(10)) * time.Millisecond)
	}
	if rng.IntN(3) == 0 {
		d.Disjoint = []network.Disjointness{network.LinkDisjoint, network.NodeDisjoint, network.SRLGDisjoint}[rng.IntN(3)]
		d.Alpha, d.Beta = network.Some(float64(rng.IntN(3))), network.Some(0.5)
	}
	if rng.IntN(8) == 0 {
		d.AvoidNodes = []string{"2"}
	}
	return net, d
}

func TestAgainstAListingOfAllPairs(t *testing.T) {
	const noise = 3 * tolerance
	beaten := 0
	for seed := range uint64(6000) {
		net, d := randomSession(t, seed)
		o := Options{Objective: []string{plan.ObjectiveSum, plan.ObjectiveMax}[seed%2]}
		want := leastByListing(newSession(newMedium(net), d, &o))
		var auto plan.Result
		for _, m := range Methods() {
			o.Method = m.Name
			p, err := Solve(t.Context(), net, []network.Demand{d}, o)
			if err != nil {
				t.Fatal(err)
			}
			r := p.Results[0]
			if m.Name == "auto" {
				auto = r
			}
			switch err := verify.Plan(p).Err(); {
			case err != nil:
				t.Error(err)
			case r.LowerBound > want+noise, r.Status == plan.Infeasible && !math.IsInf(want, 1), r.Status.Met() && r.Cost < want-noise:
				t.Errorf("%s with cost %v and lower bound %v; the least is %v", r.Status, r.Cost, r.LowerBound, want)
			case auto.Status != plan.Optimal && auto.Status != plan.Infeasible, r.Status.Met() && r.Cost < auto.Cost:
				t.Errorf("cost %v; auto is %s with %v", r.Cost, auto.Status, auto.Cost)
			case m.Name == "ncc" && r.Cost > auto.Cost+noise:
				beaten++
			}
			if t.Failed() {
				t.Fatalf("seed %d, %+v: %s", seed, o, oracle.Describe(net, d))
			}
		}
	}
	if beaten < 50 {
		t.Errorf("auto beat ncc only %d times, so these cases hardly test its search", beaten)
	}
}

package paths

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func TestEveryFieldAndTheAlternativesAgreeWithBruteForce(t *testing.T) {
	const alternatives = 3
	var used network.FieldSet
	for seed := range *seeds / 2 {
		g := oracle.NewGenerator(seed + 3e6)
		g.Sites, g.Segments, g.Maps = seed%4 > 0, seed%3 == 0, seed%5 < 2
		net := g.Fallible(g.Network())
		router := NewRouter(net, Options{Threads: 1, Alternatives: alternatives})
		for turn := range 3 {
			rows := g.Rows(net)
			if turn > 0 {
				g.Promise(net, rows)
			}
			p, err := router.Solve(t.Context(), rows)
			if err == nil {
				err = verify.Plan(p).Err()
			}
			if err == nil {
				err = compareRanking(net, p.Results, oracle.Ranked(net, alternatives, rows...))
			}
			if err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, oracle.Describe(net, rows...))
			}
			for i := range p.Results {
				if len(p.Results[i].Alternatives) > 0 {
					used = used.With(limitFields.UsedBy(&rows[i]))
				}
			}
		}
	}
	for field := range limitFields.Without(used).All() {
		t.Errorf("no case with alternatives had %s", field.Name)
	}
}

func compareRanking(net *network.Network, results []plan.Result, want []oracle.Answer) error {
	first := &results[0]
	if !first.Status.Answered() && len(want) == 0 {
		return nil
	}
	if len(first.Alternatives)+1 != len(want) || first.AlternativesCut {
		return mismatch("number of answers", len(first.Alternatives)+1, len(want))
	}
	for i, next := range want[1:] {
		cost := 0.0
		for _, r := range results {
			cost += r.Alternatives[i].Cost
		}
		if math.Abs(cost-next.Cost) > 1e-9*cost {
			return mismatch("cost of an alternative", cost, next.Cost)
		}
	}
	return want[0].Compare(net, results...)
}

// needs returns the availability, in percent, of each link, inner node and risk group of a path, by name.
func needs(net *network.Network, path *plan.Path) map[string]float64 {
	all := map[string]float64{}
	add := func(name string, percent network.Optional[float64], groups []string) {
		all[name] = percent.Or(100)
		for _, group := range groups {
			all["srlg "+group] = net.GroupAvailability(group).Or(100)
		}
	}
	for hop, id := range path.Links {
		link, _ := net.LinkIndex(id)
		add("link "+id, net.Link(link).Availability, net.Link(link).SRLGs)
		if node, _ := net.NodeIndex(path.Nodes[hop]); hop > 0 {
			add("node "+path.Nodes[hop], net.Node(node).Availability, net.Node(node).SRLGs)
		}
	}
	return all
}

// simulate fails each element at random, and returns the share of the trials in which
// some path is up. It also returns the sorts of the elements that fail several paths at once.
func simulate(net *network.Network, paths []plan.Path, trials int, random *rand.Rand) (up float64, shared []string) {
	var names []string
	percent, breaks := map[string]float64{}, map[string]uint{}
	for i := range paths {
		for name, p := range needs(net, &paths[i]) {
			if breaks[name] == 0 {
				names = append(names, name)
			} else if p < 100 {
				shared = append(shared, name[:4])
			}
			percent[name], breaks[name] = p, breaks[name]|1<<i
		}
	}
	slices.Sort(names)
	chances, masks := make([]float64, len(names)), make([]uint, len(names))
	for i, name := range names {
		chances[i], masks[i] = percent[name]/100, breaks[name]
	}
	for range trials {
		alive := uint(1)<<len(paths) - 1
		for i, chance := range chances {
			if random.Float64() >= chance {
				alive &^= masks[i]
			}
		}
		if alive != 0 {
			up++
		}
	}
	return up / float64(trials), shared
}

func TestAvailabilityAgreesWithRandomFailures(t *testing.T) {
	const trials, deviations = 40_000, 4.5 // A right figure misses in one case of 150,000.
	shared := map[string]int{}
	for seed := range uint64(600) {
		g, random := oracle.NewGenerator(seed), rand.New(rand.NewPCG(seed, 20))
		net := g.Fallible(g.Network())
		d := g.Plain(net)
		d.Paths, d.Disjoint, d.Fallback = 1+int(seed%3), network.LinkDisjoint, true
		r, err := NewRouter(net, Options{}).Route(t.Context(), d)
		if err != nil {
			t.Fatal(err)
		}
		// The normal approximation needs some dozens of trials with each outcome.
		stated := r.Availability.Or(100) / 100
		if min(stated, 1-stated)*trials < 50 {
			continue
		}
		up, sorts := simulate(net, r.Paths, trials, random)
		if interval := deviations * math.Sqrt(stated*(1-stated)/trials); math.Abs(up-stated) > interval {
			t.Errorf("seed %d: up for %v ± %v of the trials, but %v is stated\n%s", seed, up, interval, stated, oracle.Describe(net, d))
		}
		slices.Sort(sorts)
		for _, sort := range slices.Compact(sorts) {
			shared[sort]++
		}
	}
	if t.Log(shared); shared["node"] < 10 || shared["srlg"] < 10 || shared["link"] < 10 {
		t.Errorf("too few cases share elements: %v", shared)
	}
}

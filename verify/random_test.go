package verify_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

const randomCases = 2500

func eachCase(visit func(seed uint64, net *network.Network, rows []network.Demand, a oracle.Answer)) {
	for seed := range uint64(randomCases) {
		g := oracle.NewGenerator(seed)
		g.Sites = seed%2 == 1
		net := g.Network()
		rows := g.Rows(net)
		visit(seed, net, rows, oracle.Solve(net, rows...))
	}
}

func check(net *network.Network, results []plan.Result) error {
	return verify.Plan(plan.New(plan.KindPaths, net, plan.Options{}, results)).Err()
}

func TestRightAnswersPass(t *testing.T) {
	eachCase(func(seed uint64, net *network.Network, _ []network.Demand, a oracle.Answer) {
		if err := check(net, a.Results); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	})
}

// An answer that ignores one field and beats the true optimum must break that field.
func TestIgnoredFieldsAreCaught(t *testing.T) {
	caught := map[string]int{}
	eachCase(func(seed uint64, net *network.Network, rows []network.Demand, truth oracle.Answer) {
		for _, field := range network.Fields() {
			if !field.IsSet(&rows[0]) || slices.Contains([]string{"group", "minimize", "paths", "fallback"}, field.Name) {
				continue
			}
			looser := slices.Clone(rows)
			field.Clear(&looser[0])
			cheat := oracle.Solve(net, looser...)
			if cheat.Status != plan.Optimal || (truth.Status == plan.Optimal && cheat.Units >= truth.Units) {
				continue
			}
			cheat.Results[0].Demand = truth.Results[0].Demand
			if caught[field.Name]++; check(net, cheat.Results) == nil {
				t.Errorf("seed %d: ignoring %s passes", seed, field.Name)
			}
		}
	})
	if want := 22; len(caught) != want {
		t.Errorf("only these fields ever bound, want %d: %v", want, caught)
	}
}

func TestHiddenSharingIsCaught(t *testing.T) {
	eachCase(func(seed uint64, net *network.Network, _ []network.Demand, a oracle.Answer) {
		if a.Status != plan.Relaxed {
			return
		}
		for i := range a.Results {
			for _, list := range []*[]string{&a.Results[i].Shared.SRLGs, &a.Results[i].Shared.Nodes, &a.Results[i].Shared.Links} {
				if len(*list) > 0 {
					*list = (*list)[1:]
					break
				}
			}
		}
		if check(net, a.Results) == nil {
			t.Errorf("seed %d: hidden sharing passes", seed)
		}
	})
}

// No cut may pass for a demand that has an answer.
func TestOnlyTrueCutsPass(t *testing.T) {
	passed := 0
	eachCase(func(seed uint64, net *network.Network, _ []network.Demand, a oracle.Answer) {
		rng := rand.New(rand.NewPCG(seed, 1))
		for range 10 {
			reason := &plan.Reason{Code: plan.ReasonCut}
			for range 1 + rng.IntN(3) {
				link := net.Link(rng.IntN(net.NumLinks()))
				switch rng.IntN(3) {
				case 0:
					reason.Links = append(reason.Links, link.ID)
				case 1:
					reason.Nodes = append(reason.Nodes, link.From)
				default:
					reason.SRLGs = append(reason.SRLGs, link.SRLGs...)
				}
			}
			claims := slices.Clone(a.Results)
			for i := range claims {
				claims[i].Status, claims[i].Paths, claims[i].Reason = plan.Infeasible, nil, reason
			}
			if check(net, claims) != nil {
				continue
			}
			if passed++; a.Status == plan.Optimal {
				t.Errorf("seed %d: the false cut %v passes", seed, reason.Elements)
			}
		}
	})
	if passed < randomCases/10 {
		t.Errorf("only %d cuts passed", passed)
	}
}

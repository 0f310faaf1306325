package paths

import (
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/internal/testkit/proven"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func checkProofs(t *testing.T, p *plan.Plan, describe func() string) {
	t.Helper()
	for i := range p.Results {
		if err := p.Results[i].Unproven; err != nil {
			t.Fatalf("%v\n%s", err, describe())
		}
	}
	if faults := slices.Concat(verify.Plan(p).Faults, verify.MissingProofs(p)); len(faults) > 0 {
		t.Fatalf("%v\n%s", faults, describe())
	}
}

func TestEveryClaimGetsAProofThatHolds(t *testing.T) {
	for seed := range uint64(600) {
		g := oracle.NewGenerator(seed)
		g.Sites = seed%2 == 1
		g.Segments = seed%3 == 0
		net, alternatives := g.Network(), 0
		if seed%5 < 2 {
			net = g.Fallible(net)
		}
		rows := g.Rows(net)
		if seed%5 < 2 {
			g.Promise(net, rows)
		}
		if seed%7 < 2 {
			alternatives = 3
		}
		router := NewRouter(net, Options{Prove: true, Explain: seed%2 == 0, Threads: 1, Alternatives: alternatives})
		p, err := router.Solve(t.Context(), rows)
		if err != nil {
			t.Fatal(err)
		}
		describe := func() string { return oracle.Describe(net, rows...) }
		checkProofs(t, p, describe)
		if curve, err := router.With(Options{Prove: true, Explain: seed%2 == 0, Threads: 1}).Frontier(t.Context(), rows[0]); err == nil {
			checkProofs(t, plan.New(plan.KindFrontier, net, plan.Options{}, curve), describe)
		}
	}
}

func TestProofsOfTheCasesThatHiGHSSettled(t *testing.T) {
	routers := map[*network.Network]*Router{}
	for _, family := range proven.Families {
		cases, err := family.Cases()
		if err != nil {
			t.Fatal(err)
		}
		t.Run(family.Name, func(t *testing.T) {
			for _, c := range cases {
				if routers[c.Net] == nil {
					routers[c.Net] = NewRouter(c.Net, Options{Prove: true, Threads: 1})
				}
				p, err := routers[c.Net].Solve(t.Context(), c.Rows)
				if err != nil {
					t.Fatal(err)
				}
				checkProofs(t, p, c.String)
			}
		})
	}
}

package paths

import (
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/testkit/proven"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/verify"
)

func TestAgreesWithHiGHS(t *testing.T) {
	// A router serves many cases, so that what one leaves in its memory can spoil the next.
	routers := map[*network.Network]*Router{}
	for _, family := range proven.Families {
		t.Run(family.Name, func(t *testing.T) {
			cases, err := family.Cases()
			if err != nil {
				t.Fatal(err)
			}
			for _, c := range cases {
				if routers[c.Net] == nil {
					routers[c.Net] = NewRouter(c.Net, Options{Threads: 1, TimeLimit: time.Minute})
				}
				p, err := routers[c.Net].Solve(t.Context(), c.Rows)
				if err == nil {
					err = c.Want.Compare(c.Net, p.Results...)
				}
				if err == nil {
					err = verify.Plan(p).Err()
				}
				if err != nil {
					t.Errorf("%v\n%v", err, &c)
				}
			}
		})
	}
}

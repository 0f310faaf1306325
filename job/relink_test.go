package job

import (
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func TestLinksWithoutIDsAreMatchedByTheirEnds(t *testing.T) {
	read := func(rows string) *network.Network {
		net, _, err := netfile.Decode(strings.NewReader("from,to,delay\n"+strings.ReplaceAll(rows, " ", "\n")), netfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return net
	}
	p, err := plan.Read(strings.NewReader(`{"format": "routeproof-plan", "version": 1, "kind": "paths", "results": [
		{"id": "d1", "from": "a", "to": "c", "demand": {"paths": 1, "max_delay": 3}, "status": "optimal", "cost": 2, "lower_bound": 2,
		 "paths": [{"nodes": ["a", "b", "c"], "links": ["e2", "e4"], "cost": 2, "delay": 2}]}]}`), "plan")
	if err != nil {
		t.Fatal(err)
	}
	p.Network = read("x,a,1 a,b,1 b,c,9 b,c,1")
	for rows, want := range map[string]string{
		"x,a,1 a,b,1 b,c,9 b,c,1 c,y,1":       "",
		"a,b,1 b,c,9 b,c,1":                   "",
		"y,x,1 x,a,1 a,b,1 b,c,9 b,c,1 c,b,4": "",
		"c,b,1 b,c,9 b,a,1":                   "",
		"a,b,1 b,c,8 b,c,2":                   "",
		"a,b,1 b,c,9 b,c,3":                   "above the max_delay",
		"a,b,1 b,c,9":                         `"e4", which is not in the network`,
		"a,b,1 b,c,2":                         `"e4", which is not in the network`,
		"x,a,1 b,c,9 b,c,1 a,c,1":             `"e2", which is not in the network`,
	} {
		found, err := Audit(t.Context(), Request{Kind: Verify, Plan: p, Network: read(rows)})
		if err != nil {
			t.Fatal(err)
		}
		faults := found.Verdict.Faults
		if (want == "") != (len(faults) == 0) || (want != "" && !strings.Contains(faults[0].Message, want)) {
			t.Errorf("%s: the faults are %v, want %q", rows, faults, want)
		}
	}
}

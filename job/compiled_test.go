package job

import (
	"testing"

	"github.com/routeproof/routeproof/netfile"
)

func TestACompiledNetworkFindsAWrongCost(t *testing.T) {
	net, err := netfile.Read("../examples/europe")
	if err != nil {
		t.Fatal(err)
	}
	compiled := Compile(net)
	p, err := Run(t.Context(), Request{Kind: Paths, Compiled: compiled})
	if err != nil {
		t.Fatal(err)
	}
	p.Results[0].Cost--
	if compiled.check(p.Results) == nil {
		t.Error("a wrong cost passes")
	}
	p.Results[0].Cost++
	if err := compiled.check(p.Results); err != nil {
		t.Errorf("the checker that is used again remembers: %v", err)
	}
}

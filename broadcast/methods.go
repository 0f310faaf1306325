package broadcast

import (
	"context"

	"github.com/routeproof/routeproof/internal/algo/settings"
	"github.com/routeproof/routeproof/plan"
)

// A method is one row of the table of methods.
type method struct {
	plan.Method
	// run reaches every node that can be reached. It is nil for auto, which runs
	// the others. The tally is nil unless the method is a protocol, which alone
	// heeds the link and can fail, with the error of ctx.
	run func(ctx context.Context, f *field, link lossyLink) (power, *tally, error)
	// protocol says that the method is run message by message.
	protocol bool
}

var methods = []method{
	{Method: plan.Method{
		Name: "auto", Problem: "least-energy broadcast or multicast; longest lifetime",
		Guarantee: "optimal up to 20 nodes, else a lower bound",
	}},
	{run: central(bip), Method: plan.Method{
		Name: "bip", Problem: "broadcast by least extra power (Wieselthier et al.)",
		Guarantee: "energy ≤ 6 × optimum, if no overhead and alpha ≥ 2",
	}},
	{run: central(cnft), Method: plan.Method{
		Name: "cnft", Problem: "broadcast along the least-energy path tree",
		Guarantee: "energy ≤ (n − 1) × optimum", Section: "7.3.1",
	}},
	{run: dnft, protocol: true, Method: plan.Method{
		Name: "dnft", Problem: "broadcast by a protocol that sees two hops", Guarantee: "none", Section: "7.3.2",
	}},
	{run: central(rbop), Method: plan.Method{
		Name: "rbop", Problem: "broadcast to relative neighbours not yet covered (Cartigny et al.)", Guarantee: "energy ≤ that of rtcp",
	}},
	{run: central(rtcp), Method: plan.Method{
		Name: "rtcp", Problem: "broadcast to all relative neighbours (Cartigny et al.)", Guarantee: "none",
	}},
}

func central(run func(*field) power) func(context.Context, *field, lossyLink) (power, *tally, error) {
	return func(_ context.Context, f *field, _ lossyLink) (power, *tally, error) { return run(f), nil, nil }
}

// named returns the methods other than auto.
func named() []method { return methods[1:] }

// solve is run, followed in a multicast by a sweep of what the targets do not need.
func (m *method) solve(ctx context.Context, f *field, link lossyLink) (power, *tally, error) {
	p, counts, err := m.run(ctx, f, link)
	if err == nil && f.multicast {
		p = sweep(f, p)
	}
	return p, counts, err
}

// Methods lists the values of Options.Method.
func Methods() []plan.Method { return settings.Methods(methods) }

func findMethod(name string) (*method, error) { return settings.Find(methods, name) }

func (m method) About() plan.Method {
	m.Command = "broadcast"
	return m.Method
}

package network_test

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/expand"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/mip"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
	"github.com/routeproof/routeproof/video"
)

// diamond has two routes from s to t, and something for every field to act on.
func diamond(t *testing.T) *network.Network {
	var links []network.Link
	for _, ends := range []string{"sa", "at", "sb", "bt", "sc"} {
		links = append(links, network.Link{
			ID: ends, From: ends[:1], To: ends[1:], Cost: 1, Delay: time.Millisecond,
			Capacity: network.Some(100.0), Loss: 1, Availability: network.Some(99.0), SRLGs: []string{"g" + ends}, Tags: []string{"lit"},
		})
	}
	var nodes []network.Node
	for i, at := range [][2]float64{{0, 0}, {1, 1}, {1, -1}, {2, 0}, {-1, 0}} {
		nodes = append(nodes, network.Node{ID: "sabtc"[i : i+1], Lon: network.Some(at[0]), Lat: network.Some(at[1])})
	}
	net, err := network.New(nodes, links)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// samples holds a value for each field for which 2 will not do. The diamond cannot carry this rate or deadline.
var samples = map[string]string{
	"disjoint": "node", "avoid_nodes": "c", "avoid_links": "sc", "avoid_srlgs": "gsc", "need_tags": "lit",
	"via": "a", "keep": "s;a;t", "minimize": "hops", "rate": "500", "deadline": "1",
	"from_any": "s", "to_any": "t", "any_tags": "lit", "max_sums": "cost=5",
}

// asking returns two copies of the demand with the field, so that a group has two rows.
func asking(t *testing.T, d network.Demand, field network.Field) []network.Demand {
	value := cmp.Or(samples[field.Name], "2")
	if field.Kind == network.BoolField {
		value = "true"
	}
	if err := field.Set(&d, strings.Split(value, ";")...); err != nil {
		t.Fatalf("%v; add a sample", err)
	}
	d.ID, d.From, d.To = field.Name, "s", "t"
	if d.FromAny != nil {
		d.From = ""
	}
	if d.ToAny != nil {
		d.To = ""
	}
	return []network.Demand{d, d}
}

type solver struct {
	methods []plan.Method
	plain   network.Demand
	solve   func(ctx context.Context, net *network.Network, demands []network.Demand, method string) (*plan.Plan, error)
}

var solvers = map[string]solver{
	"paths": {paths.Methods(), network.Demand{}, func(ctx context.Context, net *network.Network, demands []network.Demand, method string) (*plan.Plan, error) {
		return paths.Solve(ctx, net, demands, paths.Options{Method: method})
	}},
	"frontier": {paths.Methods()[:1], network.Demand{}, func(ctx context.Context, net *network.Network, demands []network.Demand, _ string) (*plan.Plan, error) {
		results, err := paths.NewRouter(net, paths.Options{}).Frontier(ctx, demands[0])
		return plan.New(plan.KindFrontier, net, plan.Options{}, results), err
	}},
	"place": {place.Methods(), network.Demand{Bandwidth: 1}, func(ctx context.Context, net *network.Network, demands []network.Demand, method string) (*plan.Plan, error) {
		return place.Solve(ctx, net, demands, place.Options{Method: method, Split: 2})
	}},
	"expand": {expand.Methods(), network.Demand{}, func(ctx context.Context, net *network.Network, demands []network.Demand, _ string) (*plan.Plan, error) {
		return expand.Solve(ctx, net, demands, expand.Options{})
	}},
	"video": {video.Methods(), network.Demand{Rate: 1, Deadline: network.Some(time.Second)}, func(ctx context.Context, net *network.Network, demands []network.Demand, method string) (*plan.Plan, error) {
		return video.Solve(ctx, net, demands, video.Options{Method: method})
	}},
}

// refusal returns why the method refuses the demands, or "".
func (s solver) refusal(t *testing.T, net *network.Network, demands []network.Demand, method string) string {
	p, err := s.solve(t.Context(), net, demands, method)
	switch {
	case err != nil:
		return err.Error()
	case p.Results[0].Status == plan.Invalid:
		return p.Results[0].Reason.Message
	}
	return ""
}

// needsNoWork reports the pairs in which a field outside the method's set changes nothing.
func needsNoWork(kind, method, field string) bool {
	onePath := []string{"disjoint", "max_backup_delay", "fallback", "min_separation"}
	switch {
	case kind == "place":
		return slices.Contains(onePath, field) || field == "max_skew" && !strings.HasPrefix(method, "k-split")
	case method == "rsp":
		return slices.Contains(append(onePath, "max_total_delay", "max_skew"), field)
	}
	return kind == "video" && field == "minimize"
}

func TestEveryMethodHonoursOrRefusesEveryField(t *testing.T) {
	network.AddTrialField(t)
	net := diamond(t)
	for kind, s := range solvers {
		for _, m := range s.methods {
			for _, field := range network.Fields() {
				demands := asking(t, s.plain, field)
				why := s.refusal(t, net, demands, m.Name)
				honoured := m.Honours.Has(field.Name)
				if m.Name == "rsp" && field.Name == "paths" {
					continue // It finds one path, and says so.
				}
				switch taken := honoured || field.Role == network.Advisory || needsNoWork(kind, m.Name, field.Name); {
				case taken && why != "":
					t.Errorf("%s by %s refuses %s: %s", kind, m.Name, field.Name, why)
				case !taken && !strings.Contains(why, " "+field.Name):
					t.Errorf("%s by %s does not refuse %s by name: %q", kind, m.Name, field.Name, why)
				case field.Role == network.Advisory && m.Honours.Unused(&demands[0]).Has(field.Name) == honoured:
					t.Errorf("%s by %s is wrong about the notice for %s", kind, m.Name, field.Name)
				}
			}
		}
	}
}

func TestASessionThatThePathsCarryIsAnswered(t *testing.T) {
	net := diamond(t)
	d := network.Demand{From: "s", To: "t", Bandwidth: 1, Rate: 100, Deadline: network.Some(2 * time.Millisecond)}
	for _, kind := range []string{"paths", "frontier", "place"} {
		s := solvers[kind]
		if why := s.refusal(t, net, []network.Demand{d}, "auto"); why != "" {
			t.Errorf("%s: %s", kind, why)
		}
		if s.methods[0].Honours.Unused(&d) != network.FieldsNamed("rate", "deadline") {
			t.Errorf("%s would give no notice of the session", kind)
		}
	}
}

func TestTheCheckersRefuseAFieldThatNoOneImplemented(t *testing.T) {
	net := diamond(t)
	network.AddTrialField(t)
	for kind, s := range solvers {
		d := s.plain
		d.From, d.To = "s", "t"
		p, err := s.solve(t.Context(), net, []network.Demand{d}, "auto")
		if err != nil || verify.Plan(p).Err() != nil {
			t.Fatalf("%s: %v, %v", kind, err, verify.Plan(p).Err())
		}
		p.Results[0].Demand.ID = "trial"
		if err := verify.Plan(p).Err(); err == nil || !strings.Contains(err.Error(), "has trial") {
			t.Errorf("the verifier of %s says %v", kind, err)
		}
	}
	row := mip.Row{Demand: network.Demand{ID: "trial", From: "s", To: "t"}}
	if err := mip.Write(io.Discard, graph.Compile(net), row); err == nil || !strings.Contains(err.Error(), "trial") {
		t.Errorf("the integer program says %v", err)
	}
}

package job

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func europe(t *testing.T) *network.Network {
	t.Helper()
	net, err := netfile.Read("../examples/europe")
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func triangle(t testing.TB) *network.Network {
	t.Helper()
	net, err := network.New(nil, []network.Link{{From: "a", To: "b", Cost: 1}, {From: "b", To: "c", Cost: 1}, {From: "a", To: "c", Cost: 1}})
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func mustRun(t *testing.T, r Request) *plan.Plan {
	t.Helper()
	p, err := Run(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func saved(t *testing.T, p *plan.Plan) string {
	t.Helper()
	var out bytes.Buffer
	if err := p.Write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func codes(warnings []plan.Warning) (list []string) {
	for _, w := range warnings {
		list = append(list, w.Code)
	}
	return list
}

func TestEveryWayOfAskingGivesOnePlan(t *testing.T) {
	net := europe(t)
	base := Request{Kind: Paths, Network: net, Defaults: network.Demand{AvoidTags: []string{"no-such-tag"}}}
	want := saved(t, mustRun(t, base))
	if !strings.Contains(want, "unknown_tag") {
		t.Fatal("the plan lacks its warning")
	}
	var streamed []plan.Result
	for name, change := range map[string]func(*Request){
		"listed":   func(r *Request) { r.Demands = net.Demands() },
		"rows":     func(r *Request) { r.Rows = slices.Values(net.Demands()) },
		"compiled": func(r *Request) { r.Network, r.Compiled = nil, Compile(net) },
		"watched":  func(r *Request) { r.Progress = func(Progress) {} },
		"streamed": func(r *Request) {
			r.Rows = slices.Values(net.Demands())
			r.Stream = func(*Outline) ([]Sink, error) {
				return []Sink{{Write: func(b Batch) error {
					streamed = append(streamed, b.Results...)
					return nil
				}}}, nil
			}
		},
	} {
		r := base
		change(&r)
		p := mustRun(t, r)
		if r.Stream != nil {
			if len(p.Results) > 0 {
				t.Error("a streamed plan holds its results")
			}
			p.Results = streamed
		}
		if saved(t, p) != want {
			t.Errorf("%s: the plan differs", name)
		}
	}
}

func TestBadRequestsAreRefusedByName(t *testing.T) {
	net, one := triangle(t), []network.Demand{{From: "a", To: "b"}}
	for want, r := range map[string]Request{
		`did you mean "paths"`:      {Kind: "pathz", Network: net},
		"paths needs a network":     {Kind: Paths, Demands: one},
		"no demands of its own":     {Kind: Paths, Network: net},
		"paths has no option shape": {Kind: Paths, Network: net, Demands: one, Options: Options{Shape: "ring"}},
		"give only one of":          {Kind: Paths, Network: net, Demands: one, AllPairs: true},
		"backbone takes no demands": {Kind: Backbone, Network: net, Demands: one},
		"cannot answer all pairs":   {Kind: Place, Network: net, AllPairs: true},
		"paths takes no plan":       {Kind: Paths, Network: net, Plan: new(plan.Plan)},
		"two networks":              {Kind: Paths, Network: net, Compiled: Compile(triangle(t))},
		"threads is -1":             {Kind: Simulate, Options: Options{Threads: -1}},
		"a to z":                    {Kind: Paths, Network: net, From: "a", To: "z"},
		"call Audit":                {Kind: Verify, Network: net},
	} {
		if p, err := Run(t.Context(), r); p != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
}

func TestWarningsAreToldOnceAndKept(t *testing.T) {
	d := network.Demand{From: "a", To: "b", Disjoint: network.SRLGDisjoint, Reading: &network.Reading{Warnings: []plan.Warning{{Code: "read"}}}}
	alpha := slices.Collect(network.FieldsNamed("alpha").All())[0]
	if err := alpha.Set(&d, "0.5"); err != nil {
		t.Fatal(err)
	}
	var told []plan.Warning
	demands := []network.Demand{d, d}
	p := mustRun(t, Request{Kind: Paths, Network: triangle(t), Demands: demands, Warn: func(w plan.Warning) { told = append(told, w) }})
	if got, want := codes(p.Warnings), []string{"read", "no_risk_groups", "unused_field"}; !slices.Equal(got, want) || !slices.Equal(codes(told), want[1:]) {
		t.Fatalf("the plan has %v, and %v were told; want %v", got, codes(told), want)
	}
	if p.Warnings[2].Level != plan.LevelNotice || demands[0].ID != "" || p.Results[1].ID != "d2" {
		t.Errorf("got the notice %v, and the ids %q and %q", p.Warnings[2], demands[0].ID, p.Results[1].ID)
	}
	found, err := Audit(t.Context(), Request{Kind: Failures, Plan: p})
	if err != nil {
		t.Fatal(err)
	}
	var reply struct{ Warnings []plan.Warning }
	data, _ := json.Marshal(found)
	if err := json.Unmarshal(data, &reply); err != nil || !slices.Equal(reply.Warnings, p.Warnings) {
		t.Errorf("the findings have the warnings %v: %v", reply.Warnings, err)
	}
}

func TestARunCutShortHasAResultForEachDemand(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	net := europe(t)
	p, err := Run(ctx, Request{Kind: Paths, Network: net})
	if !errors.Is(err, context.Canceled) || p == nil {
		t.Fatalf("got the plan %v and the error %v", p, err)
	}
	if !p.Summary.Interrupted || len(p.Results) != len(net.Demands()) || p.Summary.Statuses[plan.Unknown] == 0 {
		t.Errorf("the summary is %+v", p.Summary)
	}
}

func TestAWrongAnswerIsWithheld(t *testing.T) {
	for _, kind := range []Kind{Paths, Frontier} {
		spec := kind.Spec()
		honest := spec.solve
		spec.solve = func(ctx context.Context, t *task) (*plan.Plan, error) {
			p, err := honest(ctx, t)
			p.Results[0].Paths[1] = p.Results[0].Paths[0]
			return p, err
		}
		p, err := Run(t.Context(), Request{Kind: kind, Network: europe(t), From: "Paris", To: "Warsaw"})
		spec.solve = honest
		if p != nil || !errors.As(err, new(*UnverifiedError)) {
			t.Errorf("%s: the error is %v", kind, err)
		}
	}
}

func TestEveryOptionIsInARowAndReadsAlikeAsTextAndJSON(t *testing.T) {
	samples := map[Type][2]string{
		TypeBool: {"true", "true"}, TypeInteger: {"2", "2"}, TypeNumber: {"2.5", "2.5"}, TypeText: {"x", `"x"`}, TypeDuration: {"2s", "2000"}, TypeDistance: {"2km", "2000"},
		TypeNames: {"x", `["x"]`}, TypeNumbers: {"1, 2", "[1,2]"}, TypeLists: {"a,7", `[["a",7]]`},
	}
	unlisted := slices.Clone(optionNames())
	for _, spec := range Kinds() {
		for _, o := range spec.Options {
			unlisted = slices.DeleteFunc(unlisted, func(name string) bool { return name == o.Name })
			if o.Name == "shard" {
				continue
			}
			text, data := samples[o.Type][0], samples[o.Type][1]
			if len(o.Choices) > 0 {
				text, data = o.Choices[0], strings.Replace(data, "x", o.Choices[0], 1)
			}
			var a, b Options
			if err := errors.Join(o.Set(&a, text), o.SetJSON(&b, []byte(data)), spec.checkOptions(&a)); err != nil {
				t.Errorf("%s %s: %v", spec.Kind, o.Name, err)
			}
			if !reflect.DeepEqual(a, b) || reflect.ValueOf(a).IsZero() {
				t.Errorf("%s %s: text gives %+v, and JSON %+v", spec.Kind, o.Name, a, b)
			}
		}
	}
	if len(unlisted) > 0 {
		t.Errorf("no kind has the options %v", unlisted)
	}
}

func FuzzOptions(f *testing.F) {
	for _, seed := range []string{"", "1/2", `n="a,b",c`, "1e999", "[[]]", "5 min"} {
		f.Add(seed)
	}
	net := triangle(f)
	f.Fuzz(func(t *testing.T, text string) {
		for _, spec := range Kinds() {
			for _, o := range spec.Options {
				var options Options
				if o.Set(&options, text) == nil && options.TimeLimit < 0 {
					t.Errorf("%q gives a negative time limit", text)
				}
				_ = o.SetJSON(&options, []byte(text))
				_, _ = options.forFailures(net)
			}
		}
	})
}

// BenchmarkOnePair measures a server's request, from its check to its verified plan.
func BenchmarkOnePair(b *testing.B) {
	r := Request{Kind: Paths, Compiled: Compile(triangle(b)), Demands: []network.Demand{{From: "a", To: "b"}}, Options: Options{TimeLimit: time.Second, Threads: 1}}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Run(b.Context(), r); err != nil {
			b.Fatal(err)
		}
	}
}

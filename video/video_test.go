package video_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
	"github.com/routeproof/routeproof/video"
)

func read(t testing.TB, elem ...string) *network.Network {
	t.Helper()
	net, err := netfile.Read(filepath.Join(elem...))
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func solve(t *testing.T, net *network.Network, o video.Options, demands ...network.Demand) *plan.Plan {
	t.Helper()
	p, err := video.Solve(t.Context(), net, demands, o)
	if err != nil {
		t.Fatal(err)
	}
	if err := verify.Plan(p).Err(); err != nil {
		t.Errorf("%+v: %v", o, err)
	}
	return p
}

func TestStatedAnswers(t *testing.T) {
	for name, answers := range map[string]map[string]string{
		"video-example": {"naive": "e1 e2, e3 e4", "ncc": "e1 e2, e3 e4", "auto": "e1 e2, e3 e4"},
		"video-trap":    {"naive": "not_found", "ncc": "e1 e5, e4 e3", "auto": "e1 e5, e4 e3"},
		"video-miss":    {"naive": "not_found", "ncc": "not_found", "auto": "e1 e4, e2 e3"},
	} {
		net := read(t, "testdata", name)
		for method, want := range answers {
			r := solve(t, net, video.Options{Method: method}, net.Demands()...).Results[0]
			var got []string
			for _, path := range r.Paths {
				got = append(got, strings.Join(path.Links, " "))
			}
			if slices.Sort(got); r.Reason != nil {
				got = append(got, string(r.Reason.Code))
			}
			if strings.Join(got, ", ") != want {
				t.Errorf("%s by %s: %q, want %s", name, method, got, want)
			}
			if name == "video-example" && (math.Abs(r.Distortion.Or(0)-0.042260) > 5e-7 || r.Demand.MaxDelay.Or(0) != 21714*time.Microsecond) {
				t.Errorf("%s by %s: distortion %v within %v", name, method, r.Distortion, r.Demand.MaxDelay)
			}
		}
	}
}

func TestModelAgreesWithSimulation(t *testing.T) {
	const packets = 200_000
	rng := rand.New(rand.NewPCG(5, 6))
	for _, means := range [][]float64{
		{30}, {10, 10}, {10, 10, 10, 10, 10, 10}, {10, 10.001, 10.002, 10.003, 10.004, 10.005}, {0.001, 25, 0, 3, 25}, slices.Repeat([]float64{1.5}, 30),
	} {
		links := make([]network.Link, len(means))
		for i, mean := range means {
			links[i] = network.Link{From: strconv.Itoa(i), To: strconv.Itoa(i + 1), Delay: time.Duration(mean * 1e6), Loss: float64(i % 3)}
		}
		net, err := network.New(nil, links)
		if err != nil {
			t.Fatal(err)
		}
		d := network.Demand{
			From: "0", To: strconv.Itoa(len(means)), Rate: 1, Deadline: network.Some(50 * time.Millisecond), MaxDelay: network.Some(time.Second),
			Alpha: network.Some(300.0), Beta: network.Some(7.0),
		}
		missed := 0.0
		for range packets {
			delay, lost := 0.0, false
			for i, mean := range means {
				delay, lost = delay+mean*rng.ExpFloat64(), lost || rng.Float64()*100 < links[i].Loss
			}
			if lost || delay > 50 {
				missed += 1.0 / packets
			}
		}
		got, spread := solve(t, net, video.Options{}, d).Results[0].Streams[0].Distortion, math.Sqrt(missed*(1-missed)/packets)
		if want := 300*missed + 7; math.Abs(got-want) > 300*4*spread {
			t.Errorf("means %v: the model gives %v, the simulation %v", means, got, want)
		}
	}
}

func TestReasons(t *testing.T) {
	net := read(t, "testdata", "video-example")
	base := net.Demands()[0]
	for want, change := range map[string]func(*network.Demand){
		"invalid input: needs a rate":                           func(d *network.Demand) { d.Rate = 0 },
		"invalid input: needs a deadline":                       func(d *network.Demand) { d.Deadline = network.Some(time.Nanosecond) },
		"invalid input: has 2 paths":                            func(d *network.Demand) { d.Paths = 3 },
		"invalid input: cannot honour via":                      func(d *network.Demand) { d.Via = []string{"a"} },
		"invalid input: check their unit":                       func(d *network.Demand) { d.Beta = network.Some(math.MaxFloat64) },
		"infeasible unreachable: No path leads":                 func(d *network.Demand) { d.From, d.To = d.To, d.From },
		"infeasible limits: takes one of the links e1, e3":      func(d *network.Demand) { d.Rate = 2.5 },
		"infeasible delay: have a mean delay within 10.857 ms;": func(d *network.Demand) { d.Deadline = network.Some(50 * time.Millisecond) },
	} {
		d := base
		change(&d)
		kind, words, _ := strings.Cut(want, ": ")
		for _, m := range video.Methods() {
			r := solve(t, net, video.Options{Method: m.Name}, d).Results[0]
			if r.Reason == nil || string(r.Status)+" "+string(r.Reason.Code) != kind || !strings.Contains(r.Reason.Message, words) {
				t.Errorf("%s: %s, %+v; want %s", m.Name, r.Status, r.Reason, want)
			}
		}
	}
}

func TestBadOptions(t *testing.T) {
	net := read(t, "testdata", "video-example")
	for _, o := range []video.Options{{Method: "nnc"}, {Objective: "mean"}, {Epsilon: math.NaN()}, {TimeLimit: -1}, {Threads: -1}} {
		if p, err := video.Compare(t.Context(), net, net.Demands(), o); o.Method == "" && (p != nil || err == nil) {
			t.Errorf("Compare accepts %+v", o)
		}
		if p, err := video.Solve(t.Context(), net, net.Demands(), o); p != nil || err == nil {
			t.Errorf("Solve accepts %+v", o)
		}
	}
}

func TestStoppedRunIsUnknown(t *testing.T) {
	net := read(t, "testdata", "video-example")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p, err := video.Solve(ctx, net, net.Demands(), video.Options{})
	if r := p.Results[0]; !errors.Is(err, context.Canceled) || r.Status != plan.Unknown || r.Reason.Code != plan.ReasonTime {
		t.Errorf("%s, %+v, error %v", r.Status, r.Reason, err)
	}
}

func TestThreadsDoNotChangeTheAnswer(t *testing.T) {
	net := read(t, "..", "examples", "video")
	one, many := solve(t, net, video.Options{Threads: 1}, net.Demands()...), solve(t, net, video.Options{Threads: 5}, net.Demands()...)
	if !reflect.DeepEqual(one.Results, many.Results) {
		t.Error("the results differ")
	}
}

func TestCompareCountsMisses(t *testing.T) {
	net := read(t, "testdata", "video-trap")
	p, err := video.Compare(t.Context(), net, append(net.Demands(), network.Demand{From: "s", To: "nowhere"}), video.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var got [][2]int
	for _, row := range p.Summary.Comparison {
		got = append(got, [2]int{row.Met, row.Missed})
	}
	if want := [][2]int{{1, 0}, {0, 1}, {1, 0}}; !slices.Equal(got, want) || p.Results[0].SolveSeconds.IsSet() {
		t.Errorf("met and missed: %v, want %v", got, want)
	}
}

func TestVerifierCatchesTampering(t *testing.T) {
	net := read(t, "testdata", "video-example")
	for name, c := range map[string]struct {
		code   verify.Code
		tamper func(*plan.Result)
	}{
		"distortion":  {verify.Figure, func(r *plan.Result) { r.Distortion = network.Some(0.04) }},
		"cost":        {verify.Figure, func(r *plan.Result) { r.Cost, r.LowerBound = 0.04, 0.04 }},
		"psnr":        {verify.Figure, func(r *plan.Result) { r.PSNR = network.Some(70.0) }},
		"lateness":    {verify.Figure, func(r *plan.Result) { r.Streams[0].Late *= 1.01 }},
		"deadline":    {verify.Figure, func(r *plan.Result) { r.Demand.Deadline = network.Some(99 * time.Millisecond) }},
		"shared list": {verify.Figure, func(r *plan.Result) { r.SharedLinks = []string{"e1"} }},
		"one path":    {verify.Broken, func(r *plan.Result) { r.Paths = r.Paths[:1] }},
		"same path":   {verify.Capacity, func(r *plan.Result) { r.Paths[1] = r.Paths[0] }},
		"rate":        {verify.Capacity, func(r *plan.Result) { r.Demand.Rate = 2.5 }},
		"bound":       {verify.Bound, func(r *plan.Result) { r.Demand.MaxDelay = network.Some(19 * time.Millisecond) }},
		"avoided":     {verify.Excluded, func(r *plan.Result) { r.Demand.AvoidNodes = []string{"a"} }},
		"disjoint":    {verify.Shared, func(r *plan.Result) { r.Paths[1], r.Demand.Disjoint = r.Paths[0], network.LinkDisjoint }},
	} {
		p := solve(t, net, video.Options{}, net.Demands()...)
		c.tamper(&p.Results[0])
		if faults := verify.Plan(p).Faults; !slices.ContainsFunc(faults, func(f verify.Fault) bool { return f.Code == c.code && f.ID != "" }) {
			t.Errorf("%s: faults %v, want one of code %s", name, faults, c.code)
		}
	}
}

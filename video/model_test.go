package video

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/verify"
)

// erlangLateness is the closed form for n equal means of 1.
func erlangLateness(n int, deadline float64) (late float64) {
	for k := range n {
		logFactorial, _ := math.Lgamma(float64(k + 1))
		late += math.Exp(float64(k)*math.Log(deadline) - deadline - logFactorial)
	}
	return late
}

func TestLateness(t *testing.T) {
	for _, c := range []struct {
		means                 []float64
		deadline, want, noise float64
	}{
		{nil, 1, 0, 0},
		{[]float64{10, 10}, 100, 11 * math.Exp(-10), 1e-15},
		{[]float64{5, 15}, 100, 1.5*math.Exp(-20.0/3) - 0.5*math.Exp(-20), 1e-15},
		{[]float64{10, 10.001, 10.002, 10.003, 10.004, 10.005}, 100, 1 - 0.93282, 5e-6},
		{[]float64{1, 1e14}, 2e14, math.Exp(-2), 1e-12},
		{[]float64{1e9}, 1, math.Exp(-1e-9), 1e-15},
		{slices.Repeat([]float64{1}, 400), 420, erlangLateness(400, 420), 1e-11},
	} {
		if got := lateness(c.means, c.deadline); !(math.Abs(got-c.want) <= c.noise) {
			t.Errorf("means %v within %v: %v, want %v", c.means, c.deadline, got, c.want)
		}
	}
}

// The verifier works out lateness in a wholly different way.
func TestVerifierAgreesOnAwkwardChains(t *testing.T) {
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 8))
		links, decades := make([]network.Link, 1+rng.IntN([]int{4, 12, 12, 150}[seed%4])), float64(rng.IntN(10))
		var total time.Duration
		for i := range links {
			delay := time.Duration(math.Pow(10, 9-decades*rng.Float64())) * time.Microsecond
			links[i], total = network.Link{From: strconv.Itoa(i), To: strconv.Itoa(i + 1), Delay: delay}, total+delay
		}
		net, err := network.New(nil, links)
		if err != nil {
			t.Fatal(err)
		}
		deadline := time.Duration(float64(total) * math.Exp(rng.NormFloat64()))
		d := network.Demand{From: "0", To: strconv.Itoa(len(links)), Rate: 1, Deadline: network.Some(deadline), MaxDelay: network.Some(total)}
		p, err := Solve(t.Context(), net, []network.Demand{d}, Options{Method: "naive"})
		if err != nil {
			t.Fatal(err)
		}
		if err := verify.Plan(p).Err(); err != nil || !p.Results[0].Status.Met() {
			t.Fatalf("seed %d: %s, %v", seed, p.Results[0].Status, err)
		}
	}
}

func TestSharingANarrowLinkCostsRate(t *testing.T) {
	net, err := netfile.Read(filepath.Join("testdata", "video-example"))
	if err != nil {
		t.Fatal(err)
	}
	s := newSession(newMedium(net), net.Demands()[0], &Options{})
	path := s.g.Chain(s.from, []string{"e1", "e2"})
	if got := s.stream(path, path); got.Rate != 1.5 || math.Abs(2*got.Distortion-0.540779) > 5e-7 {
		t.Errorf("%+v", got)
	}
}

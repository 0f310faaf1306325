package apart

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/routeproof/routeproof/internal/base/arc"
	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/network"
)

// sampled returns, from points a metre apart at most, how close a line comes to another and for how long it is within a distance.
func sampled(own, other []globe.Point, centre globe.Point, radius, within float64) (gap, metres float64) {
	counts := func(p globe.Point) bool { return globe.Metres(p, centre) >= radius }
	var others []arc.Vector
	for _, p := range arc.Fill(other, 1) {
		if counts(p) {
			others = append(others, arc.At(p))
		}
	}
	gap = math.Inf(1)
	points := arc.Fill(own, 1)
	for i, p := range points {
		at, nearest := arc.At(p), math.Inf(1)
		if !counts(p) {
			continue
		}
		for _, q := range others {
			nearest = min(nearest, arc.Chord(at, q))
		}
		if gap = min(gap, nearest); nearest < within && i > 0 {
			metres += globe.Metres(points[i-1], p)
		}
	}
	return gap, metres
}

func TestDuctsAgreeWithSamplingAnywhereOnTheGlobe(t *testing.T) {
	const within, radius = 25, 40
	found := 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		home := arc.At([]globe.Point{{10, 50}, {180, -17}, {0, 90}}[seed%3])
		scatter := func() globe.Point {
			return home.Plus(150.0/globe.Radius, arc.Vector{2*rng.Float64() - 1, 2*rng.Float64() - 1, 2*rng.Float64() - 1}).Place()
		}
		start := scatter()
		a, b := []globe.Point{start, scatter(), scatter()}, []globe.Point{start, scatter(), scatter()}
		node := func(id string, at globe.Point) network.Node {
			return network.Node{ID: id, Lon: network.Some(at[0]), Lat: network.Some(at[1])}
		}
		net, err := network.New([]network.Node{node("s", start), node("a", a[2]), node("b", b[2])},
			[]network.Link{{From: "s", To: "a", Geometry: a}, {From: "s", To: "b", Geometry: b}})
		if err != nil {
			t.Fatal(err)
		}
		ducts, err := NewMap(net).Ducts(t.Context(), within, radius)
		if err != nil {
			t.Fatal(err)
		}
		gap, ofA := sampled(a, b, start, radius, within)
		_, ofB := sampled(b, a, start, radius, within)
		if found += len(ducts); len(ducts) == 0 {
			if gap < within-0.01 {
				t.Errorf("seed %d: no duct, but the links come within %v m", seed, gap)
			}
		} else if d := ducts[0]; d.Gap > gap+0.01 || d.Gap < gap-2 || math.Abs(d.Metres-min(ofA, ofB)) > 5 {
			t.Errorf("seed %d: got %+v, but samples come within %v m, for %v m", seed, d, gap, min(ofA, ofB))
		}
	}
	if found < 20 || found > 55 {
		t.Errorf("%d of 60 maps have a duct", found)
	}
}

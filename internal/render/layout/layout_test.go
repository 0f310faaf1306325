package layout

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/routeproof/routeproof/network"
)

func build(t testing.TB, nodes []network.Node, ends ...[2]any) *network.Network {
	t.Helper()
	var links []network.Link
	for _, pair := range ends {
		links = append(links, network.Link{From: fmt.Sprint(pair[0]), To: fmt.Sprint(pair[1])})
	}
	net, err := network.New(nodes, links)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func grid(side int) (ends [][2]any) {
	for v := range side * side {
		if v%side > 0 {
			ends = append(ends, [2]any{v - 1, v})
		}
		if v >= side {
			ends = append(ends, [2]any{v - side, v})
		}
	}
	return ends
}

func closest(points []orb.Point) float64 {
	least := math.Inf(1)
	for i, p := range points {
		for _, q := range points[:i] {
			least = min(least, planar.Distance(p, q))
		}
	}
	return least
}

func TestGridUnfolds(t *testing.T) {
	for _, side := range []int{6, 32} { // The second has fewer pivots than nodes.
		net := build(t, nil, grid(side)...)
		points := New(net, Schematic).Points
		for i := range net.NumLinks() {
			if a, b := net.Ends(i); math.Abs(planar.Distance(points[a], points[b])-1.2) > 0.4 {
				t.Fatalf("side %d: link %d is %.2f long", side, i, planar.Distance(points[a], points[b]))
			}
		}
		if d := closest(points); d < 0.7 {
			t.Errorf("side %d: two nodes are %.2f apart", side, d)
		}
	}
}

func TestTwinsAndPartsStayApart(t *testing.T) {
	ends := [][2]any{{"x", "y"}, {"p", "q"}, {"q", "r"}}
	for leaf := range 8 {
		ends = append(ends, [2]any{"hub", leaf})
	}
	net := build(t, []network.Node{{ID: "alone"}}, ends...)
	points := New(net, Schematic).Points
	if d := closest(points); !(d >= 0.5) {
		t.Errorf("two nodes are %.2f apart", d)
	}
	if !slices.Equal(points, New(net, Schematic).Points) {
		t.Error("the layout differs from run to run")
	}
}

func TestGeography(t *testing.T) {
	at := func(id string, lon, lat float64) network.Node {
		return network.Node{ID: id, Lon: network.Some(lon), Lat: network.Some(lat)}
	}
	net := build(t, []network.Node{at("Auckland", 175, -37), at("Apia", -172, -14), at("Apia 2", -172, -14), {ID: "ship"}},
		[2]any{"Auckland", "ship"}, [2]any{"ship", "Apia"})
	l := New(net, Geography)
	if l.Basis != Geography || l.Guessed != 1 {
		t.Fatalf("got basis %s with %d guessed", l.Basis, l.Guessed)
	}
	auckland, apia, ship := l.Points[0], l.Points[1], l.Points[3]
	if math.Abs(apia[0]-auckland[0]-13) > 1e-9 || apia[1] >= auckland[1] || !(orb.MultiPoint{auckland, apia}).Bound().Contains(ship) {
		t.Errorf("Apia must be 13 degrees right of Auckland and above it, with the ship between: %v", l.Points)
	}
	if back := l.Coordinates(1); planar.Distance(back, orb.Point{-172, -14}) > 1e-9 {
		t.Errorf("Apia comes back as %v", back)
	}
	if l.Separate(); closest(l.Points) == 0 {
		t.Error("two nodes still share a point")
	}
}

func BenchmarkSchematic(b *testing.B) {
	net := build(b, nil, grid(300)...)
	for b.Loop() {
		New(net, Schematic)
	}
}

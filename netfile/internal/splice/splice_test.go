package splice

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/base/globe"
)

// The maps are 600 m wide, where the equator meets the antimeridian. There the sphere is a plane, of complex metres.
const metresInDegree, near = globe.Radius * math.Pi / 180, 50

func places(points []complex128) (all []globe.Point) {
	for _, p := range points {
		all = append(all, globe.Point{math.Remainder(180+real(p)/metresInDegree, 360), imag(p) / metresInDegree})
	}
	return all
}

// nearestOn returns how far a point is from a line, and how far along the line that is.
func nearestOn(line []complex128, p complex128) (away, along float64) {
	away, done := math.Inf(1), 0.0
	for i, a := range line[:len(line)-1] {
		step := line[i+1] - a
		share := min(1, max(0, real((p-a)/step)))
		if d := cmplx.Abs(p - a - step*complex(share, 0)); d < away-1e-9 {
			away, along = d, done+share*cmplx.Abs(step)
		}
		done += cmplx.Abs(step)
	}
	return away, along
}

// joinEnds returns the nodes, and the node of each end. Line i has the ends 2i and 2i+1.
func joinEnds(sites []complex128, lines [][]complex128) (nodes []complex128, nodeOf []int) {
	var ends []complex128
	for _, line := range lines {
		ends = append(ends, line[0], line[len(line)-1])
	}
	nodes, nodeOf = slices.Clone(sites), slices.Repeat([]int{None}, len(ends))
	for e, at := range ends {
		for i, site := range sites {
			if d := cmplx.Abs(site - at); d <= near && (nodeOf[e] == None || d < cmplx.Abs(sites[nodeOf[e]]-at)) {
				nodeOf[e] = i
			}
		}
	}
	for first := slices.Index(nodeOf, None); first >= 0; first = slices.Index(nodeOf, None) {
		members, sum := []int{first}, complex(0, 0)
		nodeOf[first] = len(nodes)
		for i := 0; i < len(members); i++ {
			sum += ends[members[i]]
			for e, at := range ends {
				if nodeOf[e] == None && cmplx.Abs(at-ends[members[i]]) <= near {
					members, nodeOf[e] = append(members, e), len(nodes)
				}
			}
		}
		nodes = append(nodes, sum/complex(float64(len(members)), 0))
	}
	return nodes, nodeOf
}

// bruteForce follows the rules word for word, and returns each piece's line and nodes.
func bruteForce(sites []complex128, lines [][]complex128) (pieces [][3]int) {
	nodes, nodeOf := joinEnds(sites, lines)
	stops := make([][]int, len(lines))
	for node, at := range nodes {
		away := make([]float64, len(lines))
		for i, line := range lines {
			if away[i], _ = nearestOn(line, at); slices.Contains(nodeOf[2*i:2*i+2], node) {
				away[i] = math.Inf(1)
			}
		}
		for i := range lines {
			if away[i] <= min(near, slices.Min(away)+1) {
				stops[i] = append(stops[i], node)
			}
		}
	}
	for i, line := range lines {
		slices.SortStableFunc(stops[i], func(a, b int) int {
			_, alongA := nearestOn(line, nodes[a])
			_, alongB := nearestOn(line, nodes[b])
			return int(math.Round((alongA - alongB) * 1e6))
		})
		from := nodeOf[2*i]
		for _, to := range append(stops[i], nodeOf[2*i+1]) {
			if from != to {
				pieces = append(pieces, [3]int{i, from, to})
			}
			from = to
		}
	}
	return pieces
}

func TestJoinAgreesWithBruteForce(t *testing.T) {
	splits := 0
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		scatter := func(count int) (points []complex128) {
			for range count {
				points = append(points, complex(600*rng.Float64()-300, 600*rng.Float64()-300))
			}
			return points
		}
		sites, drawn := scatter(rng.IntN(8)), make([][]complex128, 1+rng.IntN(8))
		lines := make([]Line, len(drawn))
		for i := range drawn {
			drawn[i] = scatter([]int{2, 2, 3, 20}[rng.IntN(4)])
			lines[i] = Line{places(drawn[i]), [2]int{None, None}}
		}
		joined, err := Join(places(sites), lines, near)
		if err != nil {
			t.Fatal(err)
		}
		var got [][3]int
		for _, p := range joined.Pieces {
			if got = append(got, [3]int{p.Line, p.From, p.To}); p.Points[0] != joined.Nodes[p.From] || p.Points[len(p.Points)-1] != joined.Nodes[p.To] {
				t.Fatalf("seed %d: a piece does not reach its nodes: %v", seed, p)
			}
		}
		if want := bruteForce(sites, drawn); !slices.Equal(got, want) {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
		splits += joined.Splits
	}
	if splits < 500 {
		t.Errorf("only %d lines were split", splits)
	}
}

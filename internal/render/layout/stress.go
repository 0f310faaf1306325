package layout

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/paulmach/orb"
)

// schematic lays out each connected part so that distance on the page follows
// distance in hops, and packs the parts in rows, largest first.
func schematic(next [][]int32) []orb.Point {
	points := make([]orb.Point, len(next))
	parts := components(next)
	boxes := make([]orb.Bound, len(parts))
	local := make([]int32, len(next))
	random := rand.New(rand.NewPCG(2006, 1)) // A fixed seed makes the picture repeat.
	var area, rowWidth float64
	for i, part := range parts {
		placed := minimiseStress(subgraph(next, part, local), len(next), random)
		for j, v := range part {
			points[v] = placed[j]
		}
		boxes[i] = orb.MultiPoint(placed).Bound().Pad(0.5)
		width, height := boxes[i].Max[0]-boxes[i].Min[0], boxes[i].Max[1]-boxes[i].Min[1]
		area, rowWidth = area+width*height, max(rowWidth, width)
	}
	rowWidth = max(rowWidth, 1.5*math.Sqrt(area))
	var x, y, bottom float64
	for i, box := range boxes {
		if x+box.Max[0]-box.Min[0] > rowWidth {
			x, y = 0, bottom
		}
		for _, v := range parts[i] {
			points[v] = orb.Point{points[v][0] - box.Min[0] + x, points[v][1] - box.Min[1] + y}
		}
		x, bottom = x+box.Max[0]-box.Min[0], max(bottom, y+box.Max[1]-box.Min[1])
	}
	return points
}

// components returns the nodes of each connected part, largest part first.
func components(next [][]int32) [][]int32 {
	hops := slices.Repeat([]float32{-1}, len(next))
	var parts [][]int32
	for v := range next {
		if hops[v] < 0 {
			parts = append(parts, breadthFirst(next, int32(v), hops))
		}
	}
	slices.SortStableFunc(parts, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	return parts
}

// breadthFirst fills in the hops from start to the nodes whose hops are
// negative, and returns the nodes that it reached.
func breadthFirst(next [][]int32, start int32, hops []float32) []int32 {
	queue := []int32{start}
	hops[start] = 0
	for at := 0; at < len(queue); at++ {
		for _, v := range next[queue[at]] {
			if hops[v] < 0 {
				hops[v], queue = hops[queue[at]]+1, append(queue, v)
			}
		}
	}
	return queue
}

// subgraph renumbers one part from 0, and drops parallel links. local is scratch, by node.
func subgraph(next [][]int32, part, local []int32) [][]int32 {
	for i, v := range part {
		local[v] = int32(i)
	}
	sub := make([][]int32, len(part))
	for i, v := range part {
		for _, u := range next[v] {
			sub[i] = append(sub[i], local[u])
		}
		slices.Sort(sub[i])
		sub[i] = slices.Compact(sub[i])
	}
	return sub
}

// A pivot stands for the nodes nearest to it.
type pivot struct {
	node   int
	hops   []float32 // to each node
	weight float64   // the number of nodes that it stands for
}

// minimiseStress lays out a connected graph that is part of a network of total
// nodes. It starts from pivot scaling (Brandes and Pich) and improves that by
// stress majorisation. In a small network every node is a pivot; in a large one
// the pivots and rounds are cut, so that the time grows about linearly.
//
//nolint:misspell // The linter does not know the second author.
func minimiseStress(next [][]int32, total int, random *rand.Rand) []orb.Point {
	const termsPerRound, termsInAll = 400_000, 40_000_000
	n := len(next)
	if n <= 2 {
		return []orb.Point{{0, 0}, {1, 0}}[:n]
	}
	pivots := choosePivots(next, min(n, max(16, termsPerRound/total)))
	points := scale(pivots[:min(len(pivots), 50)], random)
	fitToLinks(points, next)
	for i := range points { // Twins start at one point, and nothing else would part them.
		points[i] = orb.Point{points[i][0] + 0.2*random.Float64(), points[i][1] + 0.2*random.Float64()}
	}
	for range min(300, max(3, termsInAll/(total*len(pivots)))) {
		for v := range points {
			points[v] = majorise(points, v, next[v], pivots)
		}
	}
	levelOut(points)
	return points
}

// choosePivots takes each time the node farthest from those chosen.
func choosePivots(next [][]int32, count int) []pivot {
	pivots := make([]pivot, count)
	nearest := make([]int, len(next))
	node := 0
	for i := range pivots {
		hops := slices.Repeat([]float32{-1}, len(next))
		breadthFirst(next, int32(node), hops)
		pivots[i] = pivot{node: node, hops: hops}
		var farthest float32
		for v := range next {
			if hops[v] < pivots[nearest[v]].hops[v] {
				nearest[v] = i
			}
			if d := pivots[nearest[v]].hops[v]; d > farthest {
				farthest, node = d, v
			}
		}
	}
	for _, i := range nearest {
		pivots[i].weight++
	}
	return pivots
}

// scale returns the two main axes of the doubly centred squared distances to the pivots.
func scale(pivots []pivot, random *rand.Rand) []orb.Point {
	k, n := len(pivots), len(pivots[0].hops)
	rows := make([][]float64, k)
	columnMean := make([]float64, n)
	for i, p := range pivots {
		rows[i] = make([]float64, n)
		var mean float64
		for v, d := range p.hops {
			rows[i][v] = float64(d) * float64(d)
			mean += rows[i][v] / float64(n)
		}
		for v := range rows[i] {
			rows[i][v] -= mean
			columnMean[v] += rows[i][v] / float64(k)
		}
	}
	gram := make([][]float64, k)
	for i := range rows {
		addTimes(rows[i], -1, columnMean)
		gram[i] = make([]float64, k)
		for j := range i + 1 {
			gram[i][j] = dot(rows[i], rows[j])
			gram[j][i] = gram[i][j]
		}
	}
	points := make([]orb.Point, n)
	before := make([]float64, k)
	for axis := range 2 {
		before = mainAxis(gram, before, random)
		for i, row := range rows {
			for v, value := range row {
				points[v][axis] += before[i] * value
			}
		}
	}
	return points
}

// mainAxis finds by power iteration the leading eigenvector at right angles to other.
func mainAxis(matrix [][]float64, other []float64, random *rand.Rand) []float64 {
	axis, product := make([]float64, len(matrix)), make([]float64, len(matrix))
	for i := range axis {
		axis[i] = random.Float64() - 0.5
	}
	for range 60 {
		for i, row := range matrix {
			product[i] = dot(row, axis)
		}
		addTimes(product, -dot(product, other), other)
		clear(axis)
		if length := math.Sqrt(dot(product, product)); length > 1e-9 {
			addTimes(axis, 1/length, product)
		}
	}
	return axis
}

func dot(a, b []float64) float64 {
	var sum float64
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func addTimes(to []float64, factor float64, from []float64) {
	for i := range to {
		to[i] += factor * from[i]
	}
}

// fitToLinks scales the points so that the mean link is 1 long.
func fitToLinks(points []orb.Point, next [][]int32) {
	var length, count float64
	for v := range next {
		for _, u := range next[v] {
			length, count = length+math.Hypot(points[v][0]-points[u][0], points[v][1]-points[u][1]), count+1
		}
	}
	for i, p := range points {
		points[i] = orb.Point{p[0] * count / max(length, 1e-9), p[1] * count / max(length, 1e-9)}
	}
}

// majorise returns the weighted mean of the places where each neighbour and
// each pivot would have node v stand.
func majorise(points []orb.Point, v int, next []int32, pivots []pivot) orb.Point {
	var x, y, total float64
	here := points[v]
	vote := func(other orb.Point, want, weight float64) {
		dx, dy := here[0]-other[0], here[1]-other[1]
		stretch := want / max(math.Sqrt(dx*dx+dy*dy), 1e-9)
		x, y, total = x+weight*(other[0]+stretch*dx), y+weight*(other[1]+stretch*dy), total+weight
	}
	for _, u := range next {
		vote(points[u], 1, 1)
	}
	for i := range pivots {
		if p := &pivots[i]; p.hops[v] > 1 {
			d := float64(p.hops[v])
			vote(points[p.node], d, min(p.weight, d)/(d*d))
		}
	}
	return orb.Point{x / total, y / total}
}

// levelOut turns the points so that their longest axis lies along the page.
func levelOut(points []orb.Point) {
	centre := orb.MultiPoint(points).Bound().Center()
	var xx, xy, yy float64
	for _, p := range points {
		dx, dy := p[0]-centre[0], p[1]-centre[1]
		xx, xy, yy = xx+dx*dx, xy+dx*dy, yy+dy*dy
	}
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	for i, p := range points {
		points[i] = orb.Point{p[0]*cos + p[1]*sin, p[1]*cos - p[0]*sin}
	}
}

package broadcast

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// A placement is a test case in whole metres. Node i is named "n" + i, and n0 is the source.
type placement struct {
	at      [][2]int
	battery []float64 // nil if there are none
	Options
}

// randomPlacement draws n nodes at a density. Every other one is on a coarse grid,
// which makes ties and coincident nodes common.
func randomPlacement(rng *rand.Rand, n int, density float64) *placement {
	p := &placement{Options: Options{Range: network.Some(250.0), Alpha: 2}}
	if rng.IntN(2) == 0 {
		p.Alpha, p.Overhead = 4, 1e8
	}
	side, step := 250*math.Sqrt(float64(n)*math.Pi/density), []int{1, 1, 50, 125}[rng.IntN(4)]
	for range n {
		p.at = append(p.at, [2]int{rng.IntN(int(side)/step+1) * step, rng.IntN(int(side)/step+1) * step})
	}
	return p
}

func (p *placement) addTargets(rng *rand.Rand) {
	for range 1 + rng.IntN(1+len(p.at)/3) {
		p.Targets = append(p.Targets, "n"+strconv.Itoa(rng.IntN(len(p.at))))
	}
}

func (p *placement) String() string { return fmt.Sprintf("%v %v %+v", p.at, p.battery, p.Options) }

func (p *placement) network(t testing.TB) *network.Network {
	t.Helper()
	nodes := make([]network.Node, len(p.at))
	for i, at := range p.at {
		nodes[i] = network.Node{ID: "n" + strconv.Itoa(i), X: network.Some(float64(at[0])), Y: network.Some(float64(at[1]))}
		if p.battery != nil && !math.IsInf(p.battery[i], 1) {
			nodes[i].Battery = network.Some(p.battery[i])
		}
	}
	return build(t, nodes...)
}

func build(t testing.TB, nodes ...network.Node) *network.Network {
	t.Helper()
	net, err := network.New(nodes, nil)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func (p *placement) field(t testing.TB) *field {
	t.Helper()
	j, err := newJob(t.Context(), p.network(t), p.Options)
	if err != nil {
		t.Fatal(err)
	}
	return j.field
}

// solve returns the verified result of a method.
func (p *placement) solve(t *testing.T, method string) *plan.Result {
	t.Helper()
	options := p.Options
	options.Method = method
	return solveVerified(t, p.network(t), options)
}

func solveVerified(t *testing.T, net *network.Network, options Options) *plan.Result {
	t.Helper()
	answer, err := Solve(t.Context(), net, options)
	if err == nil {
		err = verify.Plan(answer).Err()
	}
	if err != nil {
		t.Fatalf("%+v: %v", options, err)
	}
	return &answer.Results[0]
}

func (p *placement) dist2(u, v int) int {
	x, y := p.at[u][0]-p.at[v][0], p.at[u][1]-p.at[v][1]
	return x*x + y*y
}

func (p *placement) linked(u, v int) bool {
	limit := p.Range.Or(math.Inf(1))
	return u != v && float64(p.dist2(u, v)) <= limit*limit
}

// price is the energy of a squared radius, of which -1 is silence.
func (p *placement) price(r2 int) float64 {
	if r2 < 0 {
		return 0
	}
	return math.Pow(float64(r2), p.Alpha/2) + p.Overhead
}

// reach returns who gets the message with these squared radii.
func (p *placement) reach(radii []int) []bool {
	has := make([]bool, len(p.at))
	has[0] = true
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for v := range has {
			if u := queue[0]; !has[v] && p.linked(u, v) && p.dist2(u, v) <= radii[u] {
				has[v], queue = true, append(queue, v)
			}
		}
	}
	return has
}

// enumerate tries every choice of radii. It returns the least energy that reaches
// all targets within reach, among the choices with the longest lifetime.
func (p *placement) enumerate() (energy, life float64) {
	radii := slices.Repeat([]int{math.MaxInt}, len(p.at))
	wanted := p.reach(radii)
	for v := range wanted {
		wanted[v] = wanted[v] && (p.Targets == nil || slices.Contains(p.Targets, "n"+strconv.Itoa(v)))
	}
	energy, life = math.Inf(1), -1
	var try func(u int, spent, lasts float64)
	try = func(u int, spent, lasts float64) {
		switch {
		case lasts < life || lasts == life && spent >= energy:
			return
		case u == len(radii):
			for v, has := range p.reach(radii) {
				if wanted[v] && !has {
					return
				}
			}
			energy, life = spent, lasts
			return
		}
		radii[u] = -1
		try(u+1, spent, lasts)
		for v := range radii {
			if p.linked(u, v) {
				radii[u] = p.dist2(u, v)
				cost, left := p.price(radii[u]), lasts
				if p.battery != nil && cost > 0 {
					left = min(left, p.battery[u]/cost)
				}
				try(u+1, spent+cost, left)
			}
		}
	}
	try(0, 0, math.Inf(1))
	return energy, life
}

// A plainNFT is cnft or dnft as the documentation words them, with all knowledge
// in one place and no care for speed.
type plainNFT struct {
	*placement
	radii                   []int
	covered, queued, waited []bool
	queue                   []int
	rescues                 int
}

func (p *placement) plainNFT(local bool) *plainNFT {
	n := len(p.at)
	s := &plainNFT{placement: p, radii: slices.Repeat([]int{-1}, n), covered: make([]bool, n), queued: make([]bool, n), waited: make([]bool, n)}
	s.covered[0] = true
	s.enqueue(0)
	parent, order := p.plainTree(0, p.linked)
	for len(s.queue) > 0 || local && s.rescue() {
		t := s.queue[0]
		s.queue, s.waited[t] = s.queue[1:], true
		if local {
			near := func(u int) bool { return u == t || p.linked(t, u) }
			parent, order = p.plainTree(t, func(u, v int) bool { return p.linked(u, v) && (near(u) || near(v)) })
		}
		s.turn(t, parent, order)
	}
	return s
}

func (p *placement) plainTree(root int, linked func(u, v int) bool) (parent, order []int) {
	dist, settled := slices.Repeat([]float64{math.Inf(1)}, len(p.at)), make([]bool, len(p.at))
	parent, dist[root] = slices.Repeat([]int{-1}, len(p.at)), 0
	for {
		u := -1
		for v, d := range dist {
			if !settled[v] && !math.IsInf(d, 1) && (u < 0 || d < dist[u]) {
				u = v
			}
		}
		if u < 0 {
			return parent, order
		}
		settled[u], order = true, append(order, u)
		for v := range dist {
			if settled[v] || !linked(u, v) {
				continue
			}
			if d := dist[u] + p.price(p.dist2(u, v)); d < dist[v] || d == dist[v] && u < parent[v] {
				dist[v], parent[v] = d, u
			}
		}
	}
}

func (s *plainNFT) enqueue(v int) {
	if !s.queued[v] {
		s.queued[v], s.queue = true, append(s.queue, v)
	}
}

func (s *plainNFT) send(u, to int) {
	s.radii[u] = max(s.radii[u], s.dist2(u, to))
	for v := range s.covered {
		s.covered[v] = s.covered[v] || s.dist2(u, v) <= s.radii[u]
	}
	s.enqueue(to)
}

func (s *plainNFT) turn(t int, parent, order []int) {
	far := -1
	for v := range parent {
		if parent[v] == t && !s.covered[v] && (far < 0 || s.dist2(t, v) > s.dist2(t, far)) {
			far = v
		}
	}
	if far >= 0 {
		s.send(t, far)
	}
	for _, u := range order {
		var path []int
		for v := parent[u]; v >= 0; v = parent[v] {
			path = append(path, v)
		}
		end := slices.Index(path, t)
		if s.covered[u] || end < 0 || slices.ContainsFunc(path[:end], func(v int) bool { return s.queued[v] && !s.waited[v] }) {
			continue
		}
		s.enqueue(path[slices.IndexFunc(path, func(v int) bool { return s.covered[v] })])
	}
}

func (s *plainNFT) rescue() bool {
	for u := range s.covered {
		best, least := -1, math.Inf(1)
		for v, has := range s.covered {
			if extra := s.price(s.dist2(u, v)) - s.price(s.radii[v]); !s.covered[u] && has && s.linked(u, v) && extra < least {
				best, least = v, extra
			}
		}
		if best >= 0 {
			s.rescues++
			s.send(best, u)
			return true
		}
	}
	return false
}

// plainBIP returns the squared radii of bip, found by trying every pair at every step.
func (p *placement) plainBIP() []int {
	for radii := slices.Repeat([]int{-1}, len(p.at)); ; {
		has, sender, to, least := p.reach(radii), -1, 0, math.Inf(1)
		for u := range p.at {
			for v := range p.at {
				if !has[u] || has[v] || !p.linked(u, v) {
					continue
				}
				if extra := p.price(p.dist2(u, v)) - p.price(radii[u]); extra < least {
					sender, to, least = u, v, extra
				}
			}
		}
		if sender < 0 {
			return radii
		}
		radii[sender] = p.dist2(sender, to)
	}
}

// plainRTCP returns the squared radii of rtcp, found by trying every node against every link.
func (p *placement) plainRTCP() []int {
	radii := slices.Repeat([]int{-1}, len(p.at))
	for u, has := range p.reach(slices.Repeat([]int{math.MaxInt}, len(p.at))) {
		for v := range p.at {
			relative := has && p.linked(u, v)
			for w := range p.at {
				relative = relative && max(p.dist2(u, w), p.dist2(v, w)) >= p.dist2(u, v)
			}
			if relative {
				radii[u] = max(radii[u], p.dist2(u, v))
			}
		}
	}
	return radii
}

// squaredRadii returns those of a result, with -1 for silence.
func (p *placement) squaredRadii(r *plan.Result) []int {
	radii := slices.Repeat([]int{-1}, len(p.at))
	for _, t := range r.Transmissions {
		u, _ := strconv.Atoi(t.Node[1:])
		radii[u] = int(math.Round(t.Radius * t.Radius))
	}
	return radii
}

// spanningWeight returns the weight of a minimum spanning tree of the source's part.
func (p *placement) spanningWeight() (weight float64) {
	for in := []int{0}; ; {
		best, least := -1, math.MaxInt
		for v := range p.at {
			for _, u := range in {
				if p.linked(u, v) && p.dist2(u, v) < least && !slices.Contains(in, v) {
					best, least = v, p.dist2(u, v)
				}
			}
		}
		if best < 0 {
			return weight
		}
		in, weight = append(in, best), weight+p.price(least)
	}
}

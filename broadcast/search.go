package broadcast

import (
	"context"
	"math/rand/v2"
)

// A search improves a broadcast by annealing one window after another. Each pass
// covers the broadcast with windows, and gives them more moves than the pass
// before, so that a large field is improved everywhere before anywhere is
// improved much. The energy never rises.
type search struct {
	*cutter
	annealer annealer
	leaper   annealer
	rng      *rand.Rand

	centres []int32 // left in this pass
	visited []bool  // in this pass, by the inner part of a window
	moves   int     // for each window of this pass
}

const (
	// A window gets firstMoves in the first pass, and at most mostMoves.
	firstMoves = 40
	mostMoves  = 10_000
	// Each window starts at a random temperature between these, in mean energies of
	// a sender. Cool runs polish, and hot ones can turn a whole branch around.
	leastHeat, mostHeat = 0.15, 0.7
	// cutCost is about what it costs to cut and paste a window, in moves.
	cutCost = 60
)

func newSearch(f *field, start power, seed uint64) *search {
	s := &search{cutter: newCutter(f), rng: rand.New(rand.NewPCG(seed, 1)), visited: make([]bool, f.size())}
	s.annealer.rng.Seed(seed, 2)
	s.leaper.rng.Seed(seed, 3)
	s.leaper.gentle = true
	s.load(start)
	return s
}

// advance searches until it has made at least so many moves.
func (s *search) advance(ctx context.Context, moves int) {
	for moves > 0 && ctx.Err() == nil {
		if len(s.centres) == 0 {
			s.startPass()
		}
		centre := s.centres[0]
		s.centres = s.centres[1:]
		if !s.visited[centre] {
			s.improve(ctx, centre)
			moves -= s.moves + cutCost
		}
	}
}

func (s *search) startPass() {
	s.load(s.power)
	clear(s.visited)
	for u, parent := range s.parent {
		if parent != none {
			s.centres = append(s.centres, int32(u))
		}
	}
	s.rng.Shuffle(len(s.centres), func(i, j int) { s.centres[i], s.centres[j] = s.centres[j], s.centres[i] })
	s.moves = min(max(firstMoves, 4*s.moves), mostMoves, 200*len(s.centres))
}

func (s *search) improve(ctx context.Context, centre int32) {
	now, w := s.cut(centre), &s.window
	for _, u := range w.nodes[:min(len(w.nodes), setSize*3/4)] {
		s.visited[u] = true
	}
	// A short run has no time to cool, so it starts cold.
	heat := (leastHeat + (mostHeat-leastHeat)*s.rng.Float64()) * min(1, float64(s.moves)/float64(50*len(w.nodes)))
	best := s.annealer.run(ctx, w, &now, s.moves, heat)
	s.paste(&best)
}

// sweep takes from p the power that the targets which it reaches do not need.
func sweep(f *field, p power) power {
	parent, _ := f.flood(p)
	aimed := *f
	aimed.needed = make([]bool, f.size())
	for v, needed := range f.needed {
		aimed.needed[v] = needed && parent[v] != none
	}
	s := newSearch(&aimed, p, 0)
	s.startPass()
	s.moves = 0
	for _, centre := range s.centres {
		if !s.visited[centre] {
			s.improve(context.Background(), centre)
		}
	}
	return aimed.trim(s.power)
}

// Package pool keeps the columns found so far, each once, and puts answers together from them.
package pool

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

const (
	recentPaths = 300  // how far back in the pool a new path looks for partners
	maxTries    = 4000 // how many candidates one combination may test
	pathBytes   = 160  // without its lists, which are made half as long again as they need be
)

// A Pool holds paths of one model.
type Pool struct {
	p     *problem.Problem
	model *model.Model

	paths scratch.Arena[model.Path]
	keys  []key   // by path
	table []int32 // by hash: the last path, or none

	chosen []*model.Path  // by slot
	held   scratch.Bitset // for each slot in turn, what the paths before it hold
	tries  int
}

type key struct {
	hash uint64
	next int32 // the path before it in its bucket, or none
}

// New returns an empty Pool.
func New(p *problem.Problem, m *model.Model, stock *scratch.Stock) *Pool {
	z := &Pool{p: p, model: m, keys: scratch.Room[key](160), chosen: scratch.Room[*model.Path](4), held: stock.Bitset(2 * scratch.Short)}
	model.ReservePaths(&z.paths, stock)
	stock.Int32(128, &z.table)
	return z
}

// Reset empties the pool.
func (z *Pool) Reset() {
	z.p.Release(problem.HolderColumns)
	z.paths.Used, z.keys, z.table = 0, z.keys[:0], scratch.Filled(z.table, 32, graph.None)
}

// All returns the paths, by number.
func (z *Pool) All() []*model.Path { return z.paths.All() }

// Add returns the pool's path with these arcs. If it is new, it offers the answers that it makes with recent ones.
func (z *Pool) Add(kind int32, arcs []int32) *model.Path {
	hash := uint64(kind)
	for _, a := range arcs {
		hash = (hash + uint64(a) + 1) * 0x9e3779b97f4a7c15
		hash ^= hash >> 32
	}
	others := z.All()
	for i := *z.bucket(hash); i != graph.None; i = z.keys[i].next {
		if path := others[i]; z.keys[i].hash == hash && path.Kind == kind && slices.Equal(path.Arcs, arcs) {
			return path
		}
	}
	path := z.paths.Take()
	z.model.Describe(path, kind, arcs)
	z.p.Hold(problem.HolderColumns, int64(pathBytes+6*(len(path.Arcs)+len(path.Holds))+12*len(path.Set)))
	path.Number, z.keys = int32(len(others)), append(z.keys, key{hash: hash})
	unlisted := len(others)
	if len(z.keys) > len(z.table) {
		z.table, unlisted = scratch.Filled(z.table, 4*len(z.table), graph.None), 0
	}
	for i := unlisted; i < len(z.keys); i++ {
		bucket := z.bucket(z.keys[i].hash)
		z.keys[i].next, *bucket = *bucket, int32(i)
	}
	z.Combine(path, others[max(0, len(others)-recentPaths):])
	return path
}

func (z *Pool) bucket(hash uint64) *int32 { return &z.table[hash&uint64(len(z.table)-1)] }

// Combine offers the answers that the given path, if any, makes with the candidates.
func (z *Pool) Combine(given *model.Path, candidates []*model.Path) {
	slots, words := z.p.Slots, z.model.Words()
	z.chosen, z.held, z.tries = scratch.Zeroed(z.chosen, len(slots)), scratch.Sized(z.held, (len(slots)+1)*words), 0
	clear(z.held[:words])
	weight := int64(0)
	if given != nil {
		if given.Loop != graph.None {
			return
		}
		z.chosen[slices.Index(slots, given.Kind)], weight = given, given.Weight
		copy(z.held, given.Set)
	}
	z.fill(0, weight, z.held, candidates, len(candidates))
	z.p.Work += int64(z.tries) / 2
}

// fill chooses paths for the open slots from slot on. Paths of one kind are
// taken in one order only, so this slot has the candidates before end.
func (z *Pool) fill(slot int, weight int64, held scratch.Bitset, candidates []*model.Path, end int) {
	p, m := z.p, z.model
	for slot < len(p.Slots) && z.chosen[slot] != nil {
		slot++
	}
	if slot == len(p.Slots) {
		if weight <= p.Cutoff {
			z.tries += 20
			m.Offer(z.chosen)
			if p.Expired() {
				z.tries = maxTries
			}
		}
		return
	}
	kind, next := p.Slots[slot], held[m.Words():]
	for i := end - 1; i >= 0 && z.tries < maxTries; i-- {
		z.tries++
		path := candidates[i]
		if weight+path.Weight > p.Cutoff || path.Kind != kind || path.Loop != graph.None {
			continue
		}
		if path.Meets(held) && (!p.Sharing.Allowed || m.Overlaps(path, held, model.Decisions{Room: m.RoomAfter(nil)})) {
			continue
		}
		for j, word := range path.Set {
			next[j] = held[j] | word
		}
		z.chosen[slot], end = path, len(candidates)
		if slot+1 < len(p.Slots) && p.Slots[slot+1] == kind {
			end = i
		}
		z.fill(slot+1, weight+path.Weight, next, candidates, end)
	}
	z.chosen[slot] = nil
}

package sequence

import (
	"context"
	"slices"
)

// A search looks depth first for an order of the movers that are not broken.
type search struct {
	*orderer
	room    []int64
	pending []int64 // by row: what the movers that are still to come need
	left    []int   // the movers that are not broken
	done    []byte  // by change: 1 if it is made
	made    []int
	longest []int
	seen    map[string]bool
	end     int64 // of the work, after which it takes no step back
}

// search returns the longest order that it finds, and the movers that this leaves stuck.
func (o *orderer) search(ctx context.Context, broken []int) (made, stuck []int) {
	const mostWork = 2e6
	s := &search{
		orderer: o, room: o.roomAfter(broken, nil), pending: make([]int64, len(o.start)),
		left: without(o.movers, broken), done: make([]byte, len(o.effects)), seen: map[string]bool{},
	}
	if o.hasTime(ctx) {
		s.end = o.work + mostWork
	}
	for _, i := range s.left {
		s.expect(i, 1)
	}
	s.visit()
	for _, i := range s.longest {
		s.done[i] = 1
	}
	return s.longest, slices.DeleteFunc(s.left, func(i int) bool { return s.done[i] == 1 })
}

func (s *search) expect(i int, times int64) {
	for _, e := range s.effects[i] {
		s.pending[e.row] += times * max(e.need(), 0)
	}
}

func (s *search) take(i int) {
	s.book(s.room, i, 1)
	s.expect(i, -1)
	s.done[i], s.made = 1, append(s.made, i)
}

func (s *search) undo(length int) {
	for _, i := range s.made[length:] {
		s.book(s.room, i, -1)
		s.expect(i, 1)
		s.done[i] = 0
	}
	s.made = s.made[:length]
}

// safe reports whether a mover's rows have room for all that is still to come, so that it can block no other.
func (s *search) safe(i int) bool {
	return !slices.ContainsFunc(s.effects[i], func(e effect) bool { return e.need() > 0 && s.room[e.row] < s.pending[e.row] })
}

// visit reports whether all movers can be made from here.
func (s *search) visit() bool {
	defer s.undo(len(s.made))
	for before := -1; before < len(s.made); {
		before = len(s.made)
		for _, i := range s.left {
			if s.done[i] == 0 && s.safe(i) {
				s.take(i)
			}
		}
		s.work += int64(4 * len(s.left))
	}
	if len(s.made) > len(s.longest) {
		s.longest = slices.Clone(s.made)
	}
	if len(s.made) == len(s.left) || s.seen[string(s.done)] {
		return len(s.made) == len(s.left)
	}
	s.seen[string(s.done)], s.work = true, s.work+int64(len(s.done)+50)
	length := len(s.made)
	for _, i := range s.left {
		if s.done[i] == 1 || !s.fits(s.room, i) {
			continue
		}
		s.take(i)
		if all := s.visit(); all || s.work > s.end {
			return all
		}
		s.undo(length)
	}
	return false
}

package pce

import (
	"maps"
	"slices"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
)

// A batch is one request, or all the requests that overlapping sets tie together.
type batch struct {
	sets     []pcep.Set
	members  map[uint32]*request // nil until it comes
	arrived  int
	deadline time.Time
}

// arrivals returns the members that have come, in the order of their ids.
func (b *batch) arrivals() (requests []*request) {
	for _, id := range slices.Sorted(maps.Keys(b.members)) {
		if r := b.members[id]; r != nil {
			requests = append(requests, r)
		}
	}
	return requests
}

func (b *batch) missing() []uint32 {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(b.members)), func(id uint32) bool { return b.members[id] != nil })
}

func lacking(ids []uint32, fate string) *pcep.Error {
	err := pcep.MissingRequest.Because("request %d of the set %s", ids[0], fate)
	err.Missing = ids
	return err
}

// A waitingRoom keeps batches until their last member comes. Its zero value is empty.
type waitingRoom struct {
	batches []*batch // oldest first
	byID    map[uint32]*batch
	listed  int // ids in the sets of all batches
}

// expect notes sets whose members are to come by a deadline. It takes none of
// them if the room would then list more than maxListed ids.
func (w *waitingRoom) expect(sets []pcep.Set, deadline time.Time) *pcep.Error {
	listed := w.listed + countListed(sets)
	if listed > maxListed {
		return pcep.UnsupportedParameter.Because("the unanswered sets of a session may list at most %d requests", maxListed)
	}
	w.listed = listed
	for _, set := range sets {
		w.add(set, deadline)
	}
	return nil
}

func countListed(sets []pcep.Set) (count int) {
	for _, set := range sets {
		count += len(set.IDs)
	}
	return count
}

// add puts a set into the oldest batch that it overlaps, and any other such batch with it.
func (w *waitingRoom) add(set pcep.Set, deadline time.Time) {
	if len(set.IDs) == 0 {
		return
	}
	if w.byID == nil {
		w.byID = map[uint32]*batch{}
	}
	overlaps := map[*batch]bool{}
	for _, id := range set.IDs {
		overlaps[w.byID[id]] = true
	}
	var into *batch
	w.batches = slices.DeleteFunc(w.batches, func(b *batch) bool {
		if !overlaps[b] {
			return false
		}
		if into == nil {
			into = b
			return false
		}
		into.sets, into.arrived = append(into.sets, b.sets...), into.arrived+b.arrived
		for id, r := range b.members {
			into.members[id], w.byID[id] = r, into
		}
		return true
	})
	if into == nil {
		into = &batch{members: map[uint32]*request{}, deadline: deadline}
		w.batches = append(w.batches, into)
	}
	into.sets = append(into.sets, set)
	for _, id := range set.IDs {
		if w.byID[id] == nil {
			into.members[id], w.byID[id] = nil, into
		}
	}
}

// enter takes a request, and returns its batch if that is now whole.
func (w *waitingRoom) enter(r *request) *batch {
	b := w.byID[r.ID]
	if b == nil {
		return &batch{members: map[uint32]*request{r.ID: r}}
	}
	b.members[r.ID] = r
	if b.arrived++; b.arrived < len(b.members) {
		return nil
	}
	w.remove(b)
	return b
}

// leave makes a withdrawn request one that is still to come.
func (w *waitingRoom) leave(id uint32) {
	if b := w.byID[id]; b != nil && b.members[id] != nil {
		b.members[id] = nil
		b.arrived--
	}
}

// alarm rings at the next deadline.
func (w *waitingRoom) alarm() <-chan time.Time {
	if len(w.batches) == 0 {
		return nil
	}
	return time.After(time.Until(w.batches[0].deadline))
}

// expire removes and returns the batches whose deadline has come.
func (w *waitingRoom) expire(now time.Time) (late []*batch) {
	for len(w.batches) > 0 && !w.batches[0].deadline.After(now) {
		late = append(late, w.batches[0])
		w.remove(w.batches[0])
	}
	return late
}

func (w *waitingRoom) remove(b *batch) {
	at := slices.Index(w.batches, b)
	w.batches, w.listed = slices.Delete(w.batches, at, at+1), w.listed-countListed(b.sets)
	for id := range b.members {
		delete(w.byID, id)
	}
}

// split returns the parts of a whole batch that can be solved apart: those that
// sets with a diversity flag tie together, and each other request alone.
func (b *batch) split() (parts []*batch) {
	var room waitingRoom
	for _, set := range b.sets {
		if set.Flags&pcep.Diverse != 0 {
			room.add(set, b.deadline)
		}
	}
	for _, r := range b.arrivals() {
		if part := room.enter(r); part != nil {
			parts = append(parts, part)
		}
	}
	return parts
}

// diversity returns all that the sets ask for. It is exact if one set asks all
// of that of all members; otherwise it is more than was asked.
func (b *batch) diversity() (flags uint32, exact bool) {
	for _, set := range b.sets {
		flags |= set.Flags & pcep.Diverse
	}
	var ofAll uint32
	for _, set := range b.sets {
		if len(slices.Compact(slices.Sorted(slices.Values(set.IDs)))) == len(b.members) && set.Flags&pcep.Diverse != 0 {
			ofAll |= set.Flags&pcep.Diverse | pcep.LinkDiverse
		}
	}
	return flags, flags&^ofAll == 0
}

// setOf returns the first set that lists a request, or nil.
func (b *batch) setOf(id uint32) *pcep.Set {
	for i := range b.sets {
		if slices.Contains(b.sets[i].IDs, id) {
			return &b.sets[i]
		}
	}
	return nil
}

package network

import (
	"hash/maphash"
	"math/bits"
)

// An index finds the number of a node or a link by its id. It holds hashes and
// not the ids, so it takes a third of a map's memory, the collector skips it,
// and adding a new id misses the cache once. The zero index is empty.
type index struct {
	slots []slot // a power of two, at most half full, probed linearly
	used  int
}

type slot struct {
	hash   uint32
	number int32 // counted from 1; 0 if the slot is free
}

var idSeed = maphash.MakeSeed()

func hashID(id string) uint32 { return uint32(maphash.String(idSeed, id)) }

// find returns the number that was added under id. idOf gives the id of any number that was added.
func (x *index) find(id string, idOf func(int) string) (int32, bool) {
	if x.used == 0 {
		return 0, false
	}
	hash, mask := hashID(id), uint32(len(x.slots)-1)
	for at := hash & mask; x.slots[at].number != 0; at = (at + 1) & mask {
		if s := x.slots[at]; s.hash == hash && idOf(int(s.number-1)) == id {
			return s.number - 1, true
		}
	}
	return 0, false
}

// add records an id that the index does not have.
func (x *index) add(id string, number int32) {
	x.used++
	x.reserve(x.used)
	x.put(slot{hashID(id), number + 1})
}

func (x *index) put(s slot) {
	mask := uint32(len(x.slots) - 1)
	at := s.hash & mask
	for x.slots[at].number != 0 {
		at = (at + 1) & mask
	}
	x.slots[at] = s
}

// reserve makes room for so many ids in all.
func (x *index) reserve(ids int) {
	if 2*ids <= len(x.slots) {
		return
	}
	old := x.slots
	x.slots = make([]slot, 1<<bits.Len(uint(2*ids-1)))
	for _, s := range old {
		if s.number != 0 {
			x.put(s)
		}
	}
}

func (n *Network) nodeNumber(id string) (int32, bool) { return n.nodeIndex.find(id, n.NodeID) }

func (n *Network) linkNumber(id string) (int32, bool) { return n.linkIndex.find(id, n.LinkID) }

package problem

import "cmp"

// A Holder is a part of a search whose memory grows with the request or with time, and not only with the graph.
type Holder int

// The holders.
const (
	HolderCorridors Holder = iota // one for each row of a group
	HolderLayers                  // one for each leg of a path with stops
	HolderColumns
	HolderBranches
	numHolders
)

// ArcBytes is about what all stages together hold for one arc of the model.
const ArcBytes = 200

const (
	usualBudget = 300 << 20
	graphCopies = 4 // how many times the whole graph fits in the budget, however large it is
)

// Memory is the one budget that the stages of a search share. It counts what the
// search asks for, and not what the workspace happens to have, so that a query stops at the same point on every run.
type Memory struct {
	held [numHolders]int64
}

// Room returns the bytes that are left.
func (p *Problem) Room() int64 {
	room := max(cmp.Or(p.Tuning.Memory, usualBudget), graphCopies*ArcBytes*int64(p.G.Arcs()))
	for _, bytes := range &p.Memory.held {
		room -= bytes
	}
	return room
}

// Hold is called before a holder grows by some bytes. If there is no room for them, it stops the search.
func (p *Problem) Hold(h Holder, bytes int64) {
	p.Memory.held[h] += bytes
	if p.Room() < 0 {
		p.RunOutOfRoom()
	}
}

// Release notes that a holder has let go of everything.
func (m *Memory) Release(h Holder) { m.held[h] = 0 }

// ReleaseAll is Release for every holder.
func (m *Memory) ReleaseAll() { *m = Memory{} }

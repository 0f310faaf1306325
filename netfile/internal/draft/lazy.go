package draft

import (
	"hash/maphash"
	"iter"
	"slices"

	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/network"
)

// Lazy stands for demands that are read again each time they are wanted. It
// holds eight bytes for each.
type Lazy struct {
	// Again reads the demands once more. A reader that can do so sets it before it adds any.
	Again iter.Seq[network.Demand]
	Count int

	seed maphash.Seed
	ids  []uint64 // hashed
}

// NewLazy returns a Lazy without demands.
func NewLazy() *Lazy { return &Lazy{seed: maphash.MakeSeed()} }

func (l *Lazy) add(id string) {
	if l.Count++; id != "" {
		l.ids = append(l.ids, maphash.String(l.seed, id))
	}
}

// NameLazy is NameDemands for the demands of d.Lazy, which it returns.
func (d *Draft) NameLazy() iter.Seq[network.Demand] {
	l := d.Lazy
	slices.Sort(l.ids)
	d.findRepeat()
	if len(l.ids) == l.Count {
		return l.Again
	}
	taken := func(id string) bool {
		_, found := slices.BinarySearch(l.ids, maphash.String(l.seed, id))
		return found
	}
	return func(yield func(network.Demand) bool) {
		row := 0
		for demand := range l.Again {
			if demand.ID == "" {
				demand.ID = demandtable.FreeID(row, taken)
			}
			if row++; !yield(demand) {
				return
			}
		}
	}
}

// findRepeat warns of the first id that is used again. The hashes are sorted.
func (d *Draft) findRepeat() {
	l := d.Lazy
	met := map[uint64]bool{} // has each hash that repeats
	for i := 1; i < len(l.ids); i++ {
		if l.ids[i] == l.ids[i-1] {
			met[l.ids[i]] = false
		}
	}
	if len(met) == 0 {
		return
	}
	for demand := range l.Again {
		hash := maphash.String(l.seed, demand.ID)
		if before, repeats := met[hash]; before {
			d.warnOfRepeat(demand.Origin, demand.ID)
			return
		} else if repeats {
			met[hash] = true
		}
	}
}

package problem

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
)

// A Ranking collects the best few answers that differ in their sets of links. While a
// Problem has one, the value to beat is that of the last place, so the stages prune as ever.
// Offer then accepts nothing, so that no stage takes an answer for the best of its part.
type Ranking struct {
	Places  int
	Entries []Entry // best first, and among equals the first found

	seen scratch.Marks
}

// An Entry is the best answer with some set of links.
type Entry struct {
	Paths [][]int32
	Value int64

	links int    // how many different ones
	hash  uint64 // of their set
}

// Rank offers paths that meet every constraint to the problem's ranking.
func (p *Problem) Rank(paths [][]int32, value int64) {
	if value >= p.Upper {
		return
	}
	r, entry := p.Ranking, Entry{Value: value}
	r.seen.Reset(p.G.Links)
	for _, path := range paths {
		for _, a := range path {
			if link := p.G.Link[a]; !r.seen.Has(link) {
				r.seen.Add(link)
				mixed := uint64(link+1) * 0x9e3779b97f4a7c15
				entry.links, entry.hash = entry.links+1, entry.hash+(mixed^mixed>>29)
			}
		}
	}
	p.Work += int64(entry.links/4 + len(r.Entries)/16)
	if same := p.sameLinks(&entry); same >= 0 {
		if r.Entries[same].Value <= value {
			return
		}
		r.Entries = slices.Delete(r.Entries, same, same+1)
	}
	if last := len(r.Entries) - 1; last == r.Places-1 {
		entry.Paths, r.Entries = r.Entries[last].Paths, r.Entries[:last]
	}
	entry.Paths = scratch.Paths(entry.Paths, len(paths))
	for i, path := range paths {
		entry.Paths[i] = append(entry.Paths[i][:0], path...)
	}
	place := len(r.Entries)
	for place > 0 && r.Entries[place-1].Value > value {
		place--
	}
	r.Entries = slices.Insert(r.Entries, place, entry)
	if len(r.Entries) == r.Places {
		last := &r.Entries[r.Places-1]
		p.Record(last.Paths, last.Value)
	}
}

// sameLinks returns the place of the entry with the links that the ranking has just seen, or −1.
func (p *Problem) sameLinks(entry *Entry) int {
	r := p.Ranking
	strays := func(path []int32) bool {
		return slices.ContainsFunc(path, func(a int32) bool { return !r.seen.Has(p.G.Link[a]) })
	}
	for i := range r.Entries {
		if old := &r.Entries[i]; old.hash == entry.hash && old.links == entry.links && !slices.ContainsFunc(old.Paths, strays) {
			return i
		}
	}
	return -1
}

package spell

import (
	"cmp"
	"slices"
)

const (
	// fewNames is how many names are simply compared one by one.
	fewNames = 300
	// mostCells bounds the work of one search, at about a tenth of a millisecond.
	mostCells = 60_000
)

// An Index is Nearest for many questions about many names. It is safe for concurrent use.
type Index struct {
	names []string
	trie  []letter // of the folded names, in preorder
}

// A letter is the last of a prefix.
type letter struct {
	char  rune
	depth int32 // the length of the prefix
	after int32 // the next letter that does not continue it
	name  int32 // the first name that it spells in full, or -1
}

// NewIndex returns the index of some names, which must not change afterwards.
func NewIndex(names []string) *Index {
	x := &Index{names: names}
	if len(names) <= fewNames {
		return x
	}
	folded, order := make([]string, len(names)), make([]int32, len(names))
	for i, name := range names {
		folded[i], order[i] = Fold(name), int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(folded[a], folded[b]), cmp.Compare(a, b)) })
	var open []int32 // the letters of the name before
	closeFrom := func(depth int) {
		for _, at := range open[depth:] {
			x.trie[at].after = int32(len(x.trie))
		}
		open = open[:depth]
	}
	for _, i := range order {
		chars, shared := []rune(folded[i]), 0
		if len(chars) == 0 || len(chars) > 2*longest {
			continue
		}
		for shared < min(len(open), len(chars)) && x.trie[open[shared]].char == chars[shared] {
			shared++
		}
		if shared == len(chars) {
			continue // It folds to the same as the name before.
		}
		closeFrom(shared)
		for _, char := range chars[shared:] {
			open = append(open, int32(len(x.trie)))
			x.trie = append(x.trie, letter{char: char, depth: int32(len(open)), name: -1})
		}
		x.trie[len(x.trie)-1].name = i
	}
	closeFrom(0)
	return x
}

// Nearest is like the function of that name, but its work is bounded: among
// many names, it may miss one that is several slips away.
func (x *Index) Nearest(name string) string {
	if x.trie == nil {
		return Nearest(name, slices.Values(x.names))
	}
	want := []rune(Fold(name))
	if len(want) > longest {
		return ""
	}
	most := mostSlips(want)
	s := search{want: want, cells: mostCells, rows: make([]int, (len(want)+most+2)*(len(want)+1)), prefix: make([]rune, len(want)+most+1)}
	for j := range len(want) + 1 {
		s.rows[j] = j
	}
	for slips := 0; slips <= most && s.cells > 0; slips++ {
		if found := s.within(x.trie, slips); found >= 0 {
			return x.names[found]
		}
	}
	return ""
}

// Hint is like the function of that name.
func (x *Index) Hint(name string) string { return hint(x.Nearest(name)) }

type search struct {
	want, prefix []rune
	rows         []int // for each length of the prefix, its slips to each start of want
	cells        int   // how many more may be filled
}

// within returns the first name that is at most so many slips away, or -1.
func (s *search) within(trie []letter, slips int) int32 {
	found, width := int32(-1), len(s.want)+1
	row := func(depth int) []int { return s.rows[max(depth, 0)*width:][:width] }
	for at := 0; at < len(trie) && s.cells > 0; {
		l := trie[at]
		depth := int(l.depth)
		s.prefix[depth-1] = l.char
		s.cells -= width
		fillRow(row(depth), row(depth-1), row(depth-2), s.prefix[:depth], s.want)
		if d := row(depth)[width-1]; l.name >= 0 && d <= slips && d < max(depth, len(s.want)) && (found < 0 || l.name < found) {
			found = l.name
		}
		at++
		if slices.Min(row(depth)) > slips {
			at = int(l.after)
		}
	}
	return found
}

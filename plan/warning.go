package plan

import (
	"cmp"
	"slices"

	"github.com/routeproof/routeproof/network"
)

// A Warning is something that the reader of a plan should know about its input or its run.
type Warning = network.Warning

// A Level says how much a Warning matters.
type Level = network.Level

// The levels.
const (
	LevelNotice  = network.LevelNotice
	LevelWarning = network.LevelWarning
)

// JoinWarnings returns the warnings of all the lists, each once, with the counts of
// equal ones added. Those without a count come first, as given, and the counted ones
// follow by code and message. So the lists of shards join to the list of one run.
func JoinWarnings(lists ...[]Warning) []Warning {
	var joined []Warning
	for _, list := range lists {
		for _, w := range list {
			at := slices.IndexFunc(joined, func(old Warning) bool { return old.Code == w.Code && old.Message == w.Message })
			if at < 0 {
				joined = append(joined, w)
			} else {
				joined[at].Count += w.Count
			}
		}
	}
	slices.SortStableFunc(joined, func(a, b Warning) int {
		if a.Count == 0 || b.Count == 0 {
			return cmp.Compare(min(a.Count, 1), min(b.Count, 1))
		}
		return cmp.Or(cmp.Compare(a.Code, b.Code), cmp.Compare(a.Message, b.Message))
	})
	return joined
}

package problem

import "slices"

// Holding returns the query of one demand in which some paths are given. They join
// its ends, the primary first, and nil leaves a path free. The paths become the rows
// of a group, since only those may each have a path to keep.
func (q *Query) Holding(paths [][]int32) Query {
	held := *q
	held.Apart, held.rows = true, nil
	for _, k := range q.Kinds() {
		for range k.Count {
			row := k
			if path := paths[len(held.rows)]; path != nil {
				held.Never = held.Never || row.Keep != nil && !slices.Equal(row.Keep, path)
				row.Keep = path
			}
			row.Count = 1
			held.rows = append(held.rows, row)
		}
	}
	return held
}

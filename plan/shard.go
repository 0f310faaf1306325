package plan

// A Shard marks a plan as one part of a run that was split.
type Shard struct {
	Index int `json:"index"` // from 0
	Count int `json:"count"`
	// Total is the number of results in all shards together, and Run a
	// fingerprint of the demands that they divide. With them, a shard that is cut
	// short or belongs to another run can be told. A solver needs neither.
	Total int    `json:"total,omitempty"`
	Run   string `json:"run,omitempty"`
}

// Range returns this shard's even part of total demands; for the zero Shard, all of them.
// A run moves each edge on until no group has rows on both sides of it.
func (s Shard) Range(total int) (start, end int) {
	if s.Count < 1 {
		return 0, total
	}
	edge := func(i int) int { return total/s.Count*i + total%s.Count*i/s.Count }
	return edge(s.Index), edge(s.Index + 1)
}

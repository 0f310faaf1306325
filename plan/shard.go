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

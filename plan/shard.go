package plan

// A Shard marks a plan as one part of a run that was split.
type Shard struct {
	Index int `json:"index"` // from 0
	Count int `json:"count"`
}

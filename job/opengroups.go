package job

// openGroups follows rows in order, and knows the groups of which some rows have come, but not all.
type openGroups struct {
	sizes map[string]int // the number of rows of each group
	come  map[string]int // of the open groups
}

func newOpenGroups(sizes map[string]int) openGroups { return openGroups{sizes, map[string]int{}} }

// pass counts a row. Its group may be empty.
func (g openGroups) pass(group string) {
	if group == "" {
		return
	}
	if g.come[group]++; g.come[group] == g.sizes[group] {
		delete(g.come, group)
	}
}

func (g openGroups) none() bool { return len(g.come) == 0 }

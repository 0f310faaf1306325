package segment

import "github.com/routeproof/routeproof/internal/algo/graph"

// A Stack is what the segments of a path's start mean for its rest. The zero Stack is that of the empty path.
type Stack struct {
	Count int32
	open  int32 // 1 + the anchor, at which the last segment starts, if that may still grow; else 0
}

// Never is more segments than any bound allows.
const Never = 1 << 30

// Push adds an arc to a path. The count becomes Never if no segment can name the arc.
func (t *Table) Push(s Stack, a int32) Stack {
	last := t.treeTo(t.g.Head[a]).last
	switch tail := t.g.Tail[a]; {
	case s.open != 0 && last[s.open-1] == a:
		return s
	case last[tail] == a:
		return Stack{s.Count + 1, tail + 1}
	case t.hasLabel(a):
		return Stack{Count: s.Count + 1}
	}
	return Stack{Count: Never}
}

// IsStretch reports whether the whole path is one forced stretch.
func (s Stack) IsStretch() bool { return s.Count == 1 && s.open != 0 }

// Dominates reports whether no way on takes more segments after s than after another stack at the same
// node. Equal counts are not enough, since one anchor may reach further. A lower count is: it pays for a new anchor here.
func (s Stack) Dominates(other Stack) bool {
	return s.Count < other.Count || s.Count == other.Count && (other.open == 0 || other.open == s.open)
}

// MayEnd reports false if a path that has come to a node cannot reach the target within so many segments.
func (t *Table) MayEnd(s Stack, node, target, most int32) bool {
	if s.Count != most || node == target {
		return s.Count <= most
	}
	last := t.treeTo(target).last
	return s.open != 0 && last[node] != graph.None && last[s.open-1] == last[node]
}

package labels

import "testing"

// A count that is too low would prune a path that meets its bound exactly.
func TestWithinIncludesTheBound(t *testing.T) {
	var front Front
	for size := range int64(9) {
		for delay := int64(-1); delay <= 2*size; delay++ {
			if got, want := front.Within(delay), min((delay+2)/2, size); int64(got) != want {
				t.Errorf("%v has %d labels within %d, want %d", front, got, delay, want)
			}
		}
		front = append(front, Front{{Weight: -size, Delay: 2 * size}}...)
	}
}

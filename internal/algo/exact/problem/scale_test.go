package problem

import "testing"

// A scaled bound proves the least multiple of the unit that reaches it, and no more than the incumbent.
func TestUnscaledProvesNoMoreThanTheBound(t *testing.T) {
	const unit, shift, upper = 3, 2, 12
	for _, slack := range []int64{0, 2} {
		p := &Problem{}
		p.Scale = Scale{Shift: shift, Unit: unit, Most: 99, Slack: slack}
		p.SetUpper(upper)
		for lower := range int64(2 * upper << shift) {
			want := int64(0)
			for want < upper && want<<shift+slack < lower {
				want += unit
			}
			if got := p.Unscaled(lower); got != want {
				t.Errorf("with a slack of %d, %d proves %d, want %d", slack, lower, got, want)
			}
		}
	}
}

package decimal

import (
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

func TestShortNumbersRoundAsParseFloatDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, shift := rapid.StringMatching(`[0-9]{0,9}\.?[0-9]{0,9}\.?`).Draw(t, "text"), rapid.IntRange(-30, 30).Draw(t, "shift")
		want, err := strconv.ParseFloat(text+"e"+strconv.Itoa(shift), 64)
		if got, ok := Parse(text, shift); ok != (err == nil) || got != want {
			t.Fatalf("Parse(%q, %d) = %v, %v; want %v, %v", text, shift, got, ok, want, err)
		}
	})
}

package spell

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestIndexAgreesWithComparingEveryName(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	word := func() string {
		chars := make([]rune, 1+rng.IntN(7))
		for i := range chars {
			chars[i] = []rune("abcAé_1")[rng.IntN(7)]
		}
		return string(chars)
	}
	names := make([]string, 2*fewNames)
	for i := range names {
		names[i] = word()
	}
	index := NewIndex(names)
	for range 500 {
		name := word()
		if got, want := index.Nearest(name), Nearest(name, slices.Values(names)); got != want {
			t.Errorf("%q: got %q, want %q", name, got, want)
		}
	}
}

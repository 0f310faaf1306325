package network

import (
	"strconv"
	"testing"
)

// With this many ids, some pairs share all 32 bits of their hash.
func TestIndexFindsWhatWasAdded(t *testing.T) {
	const ids = 300_000
	var x index
	for i := range ids {
		if number, ok := x.find(strconv.Itoa(i), strconv.Itoa); ok {
			t.Fatalf("%d is found as %d before it is added", i, number)
		}
		x.add(strconv.Itoa(i), int32(i))
	}
	for i := range ids {
		if number, ok := x.find(strconv.Itoa(i), strconv.Itoa); !ok || int(number) != i {
			t.Fatalf("%d is found as %d, %t", i, number, ok)
		}
	}
}

package shape

import (
	"encoding/hex"
	"fmt"
	"testing"
)

const (
	one, two = "000000000000f03f", "0000000000000040"
	point    = "0101000000" + one + two
)

var binaryShapes = map[string]string{
	point: "{[[1 2]] [] 0}",
	"00000000013ff00000000000004000000000000000":             "{[[1 2]] [] 0}",         // big-endian
	"01ea03000002000000" + one + two + two + two + one + two: "{[] [[[1 2] [2 1]]] 0}", // with heights
	"010700000002000000" + point + "010300000000000000":      "{[[1 2]] [] 1}",         // with a polygon
}

func TestWKB(t *testing.T) {
	for text, want := range binaryShapes {
		data, _ := hex.DecodeString(text)
		if s, err := FromWKB(data); err != nil || fmt.Sprint(s) != want {
			t.Errorf("%s gives %v, %v; want %s", text, s, err, want)
		}
		if _, err := FromWKB(data[:len(data)-1]); err == nil {
			t.Errorf("%s passes without its last byte", text)
		}
	}
}

func FuzzWKB(f *testing.F) {
	for text := range binaryShapes {
		data, _ := hex.DecodeString(text)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if s, err := FromWKB(data); err == nil && 16*s.Size() > len(data) {
			t.Errorf("%d bytes give %d points", len(data), s.Size())
		}
	})
}

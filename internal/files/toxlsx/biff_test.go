package toxlsx

import "testing"

func TestATextChangesWidthWhereItsRecordIsContinued(t *testing.T) {
	// "ab" in bytes, with one run of formatting; then "Ł" in 16 bits, the run, and a second text.
	r, rest := nextRecord([]byte("\xfc\x00\x07\x00" + "\x03\x00\x08\x01\x00ab" + "\x3c\x00\x0b\x00" + "\x01\x41\x01" + "...." + "\x01\x00\x00c"))
	if first, second := r.text(2), r.text(2); first != "abŁ" || second != "c" || r.short || len(rest) > 0 {
		t.Errorf("got %q and %q", first, second)
	}
}

func TestPackedNumbers(t *testing.T) {
	for bytes, want := range map[string]float64{"\x00\x00\xf0\x3f": 1, "\x01\x00\xf0\x3f": 0.01, "\xfe\xff\xff\xff": -1, "\xeb\x03\x00\x00": 2.5} {
		if got := (&record{data: []byte(bytes)}).packedNumber(); got != want {
			t.Errorf("% x is %v, not %v", bytes, got, want)
		}
	}
}

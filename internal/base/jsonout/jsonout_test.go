package jsonout

import (
	"encoding/json"
	"testing"
)

func TestObjectsAreThoseOfEncodingJSON(t *testing.T) {
	for _, text := range []string{"", "plain", `"\`, "</script>&", "Zürich\u2028", "\x00\n\x7f", "\xff"} {
		got := Strings(Key(Number(Key(String(Key([]byte("{"), "a"), text), "b"), 0.1), "c"), []string{text, "x"})
		want, err := json.Marshal(map[string]any{"a": text, "b": 0.1, "c": []string{text, "x"}})
		if err != nil || string(got)+"}" != string(want) {
			t.Errorf("got %s}, want %s (%v)", got, want, err)
		}
	}
}

package markup

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile/internal/draft"
)

// plain rebuilds a value as encoding/json would decode it.
func plain(v Value) any {
	switch {
	case v.IsObject():
		members := map[string]any{}
		for key, member := range v.Members() {
			members[key] = plain(member)
		}
		return members
	case v.IsList():
		items := []any{}
		for item := range v.Items() {
			items = append(items, plain(item))
		}
		return items
	case !v.Exists():
		return nil
	case v.text[0] == '"':
		return v.Text()
	case v.text == "true" || v.text == "false":
		return v.IsTrue()
	}
	return json.Number(v.Text())
}

// FuzzJSON holds the walker to encoding/json on all that is JSON.
func FuzzJSON(f *testing.F) {
	f.Add(`{"a": [1, -2.5e3, "x\"]//", null, true], "b": {"\u00e9": {}}}`)
	f.Add("/* c */ [NaN, Infinity, // d\n 1,]")
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ToValidUTF8(strings.ReplaceAll(text, "\r", "\n"), "?") // as intake.Text leaves it
		value, err := ParseJSON(new(draft.Draft), text, 1)
		got := plain(value)
		if !json.Valid([]byte(text)) || errors.Is(err, draft.ErrTooDeep) {
			return
		}
		var want any
		decoder := json.NewDecoder(strings.NewReader(text))
		decoder.UseNumber()
		if err = errors.Join(err, decoder.Decode(&want)); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %#v and %v, want %#v", got, err, want)
		}
	})
}

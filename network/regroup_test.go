package network

import (
	"slices"
	"strings"
	"testing"
)

func TestListsMayHaveAnotherSeparator(t *testing.T) {
	net, err := New(nil, []Link{
		{From: "a", To: "b", SRLGs: []string{"g", "h"}}, {From: "b", To: "c"}, {From: "c", To: "Paris, TX"}, {From: "c", To: "a;b"},
	})
	if err != nil {
		t.Fatal(err)
	}
	for given, want := range map[string]string{
		"b, c": "b|c", "b;c|a": "b|c|a", "a;b": "a;b", "b|Paris|TX|c": "b|Paris, TX|c", "c > Paris, TX": "c|Paris, TX", "b, x": "", "Paris": "",
	} {
		d, err := net.Resolve(Demand{From: "a", To: "c", Via: strings.Split(given, "|")})
		if (err != nil) != (want == "") || (err == nil && strings.Join(d.Via, "|") != want) {
			t.Errorf("via %s: got %q and %v, want %s", given, d.Via, err, want)
		}
	}
	for _, keep := range []string{"a > b > c", "a->b->c", "a,b,c", "e1, e2"} {
		d, err := net.Resolve(Demand{From: "a", To: "c", Keep: []string{keep}, AvoidLinks: []string{"e3;e4"}, AvoidSRLGs: []string{"g,h"}, AvoidNodes: []string{"Paris", "TX"}})
		if got := slices.Concat(d.Keep, d.AvoidLinks, d.AvoidSRLGs, d.AvoidNodes); err != nil || strings.Join(got, "|") != "e1|e2|e3|e4|g|h|Paris, TX" {
			t.Errorf("keep %s: got %q and %v", keep, got, err)
		}
	}
}

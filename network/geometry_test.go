package network_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/network"
)

func TestGeometryRunsFromOneEndToTheOther(t *testing.T) {
	var net, again network.Network
	err := json.Unmarshal([]byte(`{"nodes": [{"id": "A", "lon": 0, "lat": 0}, {"id": "B", "lon": 1, "lat": 0}], "links": [
		{"from": "A", "to": "B"},
		{"from": "A", "to": "B", "geometry": [[1, 0], [0.5, 1], [0.1, 0]]},
		{"from": "B", "to": "C", "geometry": [[2, 0], [1, 0]]},
		{"from": "A", "to": "C"}]}`), &net)
	if err != nil {
		t.Fatal(err)
	}
	saved, _ := json.Marshal(&net)
	if err := json.Unmarshal(saved, &again); err != nil || again.Hash() != net.Hash() {
		t.Fatalf("%s does not read back: %v", saved, err)
	}
	for i, want := range [][][2]float64{nil, {{0, 0}, {0.1, 0}, {0.5, 1}, {1, 0}}, {{1, 0}, {2, 0}}, nil} {
		if got := net.Link(i).Geometry; !slices.Equal(got, want) {
			t.Errorf("link %d runs along %v, want %v", i, got, want)
		}
	}
	if l := net.Link(2); l.Km != 111.195 || l.DelayUnknown || net.Node(2).Lon.Or(0) != 2 || l.Reversed().Geometry[0][0] != 2 {
		t.Errorf("got %+v, ending at %+v", l, net.Node(2))
	}
}

func TestGeometryMustBeALineOnEarth(t *testing.T) {
	for line, want := range map[string]string{`[[0, 0]]`: "one point", `[[0, 0], [0, 91]]`: "not on Earth", `[[0, 0], [1]]`: "longitude and a latitude"} {
		err := json.Unmarshal([]byte(`{"links": [{"from": "A", "to": "B", "geometry": `+line+`}]}`), new(network.Network))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", line, err, want)
		}
	}
}

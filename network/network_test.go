package network

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
)

func sample(t *testing.T) *Network {
	t.Helper()
	net, err := New(
		[]Node{{ID: "Zürich", Lon: Some(8.5), Lat: Some(47.4), Cost: 2.5, SRLGs: []string{"site"}}, {ID: "a"}, {ID: "A"}},
		[]Link{
			{From: "Zürich", To: "a", Cost: 0.1, Delay: 1500 * time.Nanosecond, Capacity: Some(0.0), SRLGs: []string{"duct", "", "duct"}},
			{ID: "e1", From: "a", To: "A", Cost: 3, CostBack: Some(4.25), DelayBack: Some(time.Millisecond), Tags: []string{"sea"}, Loss: 0.5},
			{ID: "twin", From: "a", To: "A", Cost: 3},
			{ID: "out", From: "A", To: "Bern", Directed: true, Km: 12, Label: 16},
		})
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func TestBuildTidiesLinks(t *testing.T) {
	net := sample(t)
	l := net.Link(0)
	if l.ID != "e1_" || l.Delay != 2*time.Microsecond || !slices.Equal(l.SRLGs, []string{"duct"}) || l.Capacity != Some(0.0) {
		t.Errorf("the first link is %+v", l)
	}
	if net.NumNodes() != 4 || net.CostDecimals() != 2 || net.Symmetric() || net.Link(2).Capacity.IsSet() {
		t.Errorf("%d nodes, %d decimals, symmetric %t, link %+v", net.NumNodes(), net.CostDecimals(), net.Symmetric(), net.Link(2))
	}
}

func TestBadNetworksAreRefused(t *testing.T) {
	ab := Link{ID: "x", From: "a", To: "b"}
	for want, c := range map[string]struct {
		nodes []Node
		links []Link
	}{
		"no nodes":          {},
		"listed twice":      {nodes: []Node{{ID: "a"}, {ID: "a"}}},
		"only one of lon":   {nodes: []Node{{ID: "a", Lon: Some(1.0)}}},
		"not on Earth":      {nodes: []Node{{ID: "a", Lon: Some(1.0), Lat: Some(91.0)}}},
		"used twice":        {links: []Link{ab, ab}},
		"both ends":         {links: []Link{{From: "a"}}},
		"cost is -1":        {links: []Link{{From: "a", To: "b", Cost: -1}}},
		"cost is NaN":       {links: []Link{{From: "a", To: "b", Cost: math.NaN()}}},
		"delay is negative": {links: []Link{{From: "a", To: "b", DelayBack: Some(-time.Second)}}},
		"percentage":        {links: []Link{{From: "a", To: "b", Loss: 101}}},
		"costs would add":   {links: []Link{{From: "a", To: "b", Cost: 6e14}, {From: "a", To: "b", Cost: 6e14}}},
		"delays would add":  {links: []Link{{From: "a", To: "b", Delay: math.MaxInt64}}},
	} {
		if _, err := New(c.nodes, c.links); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestJSONKeepsANetworkWhole(t *testing.T) {
	net, back := sample(t), new(Network)
	data, err := json.Marshal(net)
	if err == nil {
		err = json.Unmarshal(data, back)
	}
	if err != nil {
		t.Fatal(err)
	}
	for i, l := range net.Links() {
		if !reflect.DeepEqual(back.Link(i), l) {
			t.Errorf("got %+v, want %+v", back.Link(i), l)
		}
	}
	for i, node := range net.Nodes() {
		if !reflect.DeepEqual(back.Node(i), node) {
			t.Errorf("got %+v, want %+v", back.Node(i), node)
		}
	}
	var other Network
	if err := json.Unmarshal([]byte(strings.Replace(string(data), "4.25", "4.26", 1)), &other); err != nil {
		t.Fatal(err)
	}
	if back.Hash() != net.Hash() || other.Hash() == net.Hash() {
		t.Errorf("the hash is %s, %s after a round trip, and %s with another cost", net.Hash(), back.Hash(), other.Hash())
	}
}

func TestResolveGivesExactNames(t *testing.T) {
	net := sample(t)
	d, err := net.Resolve(Demand{From: "ZU\u0308RICH", To: "a", Keep: []string{"zürich", "a"}, MaxDelay: AtMost(1999 * time.Nanosecond)})
	if err != nil || d.From != "Zürich" || !slices.Equal(d.Keep, []string{"e1_"}) || d.MaxDelay != AtMost(time.Microsecond) {
		t.Fatalf("got %+v, %v", d, err)
	}
	if again, err := net.Resolve(d); err != nil || !reflect.DeepEqual(again, d) {
		t.Errorf("resolved again, it is %+v, %v", again, err)
	}
	var unknown *UnknownNodeError
	if _, err := net.Resolve(Demand{From: "Zurich", To: "a"}); !errors.As(err, &unknown) || unknown.Nearest != "Zürich" {
		t.Errorf("a misspelt name gives %v", err)
	}
}

func TestBadDemandsAreRefused(t *testing.T) {
	net := sample(t)
	for want, d := range map[string]Demand{
		"paths is -1":            {From: "a", To: "A", Paths: -1},
		"delay is negative":      {From: "a", To: "A", MaxSkew: AtMost(-time.Second)},
		"not a measure":          {From: "a", To: "A", Minimize: "money"},
		`did you mean "twin"`:    {From: "a", To: "A", AvoidLinks: []string{"twim"}},
		`did you mean "site"`:    {From: "a", To: "A", AvoidSRLGs: []string{"sit"}},
		"give the path as link":  {From: "a", To: "A", Keep: []string{"a", "A"}},
		`visits "a" twice`:       {From: "a", To: "A", Keep: []string{"e1", "twin", "e1"}},
		`ends at "A"`:            {From: "a", To: "Bern", Keep: []string{"e1"}},
		`not lead on from "Bern`: {From: "Bern", To: "A", Keep: []string{"out"}},
	} {
		if _, err := net.Resolve(d); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestEveryFieldSurvivesTextAndJSON(t *testing.T) {
	special := map[string][]string{"disjoint": {"node", "srlg"}, "minimize": {"hops"}, "max_sums": {"km=1800", "a=b=0.4"}}
	values := map[FieldKind][]string{
		CountField: {"3"}, NumberField: {"0.25"}, PercentField: {"1.5"}, DelayField: {"1.001"}, BandwidthField: {"2.5"},
		DistanceField: {"12.5"}, BoolField: {"true"}, TextField: {"a b"}, ListField: {"x;y", `"z"`},
	}
	for _, f := range Fields() {
		want := special[f.Name]
		if want == nil {
			want = values[f.Kind]
		}
		d, back := Demand{ID: "d", From: "a", To: "b"}, Demand{}
		if err := f.Set(&d, want...); err != nil {
			t.Fatal(err)
		}
		data, err := json.Marshal(d)
		if err == nil {
			err = json.Unmarshal(data, &back)
		}
		filled := Demand{}.WithDefaults(back)
		if err != nil || !slices.Equal(f.Get(&filled), want) {
			t.Errorf("%s: %s reads as %q, %v", f.Name, data, f.Get(&filled), err)
		}
		if f.Clear(&d); f.IsSet(&d) {
			t.Errorf("%s is still set", f.Name)
		}
	}
}

func TestAWrittenZeroBeatsADefault(t *testing.T) {
	var d Demand
	for _, f := range Fields() {
		if text := map[string]string{"fallback": "no", "bandwidth": "0", "max_delay": "0"}[f.Name]; f.Set(&d, text) != nil {
			t.Fatalf("%s refuses %q", f.Name, text)
		}
	}
	d = d.WithDefaults(Demand{Fallback: true, Bandwidth: 10, MaxDelay: AtMost(time.Second), Paths: 3})
	if d.Fallback || d.Bandwidth != 0 || d.MaxDelay != AtMost(time.Duration(0)) || d.Paths != 3 {
		t.Errorf("got %+v", d)
	}
}

package atlas

import (
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

func TestLandAndSea(t *testing.T) {
	world, err := Load()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name string
		at   orb.Point
		land bool
	}{
		{"Paris", orb.Point{2.35, 48.86}, true},
		{"Chukotka, east of the date line", orb.Point{-176, 67}, true},
		{"Chukotka, west of the date line", orb.Point{176, 67}, true},
		{"Antarctica", orb.Point{20, -80}, true},
		{"Caspian Sea", orb.Point{51, 42}, false},
		{"Norwegian Sea, level with Chukotka", orb.Point{0, 67}, false},
		{"Atlantic, level with Fiji", orb.Point{-20, -16.6}, false},
	} {
		land := false
		for _, ring := range world.Land {
			for _, turn := range []float64{-360, 0, 360} {
				land = land != planar.RingContains(ring, orb.Point{c.at[0] + turn, c.at[1]})
			}
		}
		if land != c.land {
			t.Errorf("%s: land is %v", c.name, land)
		}
	}
	if len(world.Borders) < 300 {
		t.Errorf("only %d borders", len(world.Borders))
	}
}

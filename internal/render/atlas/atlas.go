// Package atlas holds the world's coastlines and borders.
//
// The data is Natural Earth 4.1.0 at 1:50 million, which is in the public
// domain, as packed by world-atlas 2.0.2 (see LICENSE). regenerate.sh fetches it.
package atlas

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/paulmach/orb"
)

// Credit is the line that goes under a map with coastlines.
const Credit = "Made with Natural Earth."

//go:embed countries-50m.json.gz
var packed []byte

// A World holds shapes in degrees, which callers must not change. Longitude
// runs on past ±180 where a shape crosses the date line.
type World struct {
	Land    []orb.Ring // to be filled by the even-odd rule
	Borders []orb.LineString
}

// Load returns the world. The first call decodes it.
func Load() (*World, error) { return load() }

var load = sync.OnceValues(decode)

// topology is the part of a TopoJSON file that we read.
type topology struct {
	Transform struct{ Scale, Translate [2]float64 }
	Arcs      [][][2]int32
	Objects   struct {
		Countries, Land struct{ Geometries []geometry }
	}
}

type geometry struct {
	Type string
	Arcs json.RawMessage
}

func decode() (*World, error) {
	unzipped, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, fmt.Errorf("reading the coastlines: %w", err)
	}
	var t topology
	if err := json.NewDecoder(unzipped).Decode(&t); err != nil {
		return nil, fmt.Errorf("reading the coastlines: %w", err)
	}
	land, err := rings(t.Objects.Land.Geometries)
	if err != nil {
		return nil, err
	}
	countries, err := rings(t.Objects.Countries.Geometries)
	if err != nil {
		return nil, err
	}
	var w World
	for _, ring := range land {
		w.Land = append(w.Land, closeAtPole(t.line(ring...)))
	}
	uses := make([]int, len(t.Arcs))
	for _, arc := range slices.Concat(countries...) {
		arc = max(arc, ^arc)
		if uses[arc]++; uses[arc] == 2 { // A coast has a country on one side only.
			w.Borders = append(w.Borders, t.line(arc))
		}
	}
	return &w, nil
}

// rings returns the arc numbers of every ring of the polygons.
func rings(geometries []geometry) ([][]int, error) {
	var all [][]int
	for _, g := range geometries {
		polygons := make([][][]int, 1)
		var into any = &polygons
		if g.Type == "Polygon" {
			into = &polygons[0]
		}
		if err := json.Unmarshal(g.Arcs, into); err != nil {
			return nil, fmt.Errorf("reading the coastlines: %w", err)
		}
		all = append(all, slices.Concat(polygons...)...)
	}
	return all, nil
}

// line joins arcs. The number ^i stands for arc i backwards.
func (t *topology) line(arcs ...int) orb.LineString {
	var line orb.LineString
	scale, origin := t.Transform.Scale, t.Transform.Translate
	for _, arc := range arcs {
		start := len(line)
		var x, y int32
		for _, step := range t.Arcs[max(arc, ^arc)] {
			x, y = x+step[0], y+step[1]
			line = append(line, orb.Point{float64(x)*scale[0] + origin[0], float64(y)*scale[1] + origin[1]})
		}
		if arc < 0 {
			slices.Reverse(line[start:])
		}
	}
	for i := 1; i < len(line); i++ {
		line[i][0] = line[i-1][0] + math.Remainder(line[i][0]-line[i-1][0], 360)
	}
	return line
}

// closeAtPole turns a coast that runs once round the globe, as Antarctica's
// does, into a ring on the plane.
func closeAtPole(line orb.LineString) orb.Ring {
	first, last := line[0], line[len(line)-1]
	if math.Abs(last[0]-first[0]) > 180 {
		line = append(line, orb.Point{last[0], -90}, orb.Point{first[0], -90}, first)
	}
	return orb.Ring(line)
}

package fibremap

import (
	"errors"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/netfile/internal/shape"
)

// mostCompared bounds the work of telling apart sites that share a name.
const mostCompared = 10_000_000

// findEnds looks up the sites that cables name, by id or else by name: in their
// own file, or else among the rest. Of several that fit, a cable takes the nearest.
func findEnds(sites []*site, cables []*cable) error {
	type label struct {
		file        int // 0 for any
		scope, text string
		isName      bool
	}
	called := map[label][]*site{}
	for _, s := range sites {
		for _, file := range [...]int{s.file, 0} {
			for _, l := range [...]label{{file, s.scope, s.key, false}, {file, s.scope, s.name, true}} {
				called[l] = append(called[l], s)
			}
		}
	}
	compared := 0
	for _, c := range cables {
		var fits [2][]*site
		for side, text := range [...]string{c.From, c.To} {
			for _, l := range [...]label{{c.file, c.scope, text, false}, {c.file, c.scope, text, true}, {0, c.scope, text, false}, {0, c.scope, text, true}} {
				if fits[side] == nil && text != "" {
					fits[side] = called[l]
				}
			}
		}
		if compared += len(fits[0]) + len(fits[1]); compared > mostCompared {
			return errors.New("too many lines name ends that many sites share; give each site its own name")
		}
		c.takeEnds(fits)
	}
	return nil
}

// takeEnds makes one line of a cable that names both its sites, and turns that of any that names one to fit.
func (c *cable) takeEnds(fits [2][]*site) {
	if fits[0] != nil && fits[1] != nil && len(c.parts) > 1 {
		var line []globe.Point
		line, c.Gap = (&shape.Shape{Lines: c.parts}).Chain()
		c.parts = [][]globe.Point{line}
	}
	if len(c.parts) == 0 && len(fits[0]) == 1 && len(fits[1]) == 1 {
		c.ends = [2]*site{fits[0][0].same, fits[1][0].same}
	}
	if len(c.parts) != 1 {
		return
	}
	line := c.parts[0]
	tips := [2]globe.Point{line[0], line[len(line)-1]}
	var ends [2][2]*site // for the line as drawn, and turned round
	var misses [2][2]float64
	for turn := range 2 {
		for side := range 2 {
			ends[turn][side], misses[turn][side] = nearestOf(fits[side], tips[side^turn])
		}
	}
	turn := 0
	if misses[1][0]+misses[1][1] < misses[0][0]+misses[0][1] {
		turn, c.parts = 1, [][]globe.Point{globe.Reversed(line)}
	}
	c.ends, c.Gap = ends[turn], max(c.Gap, slices.Max(misses[turn][:]))
}

// nearestOf counts a site without coordinates as lying at the point.
func nearestOf(sites []*site, at globe.Point) (nearest *site, metres float64) {
	if len(sites) == 0 {
		return nil, 0
	}
	metres = math.Inf(1)
	for _, s := range sites {
		away := 0.0
		if s.Lon.IsSet() {
			away = globe.Metres(s.place(), at)
		}
		if away < metres {
			nearest, metres = s.same, away
		}
	}
	return nearest, metres
}

func (c *cable) isNamed() bool { return c.ends[0] != nil && c.ends[1] != nil }

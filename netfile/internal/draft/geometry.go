package draft

import (
	"errors"
	"fmt"
	"math"

	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/shape"
	"github.com/routeproof/routeproof/network"
)

// MaxSnap is the widest that "near" may be, in metres.
const MaxSnap = 100_000

// ParseSnap reads the distance within which things on a map are near, in metres. The default is for "".
func ParseSnap(text string) (float64, error) {
	const usual = 50
	if text == "" {
		return usual, nil
	}
	metres, err := table.ParseMetres(text)
	if err != nil || metres < 0 || metres > MaxSnap {
		return 0, fmt.Errorf("--snap: %q is not a distance from 0 to 100km; write for example 50m", words.Clip(text))
	}
	return metres, nil
}

// Near returns the distance of the option Snap, which has passed ParseSnap.
func (d *Draft) Near() float64 {
	metres, _ := ParseSnap(d.Snap)
	return metres
}

// ParseShape reads well-known text in degrees.
func ParseShape(text string) (shape.Shape, error) {
	s, err := shape.FromWKT(text)
	if err != nil {
		return s, err
	}
	return s, s.Settle()
}

// rowGeometry reads the course of a link that has ends. Such a link can do without, so a fault is only a warning.
func (d *Draft) rowGeometry(row *table.Row) (line []globe.Point, gap float64) {
	if row.Blank(nettable.LinkGeometry) {
		return nil, 0
	}
	s, err := shape.FromWKT(row.Text(nettable.LinkGeometry))
	if err == nil && !d.Exact {
		err = s.Settle()
	}
	if err == nil && len(s.Lines) == 0 && len(s.Points)+s.Areas > 0 {
		err = errors.New("it is not a line")
	}
	if err != nil {
		row.Warn(nettable.LinkGeometry, "links are left without geometry where it cannot be read: %v", err)
		return nil, 0
	}
	return s.Chain()
}

// placeByGeometry gives a node without lon and lat those of its point.
func placeByGeometry(row *table.Row, node *network.Node) {
	if row.Blank(nettable.NodeGeometry) || node.Lon.IsSet() {
		return
	}
	s, err := ParseShape(row.Text(nettable.NodeGeometry))
	switch {
	case err != nil:
		row.Warn(nettable.NodeGeometry, "nodes are left without a place where it cannot be read: %v", err)
	case len(s.Points) == 1:
		node.Lon, node.Lat = network.Some(s.Points[0][0]), network.Some(s.Points[0][1])
	case s.Size()+s.Areas > 0:
		row.Warn(nettable.NodeGeometry, "nodes are left without a place where it is not one point")
	}
}

// Miss returns how far a line ends from two places, at the worse end of the better way round.
func Miss(line []globe.Point, from, to globe.Point) float64 {
	if globe.Backwards(line, from, to) {
		from, to = to, from
	}
	return max(globe.Metres(line[0], from), globe.Metres(line[len(line)-1], to))
}

// Distance words a distance on the ground.
func Distance(metres float64) string {
	if metres >= 10_000 {
		return fmt.Sprintf("%.0f km", metres/1000)
	}
	return fmt.Sprintf("%.0f m", metres)
}

// followGeometry takes a link's line to its nodes, and its length from the line unless it states one.
func (d *Draft) followGeometry(l *Link) {
	d.counts.drawn++
	first, last := l.Geometry[0], l.Geometry[len(l.Geometry)-1]
	from, hasFrom := d.places[l.From]
	to, hasTo := d.places[l.To]
	if (hasFrom && globe.Metres(from.Point, last) < globe.Metres(from.Point, first)) || (hasTo && globe.Metres(to.Point, first) < globe.Metres(to.Point, last)) {
		first, last = last, first
	}
	if !hasFrom || from.guessed {
		from.Point = first
	}
	if !hasTo || to.guessed {
		to.Point = last
	}
	if miss := max(l.Gap, Miss(l.Geometry, from.Point, to.Point)); miss > d.Near() {
		d.astray.add(&l.Link, " by %s", Distance(miss))
	}
	l.Geometry = globe.Reach(l.Geometry, from.Point, to.Point)
	if !l.Km.IsSet() {
		l.Km = network.Some(globe.Km(l.Geometry))
		d.counts.measured++
	}
}

// CostByLength gives a link its length for a cost, unless that is unknown or the user chose another. It reports whether it did.
func (d *Draft) CostByLength(l *Link) bool {
	direct, _, placed := d.distance(l)
	switch {
	case d.derivedCost() != "":
	case l.Km.IsSet():
		l.Cost = l.Km
	case l.Geometry != nil:
		l.Cost = network.Some(globe.Km(l.Geometry))
	case placed:
		l.Cost = network.Some(math.Round(direct*1000) / 1000)
	}
	return l.Cost.IsSet()
}

func (d *Draft) explainGeometry() {
	if d.Snap != "" && d.Maps == nil && d.Merge == "" && d.counts.drawn == 0 {
		d.Warnf(intake.UnusedInput, 0, "--snap changes nothing, since this is not a map")
	}
	if d.counts.measured > 0 && (d.Length.Field == "" || d.counts.measured == d.links) {
		d.Length = Source{Field: "geometry", Unit: "km"}
	}
	if d.astray.count > 0 {
		d.Warnf(intake.Implausible, 0, "lines miss the sites that they name, or have gaps, and straight pieces make up for it: %s; mend the map, or give a wider --snap to accept that", &d.astray)
	}
}

package draft

import (
	"fmt"
	"math"
	"time"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
)

// A Link is a link as a file states it. Its Cost, Delay and Km hide those of the
// network.Link, since each may be absent.
type Link struct {
	network.Link
	Cost, Km, KmBack network.Optional[float64]
	Delay            network.Optional[time.Duration]
	// Absence, if it is not nil, keeps the link out of the network.
	Absence *Absence
	// Gap is the widest that was bridged between the parts of its geometry, in metres.
	Gap         float64
	repairHours network.Optional[float64]
	noLoss      bool // its table has a column of loss, which it leaves empty
}

// The cost fields that every format offers.
const (
	costByHops  = "hops"
	costByKm    = "km"
	costByDelay = "delay"
)

// derivedCost returns the user's choice of cost if it is one of those above, or "".
func (d *Draft) derivedCost() string {
	if d.CostField == "" {
		return ""
	}
	if key := table.Key(d.CostField); key == costByHops || key == costByKm || key == costByDelay {
		return key
	}
	return ""
}

// Link fills in what a link lacks, and adds it.
func (d *Draft) Link(l *Link) error {
	if err := TooMany(d.links+len(d.absent)+1, "links"); err != nil || d.leaveOut(l) {
		return err
	}
	d.links++
	d.counts.oneWay += count(l.Directed)
	d.counts.noLoss += count(l.noLoss)
	d.noteOddNames(l.SRLGs)
	d.noteOddNames(l.Tags)
	if l.Geometry != nil {
		d.followGeometry(l)
	}
	l.Link.Km, l.Link.Cost = l.Km.Or(0), l.Cost.Or(1)
	l.ZeroKm = l.Km == network.Some(0.0)
	d.settleDelay(l)
	d.estimateAvailability(l)
	if err := d.deriveCost(l); err != nil {
		return fmt.Errorf("link from %q to %q: %w", l.From, l.To, err)
	}
	if !l.Capacity.IsSet() {
		d.counts.noCapacity++
	}
	return d.AddLink(l.Link)
}

// settleDelay takes the stated delay, else the length, else the distance between the ends.
func (d *Draft) settleDelay(l *Link) {
	if delay, ok := l.Delay.Get(); ok {
		l.Link.Delay = delay
		return
	}
	if km, ok := l.Km.Get(); ok {
		l.Link.Delay = network.FibreDelay(km)
		if back := network.FibreDelay(l.KmBack.Or(km)); back != l.Link.Delay {
			l.DelayBack = network.Some(back)
		}
		d.counts.fromLength++
		return
	}
	km, guessed, ok := d.distance(l)
	l.Link.Delay, l.DelayUnknown = network.FibreDelay(km), !ok
	switch {
	case !ok:
		d.counts.unknown++
	case guessed:
		d.counts.fromGuess++
	default:
		d.counts.fromCoordinates++
	}
}

// distance returns the great-circle distance between a link's ends.
func (d *Draft) distance(l *Link) (km float64, guessed, ok bool) {
	from, hasFrom := d.places[l.From]
	to, hasTo := d.places[l.To]
	if !hasFrom || !hasTo {
		return 0, false, false
	}
	return greatCircle(from.Point, to.Point), from.guessed || to.guessed, true
}

func greatCircle(from, to orb.Point) (km float64) {
	const meanRadiusKm = 6371 // orb uses the radius at the equator.
	km = geo.DistanceHaversine(from, to) / orb.EarthRadius * meanRadiusKm
	if math.IsNaN(km) { // Rounding at the antipodes.
		return math.Pi * meanRadiusKm
	}
	return km
}

func (d *Draft) deriveCost(l *Link) error {
	switch d.derivedCost() {
	case "":
		if !l.Cost.IsSet() {
			d.counts.noCost++
		}
	case costByHops:
		l.Link.Cost, l.CostBack = 1, network.Optional[float64]{}
	case costByKm:
		distance, _, placed := d.distance(l)
		if !placed && !l.Km.IsSet() {
			return fmt.Errorf("--cost-field %s: it has no length, and its ends have no coordinates; choose another field", costByKm)
		}
		l.Link.Cost, l.CostBack = l.Km.Or(math.Round(distance*1000)/1000), l.KmBack
	case costByDelay:
		if l.DelayUnknown {
			return fmt.Errorf("--cost-field %s: it has no delay; choose another field", costByDelay)
		}
		l.Link.Cost, l.CostBack = millis(l.Link.Delay), network.Optional[float64]{}
		if back, ok := l.DelayBack.Get(); ok {
			l.CostBack = network.Some(millis(back))
		}
	}
	return nil
}

func millis(delay time.Duration) float64 {
	return float64(delay.Round(time.Microsecond).Microseconds()) / 1000
}

// PlaceByNeighbours puts each node that has no coordinates at the mean of its
// neighbours, for estimates of delay only. It works outwards from the nodes that
// have them, a ring at a time.
func (d *Draft) PlaceByNeighbours(links int, ends func(int) (from, to string)) {
	if len(d.places) == 0 || len(d.places) == d.nodes {
		return
	}
	neighbours := map[string][]string{}
	var ring []string
	for i := range links {
		from, to := ends(i)
		neighbours[from], neighbours[to], ring = append(neighbours[from], to), append(neighbours[to], from), append(ring, from, to)
	}
	for len(ring) > 0 {
		found, tried := map[string]place{}, map[string]bool{}
		var next []string
		for _, node := range ring {
			if _, placed := d.places[node]; placed || tried[node] {
				continue
			}
			tried[node] = true
			if mean, ok := d.meanPlace(neighbours[node]); ok {
				found[node], next = place{mean, true}, append(next, neighbours[node]...)
			}
		}
		for node, p := range found {
			d.places[node] = p
		}
		ring = next
	}
}

// meanPlace averages on the sphere, so that the date line does no harm.
func (d *Draft) meanPlace(nodes []string) (mean orb.Point, ok bool) {
	const radians = math.Pi / 180
	var x, y, z float64
	for _, node := range nodes {
		if p, placed := d.places[node]; placed {
			lon, lat := p.Lon()*radians, p.Lat()*radians
			x, y, z, ok = x+math.Cos(lat)*math.Cos(lon), y+math.Cos(lat)*math.Sin(lon), z+math.Sin(lat), true
		}
	}
	return orb.Point{math.Atan2(y, x) / radians, math.Atan2(z, math.Hypot(x, y)) / radians}, ok
}

// OnEarth reports whether two numbers can be a longitude and a latitude.
func OnEarth(lon, lat float64) bool { return math.Abs(lon) <= 180 && math.Abs(lat) <= 90 }

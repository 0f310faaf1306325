package picture

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"github.com/routeproof/routeproof/internal/base/arc"
	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/render/layout"
	"github.com/routeproof/routeproof/network"
)

// GeoJSON writes the plan as a feature collection (RFC 7946). The property
// "feature" tells its parts apart: radius, link, path, separation, unrouted and node.
//
// A network without lon and lat is written on its plane or its schematic
// layout, and the member "positions" says which.
func GeoJSON(w io.Writer, p *Picture) error {
	d, err := newDrawing(p)
	if err != nil {
		return err
	}
	c := &collection{terrain: newTerrain(d), out: bufio.NewWriter(w)}
	fmt.Fprintf(c.out, `{"type":"FeatureCollection","positions":%q,"features":[`, c.Basis)
	nodeRoles, linkRoles := d.PartsPlayed()
	nodeHarms, linkHarms := c.harms()
	if o := c.LoneFailure(); o != nil {
		failed := c.locate(&o.Elements)
		c.breaks = failed.breaks()
		Assign(nodeRoles, "cut_off", c.Nodes(o.CutOff...))
		Assign(nodeRoles, "failed", failed.nodes)
		Assign(linkRoles, "failed", failed.links)
	}
	c.writeRadii()
	c.writeLinks(linkRoles, linkHarms)
	c.writePaths()
	for v, node := range p.Network.Nodes() {
		props := properties{"feature": "node", "id": node.ID, "role": nodeRoles[v], "srlg": strings.Join(node.SRLGs, ";")}
		if nodeHarms != nil {
			props["takes_down"] = nodeHarms[v]
		}
		c.write(geometry{"Point", c.at[v]}, props)
	}
	fmt.Fprint(c.out, "\n]}\n")
	if c.err != nil {
		return c.err
	}
	return c.out.Flush()
}

// OnGlobe reports whether GeoJSON writes the plan in lon and lat.
func (p *Picture) OnGlobe() bool { return basisFor(p.Network, p.Radio) == layout.Geography }

// A collection writes features one to a line, and keeps the first error.
type collection struct {
	*terrain
	breaks  func(route) bool // nil unless one failure is shown
	out     *bufio.Writer
	started bool
	err     error
}

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

// properties are flat, since GIS programs show them as a table.
type properties map[string]any

// write leaves out the properties that have no value.
func (c *collection) write(g geometry, props properties) {
	for name, value := range props {
		if optional, ok := value.(interface{ IsSet() bool }); value == "" || ok && !optional.IsSet() {
			delete(props, name)
		}
	}
	feature := struct {
		Type       string     `json:"type"`
		Geometry   *geometry  `json:"geometry"`
		Properties properties `json:"properties"`
	}{Type: "Feature", Properties: props}
	if g.Type != "" {
		feature.Geometry = &g
	}
	text, err := json.Marshal(feature)
	if c.err == nil {
		c.err = err
	}
	if c.started {
		fmt.Fprint(c.out, ",")
	}
	c.started = true
	fmt.Fprintf(c.out, "\n%s", text)
}

func (c *collection) writeLinks(roles []string, harms []int) {
	working, standby := c.use()
	loads := c.Busiest()
	for i, link := range c.Network.Links() {
		props := properties{
			"feature": "link", "id": link.ID, "from": link.From, "to": link.To, "cost": link.Cost, "delay": c.delay(link.Delay),
			"capacity": link.Capacity, "srlg": strings.Join(link.SRLGs, ";"), "role": roles[i],
		}
		if harms != nil {
			props["takes_down"] = harms[i]
		}
		if c.Noun != "" {
			props["primaries"], props["backups"] = working[i], standby[i]
		}
		if c.Placed {
			props["load"], props["utilisation"] = loads[i].Load, loads[i].Utilisation
		}
		c.write(c.line(c.alone(i)), props)
	}
}

// delay is absent where the network lacks delays.
func (d *Drawing) delay(delay time.Duration) network.Optional[time.Duration] {
	if !d.Network.HasDelays() {
		return network.Optional[time.Duration]{}
	}
	return network.Some(delay)
}

func (c *collection) writePaths() {
	for i := range c.Results {
		r := &c.Results[i]
		about := func(feature string) properties {
			from, to := r.EndNames()
			props := properties{"feature": feature, "id": r.ID, "from": from, "to": to, "status": string(r.Status), "max_delay": r.Demand.MaxDelay}
			if r.MaxDelay.IsSet() {
				props["max_delay"] = r.MaxDelay
			}
			if percent, ok := r.Availability.Get(); ok {
				props["availability"] = percent
			}
			if r.Reason != nil {
				props["reason"] = r.Reason.Message
			}
			return props
		}
		if r.HasDemand() && !r.Status.Answered() {
			var straight geometry
			if pair := c.Nodes(r.From, r.To); len(pair) == 2 {
				straight = c.line(route{nodes: pair})
			}
			c.write(straight, about("unrouted"))
		}
		for j, path := range r.Paths {
			props := about("path")
			props["path"], props["role"], props["links"] = j+1, "backup", strings.Join(path.Links, ";")
			if c.works(r, j) {
				props["role"] = "primary"
			}
			props["cost"], props["delay"], props["amount"] = path.Cost, c.delay(path.Delay), path.Amount
			props["round_trip"] = path.RoundTrip
			if path.Km > 0 {
				props["km"] = path.Km
			}
			if len(path.Segments) > 0 {
				props["segments"] = strings.Join(SegmentNames(&path), ";")
			}
			if c.breaks != nil {
				props["broken"] = c.breaks(c.routes[i][j])
			}
			c.write(c.line(c.routes[i][j]), props)
		}
		if s := r.Separation; s != nil {
			props := about("separation")
			props["metres"], props["links"] = s.Metres, strings.Join(s.Links[:], ";")
			c.write(geometry{"Point", orb.Point{s.Lon, s.Lat}}, props)
		}
	}
}

// line follows a route the short way, and is cut where it crosses the date line.
func (c *collection) line(r route) geometry {
	course := c.course(r)
	if len(course) == 1 {
		return geometry{"Point", course[0]}
	}
	parts := [][]globe.Point{course}
	if c.Basis == layout.Geography {
		parts = arc.Cut(course)
	}
	if len(parts) == 1 {
		return geometry{"LineString", parts[0]}
	}
	return geometry{"MultiLineString", parts}
}

func (c *collection) writeRadii() {
	for i := range c.Results {
		for _, t := range c.Results[i].Transmissions {
			if v, ok := c.Network.NodeIndex(t.Node); ok {
				c.write(c.disc(c.at[v], t.Radius), properties{"feature": "radius", "id": t.Node, "radius": t.Radius, "energy": t.Energy})
			}
		}
	}
}

// disc returns a polygon that runs anticlockwise, in two parts if it lies on the date line.
func (c *collection) disc(centre orb.Point, metres float64) geometry {
	rx, ry := metres, metres
	if c.Basis == layout.Geography {
		rx, ry = degreesEast(metres, centre[1]), degreesEast(metres, 0)
	}
	outline := circle(centre, rx, ry)
	if c.Basis != layout.Geography || math.Abs(centre[0])+rx <= 180 {
		return geometry{"Polygon", orb.Polygon{outline}}
	}
	beyond := slices.Clone(outline)
	for i := range beyond {
		beyond[i][0] -= math.Copysign(360, centre[0])
	}
	world := orb.Bound{Min: orb.Point{-180, -90}, Max: orb.Point{180, 90}}
	return geometry{"MultiPolygon", clip.MultiPolygon(world, orb.MultiPolygon{{outline}, {beyond}})}
}

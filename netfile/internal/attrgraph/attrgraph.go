// Package attrgraph turns a graph with named attributes into a network. GML,
// GraphML and node-link JSON are three spellings of such a graph, and its
// attributes go by the same names as the columns of a table.
package attrgraph

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/network"
)

// A Graph is what a parser found.
type Graph struct {
	Nodes, Edges Elements
	// About has the attributes of the graph itself that say how to read it, if the format has any.
	About map[string]string

	index    map[string]int // of nodes, by key
	byNumber map[int]int
	names    []string // of nodes, by position
}

// Name returns the name in the network of the node with this key, after Read.
func (g *Graph) Name(key string) (string, error) {
	i, ok := g.index[key]
	if !ok {
		i, ok = g.index[strings.TrimSuffix(strings.TrimSpace(key), ".0")]
	}
	if !ok { // A column of ids that pandas has turned to floats.
		i, ok = g.index[key+".0"]
	}
	if n, err := strconv.Atoi(strings.TrimSpace(key)); !ok && err == nil { // 1, 01 and +1 are one integer.
		i, ok = g.numbered()[n]
	}
	if !ok {
		return "", fmt.Errorf("no node has the id %q%s", words.Clip(key), cmp.Or(spell.Hint(key, g.keys), "; add it to the nodes"))
	}
	return g.names[i], nil
}

// numbered returns the nodes whose keys are integers.
func (g *Graph) numbered() map[int]int {
	if g.byNumber == nil {
		g.byNumber = map[int]int{}
		for i, node := range slices.Backward(g.Nodes.List) {
			if n, err := strconv.Atoi(node.Key); err == nil {
				g.byNumber[n] = i
			}
		}
	}
	return g.byNumber
}

func (g *Graph) keys(yield func(string) bool) {
	for i := range g.Nodes.List {
		if !yield(g.Nodes.List[i].Key) {
			return
		}
	}
}

// Read adds the graph's nodes and links to the draft.
func (g *Graph) Read(d *draft.Draft) error {
	if err := g.nameNodes(d); err != nil {
		return err
	}
	pixels, err := g.readNodes(d)
	if err != nil {
		return err
	}
	return g.readEdges(d, pixels)
}

// Label returns what the file calls node number i, apart from its key.
func (g *Graph) Label(i int) string {
	return strings.TrimSpace(cmp.Or(g.Nodes.value(i, "label"), g.Nodes.value(i, "name"), g.Nodes.value(i, "Label"), g.Nodes.value(i, "Name")))
}

func (g *Graph) nameNodes(d *draft.Draft) error {
	nodes := g.Nodes.List
	g.index = make(map[string]int, len(nodes))
	labels, keys := make([]string, len(nodes)), make([]string, len(nodes))
	external := 0
	for i, node := range nodes {
		if _, taken := g.index[node.Key]; taken {
			return d.Errorf(node.Line, "two nodes have the id %q; give each its own", words.Clip(node.Key))
		}
		if node.Key == "" {
			return d.Errorf(node.Line, "a node has no id; give every node one")
		}
		g.index[node.Key], keys[i] = i, node.Key
		labels[i] = g.Label(i)
		if g.Nodes.value(i, "Internal") == "0" {
			external++
		}
	}
	g.names = d.UniqueNames(labels, keys)
	g.addAliases(d)
	if external > 0 {
		d.Notef(intake.AssumedMeaning, "paths may pass through %s of neighbouring networks (Internal 0); --avoid-nodes keeps them out", words.Count(external, "node"))
	}
	return nil
}

// addAliases lets demands use the keys too, unless some key is another node's name.
func (g *Graph) addAliases(d *draft.Draft) {
	for i, name := range g.names {
		if other, ok := g.index[name]; ok && other != i {
			return
		}
	}
	for i, name := range g.names {
		if key := g.Nodes.List[i].Key; key != name {
			d.AddAlias(key, name)
		}
	}
}

// readNodes also reports whether pos holds pixels.
func (g *Graph) readNodes(d *draft.Draft) (pixels bool, err error) {
	schema := d.NodeSchema()
	schema.Columns[nettable.NodeID] = table.Column{Name: "id", Also: "label,name", Off: true}
	schema.Spare = func(name string) bool { return name == "pos" || name == "Internal" }
	drawn := g.isDrawn(d, schema)
	if drawn {
		schema.Columns[nettable.NodeLon].Kind, schema.Columns[nettable.NodeLat].Kind = table.Position, table.Position
		d.Notef(intake.AssumedMeaning, "lon and lat are not degrees, so they are read as a drawing on a plane, and give no delay")
	}
	_, rowOf, err := g.Nodes.rows(d, schema)
	if err != nil {
		return false, err
	}
	pixels, layout := g.judgePositions()
	for i, name := range g.names {
		row := rowOf(i)
		node := d.RowNode(row)
		if row.Err != nil {
			return false, d.Errorf(row.Line, "node %q: %w", name, row.Err)
		}
		node.ID = name
		if drawn {
			node.X, node.Y, node.Lon, node.Lat = node.Lon, node.Lat, network.Optional[float64]{}, network.Optional[float64]{}
		} else if g.isFromOSMnx() && !node.Lon.IsSet() && strings.EqualFold(g.About["crs"], "epsg:4326") {
			node.Lon, node.Lat, node.X, node.Y = node.X, node.Y, node.Lon, node.Lat
		}
		if x, y, ok := g.position(i); ok && (pixels || layout) {
			node.X, node.Y = network.Some(x), network.Some(y)
		} else if ok && !node.Lon.IsSet() {
			node.Lon, node.Lat = network.Some(x), network.Some(y)
		}
		if err := d.Node(node); err != nil {
			return false, d.At(row.Line, err)
		}
	}
	return pixels || drawn, nil
}

// isDrawn reports whether lon and lat are positions on a plane. One node off the Earth is a slip, and is refused.
func (g *Graph) isDrawn(d *draft.Draft, schema *table.Schema) bool {
	_, rowOf, err := g.Nodes.rows(&draft.Draft{File: d.File}, schema)
	placed, off := 0, 0
	for i := 0; i < len(g.Nodes.List) && err == nil; i++ {
		row := rowOf(i)
		if lon, ok := row.Number(nettable.NodeLon).Get(); ok {
			if placed++; math.Abs(lon) > 360 || math.Abs(row.Number(nettable.NodeLat).Or(0)) > 90 {
				off++
			}
		}
	}
	const slips = 5 // One node in so many may be mistyped.
	return off > 1 && off*slips > placed
}

// isFromOSMnx reports whether lengths are in metres, as OSMnx writes them.
func (g *Graph) isFromOSMnx() bool {
	_, hasIDs := g.Edges.index["osmid"]
	return hasIDs || strings.HasPrefix(g.About["created_with"], "OSMnx")
}

// judgePositions tells whether pos is off the Earth, or in the unit square where NetworkX draws.
func (g *Graph) judgePositions() (pixels, layout bool) {
	layout = true
	for i := range g.Nodes.List {
		if x, y, ok := g.position(i); ok {
			pixels, layout = pixels || !draft.OnEarth(x, y), layout && max(math.Abs(x), math.Abs(y)) <= 1
		}
	}
	return pixels, layout
}

func (g *Graph) position(node int) (x, y float64, ok bool) {
	var numbers []string
	for _, a := range g.Nodes.List[node].Attributes {
		if g.Nodes.names[a.name] == "pos" {
			numbers = append(numbers, strings.FieldsFunc(a.Value, func(r rune) bool { return strings.ContainsRune(";, ()[]", r) })...)
		}
	}
	if len(numbers) < 2 {
		return 0, 0, false
	}
	x, okX := decimal.Parse(numbers[0], 0)
	y, okY := decimal.Parse(numbers[1], 0)
	return x, y, okX && okY
}

func (g *Graph) edgeSchema(d *draft.Draft, pixels bool) *table.Schema {
	const zooSpeed = "LinkSpeedRaw"
	schema := d.LinkSchema()
	c := schema.Columns
	c[nettable.LinkFrom], c[nettable.LinkTo] = table.Column{Name: "from", Off: true}, table.Column{Name: "to", Off: true}
	schema.Spare = func(name string) bool { return name == "key" } // NetworkX numbers parallel edges with it.
	if _, hasLength := g.Edges.index["length"]; hasLength && g.isFromOSMnx() && c[nettable.LinkKm].Unit == "" {
		c[nettable.LinkKm].Unit = "m"
		d.Notef(intake.AssumedUnit, "length is read as metres, as OSMnx writes it")
	}
	if _, isZoo := g.Edges.index["LinkSpeedUnits"]; isZoo || slices.Contains(g.Edges.names, "LinkLabel") { // Its LinkSpeed is a caption.
		c[nettable.LinkCapacity].Wordings = nil
	}
	if _, hasDist := g.Edges.index["dist"]; pixels && hasDist && c[nettable.LinkKm].Chosen == "" && c[nettable.LinkKm].Unit == "" {
		c[nettable.LinkKm].Also = strings.TrimPrefix(c[nettable.LinkKm].Also, "dist,")
		c[nettable.LinkKm].Wordings = nil
		schema.Spare = func(name string) bool { return name == "key" || name == "dist" }
		d.Warnf(intake.UnusedColumn, 0, "the positions are not in degrees, so dist is not trusted as a length; if it is in km, give --delay-field dist")
	}
	capacity := &c[nettable.LinkCapacity]
	others := slices.ContainsFunc(g.Edges.names, func(name string) bool { return name != zooSpeed && capacity.Names(name) })
	if capacity.Names(zooSpeed) && slices.Contains(g.Edges.names, zooSpeed) && !others {
		capacity.Unit = cmp.Or(capacity.Unit, "bit/s")
	}
	return schema
}

func (g *Graph) readEdges(d *draft.Draft, pixels bool) error {
	edges := g.Edges.List
	for i := range edges {
		e := &edges[i]
		if e.Source == "" || e.Target == "" {
			return d.Errorf(e.Line, "an edge needs both ends; give it a source and a target")
		}
		from, errFrom := g.Name(e.Source)
		to, errTo := g.Name(e.Target)
		if err := cmp.Or(errFrom, errTo); err != nil {
			return d.At(e.Line, err)
		}
		e.Source, e.Target = from, to
	}
	d.PlaceByNeighbours(len(edges), func(i int) (from, to string) { return edges[i].Source, edges[i].Target })
	t, rowOf, err := g.Edges.rows(d, g.edgeSchema(d, pixels))
	if err != nil {
		return err
	}
	partner := pairEdges(edges, rowOf)
	keepIDs := draft.Unique(len(edges), func(i int) string {
		if partner[i] >= 0 && int(partner[i]) < i {
			return ""
		}
		return rowOf(i).Text(nettable.LinkID)
	})
	err = d.AddPaired(partner, func(i int) (draft.Link, int, error) {
		row := rowOf(i)
		l := d.RowLink(row)
		l.From, l.To, l.Directed = edges[i].Source, edges[i].Target, draft.RowDirected(row).Or(edges[i].Directed)
		if !keepIDs {
			l.ID = ""
		}
		if row.Err != nil {
			row.Err = fmt.Errorf("link from %q to %q: %w", l.From, l.To, row.Err)
		}
		return l, row.Line, row.Err
	})
	d.TakeSources(t)
	return err
}

// pairEdges joins opposite arcs, first by their ids and then by their values. An edge
// whose own attribute calls it one-way is a link as it stands.
func pairEdges(edges []Element, rowOf func(int) *table.Row) []int32 {
	partner := draft.Unpaired(len(edges))
	for _, alike := range [...][]int{{nettable.LinkID}, {nettable.LinkCost, nettable.LinkDelay, nettable.LinkKm, nettable.LinkCapacity, nettable.LinkSRLG}, nil} {
		draft.Pair(partner, func(i int) draft.Arc {
			if !edges[i].Directed {
				return draft.Arc{}
			}
			row := rowOf(i)
			if draft.RowDirected(row).Or(false) || (len(alike) == 1 && row.Blank(alike[0])) {
				return draft.Arc{}
			}
			arc := draft.Arc{From: edges[i].Source, To: edges[i].Target}
			for _, column := range alike {
				arc.Key += row.Text(column) + " "
			}
			return arc
		})
	}
	return partner
}

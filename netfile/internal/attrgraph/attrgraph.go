// Package attrgraph turns a graph with named attributes into a network. GML,
// GraphML and node-link JSON are three spellings of such a graph, and its
// attributes go by the same names as the columns of a table.
package attrgraph

import (
	"cmp"
	"fmt"
	"math"
	"slices"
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

	index map[string]int // of nodes, by key
	names []string       // of nodes, by position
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
	if !ok {
		return "", fmt.Errorf("no node has the id %q%s", words.Clip(key), cmp.Or(spell.Hint(key, g.keys), "; add it to the nodes"))
	}
	return g.names[i], nil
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
	schema.Columns[nettable.NodeID].Off = true
	_, rowOf, err := g.Nodes.rows(d, schema)
	if err != nil {
		return false, err
	}
	pixels, layout := g.judgePositions()
	for i, name := range g.names {
		row := rowOf(i)
		node := draft.RowNode(row)
		if row.Err != nil {
			return false, d.Errorf(row.Line, "node %q: %w", name, row.Err)
		}
		node.ID = name
		if x, y, ok := g.position(i); ok && (pixels || layout) {
			node.X, node.Y = network.Some(x), network.Some(y)
		} else if ok && !node.Lon.IsSet() {
			node.Lon, node.Lat = network.Some(x), network.Some(y)
		}
		if err := d.Node(node); err != nil {
			return false, d.At(row.Line, err)
		}
	}
	return pixels, nil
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
	c[nettable.LinkFrom].Off, c[nettable.LinkTo].Off = true, true
	if _, hasDist := g.Edges.index["dist"]; pixels && hasDist && c[nettable.LinkKm].Chosen == "" && c[nettable.LinkKm].Unit == "" {
		c[nettable.LinkKm].Also = strings.TrimPrefix(c[nettable.LinkKm].Also, "dist,")
		d.Warnf(intake.UnusedColumn, 0, "pos is not in degrees, so dist is not trusted as a length; if it is in km, give --delay-field dist")
	}
	capacity := &c[nettable.LinkCapacity]
	others := slices.ContainsFunc(g.Edges.names, func(name string) bool { return name != zooSpeed && capacity.Names(name) })
	if capacity.Names(zooSpeed) && !others {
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
	g.noteUnused(d)
	return err
}

// pairEdges joins opposite arcs, those with the same values first. An edge whose
// own attribute calls it one-way is a link as it stands.
func pairEdges(edges []Element, rowOf func(int) *table.Row) []int32 {
	partner := draft.Unpaired(len(edges))
	for _, alike := range [...][]int{{nettable.LinkCost, nettable.LinkDelay, nettable.LinkKm, nettable.LinkCapacity, nettable.LinkSRLG}, nil} {
		draft.Pair(partner, func(i int) draft.Arc {
			if !edges[i].Directed {
				return draft.Arc{}
			}
			row := rowOf(i)
			if draft.RowDirected(row).Or(false) {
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

// noteUnused names the numbers that the user could choose where no cost or delay was found.
func (g *Graph) noteUnused(d *draft.Draft) {
	if len(g.Edges.List) == 0 || (d.Cost.Field != "" && d.Delay.Field != "") {
		return
	}
	used := []string{"id", "key", "label", "label_back", "loss", "srlg", "tags", d.Cost.Field, d.Delay.Field, d.Capacity.Field, d.Length.Field}
	var unused []string
	for _, a := range g.Edges.List[0].Attributes {
		name := g.Edges.names[a.name]
		if _, isNumber := decimal.Parse(a.Value, 0); isNumber && !slices.Contains(used, name) && !strings.HasSuffix(name, "_back") && len(unused) < 10 {
			unused = append(unused, words.Clip(name))
		}
	}
	if slices.Sort(unused); len(unused) > 0 {
		d.Notef(intake.UnusedColumn, "links also have %s; --cost-field and --delay-field can choose one", strings.Join(unused, ", "))
	}
}

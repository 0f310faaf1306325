// Package nodelink reads and writes NetworkX's node-link JSON, which TopoHub
// uses. It also reads the network of a saved plan, which has the same shape.
package nodelink

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/planfile"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/attrgraph"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
)

// Detect reports whether a document has a list of nodes or of links.
func Detect(top markup.Object) bool {
	return top["nodes"].IsList() || top["links"].IsList() || top["edges"].IsList()
}

// Read adds a graph, with its demands, to the draft.
func Read(d *draft.Draft, top markup.Object) error {
	about := top["graph"].Object()
	d.Builder.Name = cmp.Or(about["name"].Text(), about["label"].Text(), top["name"].Text(), d.Builder.Name)
	d.Exact = d.Exact || about["creator"].Text() == "routeproof"
	if top["links"].IsList() && top["edges"].IsList() {
		return d.Errorf(top["edges"].Line, `there are both "links" and "edges"; keep one list`)
	}
	if top["adjacency"].Exists() {
		return d.Errorf(top["adjacency"].Line, "this is NetworkX's adjacency form; save the graph with node_link_data")
	}
	g := attrgraph.Graph{About: map[string]string{"crs": about["crs"].Text(), "created_with": about["created_with"].Text()}}
	tellOfOtherKeys(d, top)
	if err := readNodes(d, &g, top["nodes"]); err != nil {
		return err
	}
	if err := readEdges(d, &g, cmp.Or(top["links"], top["edges"]), top["directed"].IsTrue()); err != nil {
		return err
	}
	if !top["nodes"].Exists() || d.Format != "nodelink" {
		if err := addNamedNodes(&g); err != nil {
			return d.At(0, err)
		}
	}
	if err := cmp.Or(g.Read(d), attrgraph.ReadGroups(d, top["srlgs"])); err != nil {
		return err
	}
	demands := cmp.Or(about["demands"], top["demands"])
	if demands.IsList() {
		return attrgraph.ReadDemands(d, demands)
	}
	return readMatrix(d, &g, demands)
}

// tellOfOtherKeys names the lists and objects beside the graph, such as a list of risk groups.
func tellOfOtherKeys(d *draft.Draft, top markup.Object) {
	for _, name := range slices.Sorted(maps.Keys(top)) {
		if v := top[name]; (!v.IsList() && !v.IsObject()) || d.Exact || slices.Contains([]string{"graph", "nodes", "links", "edges", "demands"}, name) {
			continue
		}
		if name == "srlgs" && attrgraph.HasGroups(top[name]) {
			continue
		}
		say := d.Note
		if table.Says(name, "srlg srlgs risk risks ducts") {
			say = d.Warn
		}
		say(intake.UnusedInput, d.File, 0, "the key %q is ignored; only the attributes of nodes and links are read", words.Clip(name))
	}
}

// text returns a value as an attribute, in which a list is as in a table's cell.
func text(v markup.Value) string {
	if !v.IsList() {
		return v.Text()
	}
	var items []string
	for item := range v.Items() {
		items = append(items, item.Text())
	}
	return table.JoinList(items)
}

// key returns a node's id. NetworkX writes a tuple as a list, whose layout must not matter.
func key(v markup.Value) string {
	switch {
	case v.IsObject(): // D3 replaces an end with its node.
		return key(v.Get("id"))
	case v.IsList():
		return strings.ReplaceAll(text(v), ";", ",")
	}
	return v.Text()
}

// asWKT restates a plan's list of points as a table's cell has it.
func asWKT(points markup.Value) string {
	text := []byte("LINESTRING (")
	for point := range points.Items() {
		for number := range point.Items() {
			text = append(append(text, number.Text()...), ' ')
		}
		text = append(text, ',')
	}
	if text[len(text)-1] != ',' {
		return ""
	}
	return string(text[:len(text)-1]) + ")"
}

// appendAttribute appends a value, or the members of an object.
func appendAttribute(list []attrgraph.Attribute, of *attrgraph.Elements, name string, v markup.Value) []attrgraph.Attribute {
	if name == "geometry" && v.IsList() {
		return append(list, of.Attribute(name, asWKT(v)))
	}
	if !v.IsObject() {
		if v.Exists() {
			list = append(list, of.Attribute(name, text(v)))
		}
		return list
	}
	for inner, value := range v.Members() {
		list = appendAttribute(list, of, attrgraph.Nested(words.Clip(name), inner), value)
	}
	return list
}

func readNodes(d *draft.Draft, g *attrgraph.Graph, list markup.Value) error {
	for node := range list.Items() {
		e := attrgraph.Element{Line: node.Line}
		if !node.IsObject() {
			e.Key = key(node)
		}
		for name, value := range node.Members() {
			if strings.EqualFold(name, "id") {
				e.Key = key(value)
			} else {
				e.Attributes = appendAttribute(e.Attributes, &g.Nodes, name, value)
			}
		}
		if err := g.Nodes.Add(e); err != nil {
			return d.At(node.Line, err)
		}
	}
	return nil
}

func readEdges(d *draft.Draft, g *attrgraph.Graph, list markup.Value, directed bool) error {
	for edge := range list.Items() {
		e := attrgraph.Element{Line: edge.Line, Directed: directed}
		var from, to string
		for name, value := range edge.Members() {
			switch strings.ToLower(name) {
			case "source":
				e.Source = key(value)
			case "target":
				e.Target = key(value)
			case "from":
				from = key(value)
			case "to":
				to = key(value)
			default:
				e.Attributes = appendAttribute(e.Attributes, &g.Edges, name, value)
			}
		}
		if e.Source == "" && e.Target == "" && from != "" {
			e.Source, e.Target, d.Exact = from, to, true
			d.Format = strings.Replace(d.Format, "nodelink", "network", 1)
		}
		if err := g.Edges.Add(e); err != nil {
			return d.At(edge.Line, err)
		}
	}
	keyByPosition(g)
	return nil
}

// keyByPosition serves D3 and NetworkX 1, whose links name nodes by their place in the list.
// Nodes with no ids whose links give no places go by their names.
func keyByPosition(g *attrgraph.Graph) {
	nodes := g.Nodes.List
	isPosition := func(key string) bool {
		i, err := strconv.Atoi(key)
		return err == nil && i >= 0 && i < len(nodes)
	}
	byName := slices.ContainsFunc(g.Edges.List, func(e attrgraph.Element) bool { return !isPosition(e.Source) || !isPosition(e.Target) })
	if !slices.ContainsFunc(nodes, func(e attrgraph.Element) bool { return e.Key != "" }) {
		for i := range nodes {
			if nodes[i].Key = strconv.Itoa(i); byName {
				nodes[i].Key = g.Label(i)
			}
		}
		return
	}
	if byName || slices.ContainsFunc(nodes, func(e attrgraph.Element) bool { _, err := strconv.ParseFloat(e.Key, 64); return err == nil }) {
		return
	}
	for i := range g.Edges.List {
		e := &g.Edges.List[i]
		source, _ := strconv.Atoi(e.Source)
		target, _ := strconv.Atoi(e.Target)
		e.Source, e.Target = nodes[source].Key, nodes[target].Key
	}
}

// addNamedNodes adds the nodes that only links name.
func addNamedNodes(g *attrgraph.Graph) error {
	known := map[string]bool{"": true}
	for _, node := range g.Nodes.List {
		known[node.Key] = true
	}
	for _, edge := range g.Edges.List {
		for _, end := range [...]string{edge.Source, edge.Target} {
			if known[end] {
				continue
			}
			known[end] = true
			if err := g.Nodes.Add(attrgraph.Element{Key: end, Line: edge.Line}); err != nil {
				return err
			}
		}
	}
	return nil
}

// readMatrix reads TopoHub's demands[from][to].
func readMatrix(d *draft.Draft, g *attrgraph.Graph, matrix markup.Value) error {
	for source, row := range matrix.Members() {
		for target, value := range row.Members() {
			from, errFrom := g.Name(source)
			to, errTo := g.Name(target)
			demand := d.PlainDemand("", cmp.Or(from, source), cmp.Or(to, target), value.Text(), "", value.Line)
			demand.Fault = cmp.Or(errFrom, errTo, demand.Fault)
			if err := d.Demand(demand); err != nil {
				return d.At(value.Line, err)
			}
		}
	}
	return nil
}

// ReadPlan adds the network of a saved plan, and the demands that it answers.
func ReadPlan(d *draft.Draft, top markup.Object) error {
	if version, _ := strconv.Atoi(top["version"].Text()); version > planfile.Version {
		return d.Errorf(0, "the plan has format version %d, and this release reads up to version %d; upgrade routeproof", version, planfile.Version)
	}
	net := top["network"].Object()
	if !Detect(net) {
		return d.Errorf(0, "the plan does not hold its network; give the network's own file")
	}
	d.Exact = true
	if err := Read(d, net); err != nil || top["kind"].Text() == "frontier" {
		return err
	}
	for result := range top["results"].Items() {
		if !result.Get("demand").IsObject() {
			continue
		}
		if err := attrgraph.ReadDemand(d, result); err != nil {
			return err
		}
	}
	return nil
}

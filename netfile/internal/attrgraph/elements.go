package attrgraph

import (
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
)

// An Element is a node or an edge.
type Element struct {
	Key            string // a node's id in the file
	Source, Target string // the keys of an edge's ends
	Directed       bool
	Line           int
	Attributes     []Attribute
}

// An Attribute is a value as text. A list is as in a table's cell.
type Attribute struct {
	name  int
	Value string
}

// Elements are the nodes or the edges of a graph, with the names of their attributes.
type Elements struct {
	List  []Element
	names []string
	index map[string]int
}

// Attribute returns an attribute for one of the elements.
func (e *Elements) Attribute(name, value string) Attribute {
	i, ok := e.index[name]
	if !ok {
		if e.index == nil {
			e.index = map[string]int{}
		}
		i = len(e.names)
		e.index[name], e.names = i, append(e.names, name)
	}
	return Attribute{i, value}
}

// Nested returns the name of an attribute inside another. One that only holds attributes lends them no name.
func Nested(outer, inner string) string {
	if slices.Contains([]string{"properties", "attributes", "attrs", "attr", "data", "metadata", "custom_fields", "extra"}, strings.ToLower(outer)) {
		return inner
	}
	return outer + "." + inner
}

// Default appends an attribute to a list that has none of that name.
func (e *Elements) Default(list []Attribute, name, value string) []Attribute {
	a := e.Attribute(name, value)
	if slices.ContainsFunc(list, func(other Attribute) bool { return other.name == a.name }) {
		return list
	}
	return append(list, a)
}

// Add appends an element.
func (e *Elements) Add(element Element) error {
	e.List = append(e.List, element)
	return draft.TooMany(len(e.List), "nodes or links")
}

// value returns the element's attribute of exactly this name, or "".
func (e *Elements) value(i int, name string) string {
	if want, ok := e.index[name]; ok {
		for _, a := range e.List[i].Attributes {
			if a.name == want {
				return a.Value
			}
		}
	}
	return ""
}

// rows binds the attributes to a schema. Each row lasts until the next is asked for.
func (e *Elements) rows(d *draft.Draft, schema *table.Schema) (*table.Table, func(i int) *table.Row, error) {
	cells := make([]string, len(e.names))
	var last []Attribute
	cellsOf := func(i int) []string {
		for _, a := range last {
			cells[a.name] = ""
		}
		last = e.List[i].Attributes
		var lists map[int][]string // GML writes a list by repeating the name.
		for _, a := range last {
			switch {
			case cells[a.name] == "":
				cells[a.name] = a.Value
			case cells[a.name] == a.Value && e.names[a.name] != "pos": // A nested copy says it again.
			case lists == nil:
				lists = map[int][]string{a.name: {a.Value}}
			default:
				lists[a.name] = append(lists[a.name], a.Value)
			}
		}
		for name, more := range lists {
			cells[name] += ";" + strings.Join(more, ";")
		}
		return cells
	}
	all := func(yield func([]string) bool) {
		for i := range e.List {
			if !yield(cellsOf(i)) {
				return
			}
		}
	}
	t, err := table.Bind(d.File, e.names, all, schema, &d.Log)
	return t, func(i int) *table.Row { return t.Row(cellsOf(i), e.List[i].Line) }, err
}

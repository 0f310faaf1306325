// Package gexf reads GEXF, which Gephi and NetworkX write.
package gexf

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/attrgraph"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
)

// A declaration gives an attribute its name.
type declaration struct {
	title, fallback string
	isList          bool
}

// A class is the nodes or the edges.
type class struct {
	*attrgraph.Elements
	declared map[string]declaration // by id
	defaults []declaration
}

type reader struct {
	*markup.XML
	draft        *draft.Draft
	nodes, edges class
	edgeType     string
	weighted     bool
}

// Read adds the graph under the root element to the draft. Nested nodes are flattened.
func Read(d *draft.Draft, x *markup.XML) error {
	var g attrgraph.Graph
	r := reader{XML: x, draft: d}
	r.nodes, r.edges = class{Elements: &g.Nodes, declared: map[string]declaration{}}, class{Elements: &g.Edges, declared: map[string]declaration{}}
	if err := x.Each(r.read); err != nil {
		return d.At(x.Line(), err)
	}
	for i := 0; r.weighted && i < len(g.Edges.List); i++ { // Gephi leaves out a weight of 1.
		e := &g.Edges.List[i]
		e.Attributes = g.Edges.Default(e.Attributes, "weight", "1")
	}
	return g.Read(d)
}

func (r *reader) read(element xml.StartElement) error {
	attr := func(name string) string { return markup.Attr(element, name) }
	switch element.Name.Local {
	case "graph":
		r.edgeType, r.draft.Builder.Name = attr("defaultedgetype"), cmp.Or(attr("name"), r.draft.Builder.Name)
		if attr("mode") == "dynamic" {
			r.draft.Warnf(intake.AssumedMeaning, r.Line(), "the graph changes with time, and all that it ever has is read as one network; export one moment")
		}
		return r.Each(r.read)
	case "nodes", "edges":
		return r.Each(r.read)
	case "attributes":
		if attr("class") == "edge" {
			return r.declare(&r.edges)
		}
		return r.declare(&r.nodes)
	case "node":
		return r.readElement(&r.nodes, element, attrgraph.Element{Key: attr("id")})
	case "edge":
		r.weighted = r.weighted || attr("weight") != ""
		directed := strings.EqualFold(cmp.Or(attr("type"), r.edgeType), "directed")
		return r.readElement(&r.edges, element, attrgraph.Element{Source: attr("source"), Target: attr("target"), Directed: directed})
	}
	return nil
}

func (r *reader) declare(c *class) error {
	const mostDefaults = 100 // Each is copied to every element.
	return r.Each(func(attribute xml.StartElement) error {
		id := markup.Attr(attribute, "id")
		leaves, err := r.Leaves()
		a := declaration{cmp.Or(markup.Attr(attribute, "title"), id), leaves["default"], strings.HasPrefix(markup.Attr(attribute, "type"), "list")}
		c.declared[id] = a
		if a.fallback != "" {
			c.defaults = append(c.defaults, a)
		}
		if len(c.defaults) > mostDefaults {
			return fmt.Errorf("more than %d attributes have a default, which is the limit; remove those that are not needed", mostDefaults)
		}
		return err
	})
}

// cell returns a value as a table would hold it. A list is a|b in version 1.2, and [a, b] in 1.3.
func (a declaration) cell(value string) string {
	if !a.isList {
		return value
	}
	items := strings.FieldsFunc(strings.Trim(value, "[] "), func(r rune) bool { return strings.ContainsRune("|,;", r) })
	for i, item := range items {
		items[i] = strings.Trim(item, `'" `)
	}
	return table.JoinList(items)
}

func (r *reader) readElement(c *class, element xml.StartElement, e attrgraph.Element) error {
	e.Line = r.Line()
	var own []xml.Attr
	for _, a := range element.Attr {
		isStructure := slices.Contains([]string{"source", "target", "type", "xmlns"}, a.Name.Local) || a.Name.Local == "id" && e.Key != ""
		if !isStructure && a.Name.Space == "" {
			own = append(own, a)
		}
	}
	err := r.Each(func(child xml.StartElement) error {
		switch child.Name.Local {
		case "attvalues":
			return r.Each(func(value xml.StartElement) error {
				id := cmp.Or(markup.Attr(value, "for"), markup.Attr(value, "id"))
				a := cmp.Or(c.declared[id], declaration{title: id})
				if text := markup.Attr(value, "value"); !strings.EqualFold(text, "nan") {
					e.Attributes = append(e.Attributes, c.Attribute(a.title, a.cell(text)))
				}
				return nil
			})
		case "position":
			own = append(own, xml.Attr{Name: xml.Name{Local: "x"}, Value: markup.Attr(child, "x")}, xml.Attr{Name: xml.Name{Local: "y"}, Value: markup.Attr(child, "y")})
		case "nodes", "edges":
			return r.read(child)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, a := range own {
		e.Attributes = c.Default(e.Attributes, a.Name.Local, a.Value)
	}
	for _, a := range c.defaults {
		e.Attributes = c.Default(e.Attributes, a.title, a.cell(a.fallback))
	}
	return c.Add(e)
}

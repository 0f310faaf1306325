// Package graphml reads and writes GraphML.
package graphml

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"strings"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/attrgraph"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
)

// A key declares an attribute.
type key struct {
	name, domain, fallback string
	isText                 bool
}

type reader struct {
	*markup.XML
	draft    *draft.Draft
	keys     map[string]key // by domain and id
	defaults []key
	graph    attrgraph.Graph
	about    map[string]string // the data of the graph itself

	demandsLine int
}

// Read adds the first graph under the root element to the draft. Nested graphs are flattened.
func Read(d *draft.Draft, x *markup.XML) error {
	r := reader{XML: x, draft: d, keys: map[string]key{}, about: map[string]string{}}
	graphs := 0
	err := x.Each(func(child xml.StartElement) error {
		switch child.Name.Local {
		case "key":
			return r.readKey(child)
		case "graph":
			if graphs++; graphs == 1 {
				return r.readGraph(child)
			}
			d.Warnf(intake.UnusedInput, x.Line(), "only the first graph is read")
		}
		return nil
	})
	if err != nil {
		return d.At(x.Line(), err)
	}
	d.Builder.Name = cmp.Or(r.about["name"], r.about["label"], d.Builder.Name)
	r.graph.About = r.about
	d.Exact = r.about[writerKey] == writerName
	if list := r.about["srlgs"]; d.Exact && strings.HasPrefix(list, "[") {
		groups, err := markup.ParseJSON(d, list, 0)
		if err := cmp.Or(err, attrgraph.ReadGroups(d, groups)); err != nil {
			return err
		}
	}
	if err := r.graph.Read(d); err != nil || !strings.HasPrefix(r.about["demands"], "[") {
		return err
	}
	demands, err := markup.ParseJSON(d, r.about["demands"], r.demandsLine)
	if err != nil {
		return err
	}
	return attrgraph.ReadDemands(d, demands)
}

func (r *reader) readKey(element xml.StartElement) error {
	const mostDefaults = 100 // Each is copied to every element.
	id := markup.Attr(element, "id")
	k := key{name: cmp.Or(markup.Attr(element, "attr.name"), id), domain: cmp.Or(markup.Attr(element, "for"), "all")}
	k.isText = cmp.Or(markup.Attr(element, "attr.type"), "string") == "string"
	leaves, err := r.Leaves()
	if k.fallback = leaves["default"]; k.fallback != "" {
		if r.defaults = append(r.defaults, k); len(r.defaults) > mostDefaults {
			return fmt.Errorf("more than %d keys have a default, which is the limit; remove those that are not needed", mostDefaults)
		}
	}
	r.keys[k.domain+" "+id] = k
	return err
}

// key finds what a data element stands for. One that was never declared goes by its id.
func (r *reader) key(data xml.StartElement, domain string) key {
	id := markup.Attr(data, "key")
	return cmp.Or(r.keys[domain+" "+id], r.keys["all "+id], key{name: id, isText: true})
}

func (r *reader) readGraph(graph xml.StartElement) error {
	directed := strings.EqualFold(strings.TrimSpace(markup.Attr(graph, "edgedefault")), "directed")
	return r.Each(func(child xml.StartElement) error {
		e := attrgraph.Element{Line: r.Line()}
		switch child.Name.Local {
		case "node":
			e.Key = markup.Attr(child, "id")
			return r.readElement(&r.graph.Nodes, "node", e)
		case "edge":
			e.Source, e.Target, e.Directed = markup.Attr(child, "source"), markup.Attr(child, "target"), directed
			if own := strings.ToLower(markup.Attr(child, "directed")); own != "" {
				e.Directed = own == "true" || own == "1"
			}
			e.Key = markup.Attr(child, "id")
			return r.readElement(&r.graph.Edges, "edge", e)
		case "hyperedge":
			return errors.New("a hyperedge is not a link; replace it with a node and an edge to each of its ends")
		case "data":
			text, err := r.Children(nil)
			if name := r.key(child, "graph").name; r.about[name] == "" {
				if r.about[name] = strings.TrimSpace(text); name == "demands" {
					r.demandsLine = e.Line
				}
			}
			return err
		}
		return nil
	})
}

func (r *reader) readElement(into *attrgraph.Elements, domain string, e attrgraph.Element) error {
	var drawn []string // names and values that yEd keeps in its own markup
	err := r.Each(func(child xml.StartElement) error {
		switch child.Name.Local {
		case "graph":
			return r.readGraph(child)
		case "data":
			k, nested := r.key(child, domain), false
			text, err := r.Children(func(xml.StartElement) error {
				nested = true
				return r.readDrawing(&drawn)
			})
			// Text keeps its spaces, unless they are the indentation of a pretty-printer.
			if !k.isText || (strings.HasPrefix(text, "\n") && strings.HasSuffix(strings.TrimRight(text, " \t"), "\n")) {
				text = strings.TrimSpace(text)
			}
			if !nested && (k.isText || !strings.EqualFold(text, "nan")) {
				e.Attributes = append(e.Attributes, into.Attribute(k.name, text))
			}
			return err
		}
		return nil
	})
	if err != nil {
		return err
	}
	for i := 0; i < len(drawn) && domain == "node"; i += 2 {
		e.Attributes = into.Default(e.Attributes, drawn[i], drawn[i+1])
	}
	if domain == "edge" && e.Key != "" {
		e.Attributes = into.Default(e.Attributes, "id", e.Key)
	}
	for _, k := range r.defaults {
		if k.domain == domain || k.domain == "all" {
			e.Attributes = into.Default(e.Attributes, k.name, k.fallback)
		}
	}
	return into.Add(e)
}

func (r *reader) readDrawing(drawn *[]string) error {
	return r.Each(func(child xml.StartElement) error {
		switch child.Name.Local {
		case "Geometry":
			*drawn = append(*drawn, "x", markup.Attr(child, "x"), "y", markup.Attr(child, "y"))
		case "NodeLabel":
			text, err := r.Children(nil)
			*drawn = append(*drawn, "label", text)
			return err
		}
		return nil
	})
}

// Package gml reads the Graph Modelling Language, as the Internet Topology Zoo,
// NetworkX, igraph and yEd write it.
package gml

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/attrgraph"
	"github.com/routeproof/routeproof/netfile/internal/draft"
)

// Detect reports whether text opens a GML graph, after any plain pairs such as Creator.
func Detect(text string) bool {
	const mostPairs = 20
	p := parser{text: text}
	for range mostPairs {
		key, _, _ := p.token()
		_, kind, err := p.token()
		if err != nil || kind == end || kind == open {
			return kind == open && strings.EqualFold(key, "graph")
		}
	}
	return false
}

// Read adds the first graph of the text to the draft.
func Read(d *draft.Draft, text string) error {
	p := parser{text: text, line: 1}
	graphs := 0
	err := p.pairs(0, func(key, _ string, isList bool) error {
		if !isList {
			return nil
		}
		if strings.EqualFold(key, "graph") {
			if graphs++; graphs == 1 {
				return p.readGraph()
			}
			d.Warnf(intake.UnusedInput, p.line, "only the first graph is read")
		}
		return p.skip(1)
	})
	if err != nil {
		return d.At(p.line, err)
	}
	for i := range p.graph.Edges.List {
		p.graph.Edges.List[i].Directed = p.directed
	}
	d.Builder.Name = cmp.Or(p.name, d.Builder.Name)
	return p.graph.Read(d)
}

type parser struct {
	text string // what is left
	line int

	graph    attrgraph.Graph
	name     string
	directed bool
}

type kind int

const (
	end kind = iota
	word
	quoted
	open
	closed
)

func (p *parser) token() (text string, k kind, err error) {
	p.skipSpace()
	if p.text == "" {
		return "", end, nil
	}
	size := 1
	switch p.text[0] {
	case '[':
		k = open
	case ']':
		k = closed
	case '"':
		inner, rest, ok := strings.Cut(p.text[1:], `"`)
		if !ok {
			return "", end, errors.New(`a string opens with " and never closes; write a quote inside one as &quot;`)
		}
		p.text, p.line = rest, p.line+strings.Count(inner, "\n")
		return html.UnescapeString(inner), quoted, nil
	default:
		if k, size = word, strings.IndexAny(p.text, " \t\n[]\""); size < 0 {
			size = len(p.text)
		}
	}
	text, p.text = p.text[:size], p.text[size:]
	return text, k, nil
}

func (p *parser) skipSpace() {
	for p.text != "" {
		switch p.text[0] {
		case '\n':
			p.text, p.line = p.text[1:], p.line+1
		case ' ', '\t':
			p.text = p.text[1:]
		case '#':
			_, p.text, _ = strings.Cut(p.text, "\n")
			p.line++
		default:
			return
		}
	}
}

// pairs reads keys and values up to the bracket that closes the list, or at
// depth 0 to the end. Where a value is a list, visit must read it.
func (p *parser) pairs(depth int, visit func(key, value string, isList bool) error) error {
	if depth > draft.MaxDepth {
		return draft.ErrTooDeep
	}
	for {
		key, k, err := p.token()
		switch {
		case err != nil:
			return err
		case (k == end && depth == 0) || (k == closed && depth > 0):
			return nil
		case k == end:
			return errors.New("the file ends before every [ is closed; it may be cut short")
		case k != word:
			return fmt.Errorf("a key should come here, not %q; check the quotes and brackets before it", words.Clip(key))
		}
		value, k, err := p.token()
		switch {
		case err != nil:
			return err
		case k == end || k == closed:
			return fmt.Errorf("%q has no value; give it one, and put text in quotes", words.Clip(key))
		case k == word && strings.EqualFold(value, "nan"): // NetworkX's missing number
			continue
		}
		if err := visit(key, value, k == open); err != nil {
			return err
		}
	}
}

func (p *parser) skip(depth int) error {
	return p.pairs(depth, func(_, _ string, isList bool) error {
		if isList {
			return p.skip(depth + 1)
		}
		return nil
	})
}

func (p *parser) readGraph() error {
	return p.pairs(1, func(key, value string, isList bool) error {
		switch key = strings.ToLower(key); {
		case isList && key == "node":
			return p.readElement(&p.graph.Nodes)
		case isList && key == "edge":
			return p.readElement(&p.graph.Edges)
		case isList:
			return p.skip(2)
		case key == "directed":
			p.directed = value == "1" || strings.EqualFold(value, "true")
		case key == "label" || key == "name":
			p.name = value
		}
		return nil
	})
}

func (p *parser) readElement(into *attrgraph.Elements) error {
	isNode := into == &p.graph.Nodes
	e := attrgraph.Element{Line: p.line}
	var drawn []string
	err := p.pairs(2, func(key, value string, isList bool) error {
		switch lower := strings.ToLower(key); {
		case isList && isNode && lower == "graphics":
			return p.pairs(3, func(key, value string, isList bool) error {
				if isList {
					return p.skip(4)
				}
				if key == "x" || key == "y" {
					drawn = append(drawn, key, value)
				}
				return nil
			})
		case isList && strings.HasSuffix(lower, "graphics"):
			return p.skip(3)
		case isList:
			return p.readNested(into, &e, key, 3)
		case isNode && lower == "id":
			e.Key = value
		case !isNode && lower == "source":
			e.Source = value
		case !isNode && lower == "target":
			e.Target = value
		case value != "_networkx_list_start" && value != "[]":
			e.Attributes = append(e.Attributes, into.Attribute(key, value))
		}
		return nil
	})
	if err != nil {
		return err
	}
	if len(drawn) == 4 {
		e.Attributes = into.Default(into.Default(e.Attributes, drawn[0], drawn[1]), drawn[2], drawn[3])
	}
	return into.Add(e)
}

// readNested gives an element the attributes inside a list.
func (p *parser) readNested(into *attrgraph.Elements, e *attrgraph.Element, outer string, depth int) error {
	return p.pairs(depth, func(key, value string, isList bool) error {
		name := attrgraph.Nested(words.Clip(outer), key)
		if isList {
			return p.readNested(into, e, name, depth+1)
		}
		e.Attributes = append(e.Attributes, into.Attribute(name, value))
		return nil
	})
}

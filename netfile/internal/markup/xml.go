// Package markup reads XML and JSON within the limit on nesting, and words
// their faults with a line.
package markup

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/routeproof/routeproof/netfile/internal/draft"
)

// XML walks a document by local names. It fetches no entity and no schema.
type XML struct {
	decoder *xml.Decoder
	depth   int
}

// NewXML starts on text that has passed intake.Text, whatever encoding it declares.
func NewXML(text string) *XML {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	decoder.Entity = xml.HTMLEntity
	return &XML{decoder: decoder}
}

// Line returns the current line.
func (x *XML) Line() int {
	line, _ := x.decoder.InputPos()
	return line
}

// Root returns the document's first element.
func (x *XML) Root() (xml.StartElement, error) {
	for {
		token, err := x.token()
		if start, ok := token.(xml.StartElement); ok || err != nil {
			return start, err
		}
	}
}

func (x *XML) token() (xml.Token, error) {
	token, err := x.decoder.Token()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		err = errors.New(syntax.Msg)
	}
	if err != nil && strings.HasPrefix(err.Error(), "unexpected EOF") {
		err = draft.ErrCutShort
	}
	if err != nil {
		return nil, fmt.Errorf("the XML is not well formed (%w); mend it, or export it again", err)
	}
	switch token.(type) {
	case xml.StartElement:
		if x.depth++; x.depth > draft.MaxDepth {
			return nil, draft.ErrTooDeep
		}
	case xml.EndElement:
		x.depth--
	}
	return token, nil
}

// Children reads to the end of the current element and returns its own text.
// It calls visit, which may be nil, at the start of each child, and skips
// whatever of the child visit leaves.
func (x *XML) Children(visit func(child xml.StartElement) error) (string, error) {
	var text []byte
	for own := x.depth; x.depth >= own; {
		token, err := x.token()
		if err != nil {
			return "", err
		}
		switch t := token.(type) {
		case xml.CharData:
			if x.depth == own {
				text = append(text, t...)
			}
		case xml.StartElement:
			if x.depth == own+1 && visit != nil {
				if err := visit(t); err != nil {
					return "", err
				}
			}
		}
	}
	return string(text), nil
}

// Each is Children without the text.
func (x *XML) Each(visit func(child xml.StartElement) error) error {
	_, err := x.Children(visit)
	return err
}

// Leaves reads to the end of the current element, and returns the first text
// under each path below it, such as "coordinates/x".
func (x *XML) Leaves() (map[string]string, error) {
	leaves := map[string]string{}
	var walk func(path string) error
	walk = func(path string) error {
		text, err := x.Children(func(child xml.StartElement) error { return walk(path + "/" + child.Name.Local) })
		if path = strings.TrimPrefix(path, "/"); leaves[path] == "" {
			leaves[path] = strings.TrimSpace(text)
		}
		return err
	}
	return leaves, walk("")
}

// Attr returns an attribute by its local name, or "".
func Attr(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name && a.Name.Space != "xmlns" {
			return a.Value
		}
	}
	return ""
}

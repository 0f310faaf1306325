package markup

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/routeproof/routeproof/netfile/internal/draft"
)

// A Value is valid JSON at a known line of a file. The zero Value is absent.
// Its methods give nothing for a value of another type, so that a reader can
// follow a path without a check at each step.
type Value struct {
	text string
	Line int
}

// ParseJSON checks a document that starts at a line of the file. It also
// accepts what people and Python add to JSON: comments, trailing commas, NaN,
// which counts as "", and Infinity.
func ParseJSON(d *draft.Draft, text string, first int) (Value, error) {
	data := []byte(text)
	lineAt := func(offset int) int { return first + strings.Count(text[:min(max(offset, 0), len(text))], "\n") }
	if at := relax(data); at >= 0 {
		return Value{}, d.At(lineAt(at), draft.ErrTooDeep)
	}
	if !json.Valid(data) {
		err, line := json.Unmarshal(data, new(struct{})), 0
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			line = lineAt(int(syntax.Offset) - 1)
		}
		if errors.Is(json.NewDecoder(bytes.NewReader(data)).Decode(new(struct{})), io.ErrUnexpectedEOF) {
			err = draft.ErrCutShort
		}
		return Value{}, d.At(line, fmt.Errorf("the JSON is not valid (%w); mend it, or export it again", err))
	}
	if string(data) != text {
		text = string(data)
	}
	w := walker{text: text, line: first}
	return w.value(), nil
}

// relax overwrites the additions to JSON in place. It returns where the nesting passes its limit, or -1.
func relax(data []byte) int {
	depth, comma := 0, -1
	has := func(at int, word string) bool { return string(data[at:min(at+len(word), len(data))]) == word }
	for i := 0; i < len(data); i++ {
		switch c := data[i]; c {
		case ' ', '\t', '\n':
			continue
		case '/':
			i = blankComment(data, i)
			continue
		case ',':
			comma = i
			continue
		case '"':
			i = stringEnd(data, i) - 1
		case '[', '{':
			if depth++; depth > draft.MaxDepth {
				return i
			}
		case ']', '}':
			if depth--; comma >= 0 {
				data[comma] = ' '
			}
		case 'N':
			if has(i, "NaN") {
				copy(data[i:], `"" `)
				i++
			}
		case 'I':
			if has(i, "Infinity") {
				i += copy(data[i:], `"inf"   `) - 1
			}
		}
		comma = -1
	}
	return -1
}

// blankComment returns the last position of the comment at start, if there is one.
func blankComment(data []byte, start int) int {
	if start+1 == len(data) || (data[start+1] != '/' && data[start+1] != '*') {
		return start
	}
	closer, end := "\n", len(data)
	if data[start+1] == '*' {
		closer = "*/"
	}
	if at := bytes.Index(data[start+2:], []byte(closer)); at >= 0 {
		end = start + 2 + at + len(closer)
	}
	for i := start; i < end; i++ {
		if data[i] != '\n' {
			data[i] = ' '
		}
	}
	return end - 1
}

// stringEnd returns the position after the string that opens at start.
func stringEnd[T string | []byte](text T, start int) int {
	for i := start + 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(text)
}

// A walker finds where the values of valid JSON begin and end.
type walker struct {
	text     string
	at, line int
}

// value returns the next value, or the zero Value at a closing bracket.
func (w *walker) value() Value {
	for ; w.at < len(w.text) && strings.IndexByte(" \t\n,:", w.text[w.at]) >= 0; w.at++ {
		if w.text[w.at] == '\n' {
			w.line++
		}
	}
	start, line := w.at, w.line
	for depth := 0; w.at < len(w.text); w.at++ {
		switch c := w.text[w.at]; c {
		case '"':
			w.at = stringEnd(w.text, w.at) - 1
		case '[', '{':
			depth++
		case ']', '}', ',', ':', ' ', '\t', '\n':
			if depth == 0 {
				return Value{w.text[start:w.at], line}
			}
			switch c {
			case '\n':
				w.line++
			case ']', '}':
				depth--
			}
		}
	}
	return Value{w.text[start:], line}
}

// Exists reports whether there is a value other than null.
func (v Value) Exists() bool { return v.text != "" && v.text != "null" }

// IsObject reports whether the value is an object.
func (v Value) IsObject() bool { return strings.HasPrefix(v.text, "{") }

// IsList reports whether the value is a list.
func (v Value) IsList() bool { return strings.HasPrefix(v.text, "[") }

// IsTrue reports whether the value is true, 1, or either as text.
func (v Value) IsTrue() bool { return strings.EqualFold(v.Text(), "true") || v.Text() == "1" }

// Raw returns the value as JSON.
func (v Value) Raw() []byte { return []byte(v.text) }

// Text returns a string's content, "" for null, and any other value as written.
func (v Value) Text() string {
	switch {
	case !v.Exists():
		return ""
	case v.text[0] != '"':
		return v.text
	case !strings.Contains(v.text, `\`):
		return v.text[1 : len(v.text)-1]
	}
	var text string
	_ = json.Unmarshal(v.Raw(), &text) // It is valid.
	return text
}

// Items yields the items of a list.
func (v Value) Items() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for w := (walker{v.text, 1, v.Line}); v.IsList(); {
			if item := w.value(); item.text == "" || !yield(item) {
				return
			}
		}
	}
}

// Members yields the members of an object, in the order of the file.
func (v Value) Members() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		for w := (walker{v.text, 1, v.Line}); v.IsObject(); {
			if key := w.value(); key.text == "" || !yield(key.Text(), w.value()) {
				return
			}
		}
	}
}

// Get follows keys down through objects, whatever their letter case. It takes time in proportion to what it passes.
func (v Value) Get(path ...string) Value {
	for _, want := range path {
		found := Value{}
		for key, member := range v.Members() {
			if strings.EqualFold(key, want) {
				found = member
				break
			}
		}
		v = found
	}
	return v
}

// An Object is the members of a JSON object, by key in lower case.
type Object map[string]Value

// Object indexes an object that is too large to search more than once.
func (v Value) Object() Object {
	members := Object{}
	for key, member := range v.Members() {
		members[strings.ToLower(key)] = member
	}
	return members
}

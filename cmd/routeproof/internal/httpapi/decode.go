package httpapi

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/spell"
)

// decode reads the body as JSON, whatever its Content-Type says: curl's default
// is a form. An unknown key is an error, since it may be a misspelt constraint.
func (c *call) decode(into any) error {
	body := c.json()
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(body[:min(syntax.Offset, int64(len(body)))], []byte("\n"))
		return problemf(http.StatusBadRequest, "the body is not JSON: line %d, byte %d: %v", line, syntax.Offset, err)
	}
	switch {
	case errors.Is(err, io.EOF):
		return problemf(http.StatusBadRequest, "the body is empty; send a JSON object")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return problemf(http.StatusBadRequest, "the body is not JSON: it is cut short")
	case err != nil:
		return plainly(err, reflect.TypeOf(into))
	case len(bytes.TrimSpace(body[decoder.InputOffset():])) > 0:
		return problemf(http.StatusBadRequest, "more follows the JSON object; send one request at a time")
	}
	return nil
}

// json returns the body without the byte order mark that some editors add.
func (c *call) json() []byte { return bytes.TrimPrefix(c.body, []byte("\uFEFF")) }

// plainly words an error of encoding/json without the names of Go's types.
func plainly(err error, request reflect.Type) error {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		// The path has the names of embedded structs in it, and only those have capitals.
		keys := slices.DeleteFunc(strings.Split(mismatch.Field, "."), func(key string) bool { return key != strings.ToLower(key) })
		subject := cmp.Or(strings.Join(keys, "."), "a value")
		if before, _, wrapped := strings.Cut(err.Error(), ": json: "); wrapped {
			return fmt.Errorf("%s, not a JSON %s", before, mismatch.Value)
		}
		if mismatch.Type == request.Elem() {
			subject = "the body"
		}
		return fmt.Errorf("%s must be %s, not a JSON %s", subject, sortOf(mismatch.Type), mismatch.Value)
	}
	if quoted, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
		key, _ := strconv.Unquote(quoted)
		known := keysOf(request.Elem(), "")
		if at := slices.IndexFunc(known, func(path string) bool { return path == key || strings.HasSuffix(path, "."+key) }); at >= 0 {
			return fmt.Errorf("%q is in the wrong place; it goes at %s", key, known[at])
		}
		for i, path := range known {
			known[i] = path[strings.LastIndex(path, ".")+1:]
		}
		return fmt.Errorf("this request has no field %q%s", key, cmp.Or(spell.Hint(key, slices.Values(known)), "; /openapi.json lists the fields"))
	}
	return err
}

func sortOf(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Bool:
		return "true or false"
	case reflect.String:
		return "text"
	case reflect.Slice:
		return "a list"
	case reflect.Struct, reflect.Map:
		return "an object"
	case reflect.Float64:
		return "a number"
	case reflect.Uint32, reflect.Uint64:
		return "a whole number of 0 or more"
	}
	return "a whole number"
}

// keysOf lists the keys of a struct and of the structs in it, as in "options.seed".
func keysOf(t reflect.Type, prefix string) (keys []string) {
	if t == reflect.TypeFor[demands]() {
		for _, name := range demandKeys() {
			keys = append(keys, prefix+name)
		}
	}
	if t.Kind() != reflect.Struct {
		return keys
	}
	for _, field := range reflect.VisibleFields(t) {
		if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" {
			keys = append(append(keys, prefix+key), keysOf(field.Type, prefix+key+".")...)
		}
	}
	return keys
}

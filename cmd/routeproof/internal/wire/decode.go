package wire

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
)

// decode reads a body. An unknown key is an error, since it may be a misspelt constraint.
func decode(kind *job.Spec, data []byte) (*Body, error) {
	data = bytes.TrimPrefix(data, []byte("\uFEFF")) // Some editors add a byte order mark.
	if kind.Takes&job.TakesPlan != 0 && isPlan(data) {
		return &Body{Plan: PlanField{data}}, nil
	}
	body, decoder := new(Body), json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(body)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(data[:min(syntax.Offset, int64(len(data)))], []byte("\n"))
		return nil, fmt.Errorf("%w: line %d, byte %d: %w", ErrSyntax, line, syntax.Offset, err)
	}
	switch {
	case errors.Is(err, io.EOF):
		return nil, markf(ErrSyntax, "the body is empty; send a JSON object")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, fmt.Errorf("%w: it is cut short", ErrSyntax)
	case err != nil:
		if quoted, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
			key, _ := strconv.Unquote(quoted)
			return nil, unknownKey(kind, key)
		}
		return nil, plainly(err, "the body")
	case len(bytes.TrimSpace(data[decoder.InputOffset():])) > 0:
		return nil, markf(ErrSyntax, "more follows the JSON object; send one request at a time")
	}
	return body, body.checkKeys(kind)
}

func isPlan(data []byte) bool {
	var top struct{ Format string }
	return json.Unmarshal(data, &top) == nil && top.Format != ""
}

// checkKeys refuses a key that only other kinds accept.
func (b *Body) checkKeys(kind *job.Spec) error {
	accepted := Keys(kind)
	for _, part := range [...]struct {
		key   string
		given bool
	}{
		{"network", b.Network.RawMessage != nil}, {"demands", b.Demands != nil}, {"defaults", b.Defaults != nil},
		{"plan", b.Plan.RawMessage != nil}, {"services", b.Services != nil}, {"after", b.After.RawMessage != nil},
	} {
		if part.given && !slices.Contains(accepted, part.key) {
			return unknownKey(kind, part.key)
		}
	}
	return nil
}

// unknownKey says where a key belongs, or else which may have been meant.
func unknownKey(kind *job.Spec, key string) error {
	known := Keys(kind)
	for _, option := range Options(kind) {
		known = append(known, "options."+option.Name)
	}
	if slices.Contains(known, "services") {
		known = append(known, "services.id", "services.from", "services.to", "services.demand", "services.paths", "services.paths.nodes", "services.paths.links")
	}
	if ReadsDemands(kind) {
		known = append(known, "demands.id", "demands.from", "demands.to")
		for _, field := range network.Fields() {
			known = append(known, "demands."+field.Name)
		}
	}
	names := make([]string, len(known))
	for i, path := range known {
		names[i] = path[strings.LastIndex(path, ".")+1:]
	}
	if at := slices.Index(names, key); at >= 0 {
		return fmt.Errorf("%q is in the wrong place; it goes at %s", key, known[at])
	}
	return fmt.Errorf("this request has no field %q%s", key, cmp.Or(spell.Hint(key, slices.Values(names)), "; /openapi.json lists the fields"))
}

// plainly words an error of encoding/json without the names of Go's types. whole names the value that was read.
func plainly(err error, whole string) error {
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok {
		return err
	}
	if before, _, wrapped := strings.Cut(err.Error(), ": json: "); wrapped {
		return fmt.Errorf("%s, not a JSON %s", before, mismatch.Value)
	}
	// The path has the names of embedded structs in it, and only those have capitals.
	keys := slices.DeleteFunc(strings.Split(mismatch.Field, "."), func(key string) bool { return key != strings.ToLower(key) })
	return fmt.Errorf("%s must be %s, not a JSON %s", cmp.Or(strings.Join(keys, "."), whole), sortOf(mismatch.Type), mismatch.Value)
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

package plan

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/routeproof/routeproof/network"
)

// Read opens a saved plan of this or an earlier version. An error starts with
// name, and with the line where there is one. Read checks the form of the plan;
// package verify checks its content.
func Read(r io.Reader, name string) (*Plan, error) {
	// PowerShell saves redirected output as UTF-16, and some editors add a byte order mark.
	data, err := io.ReadAll(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	d := newDecoder(data)
	p, err := d.plan()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", network.Origin{File: name, Line: d.line()}, err)
	}
	return p, nil
}

var errNotPlan = fmt.Errorf("this is not a plan: it lacks \"format\": %q and a version; save one with -o plan.json", Format)

// A decoder reads a plan value by value, so that it can say where a fault is.
type decoder struct {
	data   []byte
	tokens *json.Decoder
	at     int // the offset of the value being read; -1 if the fault is of the whole
}

func newDecoder(data []byte) *decoder {
	return &decoder{data: data, tokens: json.NewDecoder(bytes.NewReader(data)), at: -1}
}

func (d *decoder) line() int {
	if d.at < 0 {
		return 0
	}
	rest := bytes.TrimLeft(d.data[min(d.at, len(d.data)):], " \t\r\n,:")
	return 1 + bytes.Count(d.data[:len(d.data)-len(rest)], []byte("\n"))
}

func (d *decoder) plan() (*Plan, error) {
	if err := d.checkHead(); err != nil {
		return nil, err
	}
	p := new(Plan)
	if _, err := d.tokens.Token(); err != nil {
		return nil, err
	}
	for d.tokens.More() {
		key, err := d.tokens.Token()
		if err != nil {
			return nil, err
		}
		if err := d.member(p, key); err != nil {
			return nil, fmt.Errorf("%v: %w", key, err)
		}
	}
	d.at = -1
	if !slices.Contains(kinds[:], p.Kind) {
		return nil, fmt.Errorf("the plan's kind is %q, which is none of %v", p.Kind, kinds)
	}
	return p, nil
}

// checkHead checks the syntax of the whole, and then the format and version.
func (d *decoder) checkHead() error {
	if !bytes.HasPrefix(bytes.TrimSpace(d.data), []byte("{")) {
		return errNotPlan
	}
	var head struct {
		Format  any `json:"format"`
		Version any `json:"version"`
	}
	if err := json.Unmarshal(d.data, &head); err != nil {
		if !bytes.Contains(d.data, []byte(Format)) {
			return errNotPlan
		}
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			d.at = int(syntax.Offset) - 1
		}
		return fmt.Errorf("the plan is damaged or cut short (%w); write it again", err)
	}
	switch version, _ := head.Version.(float64); {
	case head.Format != Format || version < 1:
		return errNotPlan
	case version > Version:
		return fmt.Errorf("the plan has format version %v, and this release reads up to version %d; upgrade routeproof", version, Version)
	}
	return nil
}

func (d *decoder) member(p *Plan, key json.Token) error {
	switch key {
	case "kind":
		return d.value(&p.Kind)
	case "network":
		return d.value(&p.Network)
	case "options":
		return d.value(&p.Options)
	case "summary":
		return d.value(&p.Summary)
	case "results":
		return d.results(p)
	}
	return d.value(new(json.RawMessage))
}

func (d *decoder) results(p *Plan) error {
	d.at = int(d.tokens.InputOffset())
	if open, err := d.tokens.Token(); err != nil || open == nil {
		return err
	} else if open != json.Delim('[') {
		return errors.New("this must be a list")
	}
	for d.tokens.More() {
		var r Result
		if err := d.value(&r); err != nil {
			return err
		}
		if r.Status != "" && !slices.Contains(statuses[:], r.Status) {
			return fmt.Errorf("the status %q is none of %v", r.Status, statuses)
		}
		p.Results = append(p.Results, r)
	}
	_, err := d.tokens.Token()
	return err
}

func (d *decoder) value(into any) error {
	d.at = int(d.tokens.InputOffset())
	err := d.tokens.Decode(into)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return fmt.Errorf("this cannot be a JSON %s", mismatch.Value)
		}
		return fmt.Errorf("%s cannot be a JSON %s", mismatch.Field, mismatch.Value)
	}
	return err
}

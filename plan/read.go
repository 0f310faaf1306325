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

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/planfile"
	"github.com/routeproof/routeproof/network"
)

// Read opens a saved plan of this or an earlier version. An error starts with
// name, and with the line where there is one. Read checks the form of the plan;
// package verify checks its content.
func Read(r io.Reader, name string) (*Plan, error) {
	var results []Result
	p, err := Scan(r, name, func(result *Result) error {
		if len(results) == cap(results) { // append grows by a quarter, and so would copy each result five times.
			results = slices.Grow(results, len(results))
		}
		results = append(results, *result)
		return nil
	})
	if err != nil {
		return nil, err
	}
	p.Results = results
	return p, nil
}

// Scan is Read in constant memory: it hands each result to visit, and returns
// the plan without them. A result is valid until visit returns; a copy of it
// stays valid. An error from visit stops it and is returned as it is.
func Scan(r io.Reader, name string, visit func(*Result) error) (*Plan, error) {
	// PowerShell saves redirected output as UTF-16, and some editors add a byte order mark.
	d := &decoder{input: lineCounter{r: transform.NewReader(r, unicode.BOMOverride(transform.Nop))}, visit: visit}
	d.tokens = json.NewDecoder(&d.input)
	err := d.object()
	line := 0
	switch {
	case d.stopped != nil:
		return nil, d.stopped
	case d.input.err != nil:
		err = d.input.err
	case d.format != planfile.Format || (err == nil && d.refused == nil && d.version < 1):
		err = fmt.Errorf("this is not a plan: it lacks \"format\": %q and a version; save one with -o plan.json", planfile.Format)
	case d.version > planfile.Version:
		err = fmt.Errorf("the plan has format version %d, and this release reads up to version %d; upgrade routeproof", d.version, planfile.Version)
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		err = errors.New("the plan is cut short; write it again")
	case d.refused != nil:
		err, line = d.refused, d.refusedLine
	case err != nil:
		line = d.line(err)
	case !slices.Contains(kinds[:], d.plan.Kind):
		err = fmt.Errorf("the plan's kind is %q, which is none of %v", d.plan.Kind, kinds)
	default:
		return &d.plan, nil
	}
	return nil, intake.At(name, line, err)
}

// A decoder reads a plan value by value, so that it can say where a fault is.
type decoder struct {
	input   lineCounter
	tokens  *json.Decoder
	open    int // lists and objects that token has entered
	visit   func(*Result) error
	stopped error // what visit returned
	// refused is the first value that this version cannot hold. Reading goes on past it
	// until the format and the version are known, since a tool may have sorted the keys.
	refused     error
	refusedLine int

	format  string
	version int
	plan    Plan
}

// A lineCounter counts the line ends that pass through it.
type lineCounter struct {
	r     io.Reader
	lines int
	err   error // of r, unless it is the end
}

func (c *lineCounter) Read(data []byte) (int, error) {
	n, err := c.r.Read(data)
	c.lines += bytes.Count(data[:n], []byte("\n"))
	if err != nil && !errors.Is(err, io.EOF) {
		c.err = err
	}
	return n, err
}

// line returns the line of the fault: where the syntax breaks, or else where
// the value that was refused ends.
func (d *decoder) line(fault error) int {
	unread, _ := io.ReadAll(d.tokens.Buffered()) // It is in memory.
	if errors.As(fault, new(*json.SyntaxError)) {
		// The decoder has stopped before the broken value, and its offsets leave out what Token read.
		unread = bytes.TrimLeft(unread, " \t\r\n")
		if again, ok := errors.AsType[*json.SyntaxError](json.NewDecoder(bytes.NewReader(unread)).Decode(new(json.RawMessage))); ok {
			unread = unread[max(0, again.Offset-1):]
		}
	}
	return 1 + d.input.lines - bytes.Count(unread, []byte("\n"))
}

func (d *decoder) object() error {
	if open, err := d.tokens.Token(); err != nil || open != json.Delim('{') {
		return err
	}
	for d.tokens.More() && d.version <= planfile.Version {
		key, err := d.tokens.Token()
		if err != nil {
			return err
		}
		if err := d.member(key); err != nil {
			if err := d.passOver(fmt.Errorf("%v: %w", key, err)); err != nil {
				return err
			}
		}
	}
	if _, err := d.tokens.Token(); err != nil {
		return err
	}
	if _, err := d.tokens.Token(); !errors.Is(err, io.EOF) {
		return errors.New("more follows the end of the plan; a file holds one plan, and 'routeproof merge' joins shards")
	}
	return nil
}

// passOver notes a refused member and moves to its end. It returns the fault if reading must stop.
func (d *decoder) passOver(fault error) error {
	broken := errors.As(fault, new(*json.SyntaxError)) || errors.Is(fault, io.EOF) || errors.Is(fault, io.ErrUnexpectedEOF)
	if broken || d.stopped != nil || d.input.err != nil || (d.format != "" && d.version != 0) {
		return fault
	}
	if d.refused == nil {
		d.refused, d.refusedLine = fault, d.line(fault)
	}
	for d.open > 0 {
		if _, err := d.token(); err != nil {
			return err
		}
	}
	return nil
}

// token reads the next token inside a member, and counts the lists and objects that are open.
func (d *decoder) token() (json.Token, error) {
	token, err := d.tokens.Token()
	switch token {
	case json.Delim('['), json.Delim('{'):
		d.open++
	case json.Delim(']'), json.Delim('}'):
		d.open--
	}
	return token, err
}

func (d *decoder) member(key json.Token) error {
	switch key {
	case "format":
		return d.value(&d.format)
	case "version":
		return d.value(&d.version)
	case "kind":
		return d.value(&d.plan.Kind)
	case "network":
		return d.value(&networkOrName{&d.plan.Network})
	case "options":
		return d.value(&d.plan.Options)
	case "summary":
		return d.value(&d.plan.Summary)
	case "warnings":
		return d.value(&d.plan.Warnings)
	case "results":
		return d.results()
	}
	return d.value(new(json.RawMessage))
}

// A networkOrName reads a network. A server gives only the name and hash of one
// that it holds, and such a plan has no Network.
type networkOrName struct{ into **network.Network }

func (n *networkOrName) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	net := new(network.Network)
	err := net.UnmarshalJSON(data)
	if err == nil {
		*n.into = net
		return nil
	}
	var named struct {
		Hash         string
		Nodes, Links json.RawMessage
	}
	if json.Unmarshal(data, &named) == nil && named.Hash != "" && named.Nodes == nil && named.Links == nil {
		return nil
	}
	return err
}

func (d *decoder) results() error {
	if open, err := d.token(); err != nil || open == nil {
		return err
	} else if open != json.Delim('[') {
		return errors.New("this must be a list")
	}
	var j resultJSON
	var r Result
	demands := map[string]*network.Demand{}
	for d.tokens.More() {
		j = resultJSON{Demand: j.Demand[:0]}
		if err := d.value(&j); err != nil {
			return err
		}
		if err := j.into(&r, demands); err != nil {
			return err
		}
		if r.Status != "" && !slices.Contains(statuses[:], r.Status) {
			return fmt.Errorf("the status %q is none of %v", r.Status, statuses)
		}
		if d.stopped = d.visit(&r); d.stopped != nil {
			return d.stopped
		}
	}
	_, err := d.token()
	return err
}

func (d *decoder) value(into any) error {
	err := d.tokens.Decode(into)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return fmt.Errorf("this cannot be a JSON %s", mismatch.Value)
		}
		return fmt.Errorf("%s cannot be a JSON %s", mismatch.Field, mismatch.Value)
	}
	return err
}

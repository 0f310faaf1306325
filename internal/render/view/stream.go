package view

import (
	"bytes"
	"io"

	"github.com/routeproof/routeproof/internal/files/planfile"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An Outline is what must be known of a run of protected paths before its first result is written.
type Outline struct {
	Network   *network.Network
	Options   plan.Options
	Paths     int // the most of PathsWanted
	IDWidth   int // the most of words.DisplayWidth
	Timed     bool
	Segments  bool     // some demand has max_labels
	Separated bool     // some demand has min_separation or end_radius
	Extra     []string // the names of the orders' own columns
}

// A Stream writes the results of protected paths as they come, in constant memory.
type Stream struct {
	// Encode appends one result. It is safe for concurrent use.
	Encode func(out []byte, r *plan.Result) ([]byte, error)
	// Write takes encoded results in order, and the offset at which each ends.
	Write func(data []byte, ends []int) error
	// Finish writes the plan's summary and warnings, and needs none of its results.
	Finish func(*plan.Plan) error
}

// Streams reports whether a file of the format can be written before all results are known.
func Streams(format string) bool { return format == "json" || format == "jsonl" || format == "csv" }

// NewStream starts "text", or a format that Streams accepts.
func NewStream(w io.Writer, format string, o Outline) (*Stream, error) {
	s := &Stream{
		Write: func(data []byte, _ []int) error {
			_, err := w.Write(data)
			return err
		},
		Finish: func(*plan.Plan) error { return nil },
	}
	switch format {
	case "json":
		return planStream(w, o)
	case "jsonl":
		s.Encode = func(out []byte, r *plan.Result) ([]byte, error) {
			out, err := r.AppendJSON(out)
			return append(out, '\n'), err
		}
		return s, nil
	case "csv":
		named := withProofs(append(resultColumns(o.Paths, o.Timed), segmentColumns(o.Paths, o.Segments)...), o.Options.Prove).Named()
		named = append(named, lastColumns(named.Header(), o.Network, &o.Options, o.Separated, o.Extra)...)
		s.Encode = func(out []byte, r *plan.Result) ([]byte, error) { return named.AppendCSV(out, r), nil }
		return s, s.Write(render.AppendCSVHeader(nil, named.Header()), nil)
	}
	long := newLongTable(o)
	s.Encode = func(out []byte, r *plan.Result) ([]byte, error) { return long.appendRow(out, r), nil }
	s.Finish = func(p *plan.Plan) error {
		text := bytes.NewBufferString("\n")
		Summary(p).Print(render.NewPage(text, false))
		return s.Write(text.Bytes(), nil)
	}
	return s, s.Write(long.appendHeader(nil), nil)
}

func planStream(w io.Writer, o Outline) (*Stream, error) {
	writer, err := planfile.NewWriter(w, string(plan.KindPaths), o.Network, o.Options)
	return &Stream{
		Encode: func(out []byte, r *plan.Result) ([]byte, error) { return r.AppendJSON(out) },
		Write: func(data []byte, ends []int) error {
			start := 0
			for _, end := range ends {
				if err := writer.Add(data[start:end]); err != nil {
					return err
				}
				start = end
			}
			return nil
		},
		Finish: func(p *plan.Plan) error {
			writer.Warn(p.Warnings...)
			return writer.Finish(p.Summary)
		},
	}, err
}

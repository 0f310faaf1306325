package plan

import (
	"io"

	"github.com/routeproof/routeproof/internal/files/planfile"
	"github.com/routeproof/routeproof/network"
)

// A Writer saves a plan one result at a time, in constant memory. Each result
// has a line to itself, so that plans compare well with diff.
type Writer struct {
	file    *planfile.Writer
	scratch []byte
}

// NewWriter starts a plan. The network may be nil.
func NewWriter(w io.Writer, kind Kind, net *network.Network, options Options) (*Writer, error) {
	file, err := planfile.NewWriter(w, string(kind), net, options)
	if err != nil {
		return nil, err
	}
	return &Writer{file: file}, nil
}

// Add writes the next result.
func (w *Writer) Add(r *Result) (err error) {
	if w.scratch, err = r.AppendJSON(w.scratch[:0]); err != nil {
		return err
	}
	return w.file.Add(w.scratch)
}

// Warn adds warnings. They are written after the results, so they may come at any time before Finish.
func (w *Writer) Warn(warnings ...Warning) { w.file.Warn(warnings...) }

// Finish writes the warnings and the summary, and ends the plan.
func (w *Writer) Finish(summary Summary) error { return w.file.Finish(summary) }

// Write saves the plan in the form that Read opens.
func (p *Plan) Write(w io.Writer) error {
	writer, err := NewWriter(w, p.Kind, p.Network, p.Options)
	if err != nil {
		return err
	}
	for i := range p.Results {
		if err := writer.Add(&p.Results[i]); err != nil {
			return err
		}
	}
	writer.Warn(p.Warnings...)
	return writer.Finish(p.Summary)
}

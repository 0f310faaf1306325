package plan

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"

	"github.com/routeproof/routeproof/network"
)

// A Writer saves a plan one result at a time, in constant memory. Each result
// has a line to itself, so that plans compare well with diff.
type Writer struct {
	out     *bufio.Writer
	scratch []byte
	started bool
}

// NewWriter starts a plan. The network may be nil.
func NewWriter(w io.Writer, kind Kind, net *network.Network, options Options) (*Writer, error) {
	writer := &Writer{out: bufio.NewWriterSize(w, 64<<10)}
	fmt.Fprintf(writer.out, `{"format":%q,"version":%d,"kind":%q,`+"\n", Format, Version, kind)
	if net != nil {
		encoded, err := net.MarshalJSON()
		if err != nil {
			return nil, err
		}
		fmt.Fprintf(writer.out, `"network":%s,`+"\n", encoded)
	}
	encoded, err := json.Marshal(options)
	if err != nil {
		return nil, err
	}
	_, err = fmt.Fprintf(writer.out, `"options":%s,`+"\n"+`"results":[`, encoded)
	return writer, err
}

// Add writes the next result.
func (w *Writer) Add(r *Result) (err error) {
	if w.scratch, err = r.AppendJSON(w.scratch[:0]); err != nil {
		return err
	}
	return w.AddJSON(w.scratch)
}

// AddJSON is Add for a result that Result.AppendJSON has encoded, perhaps on another goroutine.
func (w *Writer) AddJSON(result []byte) error {
	separator := ",\n"
	if !w.started {
		separator, w.started = "\n", true
	}
	_, _ = w.out.WriteString(separator) // A bufio.Writer keeps its first error.
	_, err := w.out.Write(result)
	return err
}

// Finish writes the summary and ends the plan.
func (w *Writer) Finish(summary Summary) error {
	encoded, err := json.Marshal(summary)
	if err != nil {
		return err
	}
	fmt.Fprintf(w.out, "\n],\n"+`"summary":%s}`+"\n", encoded)
	return w.out.Flush()
}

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
	return writer.Finish(p.Summary)
}

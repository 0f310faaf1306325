// Package planfile marks a saved plan, and writes its frame around results that
// are already encoded. So the program can encode them on several cores.
package planfile

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"

	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/network"
)

// Format and Version mark a saved plan. Every release opens all earlier versions.
const (
	Format  = "routeproof-plan"
	Version = 1
)

// A Writer gives each result a line to itself.
type Writer struct {
	out      *bufio.Writer
	started  bool
	warnings []network.Warning
}

// NewWriter starts a plan. The options are a plan.Options, and the network may be nil.
func NewWriter(w io.Writer, kind string, net *network.Network, options any) (*Writer, error) {
	writer := &Writer{out: bufio.NewWriterSize(w, 64<<10)}
	head := append(writer.out.AvailableBuffer(), `{"format":"`+Format+`","version":`...)
	head = append(strconv.AppendInt(head, Version, 10), `,"kind":`...)
	_, _ = writer.out.Write(append(jsonout.String(head, kind), ",\n"...)) // A bufio.Writer keeps its first error.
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

// Add writes a result that plan.Result.AppendJSON has encoded.
func (w *Writer) Add(result []byte) error {
	separator := ",\n"
	if !w.started {
		separator, w.started = "\n", true
	}
	_, _ = w.out.WriteString(separator) // A bufio.Writer keeps its first error.
	_, err := w.out.Write(result)
	return err
}

// Warn adds warnings for Finish to write.
func (w *Writer) Warn(warnings ...network.Warning) { w.warnings = append(w.warnings, warnings...) }

// Finish writes the warnings, a line each, and a plan.Summary, and ends the plan.
func (w *Writer) Finish(summary any) error {
	encoded, err := json.Marshal(summary)
	if err != nil {
		return err
	}
	separator := "\n],\n" + `"warnings":[`
	for _, warning := range w.warnings {
		line, _ := json.Marshal(warning) // Strings and a count always encode.
		fmt.Fprintf(w.out, "%s\n%s", separator, line)
		separator = ","
	}
	fmt.Fprintf(w.out, "\n],\n"+`"summary":%s}`+"\n", encoded)
	return w.out.Flush()
}

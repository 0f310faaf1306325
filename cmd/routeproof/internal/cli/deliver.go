package cli

import (
	"errors"
	"fmt"
	"io"
	"os/signal"
	"syscall"

	"github.com/routeproof/routeproof/internal/base/atomicfile"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/plan"
)

// shortRun is the most results whose text is laid out as a whole. A longer
// table streams, or is left out if the results go to a file.
const shortRun = 1000

// A delivery is the output of a job that makes a plan. Protected paths, of which
// there may be more than fit in memory, are written as they come.
type delivery struct {
	*app
	opened  bool
	files   []streamedFile
	whole   []string      // the files whose format needs all results
	printed *view.Stream  // nil if standard output waits for the end
	kept    []plan.Result // all of them, if any output needs that
	brief   bool          // the text is only the summary
	tally   tally
}

type streamedFile struct {
	path   string
	stream *view.Stream
	*atomicfile.File
}

// open starts the outputs that can take results as they come.
func (d *delivery) open(o *job.Outline) ([]job.Sink, error) {
	d.opened = true
	var sinks []job.Sink
	start := func(w io.Writer, format string) (*view.Stream, error) {
		s, err := view.NewStream(w, format, view.Outline{
			Network: o.Network, Options: o.Options, Paths: o.Paths, IDWidth: o.IDWidth, Timed: o.Timed, Segments: o.Segments, Separated: o.Separated, Extra: o.Extra(),
		})
		if err == nil {
			sinks = append(sinks, job.Sink{Encode: s.Encode, Write: func(b job.Batch) error { return s.Write(b.Data, b.Ends) }})
		}
		return s, err
	}
	for _, path := range d.output.files {
		if err := table.CheckSheetRows(o.Results); err != nil && formatName(path) == "xlsx" {
			return nil, fmt.Errorf("-o %s: %w", path, err)
		}
		if !view.Streams(formatName(path)) {
			d.whole = append(d.whole, path)
			continue
		}
		f, err := atomicfile.Create(path)
		if err != nil {
			return nil, err
		}
		s, err := start(f, formatName(path))
		d.files = append(d.files, streamedFile{path, s, f})
		if err != nil {
			return nil, err
		}
	}
	var err error
	keep := len(d.whole) > 0
	switch isText := d.output.format == formatText; {
	case isText && o.Results <= shortRun:
		keep = true
	case isText && len(d.output.files) > 0:
		d.brief = true
	default:
		d.stopProgress()
		d.resultsShow = isTerminal(d.stdout)
		d.printed, err = start(d.streamedStdout(), d.output.format)
	}
	if !keep {
		limitHeapGrowth()
	}
	return append(sinks, job.Sink{Write: func(b job.Batch) error {
		d.tally.add(b.Results)
		if keep {
			d.kept = append(d.kept, b.Results...)
		}
		return nil
	}}), err
}

func (d *delivery) streamedStdout() io.Writer {
	if len(d.output.files) == 0 {
		return d.stdout
	}
	signal.Ignore(syscall.SIGPIPE)
	return outlasting{d.stdout}
}

// An outlasting writer goes on when its reader has left, as head does, so that
// the run's files are still finished.
type outlasting struct{ io.Writer }

func (w outlasting) Write(data []byte) (int, error) {
	n, err := w.Writer.Write(data)
	if errors.Is(err, syscall.EPIPE) {
		return len(data), nil
	}
	return n, err
}

// abort removes the files that were not finished.
func (d *delivery) abort() {
	for _, f := range d.files {
		f.Abort()
	}
}

// finish takes what the job returned, and writes and prints the rest of it. A run
// that was interrupted still delivers its best answer, and then its error.
func (d *delivery) finish(p *plan.Plan, runErr error) error {
	d.stopProgress()
	if p == nil {
		return runErr
	}
	if d.opened {
		p.Results = d.kept
	} else {
		d.whole = d.output.files
		d.tally.add(p.Results)
	}
	if len(p.Summary.Comparison) > 0 && (d.output.format == "csv" || d.output.format == "jsonl") {
		d.notef("The comparison of methods is left out of %s; it is in text, json and xlsx.", d.output.format)
	}
	if err := d.finishStreams(p); err != nil {
		return err
	}
	doc, err := d.output.document(p)
	if err != nil {
		return err
	}
	if err := d.save(doc, d.whole, p.Summary.Interrupted); err != nil {
		return err
	}
	if d.brief {
		doc = view.Summary(p)
	}
	if d.printed == nil {
		return errors.Join(d.print(doc), runErr)
	}
	return runErr
}

func (d *delivery) finishStreams(p *plan.Plan) error {
	for _, f := range d.files {
		if err := f.stream.Finish(p); err != nil {
			return err
		}
	}
	if d.printed != nil {
		shown := *p
		if d.output.format == formatText {
			shown.Warnings = d.unheard(p.Warnings)
		}
		if err := d.printed.Finish(&shown); err != nil {
			return err
		}
	}
	for _, f := range d.files {
		path, commit := f.path, f.Commit
		if p.Summary.Interrupted {
			path = partialName(path)
			commit = func() error { return f.CommitAs(path) }
		}
		if err := commit(); err != nil {
			return err
		}
		d.notef("Wrote %s", path)
	}
	return nil
}

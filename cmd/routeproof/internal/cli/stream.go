package cli

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os/signal"
	"syscall"

	"github.com/routeproof/routeproof/internal/base/atomicfile"
	"github.com/routeproof/routeproof/internal/files/planfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An outline is what must be known of a run of protected paths before its first
// result is written.
type outline struct {
	net     *network.Network
	options plan.Options
	results int // in this run; an estimate for a shard
	paths   int // the most that a demand asks for
	idWidth int
	timed   bool
	groups  map[string]int // the number of rows of each
}

// fit widens the outline for one more demand.
func (o *outline) fit(d *network.Demand) {
	o.results++
	o.paths, o.idWidth = max(o.paths, pathsWanted(d, o.options.Method)), max(o.idWidth, displayWidth(d.ID))
	if d.Group != "" {
		if o.groups == nil {
			o.groups = map[string]int{}
		}
		o.groups[d.Group]++
	}
}

// A stream writes results in one format as they come.
type stream struct {
	encode func(out []byte, r *plan.Result) ([]byte, error) // safe for concurrent use
	write  func(records) error
	finish func(*plan.Summary) error
}

// streams reports whether a format can be written before all results are known.
func streams(format string) bool { return format == "json" || format == "jsonl" || format == "csv" }

func newStream(w io.Writer, format string, o *outline) (*stream, error) {
	s := &stream{
		write: func(r records) error {
			_, err := w.Write(r.data)
			return err
		},
		finish: func(*plan.Summary) error { return nil },
	}
	switch format {
	case "json":
		return planStream(w, o)
	case "jsonl":
		s.encode = func(out []byte, r *plan.Result) ([]byte, error) {
			out, err := r.AppendJSON(out)
			return append(out, '\n'), err
		}
		return s, nil
	case "csv":
		columns := resultColumns{paths: o.paths, timed: o.timed}
		s.encode = func(out []byte, r *plan.Result) ([]byte, error) { return columns.appendCSV(out, r), nil }
		return s, s.write(records{data: appendCSVHeader(nil, columns.header())})
	}
	table := newLongTable(o)
	s.encode = func(out []byte, r *plan.Result) ([]byte, error) { return table.appendRow(out, r), nil }
	s.finish = func(summary *plan.Summary) error {
		var text bytes.Buffer
		pg := &page{w: &text}
		pg.blank()
		summaryText(pg, summary, o.options.Shard)
		return s.write(records{data: text.Bytes()})
	}
	return s, s.write(records{data: table.appendHeader(nil)})
}

func planStream(w io.Writer, o *outline) (*stream, error) {
	writer, err := planfile.NewWriter(w, string(plan.KindPaths), o.net, o.options)
	return &stream{
		encode: func(out []byte, r *plan.Result) ([]byte, error) { return r.AppendJSON(out) },
		write: func(r records) error {
			start := 0
			for _, end := range r.ends {
				if err := writer.Add(r.data[start:end]); err != nil {
					return err
				}
				start = end
			}
			return nil
		},
		finish: func(summary *plan.Summary) error { return writer.Finish(*summary) },
	}, err
}

// shortRun is the most results whose text is laid out as a whole. A longer
// table streams, or is left out if the results go to a file.
const shortRun = 1000

// A delivery is the output of a run of protected paths that is under way.
type delivery struct {
	streams []*stream
	files   []streamedFile
	whole   []string // the files whose format needs all results
	text    func(*page, *plan.Plan)
	keep    bool // the results are needed at the end
	plan    plan.Plan
	tally   tally
}

type streamedFile struct {
	path string
	*atomicfile.File
}

// A source hands results to emit in order.
type source func(emit func(*plan.Result) error) error

// deliverStream is deliver for protected paths, of which there may be more than
// fit in memory. If the verifier finds a fault, the error is a rejection.
func (a *app) deliverStream(label string, o *outline, results source) (*tally, error) {
	d := &delivery{plan: plan.Plan{Kind: plan.KindPaths, Network: o.net, Options: o.options}}
	defer func() {
		for _, f := range d.files {
			f.Abort()
		}
	}()
	if err := a.openStreams(d, o); err != nil {
		return nil, err
	}
	bar := &progress{stop: func() {}}
	if d.text != nil || !isTerminal(a.stdout) { // Otherwise the results themselves show progress.
		bar = a.startProgress(label, o.results)
	}
	if !d.keep {
		limitHeapGrowth()
	}
	pipe := newPipeline(o.net, d.streams, o.groups)
	runErr := results(func(r *plan.Result) error {
		bar.add(1)
		d.tally.add(r)
		d.plan.Summary.Count(r)
		if d.keep {
			d.plan.Results = append(d.plan.Results, *r)
		}
		return pipe.add(r)
	})
	err := pipe.close()
	bar.stop()
	d.plan.Summary.Interrupted = errors.Is(runErr, context.Canceled)
	if err == nil && (runErr == nil || d.plan.Summary.Interrupted) {
		err = a.finishStreams(d)
	}
	if err != nil {
		return nil, err
	}
	return &d.tally, runErr
}

func (a *app) openStreams(d *delivery, o *outline) error {
	for _, path := range a.output.files {
		if !streams(formatName(path)) {
			d.whole, d.keep = append(d.whole, path), true
			continue
		}
		f, err := atomicfile.Create(path)
		if err != nil {
			return err
		}
		d.files = append(d.files, streamedFile{path, f})
		s, err := newStream(f, formatName(path), o)
		if err != nil {
			return err
		}
		d.streams = append(d.streams, s)
	}
	switch isText := a.output.format == formatText; {
	case isText && o.results <= shortRun:
		d.text, d.keep = pathsText, true
	case isText && len(a.output.files) > 0:
		d.text = func(pg *page, p *plan.Plan) { summaryText(pg, &p.Summary, p.Options.Shard) }
	default:
		stdout := a.stdout
		if len(a.output.files) > 0 {
			signal.Ignore(syscall.SIGPIPE)
			stdout = outlasting{stdout}
		}
		s, err := newStream(stdout, a.output.format, o)
		d.streams = append(d.streams, s)
		return err
	}
	return nil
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

func (a *app) finishStreams(d *delivery) error {
	for _, s := range d.streams {
		if err := s.finish(&d.plan.Summary); err != nil {
			return err
		}
	}
	for _, f := range d.files {
		path, commit := f.path, f.Commit
		if d.plan.Summary.Interrupted {
			path = partialName(path)
			commit = func() error { return f.CommitAs(path) }
		}
		if err := commit(); err != nil {
			return err
		}
		a.notef("Wrote %s", path)
	}
	doc := planDocument(&d.plan)
	if err := a.save(doc, d.whole, d.plan.Summary.Interrupted); err != nil || d.text == nil {
		return err
	}
	doc.text = func(pg *page) { d.text(pg, &d.plan) }
	return a.print(doc)
}

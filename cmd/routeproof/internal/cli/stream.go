package cli

import (
	"context"
	"errors"
	"io"
	"os/signal"
	"syscall"

	"github.com/routeproof/routeproof/internal/base/atomicfile"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/view"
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
	o.paths, o.idWidth = max(o.paths, view.PathsWanted(d, o.options.Method)), max(o.idWidth, words.DisplayWidth(d.ID))
	if d.Group != "" {
		if o.groups == nil {
			o.groups = map[string]int{}
		}
		o.groups[d.Group]++
	}
}

func newStream(w io.Writer, format string, o *outline) (*view.Stream, error) {
	return view.NewStream(w, format, view.Outline{Network: o.net, Options: o.options, Paths: o.paths, IDWidth: o.idWidth, Timed: o.timed})
}

// shortRun is the most results whose text is laid out as a whole. A longer
// table streams, or is left out if the results go to a file.
const shortRun = 1000

// A delivery is the output of a run of protected paths that is under way.
type delivery struct {
	streams []*view.Stream
	files   []streamedFile
	whole   []string // the files whose format needs all results
	text    func(*plan.Plan) *render.Document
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
		if !view.Streams(formatName(path)) {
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
		d.text, d.keep = view.Plan, true
	case isText && len(a.output.files) > 0:
		d.text = view.Summary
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
		if err := s.Finish(&d.plan); err != nil {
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
	doc := view.Plan(&d.plan)
	if err := a.save(doc, d.whole, d.plan.Summary.Interrupted); err != nil || d.text == nil {
		return err
	}
	return a.print(d.text(&d.plan))
}

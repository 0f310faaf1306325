package workbench

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/wire"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/pathtable"
	"github.com/routeproof/routeproof/internal/files/planfile"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// isPlan looks only at the start, so that a plan that is cut short is refused as a plan.
func (b *Bench) isPlan(f File) bool {
	const start = 1024
	data, err := intake.ReadAll(f.reader(), b.MaxBytes)
	return err == nil && bytes.Contains(data[:min(len(data), start)], []byte(`"`+planfile.Format+`"`))
}

// readPlan reads a saved plan, or a reply that names a network that the server holds.
func (b *Bench) readPlan(f File) (*plan.Plan, error) {
	data, err := intake.ReadAll(f.reader(), b.MaxBytes)
	if err != nil {
		return nil, intake.At(f.Name, 0, err)
	}
	p, err := plan.Read(bytes.NewReader(data), f.Name)
	if err != nil || p.Network != nil || p.Kind == plan.KindSimulate {
		return p, err
	}
	reply, err := wire.Read(job.Verify.Spec(), data, b.Networks)
	if err != nil {
		return nil, fmt.Errorf("%s does not hold its network: %s", f.Name, err.Error()) // It is no change under the page.
	}
	p.Network = reply.Compiled.Network()
	return p, nil
}

func (b *Bench) readServices(r *Request, f File, net *network.Network) ([]plan.Result, []plan.Warning, error) {
	data, err := intake.ReadAll(f.reader(), b.MaxBytes)
	if err != nil {
		return nil, nil, intake.At(f.Name, 0, err)
	}
	var log intake.Log
	services, err := pathtable.Read(f.Name, data, net, nettable.NamingsFor(r.Question.Get("column"), "paths"), &log)
	return services, log.Coded, err
}

// verified returns the plan if it passes the verifier, with its checked proofs marked.
func verified(p *plan.Plan, name string) (*plan.Plan, error) {
	report := verify.Plan(p)
	if err := report.Err(); err != nil {
		return nil, fmt.Errorf("%s does not pass the verifier: %w; 'routeproof verify' lists every fault", name, err)
	}
	report.MarkProven(p)
	return p, nil
}

func (b *Bench) openPlan(f File) (*plan.Plan, error) {
	p, err := b.readPlan(f)
	if err != nil {
		return nil, err
	}
	return verified(p, f.Name)
}

// shownPlan returns the plan of the answer that the page shows: a saved one, or that which Answer.WritePlan gave it.
func (b *Bench) shownPlan(r *Request) (*plan.Plan, error) {
	if saved, given := r.file(keyPlan); given {
		return b.openPlan(saved)
	}
	answer, given := r.file("answer")
	if !given {
		return nil, errors.New("there is no answer to download")
	}
	const growth = 4 // An answer is larger than its question, so the page packs it.
	data, err := intake.ReadAll(answer.reader(), growth*b.MaxBytes)
	if err != nil {
		return nil, fmt.Errorf("the answer: %w", err)
	}
	p, err := plan.Read(bytes.NewReader(data), "the answer")
	if err != nil {
		return nil, err
	}
	if p.Network == nil {
		s, err := b.source(r)
		if err != nil {
			return nil, err
		}
		p.Network = s.net
	}
	return verified(p, "the answer")
}

// Download writes the answer that the page shows. The question's key "format" names a format, and
// "customer" asks for the customer's copy: of the result with that number from 1, or else of all.
func (b *Bench) Download(w io.Writer, r *Request) error {
	p, err := b.shownPlan(r)
	if err != nil {
		return err
	}
	doc := view.Plan(p)
	if r.Question.Has("customer") {
		if n, _ := strconv.Atoi(r.Question.Get("customer")); n >= 1 && n <= len(p.Results) {
			p = plan.New(p.Kind, p.Network, p.Options, p.Results[n-1:n])
		}
		if doc, err = view.Customer(p); err != nil {
			return err
		}
	}
	return doc.Write(w, r.Question.Get("format"))
}

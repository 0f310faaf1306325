package workbench

import (
	"context"
	"io"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/wire"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An Answer is a verified plan, as the page shows it.
type Answer struct {
	Report *picture.Report `json:"report"`
	Kind   plan.Kind       `json:"kind"`
	// Question is, for a saved plan of one pair, what asks for it again.
	Question map[string]string `json:"question,omitempty"`

	// Plan is nil if the page has it already.
	Plan *plan.Plan `json:"-"`
	// asked is the network that the page has.
	asked *network.Network
}

// WritePlan writes the plan for the page to keep, since a download is made from it.
// It leaves out a network that the page's next request will bring or name anyway.
func (a *Answer) WritePlan(w io.Writer) error {
	if a.Plan == nil {
		return nil
	}
	p := *a.Plan
	if p.Network == a.asked {
		p.Network = nil
	}
	return p.Write(w)
}

// Ask answers a question. If ctx ends, the best answer so far comes with its error, if there is one.
func (b *Bench) Ask(ctx context.Context, r *Request, progress func(job.Progress)) (*Answer, error) {
	if saved, given := r.file(keyPlan); given {
		return b.show(saved)
	}
	request, err := b.jobRequest(r)
	if err != nil {
		return nil, err
	}
	if request.Demands != nil || request.From+request.To == "" { // One pair has no progress to tell, and is quicker without.
		request.Progress = progress
	}
	p, stopped := job.Run(ctx, request)
	if p == nil {
		return nil, stopped
	}
	a := &Answer{Kind: p.Kind, Plan: p, asked: request.Network}
	hasMap := p.Network == a.asked || (p.Network != nil && p.Network.Hash() == a.asked.Hash())
	if a.Report, err = reportOf(p, hasMap); err != nil {
		return nil, err
	}
	return a, stopped
}

func (b *Bench) show(saved File) (*Answer, error) {
	p, err := b.openPlan(saved)
	if err != nil {
		return nil, err
	}
	a := &Answer{Kind: p.Kind}
	if p.Kind == plan.KindPaths && len(p.Results) == 1 {
		d := p.Results[0].Demand
		d.From, d.To = p.Results[0].From, p.Results[0].To
		a.Question = questionOf(&d)
	}
	a.Report, err = reportOf(p, false)
	return a, err
}

func reportOf(p *plan.Plan, hasMap bool) (*picture.Report, error) {
	doc := view.Plan(p)
	pic := doc.Picture()
	pic.Warnings = doc.Warnings
	return picture.NewReport(pic, hasMap)
}

// jobRequest reads a question and its files.
func (b *Bench) jobRequest(r *Request) (job.Request, error) {
	j, err := jobNamed(r.Question.Get(keyJob))
	if err != nil {
		return job.Request{}, err
	}
	request, err := j.read(r.Question)
	if err != nil {
		return request, err
	}
	s, err := b.source(r)
	if err != nil {
		return request, err
	}
	request.Network, request.Compiled = s.net, s.compiled
	if j.Pair && request.From+request.To == "" { // Both ends are lists, and the network's own demands are not wanted.
		request.Demands = []network.Demand{{}}
	}
	if book, given := r.file(keyDemands); given && j.Book {
		if request.Demands, _, err = b.readDemands(r, book, s.net); err != nil {
			return request, err
		}
		request.Demands = append([]network.Demand{}, request.Demands...) // An empty book is not the network's own.
	}
	switch deployed, given := r.file(keyDeployed); {
	case !given || !j.Deployed:
	case b.isPlan(deployed):
		request.Plan, err = b.readPlan(deployed)
	default:
		request.Services, request.Warnings, err = b.readServices(r, deployed, s.net)
	}
	if err != nil {
		return request, err
	}
	limited := wire.Request{Request: request}
	err = b.Limit(&limited)
	return limited.Request, err
}

// A Frontier is what each millisecond costs a pair.
type Frontier struct {
	// Measure names the steps' costs, as "cost" or "hops".
	Measure string `json:"measure"`
	Steps   []Step `json:"steps"` // by rising bound
	// Whole says that every step is proven, and none is missing.
	Whole bool `json:"whole"`
}

// A Step is the least bound, in milliseconds, at which a cost is reached.
type Step struct {
	Bound float64 `json:"bound"`
	Cost  float64 `json:"cost"`
}

// frontierTime is short, since nobody has asked for the frontier.
const frontierTime = 2 * time.Second

// Frontier answers a pair's question at every bound on delay.
func (b *Bench) Frontier(ctx context.Context, r *Request) (*Frontier, error) {
	request, err := b.jobRequest(r)
	if err != nil {
		return nil, err
	}
	request.Kind, request.Options = job.Frontier, job.Options{TimeLimit: frontierTime}
	p, err := job.Run(ctx, request)
	if err != nil {
		return nil, err
	}
	f := &Frontier{Steps: []Step{}, Whole: true}
	for i := range p.Results {
		step := &p.Results[i]
		f.Measure = view.Measure(step)
		f.Whole = f.Whole && step.Status == plan.Optimal && step.Reason == nil
		if bound, ok := step.MaxDelay.Get(); ok && step.Status.Met() {
			f.Steps = append(f.Steps, Step{float64(bound) / float64(time.Millisecond), step.Cost})
		}
	}
	return f, nil
}

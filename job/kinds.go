package job

import (
	"context"
	"slices"
	"sync"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A Kind names a job. It is also the name of its command and of its route.
type Kind string

// The kinds. Verify, Failures, Diff and Ducts are for Audit, and the others for Run.
const (
	Paths     Kind = "paths"
	Frontier  Kind = "frontier"
	Place     Kind = "place"
	Replan    Kind = "replan"
	Expand    Kind = "expand"
	Backbone  Kind = "backbone"
	Video     Kind = "video"
	Broadcast Kind = "broadcast"
	Simulate  Kind = "simulate"
	Verify    Kind = "verify"
	Failures  Kind = "failures"
	Diff      Kind = "diff"
	Ducts     Kind = "ducts"
)

// table has a row for each kind, in the order of the help.
var table func() []*Spec

func init() { // A row's solver may look up a row, which an initialiser cannot do.
	table = sync.OnceValue(func() []*Spec {
		return []*Spec{
			pathsSpec(), frontierSpec(), placeSpec(), replanSpec(), expandSpec(), backboneSpec(), videoSpec(), broadcastSpec(), simulateSpec(),
			verifySpec(), failuresSpec(), diffSpec(), ductsSpec(),
		}
	})
}

// A Spec describes a kind of job, so that a door can make its command, its
// route or its reference from data. Do not change one.
type Spec struct {
	Kind Kind
	// Summary is one line. Help and Examples speak of the kind as a command.
	Summary, Help, Examples string
	// Synonyms are what a user may call it by mistake.
	Synonyms []string
	Takes    Input
	// Options lists all that it accepts. Any other is refused.
	Options []Option
	// Honours has the fields of a demand that its default method acts on. Any other
	// is refused if it binds a route, and otherwise gets a notice.
	Honours network.FieldSet
	// FieldHelp describes those that have a meaning of their own in it.
	FieldHelp map[string]string
	// Methods lists the methods that are its own.
	Methods []plan.Method

	overruled network.FieldSet     // fields that its own objective overrules, with a notice
	step      string               // what its progress is called
	check     func(*Request) error // may be nil; it sees no input
	open      func(*task) error    // may be nil; it settles the network and the demands of a kind that solves from a plan
	// A kind has one of solve, audit and compare.
	solve   func(context.Context, *task) (*plan.Plan, error)
	audit   func(context.Context, *task, *subject) (*Findings, error)
	compare func(*task) (*Findings, error)
}

// An Input is a set of the parts of a Request that a kind reads.
type Input uint

// The inputs.
const (
	TakesNetwork  Input = 1 << iota // which it cannot do without
	TakesDemands                    // Demands or Rows
	TakesPair                       // From and To, or a list of one demand
	TakesAllPairs                   // AllPairs
	TakesPlan                       // Plan or Services
	TakesAfter                      // After
)

// Kinds describes every kind of job.
func Kinds() []*Spec { return slices.Clone(table()) }

// Spec describes the kind. It is nil if there is no such kind.
func (k Kind) Spec() *Spec {
	for _, s := range table() {
		if s.Kind == k {
			return s
		}
	}
	return nil
}

// IsAudit reports whether the kind is for Audit, and not for Run.
func (s *Spec) IsAudit() bool { return s.solve == nil }

func kindHint(k Kind) string {
	var names []string
	for _, s := range table() {
		names = append(names, string(s.Kind))
	}
	return spell.HintOrList(string(k), names)
}

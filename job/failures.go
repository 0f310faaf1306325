package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/internal/base/flagtext"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func failuresSpec() *Spec {
	return &Spec{
		Kind:    Failures,
		Summary: "Replay a plan while links, nodes or risk groups are down",
		Help: `For each failure, list the services that go down, those that switch to a backup,
and the worst delay afterwards. The worst failure comes first. Nothing is
rerouted. Without --each or --fail, every link, node and risk group fails in turn.

PLAN may also be a table of deployed paths, as for verify. In --fail, write
link:A, node:A or srlg:A where a name could mean more than one thing.`,
		Examples: `  routeproof failures plan.json --each srlg
  routeproof failures plan.json --depth 2 --each link
  routeproof failures plan.json --fail tonight=Frankfurt,paris-east -o tonight.html`,
		Synonyms: []string{"whatif"},
		Takes:    TakesPlan,
		Options: []Option{
			option("each", listOf(parseSort), "fail each of a `sort` in turn: link, node, srlg", "", "link", "node", "srlg"),
			option("fail", parseFailure, "fail these links, nodes and risk groups together: `[NAME=]A,B`; may repeat", ""),
			option("depth", parseDepth, "with `2`, list the pairs of failures that take down what neither does alone; with --fail, the single failures that add to it", "1"),
			strict("if a failure takes a service down while its ends are up, or cuts off a node"),
		},
		audit: replay,
	}
}

// A BrokenError reports a plan that cannot be replayed, since it does not hold together.
type BrokenError struct {
	Fault verify.Fault // the first
	// Unread has the faults of the services that could not be read, out of Results in all.
	Unread  []verify.Fault
	Results int
}

func (e *BrokenError) Error() string { return fmt.Sprintf("the plan has a fault: %s", e.Fault) }

func parseSort(word string) (string, error) {
	sort := strings.TrimSuffix(strings.ToLower(strings.TrimSpace(word)), "s")
	if sort != "link" && sort != "node" && sort != "srlg" {
		return "", fmt.Errorf("%q cannot fail; use link, node or srlg", word)
	}
	return sort, nil
}

func parseDepth(text string) (int, error) {
	depth, err := flagtext.Positive(text)
	if err == nil {
		err = failures.Options{Depth: depth}.Check()
	}
	return depth, err
}

// parseFailure reads "A,B" or "NAME=A,B". The name stays on the first item, since an id may hold "=".
func parseFailure(text string) ([][]string, error) {
	names := flagtext.List(text)
	if name, rest, named := strings.Cut(text, `="`); named {
		names = flagtext.List(`"` + name + "=" + rest)
	}
	return [][]string{names}, nil
}

// findFailure looks up a list of Options.Fail. It is read as having a name only if it cannot be read without.
func findFailure(net *network.Network, names []string) (f failures.Failure, err error) {
	if len(names) > 0 && net != nil {
		f.Elements, err = failures.Find(net, names...)
	}
	if at := slices.IndexFunc(names, func(name string) bool { return strings.Contains(name, "=") }); err != nil && at >= 0 {
		name, first, _ := strings.Cut(names[at], "=")
		f.Name = strings.Join(append(names[:at:at], name), ",")
		names = slices.Clone(names[at+1:])
		if first = strings.TrimSpace(first); first != "" {
			names = slices.Insert(names, 0, first)
		}
		f.Elements, err = failures.Find(net, names...)
	}
	if len(names) == 0 || net == nil {
		return f, errors.New("name at least one link, node or risk group of the plan's network")
	}
	return f, err
}

func (o *Options) forFailures(net *network.Network) (options failures.Options, err error) {
	options.Depth = o.Depth
	sorts := map[string]*bool{"link": &options.Links, "node": &options.Nodes, "srlg": &options.SRLGs}
	for _, word := range o.Each {
		sort, err := parseSort(word)
		if err != nil {
			return options, fmt.Errorf("each: %w", err)
		}
		*sorts[sort] = true
	}
	for _, names := range o.Fail {
		set, err := findFailure(net, names)
		if err != nil {
			return options, fmt.Errorf("fail: %w", err)
		}
		options.Sets = append(options.Sets, set)
	}
	return options, nil
}

func replay(ctx context.Context, t *task, s *subject) (*Findings, error) {
	faults := s.report.Faults
	if at := slices.IndexFunc(faults, func(f verify.Fault) bool { return f.Code == verify.Broken || f.Code == verify.Figure }); at >= 0 {
		return nil, &BrokenError{faults[at], s.unread, s.report.Results}
	}
	if len(faults) > 0 {
		t.warnf(plan.LevelWarning, "plan_faults", "the plan has %s; 'routeproof verify' lists them", words.Count(len(faults), "fault"))
	}
	p, err := s.current()
	if err != nil { // Other kinds keep their figures.
		moved := *s.plan
		moved.Network, p = s.net, &moved
	}
	options, err := t.Options.forFailures(p.AsBuilt())
	if err != nil {
		return nil, err
	}
	report, err := failures.Replay(ctx, p, options)
	return &Findings{Plan: p, Failures: report}, err
}

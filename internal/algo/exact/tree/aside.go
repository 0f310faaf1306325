package tree

import (
	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/forcing"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/repair"
)

const (
	negotiateAfter = 2   // times the Patience
	settledGap     = 100 // an answer within the bound divided by this is left to the branches to improve
	negotiateEvery = 5   // a search gives one part in so many of its work to negotiations
	forcingShare   = 7   // while it has no answer, it gives forcing so many parts for each of its own
)

// aside is the state of what runs beside the branches, once a search has proved long. Shares are of work, so they repeat exactly.
type aside struct {
	repair  *repair.Heuristic
	forcing *forcing.Search
	verdict forcing.Verdict
	classes []branch.Class // the root's
	used    []*model.Path

	began, negotiated, forced int64 // the work before the search, and that of each stage
}

func (a *aside) resetAside(work int64, root *branch.Branch) {
	a.began, a.negotiated, a.forced = work, 0, 0
	a.verdict, a.classes = forcing.Undecided, append(a.classes[:0], root.Classes...)
}

// ownWork returns the work of the search without that of forcing.
func (t *Tree) ownWork() int64 { return t.p.Work - t.began - t.forced }

// negotiate looks for answers in a branch that has its duals, if that is due.
func (t *Tree) negotiate(b *node) {
	p := t.p
	t.used = t.used[:0]
	for c := range t.generator.Master.Used {
		t.used = append(t.used, c.Path)
	}
	if len(t.used) == 0 || p.Counting() {
		return
	}
	for t.ownWork() >= negotiateAfter*p.Tuning.Patience+negotiateEvery*t.negotiated && p.Cutoff-b.Lower > b.Lower/settledGap && !p.Expired() {
		before := p.Work
		t.repair.Negotiate(&b.Branch, t.used)
		t.negotiated += p.Work - before + 1
	}
}

// impossible gives forcing the work that it is due, and reports whether it has proved that there is no answer.
func (t *Tree) impossible() bool {
	p := t.p
	due := forcingShare*(t.ownWork()-p.Tuning.Patience/2) - t.forced
	if due > 0 && t.verdict == forcing.Undecided && !p.Found && p.HasScattered() && !p.Sharing.Allowed {
		if t.forced == 0 {
			t.forcing.Start(t.classes)
		}
		before := p.Work
		t.verdict = t.forcing.Run(due)
		t.forced += p.Work - before + 1
	}
	return t.verdict == forcing.Impossible
}

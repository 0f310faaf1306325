package hazard

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/lp"
)

// The constraint understates a solution's downtime in three ways: a chord lies under φ, an element that
// all paths hold is counted as independent, and a risk group is counted in part. Each has its split.

// The shares of the downtime that a split must bring to light: to be made at all, and to be made before enumeration has had a try.
const leastGain, clearGain = 1e-5, 0.005

// solution sums up the master's solution.
type solution struct {
	used  []int32   // the elements of its paths
	usage []usage   // by element and class
	mean  []float64 // by class: the risk that the constraint counts of a path, less σ
}

// A usage is how many of a class's paths hold an element, and on how many arcs in all.
type usage struct{ paths, arcs float64 }

// A Split parts a branch on an element or, if that is none, on the risk of a class's paths.
type Split struct {
	gain    float64
	element int32
	class   int // none for all
	risk    float64
}

// Slight reports whether a split gains so little that enumeration is mostly faster.
func (s Split) Slight() bool { return s.gain < clearGain }

// Choose returns the split that brings most to light, if the solution that a branch's master
// has just found seems to miss the target, and the split is worth making.
func (z *Bound) Choose(b *branch.Branch, master *lp.Master[model.Path]) (best Split, worth bool) {
	z.sumUp(b, master)
	consider := func(s Split) {
		if s.gain > best.gain {
			best = s
		}
	}
	missed, shared := make([]float64, len(z.classes)), 0.0
	for _, e := range z.used {
		byAll := 1.0
		for i := range z.classes {
			c, u := &z.classes[i], z.usage[int(e)*len(z.classes)+i]
			if slices.Contains(b.Classes[i].Risk.Held, e) {
				continue
			}
			byAll *= max(0, u.paths-(c.count-1))
			uncounted := u.paths*z.risk[e] - u.arcs*z.spread[e]
			missed[i] += uncounted / c.count
			consider(Split{gain: uncounted / max(z.mean[i], c.least), element: e, class: i})
		}
		if byAll > 0 && !heldByAll(b, e) {
			shared += byAll * z.risk[e]
			consider(Split{gain: byAll * z.risk[e] / z.allowed, element: e, class: graph.None})
		}
	}
	down := 0.0
	for i := range z.classes {
		down += z.classes[i].count * logDown(z.mean[i]+missed[i])
		consider(z.narrow(i))
	}
	return best, best.gain > leastGain && shared+math.Exp(down) > z.allowed
}

func (z *Bound) sumUp(b *branch.Branch, master *lp.Master[model.Path]) {
	classes := len(z.classes)
	z.used, z.usage, z.mean = z.used[:0], scratch.Sized(z.usage, classes*len(z.global)), scratch.Sized(z.mean, classes)
	z.numbered.Reset(len(z.local))
	for i := range z.mean {
		z.mean[i] = z.classes[i].own
	}
	for column, amount := range master.Used {
		i := int(column.Class)
		z.seen.Reset(len(z.global))
		for _, id := range column.Path.Arcs {
			z.mean[i] += amount * z.classes[i].counted[id] / float64(b.Classes[i].Count)
			for _, e := range z.elements.At(id) {
				byClass := z.usage[int(e)*classes:][:classes]
				if !z.numbered.Has(e) {
					z.numbered.Add(e)
					z.used = append(z.used, e)
					clear(byClass)
				}
				byClass[i].arcs += amount
				if !z.seen.Has(e) {
					z.seen.Add(e)
					byClass[i].paths += amount
				}
			}
		}
	}
	z.p.Work += int64(2 * classes * len(z.used))
}

// narrow returns the split of a class's window, near the solution's risk but well inside.
func (z *Bound) narrow(i int) Split {
	c, x := &z.classes[i], z.mean[i]
	if x <= c.least || x >= c.most {
		return Split{}
	}
	var at float64
	switch step := math.Sqrt(math.Sqrt(c.most / c.least)); {
	case math.IsInf(step, 1):
		at = math.Sqrt(c.least) * math.Sqrt(x)
	case c.count > 1:
		at = c.least * step * step
	default:
		at = min(max(x, c.least*step), c.most/step)
	}
	if at < 1000*margin*z.common { // Rounding would undo it.
		return Split{}
	}
	return Split{gain: c.count * (logDown(x) - c.chord(x)), element: graph.None, class: i, risk: z.common + at}
}

// Apply makes the children of a split from the copies of the branch that child returns.
func (z *Bound) Apply(s Split, b *branch.Branch, child func() *branch.Branch) {
	if s.element == graph.None {
		safe := child()
		safe.Isolate(s.class)
		assume(safe, s.class).Most = s.risk
		assume(child(), s.class).Least = s.risk
		return
	}
	var holders []int
	hold := func(c *branch.Branch) *branch.Branch {
		for _, i := range holders {
			risk := assume(c, i)
			risk.Held = append(slices.Clip(risk.Held), s.element)
		}
		return c
	}
	for i := range b.Classes {
		if (s.class == graph.None || s.class == i) && !slices.Contains(b.Classes[i].Risk.Held, s.element) {
			without := hold(child())
			without.Isolate(i)
			without.Classes[i].Ban(z.members.At(s.element))
			holders = append(holders, i)
		}
	}
	hold(child())
}

// assume gives a class assumptions of its own, to be changed.
func assume(b *branch.Branch, class int) *branch.Risk {
	own := *b.Classes[class].Risk
	b.Classes[class].Risk = &own
	return &own
}

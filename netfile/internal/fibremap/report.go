package fibremap

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/splice"
)

// A Report counts what each rule of joining did.
type Report struct {
	Counts
	LooseEnds, LoneSites []Miss
}

// Counts mirrors netfile.MapCounts, which documents the fields.
type Counts struct {
	SnapMetres                                          float64
	Sites, Lines, Polygons, LinesLeftOut, MergedSites   int
	JoinedParts, NamedLines, RepeatedLines, EndsAtSites int
	Junctions, Splits, DroppedLoops                     int
}

// A Miss mirrors netfile.Miss.
type Miss struct {
	Node       string
	Lon, Lat   float64
	SnapMetres float64
}

// A tally counts cables, and names the first few.
type tally struct {
	count int
	first []string
}

const shown = 5

func (t *tally) add(c *cable) {
	if t.count++; t.count > shown {
		return
	}
	name := strconv.Quote(words.Clip(c.name))
	if c.name == "" {
		name = "one with no name"
	}
	if c.at.Line > 1 { // Many programs write all on one line.
		name += fmt.Sprintf(" (%s)", c.at)
	}
	t.first = append(t.first, name)
}

func (t *tally) String() string {
	if more := t.count - len(t.first); more > 0 {
		return words.List(append(slices.Clip(t.first), fmt.Sprint(more, " more")), "and")
	}
	return words.List(t.first, "and")
}

func (p *pool) report(joined *splice.Result, names []string, sites int) {
	p.EndsAtSites, p.Splits, p.Junctions, p.RepeatedLines = joined.EndsAtSites, joined.Splits, len(joined.Nodes)-sites, p.dropped.count
	p.DroppedLoops += joined.Loops
	linked := map[string]bool{} // by cables that were not spliced too
	for _, c := range p.cables {
		if c.isNamed() {
			linked[c.ends[0].ID], linked[c.ends[1].ID] = true, true
		}
	}
	list := func(misses []splice.Miss) (all []Miss) {
		slices.SortStableFunc(misses, func(a, b splice.Miss) int { return cmp.Compare(a.Metres, b.Metres) })
		for _, m := range misses {
			miss := Miss{Node: names[m.Node], Lon: joined.Nodes[m.Node][0], Lat: joined.Nodes[m.Node][1]}
			if m.Metres > p.SnapMetres && m.Metres <= draft.MaxSnap {
				miss.SnapMetres = math.Ceil(m.Metres)
			}
			if !linked[miss.Node] {
				all = append(all, miss)
			}
		}
		return all
	}
	p.LooseEnds, p.LoneSites = list(joined.LooseEnds), list(joined.LoneSites)
	p.tell(joined)
}

func (p *pool) tell(joined *splice.Result) {
	warn := func(code intake.Code, t *tally, format string) {
		if t.count > 0 {
			p.Warnf(code, 0, format, words.Count(t.count, "line"), t)
		}
	}
	warn(intake.Repeated, &p.dropped, "dropped %s drawn twice, which would pass as a backup: %s; --twins keep keeps such lines")
	warn(intake.Repeated, &p.repeats, "kept %s drawn exactly on another, which may pass as its backup: %s; give --twins merge if they are one, or --twins keep")
	warn(intake.UnusedInput, &p.endless, "skipped %s with no geometry and no known ends: %s")
	warn(intake.Implausible, &p.odd, "used the drawn length of %s whose stated length is not 0.9 to 2 times that: %s; check its unit")
	if p.Exact {
		return
	}
	switch near := draft.Distance(p.SnapMetres); {
	case p.Lines == 0:
		p.Warnf(intake.IncompleteInput, 0, "the map has points but no lines; if its cables are in another file, give their folder, or add it with --merge")
	case 2*len(p.LoneSites) > p.Sites && p.LoneSites[len(p.LoneSites)/2].SnapMetres > 0:
		p.Warnf(intake.IncompleteInput, 0, "%d of %d sites are over %s from any line; --snap %.0fm would join half of those, and 'routeproof info' lists them",
			len(p.LoneSites), p.Sites, near, p.LoneSites[len(p.LoneSites)/2].SnapMetres)
	case len(p.LooseEnds)+len(p.LoneSites) > 0:
		p.Notef(intake.IncompleteInput, "joining within %s leaves %s and %s; 'routeproof info' lists them with the --snap that would join each",
			near, words.Count(len(p.LooseEnds), "loose end"), words.Count(len(p.LoneSites), "lone site"))
	}
	if joined.Spread > 2*p.SnapMetres {
		p.Warnf(intake.Implausible, 0, "a chain of ends, each near the next, became one junction up to %s from them; if those are short spans, give a smaller --snap", draft.Distance(joined.Spread))
	}
}

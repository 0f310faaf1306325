package cli

import (
	"fmt"
	"math"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// totalKm returns the length of the links, to the metre, or 0 if none has a geometry.
func totalKm(net *network.Network) (km float64) {
	if !net.HasGeometry() {
		return 0
	}
	for _, link := range net.Links() {
		km += link.Km
	}
	return math.Round(km*1000) / 1000
}

// A joinStep is a rule of joining a map, and how often it applied.
type joinStep struct {
	key       string
	count     int
	noun, did string
}

func joinSteps(m *netfile.MapReport) []joinStep {
	return []joinStep{
		{"merged_sites", m.MergedSites, "site", "merged with those of an earlier file"},
		{"lines_left_out", m.LinesLeftOut, "line", "left out as not in service"},
		{"joined_parts", m.JoinedParts, "part", "joined to another of the same line"},
		{"named_lines", m.NamedLines, "line", "kept whole between named sites"},
		{"repeated_lines", m.RepeatedLines, "line", "dropped as drawn twice"},
		{"ends_at_sites", m.EndsAtSites, "end", "joined to a site"},
		{"junctions", m.Junctions, "junction", "made of other ends"},
		{"splits", m.Splits, "split", "made where a node is beside a line"},
		{"dropped_loops", m.DroppedLoops, "piece", "dropped as going from a node to itself"},
	}
}

func mapText(pg *render.Page, fact func(label, text string), m *netfile.MapReport) {
	if m == nil {
		return
	}
	pg.Blank()
	fact("Map", fmt.Sprintf("%s and %s, joined within %s m", words.Count(m.Sites, "site"), words.Count(m.Lines, "line"), words.Number(m.SnapMetres)))
	for _, step := range joinSteps(m) {
		if step.count > 0 {
			fact("", words.Count(step.count, step.noun)+" "+step.did)
		}
	}
	fact("Loose ends", someOf(missTexts(m.LooseEnds), nil))
	fact("Lone sites", someOf(missTexts(m.LoneSites), nil))
}

func missTexts(misses []netfile.Miss) []string {
	texts := make([]string, len(misses))
	for i, m := range misses {
		if texts[i] = m.Node; m.SnapMetres > 0 {
			texts[i] += fmt.Sprintf(" (--snap %.0fm)", m.SnapMetres)
		}
	}
	return texts
}

func mapRows(km float64, m *netfile.MapReport) (rows [][]any) {
	if km > 0 {
		rows = append(rows, []any{"km", km})
	}
	if m == nil {
		return rows
	}
	for _, step := range joinSteps(m) {
		rows = append(rows, []any{step.key, step.count})
	}
	for i, misses := range [...][]netfile.Miss{m.LooseEnds, m.LoneSites} {
		for _, text := range missTexts(misses) {
			rows = append(rows, []any{[...]string{"loose_end", "lone_site"}[i], text})
		}
	}
	return rows
}

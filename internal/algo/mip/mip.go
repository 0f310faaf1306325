// Package mip writes a demand as a mixed-integer program in the LP format, so
// that any MIP solver can confirm an answer. Each path is a unit flow over
// binary arcs.
package mip

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/segment"
	"github.com/routeproof/routeproof/network"
)

// A Row is a resolved demand, alone or as a part of a group.
type Row struct {
	network.Demand
	// Best is the value of a best path for Primary, if there is one. A single
	// program cannot state shortest_first, so it takes this value as given.
	Best network.Optional[float64]
}

// Primary returns the demand for the primary alone, if shortest_first acts on d.
func Primary(d network.Demand) (alone network.Demand, ok bool) {
	if !d.ShortestFirst || len(d.Keep) > 0 {
		return d, false
	}
	if pathCount(&d) > 1 {
		d.MaxTotalDelay = network.Optional[time.Duration]{}
	}
	d.Paths, d.Group, d.ShortestFirst = 1, "", false
	return d, true
}

func pathCount(d *network.Demand) int {
	const defaultPaths = 2
	if d.Group != "" {
		return 1
	}
	return cmp.Or(d.Paths, defaultPaths)
}

// honours holds the fields that a program states. Those of a video session are left to the router to judge.
var honours = network.FieldsNamed("paths", "disjoint", "minimize",
	"max_delay", "max_backup_delay", "max_total_delay", "max_skew", "max_hops", "max_labels", "max_loss", "max_sums", "min_delay", "min_availability",
	"from_any", "to_any", "any_tags", "bandwidth", "both_ways", "avoid_nodes", "avoid_links", "avoid_srlgs", "avoid_tags", "need_tags",
	"min_separation", "via", "keep", "shortest_first", "fallback", "group").With(answer.SessionFields)

// Check returns an error that names a field of the demand which no program states.
func Check(d *network.Demand) error {
	if field := honours.Refuses(d); field != "" {
		return answer.At(d, fmt.Errorf("the integer program cannot state %s; leave it out", field))
	}
	return nil
}

type model struct {
	program
	g        *graph.Graph
	measure  network.Measure
	mode     network.Disjointness
	fallback bool
	flows    []*flow
	segments *segment.Table // nil until a path has a max_labels
	err      error          // why it cannot be written
	present  string         // a binary variable that the next paths exist only with; empty if they must
}

// Write writes the program of one demand, or of the rows of one group. Its
// optimum is the answer's cost, plus a penalty for whatever a fallback shares.
func Write(w io.Writer, g *graph.Graph, rows ...Row) error {
	m := &model{g: g, measure: cmp.Or(rows[0].Minimize, network.MinCost)}
	for i := range rows {
		if err := Check(&rows[i].Demand); err != nil {
			return err
		}
		m.mode, m.fallback = m.mode|rows[i].Disjoint, m.fallback || rows[i].Fallback
	}
	m.fallback = m.fallback && len(rows)*pathCount(&rows[0].Demand) > 1
	m.commentf("The least total %s of %s-disjoint paths. Solve with a relative gap of 0.", m.measure, m.mode)
	m.commentf("xP_Lf is 1 if path P takes link number L from its from to its to, and xP_Lb if back.")
	m.commentf("Delays are microseconds. Arcs that cannot reach both ends within a path's bound are left out.")
	for i := range rows {
		m.addRow(&rows[i])
	}
	m.separate(m.flows)
	m.keepApart(m.flows, rows...)
	return m.finish(w)
}

// finish names the links, and writes the program.
func (m *model) finish(w io.Writer) error {
	if m.err != nil {
		return m.err
	}
	g := m.g
	for link := range int32(g.Links) {
		if slices.ContainsFunc(m.flows, func(f *flow) bool { return len(f.onLink[link]) > 0 }) {
			m.commentf("link %d: %+q", link+1, g.Net.LinkID(int(link)))
		}
	}
	return m.write(w)
}

// requireIfPresent is require with a right side of 0 for a path that does not exist.
func (m *model) requireIfPresent(kind string, left sum, relation string, right float64) {
	if m.present != "" {
		left, right = append(slices.Clip(left), term{-right, m.present}), 0
	}
	m.require(kind, left, relation, right)
}

func (m *model) addRow(row *Row) {
	if row.MinAvailability.Or(0) > 0 && m.g.Uptime != nil && pathCount(&row.Demand) > 1 {
		m.err = answer.At(&row.Demand, errors.New("the integer program cannot state min_availability for several paths, since it is not linear; leave it out"))
	}
	var total sum
	fastest := fmt.Sprint("fastest", len(m.flows)+1)
	for i := range pathCount(&row.Demand) {
		f := m.addFlow(row, i == 0)
		total = append(total, f.delay...)
		if skew, ok := row.MaxSkew.Get(); ok && pathCount(&row.Demand) > 1 {
			m.require("max_skew", append(sum{{-1, fastest}}, f.delay...), ">=", 0)
			m.require("max_skew", append(sum{{-1, fastest}}, f.delay...), "<=", float64(skew.Microseconds()))
		}
	}
	if most, ok := row.MaxTotalDelay.Get(); ok {
		m.require("max_total_delay", total, "<=", float64(most.Microseconds()))
	}
}

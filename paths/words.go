package paths

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// The demand fields that can stand in the way of a route.
var (
	exclusionFields = network.FieldsIn(network.Exclusion)
	delayFields     = network.FieldsIn(network.DelayBound)
	otherLimits     = network.FieldsIn(network.Limit)
	limitFields     = exclusionFields.With(delayFields).With(otherLimits)
)

// setFields names those of the fields that some row has.
func setFields(rows []network.Demand, fields network.FieldSet) (set []string) {
	for field := range fields.All() {
		if slices.ContainsFunc(rows, func(d network.Demand) bool { return field.IsSet(&d) }) {
			set = append(set, field.Name)
		}
	}
	return set
}

// wanted names what the rows ask for, such as "2 link-disjoint paths".
func (q *inquiry) wanted() string {
	d := &q.rows[0]
	if len(q.rows) > 1 {
		return fmt.Sprintf("%d %s paths for group %s", len(q.rows), answer.Disjoint(q.disjointness()), d.Group)
	}
	if d.Paths == 1 {
		return "path"
	}
	return fmt.Sprintf("%d %s paths", d.Paths, answer.Disjoint(d.Disjoint))
}

// noneFit says that what the rows ask for does not fit some limits, if there are any.
func (q *inquiry) noneFit(limits string) string {
	wanted := q.wanted()
	if wanted != "path" && q.any(func(d *network.Demand) bool { return d.Fallback }) {
		wanted = strings.Replace(wanted, answer.Disjoint(q.disjointness()), "different", 1)
	}
	switch {
	case limits == "":
		return "There are no " + wanted + ", although no small cut blocks them."
	case wanted == "path":
		return "No path fits " + limits + "."
	}
	return "No " + wanted + " fit " + limits + "."
}

func (q *inquiry) delayBounds() string {
	d := &q.rows[0]
	if len(q.rows) > 1 {
		return "the bounds on delay"
	}
	if bound, ok := d.MaxDelay.Get(); ok && !d.MaxBackupDelay.IsSet() && !d.MaxTotalDelay.IsSet() {
		return millis(bound)
	}
	var bounds []string
	for field := range delayFields.UsedBy(d).All() {
		bounds = append(bounds, field.Name+" "+field.Get(d)[0]+" ms")
	}
	return words.List(bounds, "and")
}

func (q *inquiry) limits() string {
	set := setFields(q.rows, limitFields)
	if len(set) > 1 {
		return words.List(set, "and") + " together"
	}
	return words.List(set, "and")
}

func millis(d time.Duration) string { return string(units.AppendMillis(nil, d)) + " ms" }

// nameElements lists elements, as in "risk group g1, node a or link e2".
func nameElements(e *plan.Elements, conjunction string) string {
	var parts []string
	for i, names := range [][]string{e.SRLGs, e.Nodes, e.Links} {
		noun := [...]string{"risk group", "node", "link"}[i]
		if len(names) > 1 && conjunction == "and" {
			noun += "s"
		}
		for j, name := range names {
			if j == 0 {
				name = noun + " " + name
			}
			parts = append(parts, name)
		}
	}
	return words.List(parts, conjunction)
}

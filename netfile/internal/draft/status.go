package draft

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
)

// StatusAll is the option that keeps the links that are out of service.
const StatusAll = "all"

const allOutOfService = "no link is in service (%s), so all are used; --status all accepts that"

// An Absence is why a link is left out.
type Absence struct {
	Reason  string // such as `"Status" is "down"`
	Tag     string // that it gets if it is kept all the same; "" if it cannot be kept
	Planned bool   // it is yet to be built
}

// rowAbsence returns why a row of links is out of service, or nil.
func rowAbsence(row *table.Row) *Absence {
	for header, cell := range row.Texts(nettable.LinkStatus) {
		switch nettable.Status(header, cell) {
		case nettable.Out:
			return &Absence{Reason: fmt.Sprintf("%q is %q", words.Clip(header), cell), Tag: nettable.StatusTag(header, cell), Planned: nettable.IsPlanned(header, cell)}
		case nettable.Unclear:
			row.Warn(nettable.LinkStatus, "%q is not a known status, so such links are used; write down for those that should not be", words.Clip(cell))
		default:
		}
	}
	return nil
}

// leaveOut reports whether a link stays out of the network. One that is kept though it is out of service gets its tag.
func (d *Draft) leaveOut(l *Link) bool {
	if l.ID == "" && d.counts.named == 0 && len(d.absent) > 0 { // The links below a gap keep the ids of their rows.
		l.ID = "e" + strconv.Itoa(d.links+len(d.absent)+1)
	} else if l.ID != "" {
		d.counts.named++
	}
	if l.Absence == nil {
		return false
	}
	if l.Absence.Tag != "" && (d.Status == StatusAll || d.holdPlanned(l)) {
		l.Tags = append(l.Tags, l.Absence.Tag)
		return false
	}
	d.absent = append(d.absent, *l)
	return true
}

// Keeps reports whether Link would add a link to the network.
func (d *Draft) Keeps(l *Link) bool {
	return l.Absence == nil || (l.Absence.Tag != "" && (d.Status == StatusAll || isCandidate(l)))
}

// KeepAllIfNoneServes takes a file with no link in service for a plan of those that it has. It reports whether it did.
func (d *Draft) KeepAllIfNoneServes(links []*Link) bool {
	if len(links) == 0 || slices.ContainsFunc(links, func(l *Link) bool { return d.Keeps(l) || l.Absence.Tag == "" }) {
		return false
	}
	d.Warnf(intake.AssumedMeaning, 0, allOutOfService, links[0].Absence.Reason)
	d.Status = StatusAll
	return true
}

// settleAbsent names the links that were left out, and keeps their ends. If no other link is left, the file is a plan for them, and they stay.
func (d *Draft) settleAbsent() error {
	absent := d.absent
	if len(absent) == 0 {
		return nil
	}
	links := make([]*Link, len(absent))
	for i := range absent {
		links[i] = &absent[i]
	}
	if d.links == 0 && d.KeepAllIfNoneServes(links) {
		d.absent = nil
		for i := range absent {
			if err := d.Link(&absent[i]); err != nil {
				return err
			}
		}
		return nil
	}
	const shown = 5
	var names, reasons []string
	remedy := ""
	for _, l := range absent {
		names = append(names, strings.TrimSpace(words.Clip(l.ID)+" "+strings.TrimPrefix(span(l.From, l.To), span("", ""))))
		if len(reasons) < shown && !slices.Contains(reasons, l.Absence.Reason) {
			reasons = append(reasons, l.Absence.Reason)
		}
		for _, end := range [...]string{l.From, l.To} {
			if !IsPlaceholder(end) {
				_ = d.AddNode(network.Node{ID: end}) // It fails for a node that is there already, or has no name.
			}
		}
		if l.Absence.Tag != "" {
			remedy = "; --status all keeps those that are out of service"
		}
	}
	d.Note(intake.UnusedInput, d.File, 0, "left out %s where %s: %s%s", words.Count(len(absent), "link"), words.List(reasons, "or"), words.First(names, shown), remedy)
	return nil
}

func span(from, to string) string { return "(" + words.Clip(from) + " - " + words.Clip(to) + ")" }

// IsPlaceholder reports whether a name plainly stands for a site that is not known yet.
func IsPlaceholder(name string) bool {
	if name == "" || len(name) > len("to be determined") || name[len(name)-1]-'0' <= 9 {
		return false
	}
	for _, word := range [...]string{"tbd", "tbc", "tba", "t.b.d.", "t.b.c.", "n/a", "n.a.", "??", "???", "to be determined", "to be confirmed", "to be decided"} {
		if len(word) == len(name) && strings.EqualFold(word, name) {
			return true
		}
	}
	return false
}

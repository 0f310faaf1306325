package view

import (
	"strconv"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A longTable is the table of a run that is too long to lay out as a whole. Its
// columns have fixed widths, and each reason stands in its row.
type longTable struct {
	idWidth, nameWidth int
	delays, timed      bool
	roundTrips         bool
}

const (
	statusWidth = len(plan.Infeasible)
	figureWidth = 10
)

func newLongTable(o Outline) longTable {
	const widestName = 24
	t := longTable{idWidth: max(o.IDWidth, len("Demand")), nameWidth: len("From"), delays: o.Network.HasDelays(), timed: o.Timed, roundTrips: o.Options.RoundTrip}
	for i := range o.Network.NumNodes() {
		t.nameWidth = max(t.nameWidth, min(words.DisplayWidth(o.Network.NodeID(i)), widestName))
	}
	return t
}

func (t longTable) appendHeader(out []byte) []byte {
	out = t.appendNames(out, "Demand", "From", "To", "Status")
	titles := []string{"Cost"}
	if t.delays {
		titles = append(titles, "Primary ms", "Backup ms", "Margin ms")
	}
	if t.delays && t.roundTrips {
		titles = append(titles, "RTT ms")
	}
	if t.timed {
		titles = append(titles, "Time µs")
	}
	for _, title := range titles {
		out = append(append(out, strings.Repeat(" ", 1+figureWidth-words.DisplayWidth(title))...), title...)
	}
	return append(out, '\n')
}

func (t longTable) appendNames(out []byte, id, from, to, status string) []byte {
	for i, width := range [...]int{t.idWidth + 2, t.nameWidth + 2, t.nameWidth + 2, statusWidth} {
		text := words.Printable([...]string{id, from, to, status}[i])
		out = appendSpaces(append(out, text...), max(width-words.DisplayWidth(text), min(1, 3-i)))
	}
	return out
}

func (t longTable) appendRow(out []byte, r *plan.Result) []byte {
	out = t.appendNames(out, r.ID, fromName(r), toName(r), string(r.Status))
	var scratch [32]byte
	if r.Status.Answered() {
		out = appendFigure(out, jsonout.Number(scratch[:0], r.Cost))
		if t.delays {
			d := delaysOf(r)
			cells := []network.Optional[time.Duration]{d.primary, d.backup, d.margin, d.roundTrip}
			if !t.roundTrips {
				cells = cells[:3]
			}
			for _, cell := range cells {
				text := scratch[:0]
				if delay, ok := cell.Get(); ok {
					text = words.AppendMillis(text, delay)
				}
				out = appendFigure(out, text)
			}
		}
		if s, ok := r.SolveSeconds.Get(); ok {
			out = appendFigure(out, strconv.AppendFloat(scratch[:0], s*1e6, 'f', 1, 64))
		}
	}
	if s := r.Separation; s != nil {
		out = append(append(append(out, "  "...), words.Distance(s.Metres)...), " apart."...)
		if s.Close() {
			out = append(out, " Warning: under 25 m."...)
		}
	}
	if r.Availability.IsSet() {
		out = append(append(append(out, "  "...), availabilityOf(r)...), " available."...)
	}
	for i := range r.Alternatives {
		lead := ", "
		if i == 0 {
			lead = "  Alternatives: "
		}
		out = jsonout.Number(append(out, lead...), r.Alternatives[i].Cost)
	}
	if r.Proven {
		out = append(out, "  Proof checked."...)
	}
	if r.Reason != nil {
		out = append(append(out, "  "...), words.Printable(r.Reason.Message)...)
	}
	for out[len(out)-1] == ' ' {
		out = out[:len(out)-1]
	}
	return append(out, '\n')
}

func appendFigure(out, text []byte) []byte {
	return append(appendSpaces(out, 1+max(0, figureWidth-len(text))), text...)
}

func appendSpaces(out []byte, n int) []byte {
	for range n {
		out = append(out, ' ')
	}
	return out
}

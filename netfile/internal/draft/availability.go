package draft

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
)

// Outages are the options that estimate an availability.
type Outages struct {
	cuts, repairHours network.Optional[float64] // cuts are in a year, on 1,000 km
}

// ParseOutages reads --cut-rate and --repair-time, each of which may be empty.
func ParseOutages(cutRate, repairTime string) (o Outages, err error) {
	if repairTime != "" {
		hours, err := units.ParseHours(repairTime)
		if err != nil {
			return o, fmt.Errorf("--repair-time: %w", err)
		}
		o.repairHours = network.Some(hours)
	}
	if cutRate == "" {
		return o, nil
	}
	cuts, err := units.ParseNumber(cutRate)
	if err != nil || cuts < 0 {
		return o, fmt.Errorf("--cut-rate: %q is not a number of cuts; write those of a year on 1,000 km, such as 2.5", cutRate)
	}
	if o.cuts = network.Some(cuts); repairTime == "" {
		return o, errors.New("--cut-rate needs --repair-time, such as 12h")
	}
	return o, nil
}

// upShare returns the availability of something that works for mtbf hours between repairs.
// It drops the digits that would only be noise, and so never rounds up.
func upShare(mtbf, mttr float64) float64 {
	const scale, noise = 1e10, 1e-3
	if mttr == 0 || math.IsInf(mtbf, 1) {
		return 100
	}
	return math.Floor(100*mtbf/(mtbf+mttr)*scale+noise) / scale
}

// RowAvailability reads the three columns of nettable.UptimeColumns, which start at first.
func (d *Draft) RowAvailability(row *table.Row, first int) network.Optional[float64] {
	stated := row.Availability(first)
	if stated.IsSet() || row.Blank(first+nettable.MTBF) && row.Blank(first+nettable.MTTR) {
		return stated
	}
	mtbf, mttr := row.Number(first+nettable.MTBF), cmp.Or(row.Number(first+nettable.MTTR), d.Outages.repairHours)
	switch {
	case mtbf.IsSet() && mttr.IsSet():
		d.usedRepairTime = d.usedRepairTime || row.Blank(first+nettable.MTTR)
		return network.Some(upShare(mtbf.Or(0), mttr.Or(0)))
	case mtbf.IsSet():
		row.Warn(first+nettable.MTBF, "it gives no availability without a time to repair; add the column mttr, or give --repair-time")
	case !d.Outages.cuts.IsSet() && !row.Blank(first+nettable.MTTR):
		row.Warn(first+nettable.MTTR, "it gives no availability without a time between failures; add the column mtbf")
	}
	return stated
}

// estimateAvailability gives a link that states none the availability of its length.
func (d *Draft) estimateAvailability(l *Link) {
	cuts, wanted := d.Outages.cuts.Get()
	if !wanted || l.Availability.IsSet() {
		return
	}
	direct, _, placed := d.distance(l)
	if !placed && !l.Km.IsSet() {
		d.counts.uncut++
		return
	}
	d.counts.cut++
	mtbf := units.HoursInYear * 1000 / (cuts * l.Km.Or(direct))
	l.Availability = network.Some(upShare(mtbf, cmp.Or(l.repairHours, d.Outages.repairHours).Or(0)))
}

func (d *Draft) explainAvailability(net *network.Network) {
	o := d.Outages
	if d.counts.cut > 0 {
		d.Notef(intake.DefaultValue, "availability is estimated for %s from length, at a cut rate of %s a year for each 1,000 km and %s h to repair",
			words.Count(d.counts.cut, "link"), decimal.Format(o.cuts.Or(0)), words.Rounded(o.repairHours.Or(0), 3))
	}
	if d.counts.uncut > 0 {
		d.Warnf(intake.DefaultValue, 0, "--cut-rate leaves the availability at 100 %% for %s with no length; supply lengths or coordinates", words.Count(d.counts.uncut, "link"))
	}
	if o.repairHours.IsSet() && !o.cuts.IsSet() && !d.usedRepairTime && !d.IsPart {
		d.Warnf(intake.UnusedInput, 0, "--repair-time has no effect; give --cut-rate too, or a column mtbf")
	}
	if len(net.RiskGroups()) == 0 || d.IsPart || d.Exact {
		return
	}
	var idle []string
	named := namesIn(net, riskGroups)
	for _, group := range net.RiskGroups() {
		if !named[group.ID] {
			idle = append(idle, fmt.Sprintf("%q", words.Clip(group.ID)))
		}
	}
	if len(idle) > 0 {
		d.Warnf(intake.UnusedInput, 0, "no link or node is in %s with an availability: %s; spell each as the column srlg does", words.Count(len(idle), "risk group"), words.First(idle, 5))
	}
}

package draft

import (
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/network"
)

// Finish builds the network, and says what was estimated or left out.
func (d *Draft) Finish() (*network.Network, error) {
	if err := d.settleAbsent(); err != nil {
		return nil, d.At(0, err)
	}
	if err := d.CheckNamingsUsed(); err != nil {
		return nil, err
	}
	d.reading = d.Reading
	d.NameDemands()
	d.SetDemands(d.Demands)
	net, err := d.Build()
	if err != nil {
		return nil, d.At(0, err)
	}
	if err := TooMany(net.NumNodes(), "nodes"); err != nil {
		return nil, d.At(0, err)
	}
	d.explainCosts(net)
	planned := d.plannedIDs(net)
	if net, err = d.mend(net); err != nil {
		return nil, d.At(0, err)
	}
	d.explainGeometry()
	d.explainDelays()
	d.explainAvailability(net)
	d.review(net)
	if d.counts.noLoss > 0 && !d.Exact {
		d.Notef(intake.DefaultValue, "loss is 0 on %s with none given", words.Count(d.counts.noLoss, "link"))
	}
	if d.Capacity.Field != "" && d.counts.noCapacity > 0 {
		d.Notef(intake.DefaultValue, "capacity is unlimited on %s with none given", words.Count(d.counts.noCapacity, "link"))
	}
	return d.withholdPlanned(net, planned), nil
}

// Estimated returns how many links have a delay that the file does not state, and how many have none.
func (d *Draft) Estimated() (estimated, unknown int) {
	c := d.counts
	return c.fromLength + c.fromCoordinates + c.fromGuess + c.fromPartner, c.unknown
}

func (d *Draft) explainDelays() {
	c := d.counts
	say := d.Notef
	if stated := d.links - c.fromLength - c.fromCoordinates - c.fromGuess - c.unknown; stated > 0 {
		say = func(code intake.Code, format string, args ...any) { d.Warnf(code, 0, format, args...) } // A gap may be a slip.
	} else if d.Delay = (Source{}); c.fromLength > 0 {
		d.Delay = d.Length
	} else if c.fromCoordinates+c.fromGuess > 0 {
		d.Delay = Source{Field: "coordinates", Unit: "degrees"}
	}
	if c.fromLength > 0 {
		say(intake.EstimatedDelay, "delay is estimated for %s from %q, at 0.005 ms per km", words.Count(c.fromLength, "link"), d.Length.Field)
	}
	if n := c.fromCoordinates + c.fromGuess; n > 0 {
		say(intake.EstimatedDelay, "delay is estimated for %s from the great-circle distance, at 0.005 ms per km; real fibre is longer", words.Count(n, "link"))
	}
	if c.fromGuess > 0 {
		d.Warnf(intake.EstimatedDelay, 0, "delay is only a guess for %s at nodes without coordinates, which were placed among their neighbours", words.Count(c.fromGuess, "link"))
	}
	if c.fromPartner > 0 {
		d.Warnf(intake.EstimatedDelay, 0, "delay is given in one direction only for %s, and is used for both", words.Count(c.fromPartner, "link"))
	}
	if c.unknown > 0 {
		say(intake.UnknownDelay, "delay is unknown for %s, so bounds on delay are refused; supply delays, lengths or coordinates", words.Count(c.unknown, "link"))
	}
}

func (d *Draft) explainCosts(net *network.Network) {
	if derived := d.derivedCost(); derived != "" {
		d.Cost = Source{Field: derived, Unit: map[string]string{costByKm: "km", costByDelay: "ms"}[derived]}
	} else if d.Cost.Field != "" && d.counts.noCost > 0 {
		d.Warnf(intake.DefaultValue, 0, "cost is 1 for %s with nothing in %q", words.Count(d.counts.noCost, "link"), d.Cost.Field)
	} else if d.counts.noCost > 0 && !d.IsPart && !slices.ContainsFunc(d.Notes, func(note string) bool { return strings.Contains(note, "--cost-field") }) {
		d.Notef(intake.DefaultCost, "no field gives the cost, so each link costs 1 and the cheapest path has the fewest hops; --cost-field chooses one, or km")
	}
	if n := net.RoundedCosts(); n > 0 {
		d.Notef(intake.RoundedCost, "%s rounded to %d decimal places, so that sums stay exact", words.Count(n, "cost"), net.CostDecimals())
	}
}

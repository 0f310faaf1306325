package draft

import (
	"strings"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/network"
)

// Finish builds the network, and says what was estimated or left out.
func (d *Draft) Finish() (*network.Network, error) {
	d.NameDemands()
	d.SetDemands(d.Demands)
	net, err := d.Build()
	if err != nil {
		return nil, d.At(0, err)
	}
	if err := TooMany(net.NumNodes(), "nodes"); err != nil {
		return nil, d.At(0, err)
	}
	d.explainDelays()
	d.explainCosts(net)
	if d.Capacity.Field != "" && d.counts.noCapacity > 0 {
		d.Notef(intake.DefaultValue, "capacity is unlimited on %s with none given", words.Count(d.counts.noCapacity, "link"))
	}
	return net, nil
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
	}
	if n := net.RoundedCosts(); n > 0 {
		d.Notef(intake.RoundedCost, "%s rounded to %d decimal places, so that sums stay exact", words.Count(n, "cost"), net.CostDecimals())
	}
}

// WarnOfLookalikes tells of the first two names that differ only in letter case, Unicode form or a stray mark.
func (d *Draft) WarnOfLookalikes(what string, count int, name func(int) string) {
	// Only a name that folding changes can meet another, and many networks have none.
	changed := map[string]string{}
	for _, second := range [...]bool{false, true} {
		for i := range count {
			text := name(i)
			key := strings.ReplaceAll(strings.TrimSuffix(spell.Fold(text), "."), "  ", " ")
			if (key == text) != second {
				continue
			}
			if other, ok := changed[key]; ok && other != text {
				d.Warnf(intake.SimilarNames, 0, "the %s %+q and %+q look alike, but are kept apart; if they are one, spell them alike", what, other, text)
				return
			}
			if !second {
				changed[key] = text
			}
		}
		if len(changed) == 0 {
			return
		}
	}
}

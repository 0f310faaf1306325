package job

import (
	"github.com/routeproof/routeproof/plan"
)

func roundTripOption() Option {
	return option("round_trip", parseBool, "give each path's round trip beside its one-way delay", "")
}

// warnOfNoWayBack says why a round trip that was asked for may be missing.
func (t *task) warnOfNoWayBack() {
	for _, link := range t.Network.Links() {
		if link.Directed || link.DelayUnknown {
			t.warnf(plan.LevelNotice, "no_round_trip", "A path has no round trip if one of its links runs one way or has no delay, as %s does.", link.ID)
			return
		}
	}
}

package frr

import (
	"net/netip"
	"strconv"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/draft"
)

// pair returns the other direction of each edge, or a negative number. It goes by
// both addresses, then by one, and for edges that name no far address, by the subnet.
func pair(edges []edge) []int32 {
	partner := draft.Unpaired(len(edges))
	by := func(key func(e *edge) (string, bool)) {
		draft.Pair(partner, func(i int) draft.Arc {
			if text, ok := key(&edges[i]); ok {
				return draft.Arc{From: edges[i].from, To: edges[i].to, Key: text}
			}
			return draft.Arc{}
		})
	}
	by(func(e *edge) (string, bool) {
		return min(e.local, e.remote) + " " + max(e.local, e.remote), e.local != "" && e.remote != ""
	})
	for _, side := range [...]bool{true, false} {
		by(func(e *edge) (string, bool) {
			if (e.from < e.to) == side {
				return e.local, e.local != ""
			}
			return e.remote, e.remote != ""
		})
	}
	for _, hostBits := range [...]int{1, 2, 3, 8} {
		by(func(e *edge) (string, bool) {
			address, err := netip.ParseAddr(e.local)
			subnet, _ := address.Prefix(address.BitLen() - hostBits)
			return subnet.String(), err == nil && e.remote == ""
		})
	}
	by(func(e *edge) (string, bool) { return "", e.local == "" || e.remote == "" })
	return partner
}

// keyOf returns what an edge has in common with its partner alone.
func keyOf(i int, partner []int32) string {
	if other := int(partner[i]); other >= 0 {
		i = min(i, other)
	}
	return strconv.Itoa(i)
}

func warnOfHalves(d *draft.Draft, edges []edge, partner []int32) {
	var halves []string
	for i, e := range edges {
		if partner[i] < 0 {
			halves = append(halves, e.from+" to "+e.to+" at "+e.Object["edge-id"].Text())
		}
	}
	if len(halves) > 0 {
		d.Warnf(intake.IncompleteInput, 0, "only one end advertises %s (%s); such a link is kept as one-way, but may be down, so dump the database again or give --avoid-links",
			words.Count(len(halves), "link"), words.First(halves, 3))
	}
}

package frr

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
	"github.com/routeproof/routeproof/network"
)

// giveSIDs gives each node the label of its segment, or 0 if it has none that can be trusted.
// A database without prefix SIDs gives none. isWhole says that no edge was left out for lack of an end.
func giveSIDs(d *draft.Draft, vertices []vertex, subnets markup.Value, edges []edge, partner []int32, isWhole bool) {
	byKey := map[string]*vertex{}
	for i := range vertices {
		byKey[vertices[i].key] = &vertices[i]
	}
	wantV6 := d.IPv6 || slices.ContainsFunc(edges, func(e edge) bool { return e.isV6 })
	indexes, uses := map[*vertex]uint32{}, map[uint32]int{}
	for subnet := range subnets.Items() {
		sid := subnet.Get("segment-routing").Get("pref-sid")
		if !sid.Exists() || subnet.Get("status").Text() == "Delete" {
			continue
		}
		uses[whole(sid)]++
		prefix, _ := netip.ParsePrefix(subnet.Get("subnet-id").Text()) // An invalid one is no single address.
		v := byKey[subnet.Get("vertex-id").Text()]
		if v == nil || !prefix.IsSingleIP() || prefix.Addr().Is6() != wantV6 {
			continue
		}
		_, hasOne := indexes[v]
		if isID := v.hasID(prefix.Addr()); isNodeIndex(subnet, isID) && (isID || !hasOne) {
			indexes[v] = whole(sid)
		}
	}
	if len(uses) == 0 {
		return
	}
	base, size, agree := commonSRGB(vertices)
	doubt := doubtOfPaths(vertices, edges, partner, isWhole)
	if !agree {
		doubt = "the routers' SRGBs differ"
	}
	if doubt != "" {
		d.Warnf(intake.UnusedInput, 0, "only link segments are used, since %s", doubt)
	}
	for i := range vertices {
		v := &vertices[i]
		v.node.SID = network.Some[uint32](0)
		index, found := indexes[v]
		if found && doubt == "" && v.srgb().Exists() && uses[index] == 1 && index < size && uint64(base)+uint64(index) < mplsLabels {
			v.node.SID = network.Some(base + index)
		}
	}
}

const mplsLabels = 1 << 20

func (v *vertex) srgb() markup.Value { return v.Get("segment-routing").Get("srgb-lower") }

func (v *vertex) hasID(address netip.Addr) bool {
	return slices.Contains([]string{v.Get("router-id").Text(), v.Get("router-id-v6").Text()}, address.String())
}

// isNodeIndex reports whether a prefix SID is an index that leads to one router by the plain shortest paths.
// The database lists an anycast prefix only once, so the prefix must be the router's id or be flagged as its own.
func isNodeIndex(subnet markup.Value, isID bool) bool {
	const isisReadvertised, isisNode, ospfMapped, valueOrLocal = 0x80, 0x40, 0x20, 0x0c
	segment := subnet.Get("segment-routing")
	flags := whole(segment.Get("flags"))
	switch {
	case whole(segment.Get("algo")) != 0 || flags&valueOrLocal != 0:
		return false
	case strings.HasPrefix(strings.ToUpper(subnet.Get("origin").Text()), "OSPF"):
		return isID && flags&ospfMapped == 0
	}
	return flags&isisReadvertised == 0 && (isID || flags&isisNode != 0)
}

// commonSRGB returns the block of labels that all routers have, if theirs start at the same one.
func commonSRGB(vertices []vertex) (base, size uint32, agree bool) {
	for _, v := range vertices {
		if !v.srgb().Exists() {
			continue
		}
		first, count := whole(v.srgb()), whole(v.Get("segment-routing").Get("srgb-size"))
		if base == 0 {
			base, size = first, count
		}
		if size = min(size, count); first != base {
			return 0, 0, false
		}
	}
	return base, size, true
}

// doubtOfPaths says why the routers' shortest paths may not be those of the edges, or returns "".
func doubtOfPaths(vertices []vertex, edges []edge, partner []int32, isWhole bool) string {
	const hidden = 1<<24 - 1 // IS-IS leaves a link with this metric out of its shortest paths.
	foreign := map[string]bool{}
	for _, v := range vertices {
		switch v.Get("vertex-type").Text() {
		case "Remote ASBR":
			foreign[v.node.ID] = true
		case "ABR":
			return "there are several IGP areas"
		case "Pseudo":
			isWhole = false
		}
	}
	if !isWhole {
		return "there is a broadcast segment, or an edge without a far end"
	}
	for i, e := range edges {
		switch metric := whole(e.Object["metric"]); {
		case foreign[e.from] || foreign[e.to]: // It has no sid, so no stretch takes this link.
		case e.Object["origin"].Text() != edges[0].Object["origin"].Text():
			return "there are several IGP areas"
		case metric == 0 || metric == hidden:
			return "a link has no IGP metric, or the largest"
		case partner[i] < 0:
			return "only one end advertises a link"
		}
	}
	return ""
}

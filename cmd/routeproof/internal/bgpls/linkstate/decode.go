package linkstate

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/osrg/gobgp/v4/pkg/packet/bgp"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
)

// Decode reads a whole UPDATE message. After an error the session's table cannot be trusted.
func Decode(message []byte) (u Update, err error) {
	defer func() {
		if p := recover(); p != nil { // A peer's bytes must not end the server, whatever the codec makes of them.
			u, err = Update{}, fmt.Errorf("the update cannot be read: %v", p)
		}
	}()
	m, err := bgp.ParseBGPMessage(message)
	var fault *bgp.MessageError
	if err != nil && (m == nil || !errors.As(err, &fault) || fault.ErrorHandling > bgp.ERROR_HANDLING_TREAT_AS_WITHDRAW) {
		return u, err
	}
	body, ok := m.Body.(*bgp.BGPUpdate)
	if !ok {
		return u, errors.New("the message is no update")
	}
	if ends, family := body.IsEndOfRib(); ends && err == nil {
		return Update{EndOfRIB: family == bgp.RF_LS}, nil
	}
	var reached, withdrawn []bgp.PathNLRI
	var tlvs []bgp.LsTLVInterface
	for _, attribute := range body.PathAttributes {
		switch a := attribute.(type) {
		case *bgp.PathAttributeMpReachNLRI:
			reached = a.Value
		case *bgp.PathAttributeMpUnreachNLRI:
			withdrawn = a.Value
		case *bgp.PathAttributeLs:
			tlvs = a.TLVs
		}
	}
	if u.Fault = err; err != nil {
		reached, withdrawn = nil, slices.Concat(withdrawn, reached)
	}
	return u, u.fill(reached, withdrawn, tlvs)
}

func (u *Update) fill(reached, withdrawn []bgp.PathNLRI, tlvs []bgp.LsTLVInterface) error {
	u.Announced = map[string]Record{}
	for i, path := range slices.Concat(withdrawn, reached) {
		nlri, isLS := path.NLRI.(*bgp.LsAddrPrefix)
		if !isLS {
			continue
		}
		key, err := nlri.Serialize()
		if err != nil {
			return err
		}
		// An announcement that is of no use still replaces one that was.
		if r, useful := record(nlri.NLRI, tlvs); useful && i >= len(withdrawn) {
			u.Announced[string(key)] = r
		} else {
			u.Withdrawn = append(u.Withdrawn, string(key))
		}
	}
	return nil
}

func record(nlri bgp.LsNLRIInterface, tlvs []bgp.LsTLVInterface) (r Record, useful bool) {
	var head bgp.LsNLRI
	var local bgp.LsTLVInterface
	switch n := nlri.(type) {
	case *bgp.LsNodeNLRI:
		head, local, r.Node = n.LsNLRI, n.LocalNodeDesc, node(tlvs)
	case *bgp.LsLinkNLRI:
		head, local, r.Link = n.LsNLRI, n.LocalNodeDesc, link(n, tlvs)
	case *bgp.LsPrefixV4NLRI:
		head, local, r.Prefix = n.LsNLRI, n.LocalNodeDesc, prefix(n.ProtocolID, n.PrefixDesc, 32, tlvs)
	case *bgp.LsPrefixV6NLRI:
		head, local, r.Prefix = n.LsNLRI, n.LocalNodeDesc, prefix(n.ProtocolID, n.PrefixDesc, 128, tlvs)
	}
	fromIGP := isISIS(head.ProtocolID) || head.ProtocolID == bgp.LS_PROTOCOL_OSPF_V2 || head.ProtocolID == bgp.LS_PROTOCOL_OSPF_V3
	if !fromIGP || r.Node == nil && r.Link == nil && r.Prefix == nil {
		return r, false
	}
	r.Area = Area{Protocol: uint8(head.ProtocolID), Instance: head.Identifier}
	r.Router, r.Area.OSPF = router(local)
	return r, r.Router.ID != ""
}

func isISIS(p bgp.LsProtocolID) bool {
	return p == bgp.LS_PROTOCOL_ISIS_L1 || p == bgp.LS_PROTOCOL_ISIS_L2
}

func router(tlv bgp.LsTLVInterface) (_ Router, area uint32) {
	descriptor, ok := tlv.(*bgp.LsTLVNodeDescriptor)
	if !ok {
		return Router{}, 0
	}
	d := descriptor.Extract()
	return Router{AS: d.Asn, ID: d.IGPRouterID, Pseudo: d.PseudoNode}, d.OspfAreaID
}

func node(tlvs []bgp.LsTLVInterface) *Node {
	const flagOverload = 0x80
	var n Node
	var v6 netip.Addr
	for _, tlv := range tlvs {
		switch t := tlv.(type) {
		case *bgp.LsTLVNodeName:
			n.Name = strings.ToValidUTF8(strings.TrimRight(t.Name, "\x00"), "?")
		case *bgp.LsTLVLocalIPv4RouterID:
			n.Address = cmp.Or(n.Address, t.IP)
		case *bgp.LsTLVLocalIPv6RouterID:
			v6 = cmp.Or(v6, t.IP)
		case *bgp.LsTLVNodeFlagBits:
			n.Overloaded = t.Flags&flagOverload != 0
		case *bgp.LsTLVSrCapabilities:
			for _, r := range t.Ranges {
				n.SRGB = append(n.SRGB, Range{r.FirstLabel.SID, r.Range})
			}
		}
	}
	n.Address = cmp.Or(n.Address, v6)
	return &n
}

// inOtherTopology reports whether descriptors are of a topology beside the standard one, such as that of IPv6.
func inOtherTopology(descriptors []bgp.LsTLVInterface) bool {
	return slices.ContainsFunc(descriptors, func(tlv bgp.LsTLVInterface) bool {
		t, ok := tlv.(*bgp.LsTLVMultiTopoID)
		return ok && !slices.Contains(t.MultiTopoIDs, 0)
	})
}

func link(n *bgp.LsLinkNLRI, tlvs []bgp.LsTLVInterface) *Link {
	if inOtherTopology(n.LinkDesc) {
		return nil
	}
	var l Link
	var d bgp.LsLinkDescriptor
	d.ParseTLVs(n.LinkDesc)
	l.To, _ = router(n.RemoteNodeDesc)
	l.Local, l.Remote = end(d.InterfaceAddrIPv4, d.InterfaceAddrIPv6, d.LinkLocalID), end(d.NeighborAddrIPv4, d.NeighborAddrIPv6, d.LinkRemoteID)
	var whole network.Optional[float64]
	for _, tlv := range tlvs {
		switch t := tlv.(type) {
		case *bgp.LsTLVLocalIPv4RouterID:
			l.Address = t.IP
		case *bgp.LsTLVIGPMetric:
			l.IGP = network.Some(float64(t.Metric))
		case *bgp.LsTLVTEDefaultMetric:
			l.TE = network.Some(float64(t.Metric))
		case *bgp.LsTLVUnidirectionalLinkDelay:
			l.Delay = network.Some(time.Duration(t.Delay) * time.Microsecond)
		case *bgp.LsTLVMaxLinkBw:
			whole = megabits(t.Bandwidth)
		case *bgp.LsTLVMaxReservableLinkBw:
			l.Capacity = megabits(t.Bandwidth)
		case *bgp.LsTLVAdminGroup:
			l.Groups = t.AdminGroup
		case *bgp.LsTLVSrlg:
			l.SRLGs = append(l.SRLGs, t.Srlgs...)
		default:
			l.readUndecoded(tlv)
		}
	}
	if !l.Capacity.IsSet() {
		l.Capacity = whole
	}
	l.Label = adjacencyLabel(n.ProtocolID, tlvs)
	return &l
}

func end(v4, v6 *netip.Addr, id *uint32) string {
	if address := cmp.Or(v4, v6); address != nil {
		return address.String()
	}
	if id != nil && *id != 0 {
		return strconv.FormatUint(uint64(*id), 10)
	}
	return ""
}

// megabits reads bytes a second as the shortest decimal that names them, so that 400 Gbit/s stays that.
func megabits(bytes float32) network.Optional[float64] {
	if !(bytes >= 0 && bytes <= math.MaxFloat32) {
		return network.Some(0.0)
	}
	millions, _ := decimal.Parse(strconv.FormatFloat(float64(bytes), 'e', -1, 32), -6)
	return network.Some(8 * millions)
}

// readUndecoded reads the TLVs that the codec keeps as bytes.
func (l *Link) readUndecoded(tlv bgp.LsTLVInterface) {
	const typeLoss, typeByApplication = 1117, 1122
	data, err := tlv.Serialize()
	if err != nil || len(data) < 8 {
		return
	}
	switch binary.BigEndian.Uint16(data) {
	case typeLoss: // in units of 0.000003 %
		l.Loss = decimal.Value(3*int64(binary.BigEndian.Uint32(data[4:])&0xffffff), 6)
	case typeByApplication:
		l.ByApplication = true
	}
}

// adjacencyLabel returns a label that names one link, and is no index (RFC 8402, 3.4.1). It
// prefers an unprotected one, whose packets never take a detour.
func adjacencyLabel(protocol bgp.LsProtocolID, tlvs []bgp.LsTLVInterface) (label uint32) {
	backup, value, local, set := uint8(0x80), uint8(0x40), uint8(0x20), uint8(0x10)
	if isISIS(protocol) { // It has one more flag before these.
		backup, value, local, set = backup>>1, value>>1, local>>1, set>>1
	}
	for _, tlv := range tlvs {
		t, ok := tlv.(*bgp.LsTLVAdjacencySID)
		if !ok || t.Flags&(value|local|set) != value|local || t.SID >= 1<<20 {
			continue
		}
		if t.Flags&backup == 0 {
			return t.SID
		}
		label = cmp.Or(label, t.SID)
	}
	return label
}

// prefix returns nil unless a router's own host address has an index for the plain shortest paths.
func prefix(protocol bgp.LsProtocolID, descriptors []bgp.LsTLVInterface, bits int, tlvs []bgp.LsTLVInterface) *Prefix {
	const readvertised, mapped, valueOrLocal = 0x80, 0x20, 0x0c
	unusable := uint8(mapped | valueOrLocal)
	if isISIS(protocol) {
		unusable = readvertised | valueOrLocal
	}
	var address netip.Addr
	for _, tlv := range descriptors {
		if t, ok := tlv.(*bgp.LsTLVIPReachability); ok && int(t.PrefixLength) == bits {
			address, _ = netip.AddrFromSlice(t.Prefix)
		}
	}
	if !address.IsValid() || inOtherTopology(descriptors) {
		return nil
	}
	for _, tlv := range tlvs {
		if t, ok := tlv.(*bgp.LsTLVPrefixSID); ok && t.Algorithm == 0 && t.Flags&unusable == 0 {
			return &Prefix{address, t.SID}
		}
	}
	return nil
}

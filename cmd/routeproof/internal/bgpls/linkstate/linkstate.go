// Package linkstate reads the nodes, links and prefixes in BGP-LS updates (RFC 9552), with
// their segment routing (RFC 9085) and performance (RFC 8571). It knows nothing of sessions.
package linkstate

import (
	"net/netip"
	"time"

	"github.com/routeproof/routeproof/network"
)

// An Update is what one message changes. Keys name records, for withdrawing and replacing.
type Update struct {
	Withdrawn []string
	Announced map[string]Record
	// EndOfRIB marks the end of a session's first table.
	EndOfRIB bool
	// Fault says why its announcements were taken as withdrawals (RFC 7606).
	Fault error
}

// A Record is one of a Node, a Link and a Prefix, which a router announces in an area.
type Record struct {
	Router Router
	Area   Area
	Node   *Node
	Link   *Link
	Prefix *Prefix
}

// A Router is known by its id in the IGP.
type Router struct {
	AS uint32
	ID string
	// Pseudo marks the stand-in for a broadcast segment.
	Pseudo bool
}

// An Area is where one run of the shortest-path algorithm holds: an IS-IS level or an OSPF area.
type Area struct {
	Protocol uint8
	Instance uint64
	OSPF     uint32
}

// A Node describes its router.
type Node struct {
	Name       string
	Address    netip.Addr
	Overloaded bool
	// SRGB is the ranges of labels that the index of a node segment counts through.
	SRGB []Range
}

// A Range is so many labels from the first.
type Range struct{ First, Size uint32 }

// A Link is one direction, from its router.
type Link struct {
	To Router
	// Local and Remote are the addresses of its ends, or else their ids. They may be empty.
	Local, Remote string
	// Address is that of its router, which some give only here.
	Address netip.Addr

	IGP, TE  network.Optional[float64]
	Delay    network.Optional[time.Duration]
	Capacity network.Optional[float64] // Mbit/s
	Loss     float64                   // percent
	Groups   uint32                    // administrative, as a mask
	SRLGs    []uint32
	Label    uint32 // 0 if it has none that names this link alone
	// ByApplication says that it has attributes for single applications (RFC 9294), which are not read.
	ByApplication bool
}

// A Prefix is an address of its router that has a segment.
type Prefix struct {
	Address netip.Addr
	Index   uint32
}

package pcep

import "net/netip"

// An Order is what a PCE asks of one LSP. Each is a message of its own, since FRR takes no more.
type Order struct {
	SRP   uint32 // new in its session
	Setup Setup
	LSP   uint32 // unused by Create

	// The rest is for Update and Create.
	Associations []Object
	Route        Route
	Attributes   []Object
}

// Update returns the PCUpd message that moves the LSP (RFC 8231, 6.2).
func (o Order) Update() Message {
	objects := append([]Object{o.srp(0), lspObject(o.LSP, flagDelegate|flagEnabled, "")}, o.Associations...)
	return Message{MsgUpdate, append(append(objects, o.ero()), o.Attributes...)}
}

// Create returns the PCInitiate message that makes an LSP (RFC 8281, 5.3). A
// router holds one for each colour and endpoint, and FRR reads the colour from Cisco's vendor object.
func (o Order) Create(name string, from, to netip.Addr, colour uint32) Message {
	const cisco, colourTLV = 9, 1<<16 | 4
	objects := append([]Object{o.srp(0), lspObject(0, flagDelegate|flagEnabled, name), EndpointsObject(from, to), o.ero()}, o.Attributes...)
	vendor := wire.AppendUint32(wire.AppendUint32(word(cisco), colourTLV), colour)
	return Message{MsgInitiate, append(objects, object(ClassVendor, vendor))}
}

// Adopt returns the PCInitiate message that takes back an LSP of an earlier session (RFC 8281, 6).
func (o Order) Adopt() Message {
	return Message{MsgInitiate, []Object{o.srp(0), lspObject(o.LSP, flagDelegate|flagEnabled, "")}}
}

// Remove returns the PCInitiate message that deletes the LSP. FRR refuses one without the D flag.
func (o Order) Remove() Message {
	const flagRemoval = 1
	return Message{MsgInitiate, []Object{o.srp(flagRemoval), lspObject(o.LSP, flagDelegate, "")}}
}

func (o Order) srp(flags uint32) Object {
	body := appendTLV(wire.AppendUint32(word(flags), o.SRP), tlvSetupType, word(uint32(o.Setup)))
	return Object{Class: ClassSRP, Type: 1, Mandatory: true, Body: body}
}

func (o Order) ero() Object {
	ero := o.Route.object()
	ero.Mandatory = true
	return ero
}

func lspObject(id, flags uint32, name string) Object {
	body := word(id<<12 | flags)
	if name != "" {
		body = appendTLV(body, tlvName, []byte(name))
	}
	return Object{Class: ClassLSP, Type: 1, Mandatory: true, Body: body}
}

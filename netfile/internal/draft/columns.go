package draft

import (
	"cmp"
	"strings"

	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
)

// The columns of LinkSchema. Those up to LinkLabelBack are the native ones, in their order.
const (
	LinkID = iota
	LinkFrom
	LinkTo
	LinkCost
	LinkDelay
	LinkKm
	LinkCapacity
	LinkLoss
	LinkSRLG
	LinkTags
	LinkDirected
	LinkCostBack
	LinkDelayBack
	LinkCapacityBack
	LinkLabel
	LinkLabelBack
	linkTwoWay
	linkDirection
)

// The columns of NodeSchema.
const (
	NodeID = iota
	NodeLon
	NodeLat
	NodeX
	NodeY
	NodeCost
	NodeSRLG
	NodeAddress
	NodeBattery
)

const srlgHeaders = "srlgs,srlg id,srlg ids,risk group,risk groups,shared risk group,shared risk groups,shared risk link group,shared risk link groups,duct,ducts"

// Schema completes a schema with the user's decimal mark.
func (d *Draft) Schema(s *table.Schema) *table.Schema {
	s.Decimal = map[string]byte{"point": '.', "comma": ','}[d.Decimal]
	return s
}

// LinkSchema returns the columns of a table of links, or the attributes of a graph's edges.
func (d *Draft) LinkSchema() *table.Schema {
	from, to := demandtable.Ends()
	c := []table.Column{
		LinkID:   {Name: "id", Also: "link id,edge id", Ranked: true},
		LinkFrom: from,
		LinkTo:   to,
		LinkCost: {
			Name: "cost", Kind: table.Number, Also: "weight,metric,price,link cost,te metric,igp metric,igp cost,monthly cost",
			Flag: "--cost-field", Chosen: d.CostField,
		},
		LinkDelay: {
			Name: "delay", Kind: table.Delay, Also: "latency,link delay,link latency,one way delay,one way latency,propagation delay",
			Flag: "--delay-field", Chosen: d.DelayField, Unit: d.DelayUnit,
		},
		LinkKm: {Name: "km", Kind: table.Length, Also: "dist,length,distance,fibre length,fiber length", Ranked: true},
		LinkCapacity: {
			Name: "capacity", Kind: table.Bandwidth, Also: "bandwidth,bw,cap,link capacity,link speed raw", Akin: "speed,rate,gbps,mbps",
			Flag: "--capacity-field", Chosen: d.CapacityField, Unit: d.CapacityUnit,
		},
		LinkLoss:      {Name: "loss", Kind: table.Percent, Also: "packet loss"},
		LinkSRLG:      {Name: "srlg", Kind: table.Labels, Also: srlgHeaders},
		LinkTags:      {Name: "tags", Kind: table.Labels, Also: "tag,admin group,admin groups,affinity"},
		LinkDirected:  {Name: "directed", Also: "one way,unidirectional"},
		LinkCostBack:  {Name: "cost_back", Kind: table.Number, Also: "reverse cost,metric back,weight back", Off: d.CostField != ""},
		LinkDelayBack: {Name: "delay_back", Kind: table.Delay, Also: "reverse delay,latency back", UnitFrom: "delay", Unit: d.DelayUnit, Off: d.DelayField != ""},
		LinkCapacityBack: {
			Name: "capacity_back", Kind: table.Bandwidth, Also: "reverse capacity,bandwidth back",
			UnitFrom: "capacity", Unit: d.CapacityUnit, Off: d.CapacityField != "",
		},
		LinkLabel:     {Name: "label", Kind: table.Count, Ranked: true},
		LinkLabelBack: {Name: "label_back", Kind: table.Count},
		linkTwoWay:    {Name: "bidirectional", Also: "two way"},
		linkDirection: {Name: "direction", Also: "type", Ranked: true},
	}
	if d.derivedCost() != "" {
		c[LinkCost].Chosen, c[LinkCost].Off = "", true
	}
	if d.delayIsLength() || c[LinkKm].Names(d.DelayField) {
		c[LinkKm].Chosen, c[LinkKm].Flag, c[LinkKm].Unit = d.DelayField, c[LinkDelay].Flag, d.DelayUnit
		c[LinkDelay].Chosen, c[LinkDelay].Off, c[LinkDelayBack].Off = "", true, true
	}
	return d.Schema(&table.Schema{What: "links", Columns: c})
}

func (d *Draft) delayIsLength() bool {
	_, isLength := table.KmPer(d.DelayUnit)
	return isLength && d.DelayUnit != ""
}

// NodeSchema returns the columns of a table of nodes, or the attributes of a graph's nodes.
func (d *Draft) NodeSchema() *table.Schema {
	return d.Schema(&table.Schema{What: "nodes", Columns: []table.Column{
		NodeID:      {Name: "id", Also: "node id,node,site id,name,node name,site,site name,router,city,label", Ranked: true, Required: true},
		NodeLon:     {Name: "lon", Kind: table.Degrees, Also: "longitude,lng,long", Ranked: true},
		NodeLat:     {Name: "lat", Kind: table.Degrees, Also: "latitude", Ranked: true},
		NodeX:       {Name: "x", Kind: table.Position},
		NodeY:       {Name: "y", Kind: table.Position},
		NodeCost:    {Name: "cost", Kind: table.Number, Also: "node cost,site cost,price,weight", Ranked: true},
		NodeSRLG:    {Name: "srlg", Kind: table.Labels, Also: srlgHeaders},
		NodeAddress: {Name: "address", Also: "router id,loopback,ip address", Ranked: true},
		NodeBattery: {Name: "battery", Kind: table.Number},
	}})
}

// RowLink reads a row of a table with LinkSchema, and leaves any fault in row.Err.
func (d *Draft) RowLink(row *table.Row) Link {
	l := Link{Cost: row.Number(LinkCost), Delay: row.Delay(LinkDelay), Km: row.Number(LinkKm)}
	l.Link = network.Link{
		ID: row.Text(LinkID), From: row.Text(LinkFrom), To: row.Text(LinkTo),
		Capacity: row.Number(LinkCapacity), Loss: row.Number(LinkLoss).Or(0), SRLGs: row.List(LinkSRLG), Tags: row.List(LinkTags),
		Directed: RowDirected(row).Or(false),
		CostBack: row.Number(LinkCostBack), DelayBack: row.Delay(LinkDelayBack), CapacityBack: row.Number(LinkCapacityBack),
		Label: d.label(row, LinkLabel), LabelBack: d.label(row, LinkLabelBack),
	}
	return l
}

// label passes over text, since many tools call a link's caption its label.
func (d *Draft) label(row *table.Row, column int) uint32 {
	text := row.Value(column)
	if text == "" {
		return 0
	}
	const mplsLabels = 1 << 20
	n, err := units.ParseCount(text)
	if isGraph := d.Format != "csv" && d.Format != "xlsx"; err != nil || (isGraph && n >= mplsLabels) {
		d.Notef(intake.UnusedColumn, "link labels that cannot be MPLS labels are ignored")
		return 0
	}
	return uint32(n)
}

// RowDirected returns whether a row of links is one-way, if it says.
func RowDirected(row *table.Row) network.Optional[bool] {
	for _, column := range [...]int{LinkDirected, linkTwoWay} {
		if text := row.Text(column); text != "" {
			yes, err := units.ParseBool(text)
			row.Fail(column, err)
			return network.Some(yes == (column == LinkDirected))
		}
	}
	if text := row.Text(linkDirection); text != "" {
		switch table.Key(text) {
		case "directed", "oneway", "unidirectional", "uni", "simplex":
			return network.Some(true)
		case "undirected", "twoway", "bidirectional", "bi", "both", "duplex":
			return network.Some(false)
		}
	}
	return network.Optional[bool]{}
}

// RowNode reads a row of a table with NodeSchema, and leaves any fault in row.Err.
func RowNode(row *table.Row) network.Node {
	return network.Node{
		ID: row.Text(NodeID), Lon: row.Number(NodeLon), Lat: row.Number(NodeLat), X: row.Number(NodeX), Y: row.Number(NodeY),
		Cost: row.Number(NodeCost).Or(0), SRLGs: row.List(NodeSRLG), Address: row.Text(NodeAddress), Battery: row.Number(NodeBattery),
	}
}

// TakeSources records which columns of a table of links were used. Call it after the last row.
func (d *Draft) TakeSources(links *table.Table) {
	source := func(column int, unit string) Source {
		header, stated := links.Source(column)
		if header == "" {
			return Source{}
		}
		return Source{header, cmp.Or(stated, unit)}
	}
	d.Cost, d.Delay, d.Capacity, d.Length = source(LinkCost, ""), source(LinkDelay, "ms"), RateSource(links.Source(LinkCapacity)), source(LinkKm, "km")
}

// RateSource spells the unit of a capacity or a bandwidth in the standard way.
func RateSource(field, unit string) Source {
	if shift, ok := units.BandwidthShift(strings.ToLower(unit)); ok && unit != "" {
		unit = [...]string{"bit/s", "kbit/s", "Mbit/s", "Gbit/s", "Tbit/s"}[shift/3+2]
	}
	return Source{field, unit}
}

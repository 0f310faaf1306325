// Package nettable lists the values of links and nodes, and what people and other programs call them.
package nettable

import (
	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/files/table"
)

// The columns of a table of links. Those up to LinkLabelBack are the native ones, in their order.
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
	LinkTwoWay
	LinkDirection
)

// The columns of a table of nodes.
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

// LinkColumns returns the columns of a table of links, or the attributes of a graph's edges.
func LinkColumns() []table.Column {
	from, to := demandtable.Ends()
	return []table.Column{
		LinkID:   {Name: "id", Also: "link id,edge id", Ranked: true},
		LinkFrom: from,
		LinkTo:   to,
		LinkCost: {
			Name: "cost", Kind: table.Number, Also: "weight,metric,price,link cost,te metric,igp metric,igp cost,monthly cost", Flag: "--cost-field",
		},
		LinkDelay: {
			Name: "delay", Kind: table.Delay, Also: "latency,link delay,link latency,one way delay,one way latency,propagation delay", Flag: "--delay-field",
		},
		LinkKm: {Name: "km", Kind: table.Length, Also: "dist,length,distance,fibre length,fiber length", Ranked: true},
		LinkCapacity: {
			Name: "capacity", Kind: table.Bandwidth, Also: "bandwidth,bw,cap,link capacity,link speed raw", Akin: "speed,rate,gbps,mbps", Flag: "--capacity-field",
		},
		LinkLoss:      {Name: "loss", Kind: table.Percent, Also: "packet loss"},
		LinkSRLG:      {Name: "srlg", Kind: table.Labels, Also: srlgHeaders},
		LinkTags:      {Name: "tags", Kind: table.Labels, Also: "tag,admin group,admin groups,affinity"},
		LinkDirected:  {Name: "directed", Also: "one way,unidirectional"},
		LinkCostBack:  {Name: "cost_back", Kind: table.Number, Also: "reverse cost,metric back,weight back"},
		LinkDelayBack: {Name: "delay_back", Kind: table.Delay, Also: "reverse delay,latency back", UnitFrom: "delay"},
		LinkCapacityBack: {
			Name: "capacity_back", Kind: table.Bandwidth, Also: "reverse capacity,bandwidth back", UnitFrom: "capacity",
		},
		LinkLabel:     {Name: "label", Kind: table.Count, Ranked: true},
		LinkLabelBack: {Name: "label_back", Kind: table.Count},
		LinkTwoWay:    {Name: "bidirectional", Also: "two way"},
		LinkDirection: {Name: "direction", Also: "type", Ranked: true},
	}
}

// NodeColumns returns the columns of a table of nodes, or the attributes of a graph's nodes.
func NodeColumns() []table.Column {
	return []table.Column{
		NodeID:      {Name: "id", Also: "node id,node,site id,name,node name,site,site name,router,city,label", Ranked: true, Required: true},
		NodeLon:     {Name: "lon", Kind: table.Degrees, Also: "longitude,lng,long", Ranked: true},
		NodeLat:     {Name: "lat", Kind: table.Degrees, Also: "latitude", Ranked: true},
		NodeX:       {Name: "x", Kind: table.Position},
		NodeY:       {Name: "y", Kind: table.Position},
		NodeCost:    {Name: "cost", Kind: table.Number, Also: "node cost,site cost,price,weight", Ranked: true},
		NodeSRLG:    {Name: "srlg", Kind: table.Labels, Also: srlgHeaders},
		NodeAddress: {Name: "address", Also: "router id,loopback,ip address", Ranked: true},
		NodeBattery: {Name: "battery", Kind: table.Number},
	}
}

// Package nettable lists the values of links and nodes, and what people and other programs call them.
package nettable

import (
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/files/table"
)

// The columns of a table of links. Those up to LinkAvailability are the native ones, in their order.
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
	LinkBuildCost
	LinkLabel
	LinkLabelBack
	LinkIGP
	LinkIGPBack
	LinkGeometry
	LinkAvailability
	_ // MTBF
	_ // MTTR
	LinkTwoWay
	LinkDirection
	LinkStatus
)

// The columns of a table of nodes. Those up to NodeAvailability are the native ones.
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
	NodeSID
	NodeTransit
	NodeDelay
	NodeAvailability
	_ // MTBF
	_ // MTTR
	NodeGeometry
)

const srlgHeaders = "srlgs,srlg id,srlg ids,risk group,risk groups,shared risk group,shared risk groups,shared risk link group,shared risk link groups,duct,ducts"

func riskColumn() table.Column {
	return table.Column{Name: "srlg", Kind: table.Labels, Also: srlgHeaders, Many: true, Wordings: worded(listMay, riskWords)}
}

func geometryColumn() table.Column {
	return table.Column{Name: "geometry", Also: "wkt,geom,the geom,wkt geom,wkb geometry,geometry wkt,st astext", Ranked: true, Unlisted: true}
}

// The columns of a table of risk groups.
const (
	GroupID = iota
	GroupLinks
	GroupAvailability
)

// These follow the availability of a link, a node or a risk group, and serve where it is empty.
const (
	MTBF = iota + 1
	MTTR
)

// withUptime puts the availability, MTBF and MTTR among a table's columns.
func withUptime(columns []table.Column, first int) []table.Column {
	copy(columns[first:], []table.Column{
		{Name: "availability", Kind: table.Percent, Also: "link availability,node availability,avail,uptime", Ranked: true, Shows: table.ShowsAvailability, ShareOf: "time"},
		MTBF: {Name: "mtbf", Kind: table.Period, Also: "mean time between failures,mttf", Ranked: true, Tentative: true, Unlisted: true},
		MTTR: {Name: "mttr", Kind: table.Period, Also: "mean time to repair,repair time", Ranked: true, Tentative: true, Unlisted: true},
	})
	return columns
}

// GroupColumns returns the columns of a table of risk groups.
func GroupColumns() []table.Column {
	columns := withUptime([]table.Column{
		GroupID:    {Name: "srlg", Kind: table.List, Required: true, Ranked: true, Also: srlgHeaders + ",group,group id,id,name", Wordings: worded(listMay, riskWords)},
		GroupLinks: {Name: "links", Kind: table.List, Many: true, Wordings: worded("# id ids", "link links edge edges member members circuit circuits")},

		GroupAvailability + MTTR: {},
	}, GroupAvailability)
	columns[GroupAvailability].Shows = nil // Here the word has no other meaning.
	return columns
}

// LinkColumns returns the columns of a table of links, or the attributes of a graph's edges.
func LinkColumns() []table.Column {
	from, to := demandtable.Ends()
	return withUptime([]table.Column{
		LinkID:   {Name: "id", Also: "link id,edge id", Ranked: true},
		LinkFrom: from,
		LinkTo:   to,
		LinkCost: {
			Name: "cost", Kind: table.Number, Also: "weight,metric,price,link cost,te metric,monthly cost", Else: "igp metric,igp cost", Flag: "--cost-field",
			Wordings: costWordings(),
		},
		LinkDelay: {
			Name: "delay", Kind: table.Delay, Also: "latency,link delay,link latency,one way delay,one way latency,propagation delay", Flag: "--delay-field",
			Wordings: worded(delayMay+" "+there, demandtable.DelayWords),
		},
		LinkKm: {
			Name: "km", Kind: table.Length, Also: "dist,length,distance,fibre length,fiber length", Ranked: true,
			Wordings: worded(lengthMay, lengthWords+" @"),
		},
		LinkCapacity: {
			Name: "capacity", Kind: table.Bandwidth, Also: "bandwidth,bw,cap,link capacity,link speed raw", Akin: "speed,rate,gbps,mbps", Flag: "--capacity-field",
			Wordings: worded(rateMay+" "+there, demandtable.RateWords+" @"),
		},
		LinkLoss:      {Name: "loss", Kind: table.Percent, Also: "packet loss", Wordings: worded("rate ratio avg average measured", "packet packets pkt frame", "loss")},
		LinkSRLG:      riskColumn(),
		LinkTags:      {Name: "tags", Kind: table.Labels, Also: "tag,admin group,admin groups,affinity", Many: true, Wordings: worded(listMay, "tag tags affinity affinities admingroup admingroups")},
		LinkDirected:  {Name: "directed", Also: "one way,unidirectional"},
		LinkCostBack:  {Name: "cost_back", Kind: table.Number, Also: "reverse cost,metric back,weight back", Wordings: worded(priceMay+" te igp", priceWords+" metric", back)},
		LinkDelayBack: {Name: "delay_back", Kind: table.Delay, Also: "reverse delay,latency back", UnitFrom: "delay", Wordings: worded(delayMay, demandtable.DelayWords, back)},
		LinkCapacityBack: {
			Name: "capacity_back", Kind: table.Bandwidth, Also: "reverse capacity,bandwidth back", UnitFrom: "capacity",
			Wordings: worded(rateMay, demandtable.RateWords, back),
		},
		LinkBuildCost: {Name: "build_cost", Kind: table.Number, Also: "construction cost,cost to build,build price", Ranked: true, Tentative: true},
		LinkLabel:     {Name: "label", Kind: table.Count, Ranked: true},
		LinkLabelBack: {Name: "label_back", Kind: table.Count},
		LinkIGP:       {Name: "igp", Kind: table.Number, Also: "igp metric,igp cost", Ranked: true},
		LinkIGPBack:   {Name: "igp_back", Kind: table.Number, Also: "igp metric back,reverse igp metric", Ranked: true},
		LinkGeometry:  geometryColumn(),
		LinkTwoWay:    {Name: "bidirectional", Also: "two way"},
		LinkDirection: {Name: "direction", Also: "type", Ranked: true, Wordings: worded("link", "dir direction"), Shows: func(cell string) bool { return WayOf(cell) != NoWay }},
		LinkStatus:    {Name: "status", Many: true, Unlisted: true, Wordings: statusWordings(), Shows: isState},
	}, LinkAvailability)
}

// NodeColumns returns the columns of a table of nodes, or the attributes of a graph's nodes.
func NodeColumns() []table.Column {
	return withUptime([]table.Column{
		NodeID: {
			Name: "id", Also: "node id,node,site id,name,node name,site,site name,router,city,label", Ranked: true, Required: true,
			Wordings: worded("name id code", "site node pop location device hostname standort knoten nom noeud nombre nodo"),
		},
		NodeLon:      {Name: "lon", Kind: table.Degrees, Also: "longitude,lng,long", Ranked: true, Wordings: worded(placeMay, "lon lng long longitude longitud langengrad")},
		NodeLat:      {Name: "lat", Kind: table.Degrees, Also: "latitude", Ranked: true, Wordings: worded(placeMay, "lat latitude latitud breitengrad")},
		NodeX:        {Name: "x", Kind: table.Position},
		NodeY:        {Name: "y", Kind: table.Position},
		NodeCost:     {Name: "cost", Kind: table.Number, Also: "node cost,site cost,price,weight", Ranked: true},
		NodeSRLG:     riskColumn(),
		NodeAddress:  {Name: "address", Also: "router id,loopback,ip address", Ranked: true},
		NodeGeometry: geometryColumn(),
		NodeBattery:  {Name: "battery", Kind: table.Number},
		NodeSID:      {Name: "sid", Kind: table.Count, Also: "node sid", Ranked: true},
		NodeTransit:  {Name: "transit", Also: "allow transit,transit allowed", Ranked: true, Tentative: true, Unlisted: true, Fits: isYesOrNo},
		NodeDelay: {
			Name: "delay", Kind: table.Delay, Also: "latency", Ranked: true, Tentative: true, Unlisted: true,
			Wordings: worded("node site transit processing switching forwarding equipment", demandtable.DelayWords),
		},
	}, NodeAvailability)
}

func isYesOrNo(cell string) bool {
	_, err := units.ParseBool(cell)
	return err == nil
}

package draft

import (
	"cmp"
	"strings"

	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
)

// Schema completes a schema with the user's decimal mark.
func (d *Draft) Schema(s *table.Schema) *table.Schema {
	s.Decimal = map[string]byte{"point": '.', "comma": ','}[d.Decimal]
	return s
}

// Nameable is Schema for a table whose columns the user may name.
func (d *Draft) Nameable(s *table.Schema) *table.Schema {
	s.Nameable, s.Named = true, nettable.NamingsFor(d.Columns, s.What)
	return d.Schema(s)
}

// CheckNamingsUsed refuses a naming for a table that the file does not have, or whose fields are fixed.
func (d *Draft) CheckNamingsUsed() error {
	for _, what := range [...]string{"links", "nodes", "demands"} {
		named := nettable.NamingsFor(d.Columns, what)
		if len(named) > 0 && !d.Named[what] {
			return d.Errorf(0, "--column '%s': this %s file has no table of %s whose columns can be named", named[0], d.Format, what)
		}
	}
	return nil
}

// Unused names the fields of a fixed format's links, nodes or demands that are not read.
func (d *Draft) Unused(table string, names ...string) {
	for _, name := range names {
		d.Account(intake.Use{File: d.File, Table: table, Header: name})
	}
	d.Log.Unused(d.File, table, "field", names)
}

// LinkSchema returns the columns of a table of links, or the attributes of a graph's edges.
func (d *Draft) LinkSchema() *table.Schema {
	c := nettable.LinkColumns()
	c[nettable.LinkCost].Chosen, c[nettable.LinkCostBack].Off = d.CostField, d.CostField != ""
	c[nettable.LinkDelay].Chosen, c[nettable.LinkDelayBack].Off = d.DelayField, d.DelayField != ""
	c[nettable.LinkDelay].Unit, c[nettable.LinkDelayBack].Unit = d.DelayUnit, d.DelayUnit
	c[nettable.LinkCapacity].Chosen, c[nettable.LinkCapacityBack].Off = d.CapacityField, d.CapacityField != ""
	c[nettable.LinkCapacity].Unit, c[nettable.LinkCapacityBack].Unit = d.CapacityUnit, d.CapacityUnit
	if d.derivedCost() != "" {
		c[nettable.LinkCost].Chosen, c[nettable.LinkCost].Off = "", true
	}
	if d.delayIsLength() || c[nettable.LinkKm].Names(d.DelayField) {
		c[nettable.LinkKm].Chosen, c[nettable.LinkKm].Flag, c[nettable.LinkKm].Unit = d.DelayField, c[nettable.LinkDelay].Flag, d.DelayUnit
		c[nettable.LinkDelay].Chosen, c[nettable.LinkDelay].Off, c[nettable.LinkDelayBack].Off = "", true, true
	}
	return d.Nameable(&table.Schema{What: "links", Columns: c, Doubts: nettable.LinkDoubts()})
}

func (d *Draft) delayIsLength() bool {
	_, isLength := units.KmPer(d.DelayUnit)
	return isLength && d.DelayUnit != ""
}

// NodeSchema returns the columns of a table of nodes, or the attributes of a graph's nodes.
func (d *Draft) NodeSchema() *table.Schema {
	return d.Nameable(&table.Schema{What: "nodes", Columns: nettable.NodeColumns(), Doubts: nettable.NodeDoubts()})
}

// RowLink reads a row of a table with LinkSchema, and leaves any fault in row.Err.
func (d *Draft) RowLink(row *table.Row) Link {
	l := d.RowValues(row)
	l.Geometry, l.Gap = d.rowGeometry(row)
	return l
}

// RowValues is RowLink without the geometry.
func (d *Draft) RowValues(row *table.Row) Link {
	l := Link{Cost: row.Number(nettable.LinkCost), Delay: row.Delay(nettable.LinkDelay), Km: row.Number(nettable.LinkKm)}
	l.Link = network.Link{
		ID: row.Text(nettable.LinkID), From: row.Text(nettable.LinkFrom), To: row.Text(nettable.LinkTo),
		Capacity: row.Number(nettable.LinkCapacity), Loss: row.Number(nettable.LinkLoss).Or(0), SRLGs: row.List(nettable.LinkSRLG), Tags: row.List(nettable.LinkTags),
		Directed: RowDirected(row).Or(false), BuildCost: row.Number(nettable.LinkBuildCost),
		CostBack: row.Number(nettable.LinkCostBack), DelayBack: row.Delay(nettable.LinkDelayBack), CapacityBack: row.Number(nettable.LinkCapacityBack),
		Label: d.label(row, nettable.LinkLabel), LabelBack: d.label(row, nettable.LinkLabelBack),
		IGPBack: d.metric(row, nettable.LinkIGPBack), Availability: d.RowAvailability(row, nettable.LinkAvailability), Columns: row.Own(),
	}
	l.repairHours = row.Number(nettable.LinkAvailability + nettable.MTTR)
	if !row.SameColumn(nettable.LinkIGP, nettable.LinkCost) {
		l.IGP = d.metric(row, nettable.LinkIGP)
	} else if row.Has(nettable.LinkCost) && !row.Has(nettable.LinkCostBack) { // A table's only metric is its cost, both ways.
		l.CostBack, l.IGPBack = l.IGPBack, network.Optional[float64]{}
	}
	l.noLoss = row.Has(nettable.LinkLoss) && row.Blank(nettable.LinkLoss)
	if row.Has(nettable.LinkStatus) {
		l.Absence = rowAbsence(row)
	}
	if l.Absence != nil && row.Err != nil && d.Status != StatusAll { // A link that is not built may lack its figures.
		l.Absence.Tag, row.Err = "", nil
	}
	return l
}

// metric passes over text, since a column "IGP" may name the protocol.
func (d *Draft) metric(row *table.Row, column int) (metric network.Optional[float64]) {
	text := row.Value(column)
	if text == "" {
		return metric
	}
	value, err := units.ParseNumber(text)
	if err != nil || value < 0 {
		d.Warnf(intake.UnusedColumn, 0, "IGP metrics that are not numbers from 0 up are ignored")
		return metric
	}
	return network.Some(value)
}

// sid passes over whatever else a column of that name holds, such as the ids of sites.
func (d *Draft) sid(row *table.Row) (sid network.Optional[uint32]) {
	text := row.Value(nettable.NodeSID)
	if text == "" {
		return sid
	}
	const firstFree = 16 // RFC 3032 reserves the labels below it.
	label, err := units.ParseCount(text)
	if err != nil || label >= mplsLabels || (label > 0 && label < firstFree) {
		d.Warnf(intake.UnusedColumn, 0, "a sid that is no MPLS label is ignored; write the label, such as 16001, not its index")
		return sid
	}
	return network.Some(uint32(label))
}

const mplsLabels = 1 << 20

// label passes over text, since many tools call a link's caption its label.
func (d *Draft) label(row *table.Row, column int) uint32 {
	text := row.Value(column)
	if text == "" {
		return 0
	}
	n, err := units.ParseCount(text)
	if err != nil || (!d.IsTable && n >= mplsLabels) {
		d.Notef(intake.UnusedColumn, "link labels that cannot be MPLS labels are ignored")
		return 0
	}
	return uint32(n)
}

// RowDirected returns whether a row of links is one-way, if it says.
func RowDirected(row *table.Row) network.Optional[bool] {
	for _, column := range [...]int{nettable.LinkDirected, nettable.LinkTwoWay} {
		if text := row.Text(column); text != "" {
			yes, err := units.ParseBool(text)
			row.Fail(column, err)
			return network.Some(yes == (column == nettable.LinkDirected))
		}
	}
	if text := row.Text(nettable.LinkDirection); text != "" {
		if way := nettable.WayOf(text); way == nettable.OneWay || way == nettable.TwoWay {
			return network.Some(way == nettable.OneWay)
		}
	}
	return network.Optional[bool]{}
}

// RowNode reads a row of a table with NodeSchema, and leaves any fault in row.Err.
func (d *Draft) RowNode(row *table.Row) network.Node {
	node := network.Node{
		ID: row.Text(nettable.NodeID), Lon: row.Number(nettable.NodeLon), Lat: row.Number(nettable.NodeLat), X: row.Number(nettable.NodeX), Y: row.Number(nettable.NodeY),
		Cost: row.Number(nettable.NodeCost).Or(0), SRLGs: row.List(nettable.NodeSRLG), Address: row.Text(nettable.NodeAddress), Battery: row.Number(nettable.NodeBattery),
		SID: d.sid(row), Delay: row.Delay(nettable.NodeDelay), Availability: d.RowAvailability(row, nettable.NodeAvailability), Columns: row.Own(),
	}
	if text := row.Text(nettable.NodeTransit); text != "" {
		transit, err := units.ParseBool(text)
		row.Fail(nettable.NodeTransit, err)
		node.Transit = network.Some(transit)
	}
	placeByGeometry(row, &node)
	return node
}

// TakeSources records which columns of a table of links were used. Call it after the last row.
func (d *Draft) TakeSources(links *table.Table) {
	d.ByColumns = true
	source := func(column int, unit string) Source {
		header, stated := links.Source(column)
		if header == "" {
			return Source{}
		}
		return Source{header, cmp.Or(stated, unit)}
	}
	d.Cost, d.Delay, d.Capacity, d.Length = source(nettable.LinkCost, ""), source(nettable.LinkDelay, "ms"), RateSource(links.Source(nettable.LinkCapacity)), source(nettable.LinkKm, "km")
}

// RateSource spells the unit of a capacity or a bandwidth in the standard way.
func RateSource(field, unit string) Source {
	if shift, ok := units.BandwidthShift(strings.ToLower(unit)); ok && unit != "" {
		unit = [...]string{"bit/s", "kbit/s", "Mbit/s", "Gbit/s", "Tbit/s"}[shift/3+2]
	}
	return Source{field, unit}
}

package cli

import (
	"github.com/routeproof/routeproof/internal/table"
	"github.com/routeproof/routeproof/network"
)

// demandColumns leaves room for id, from, to and every demand field.
const demandColumns = 3 + 32

func demandSchema(extra ...table.Column) *table.Schema {
	columns := []table.Column{{Name: "id"}, {Name: "from"}, {Name: "to"}}
	kinds := map[network.FieldKind]table.Kind{network.DelayField: table.Delay, network.BandwidthField: table.Bandwidth, network.ListField: table.List}
	for _, f := range network.Fields() {
		columns = append(columns, table.Column{Name: f.Name, Kind: kinds[f.Kind]})
	}
	for len(columns) < demandColumns {
		columns = append(columns, table.Column{Off: true})
	}
	return &table.Schema{Columns: append(columns, extra...)}
}

func demandOfRow(row *table.Row) network.Demand {
	d := network.Demand{ID: row.Text(0), From: row.Text(1), To: row.Text(2)}
	for i, f := range network.Fields() {
		items := row.List(3 + i)
		if f.Kind == network.DelayField || f.Kind == network.BandwidthField {
			items = []string{row.Value(3 + i)}
		}
		if err := f.Set(&d, items...); err != nil {
			d.Fault = err
		}
	}
	return d
}

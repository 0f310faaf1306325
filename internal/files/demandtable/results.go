package demandtable

import (
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/files/table"
)

// SpareResults reports whether a table is one that a solver wrote. If so, it has the schema pass over the columns of answers.
func SpareResults(sheet *table.Sheet, schema *table.Schema) bool {
	if !sheet.Has(&table.Schema{Columns: []table.Column{{Name: "status", Required: true}, {Name: "lower_bound", Required: true}}}) {
		return false
	}
	schema.Spare = isResultColumn
	schema.Columns[Column("min_availability")].Also = "" // Its availability is an answer.
	return true
}

// isResultColumn reports whether a header is that of an answer, such as cost or path2_links.
func isResultColumn(header string) bool {
	for _, numbered := range [...]string{"path", "alternative"} {
		if rest, ok := strings.CutPrefix(header, numbered); ok {
			field := strings.TrimLeft(rest, "0123456789")
			return field != rest && strings.HasPrefix(field, "_")
		}
	}
	return slices.Contains([]string{
		"status", "cost", "lower_bound", "reason", "proof", "solve_seconds", "distortion", "psnr", "shared_links", "availability", "downtime_minutes",
		"separation_metres", "separation_lon", "separation_lat", "separation_links",
	}, header)
}

package native

import (
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/files/table"
)

// holdsResults reports whether a table is one that a solver wrote.
func holdsResults(sheet *table.Sheet) bool {
	return sheet.Has(&table.Schema{Columns: []table.Column{{Name: "status", Required: true}, {Name: "lower_bound", Required: true}}})
}

// isResultColumn reports whether a header is that of an answer, such as cost or path2_links.
func isResultColumn(header string) bool {
	for _, numbered := range [...]string{"path", "alternative"} {
		if rest, ok := strings.CutPrefix(header, numbered); ok {
			field := strings.TrimLeft(rest, "0123456789")
			return field != rest && strings.HasPrefix(field, "_")
		}
	}
	return slices.Contains([]string{"status", "cost", "lower_bound", "reason", "solve_seconds", "distortion", "psnr", "shared_links", "availability", "downtime_minutes"}, header)
}

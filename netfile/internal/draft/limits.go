package draft

import (
	"fmt"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/table"
)

// CheckRows refuses a table of more than so many rows before any of them is held.
func CheckRows(sheet *table.Sheet, schema *table.Schema, most int) error {
	if sheet.HasMoreRows(schema, most) {
		return intake.At(sheet.Name, 0, fmt.Errorf("there are more than %d %s, which is the limit; split the file", most, schema.What))
	}
	return nil
}

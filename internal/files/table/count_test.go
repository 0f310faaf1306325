package table

import "testing"

func TestHasMoreRowsCountsNoBlankLine(t *testing.T) {
	schema := &Schema{What: "links", Columns: []Column{{Name: "from", Required: true}, {Name: "to", Required: true}}}
	sheet := FromText("links.csv", "from,to\n\n\nx,y\n\nx,y\nx,y")
	if !sheet.HasMoreRows(schema, 2) || sheet.HasMoreRows(schema, 3) {
		t.Error("three rows are not counted as three")
	}
}

package netfile_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/routeproof/routeproof/netfile"
)

type tab struct {
	title string
	rows  [][]any
}

// workbook returns a file of the tabs, after edit, which may be nil, has changed it.
func workbook(t testing.TB, edit func(*excelize.File) error, tabs ...tab) []byte {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	file := excelize.NewFile() // Its first sheet stays empty.
	for _, tab := range tabs {
		_, err := file.NewSheet(tab.title)
		check(err)
		for i, row := range tab.rows {
			check(file.SetSheetRow(tab.title, "A"+strconv.Itoa(i+1), &row))
		}
	}
	if edit != nil {
		check(edit(file))
	}
	data, err := file.WriteToBuffer()
	check(err)
	return data.Bytes()
}

func formatted(cell, code string) func(*excelize.File) error {
	return func(file *excelize.File) error {
		style, err := file.NewStyle(&excelize.Style{CustomNumFmt: &code})
		if err != nil {
			return err
		}
		return file.SetCellStyle("Links", cell, cell, style)
	}
}

func TestWorkbooks(t *testing.T) {
	links := func(rows ...[]any) []tab { return []tab{{"Links", rows}} }
	ring := [][]any{{"Node A", "Node Z", "Distance (km)"}, {"A", "B", 100}, {"B", "C", 100}, {"C", "A", 100}}
	for name, c := range map[string]struct {
		tabs []tab
		edit func(*excelize.File) error
		want []string
	}{
		"three sheets and notes": {tabs: []tab{
			{"Read me", [][]any{{"Prices are monthly."}}},
			{"ORDERS", [][]any{{"from", "to", "max_delay"}, {1, "b"}}},
			{"Links", [][]any{{"Backbone"}, {}, {nil, "From", "To", "Delay", "Directed"}, {nil, 1, "B", 1.234, true}}},
			{"Sites", [][]any{{"Name", "Cost"}, {"B", "1 200,5"}}},
		}, edit: func(f *excelize.File) error { return f.SetCellDefault("ORDERS", "C2", "0.7999999999999999") }, want: []string{"e1,1,B,1,1.234,true", `{"id":"B","cost":1200.5}`, `"from":"1","to":"B","max_delay":0.8}`, "[Read me]: the sheet is ignored"}},
		"sheets known by their columns": {tabs: []tab{
			{"Tabelle1", [][]any{{"from", "to", "Max Delay"}, {"A", "B", 3}}},
			{"Tabelle2", [][]any{{"from", "to", "delay"}, {"A", "B", 2}}},
		}, want: []string{"e1,A,B,1,2\n", `"max_delay":3`}},
		"two sheets of links": {tabs: []tab{{"North", ring}, {"South", ring}}, want: []string{`both "North" and "South" could be the sheet of links`}},
		"rounded display": {
			tabs: links([]any{"from", "to", "cost"}, []any{"A", "B", 1234.56}), edit: formatted("C2", "#,##0"), want: []string{"e1,A,B,1234.56\n"},
		},
		"percent format": {
			tabs: links([]any{"from", "to", "loss"}, []any{"A", "B", 0.005}), edit: formatted("C2", "0.0%"), want: []string{"e1,A,B,1,0.5\n"},
		},
		"unit in the format": {
			tabs: links([]any{"from", "to", "delay"}, []any{"A", "B", 800}), edit: formatted("C2", `0" us"`), want: []string{"e1,A,B,1,0.8\n"},
		},
		"typed and stored numbers": {
			tabs: links([]any{"from", "to", "cost"}, []any{"A", "B", "1.200"}, []any{"A", "B", "2,5"}, []any{"A", "B", 1.234}),
			want: []string{"e1,A,B,1200\ne2,A,B,2.5\ne3,A,B,1.234\n"},
		},
		"merged cells": {
			tabs: links([]any{"from", "to"}, []any{"A", "B"}, []any{nil, "C"}),
			edit: func(f *excelize.File) error { return f.MergeCell("Links", "A2", "A3") }, want: []string{"e2,A,C,1\n"},
		},
		"hidden row": {
			tabs: links(ring...), edit: func(f *excelize.File) error { return f.SetRowVisible("Links", 3, false) },
			want: []string{"e2,B,C", "hidden or filtered rows are read too"},
		},
		"formula with no value": {
			tabs: links([]any{"from", "cost", "to"}, []any{"A", nil, "B"}),
			edit: func(f *excelize.File) error { return f.SetCellFormula("Links", "B2", "2*3") },
			want: []string{"error: net.xlsx[Links]:2: cost: the cell is a formula with no saved value"},
		},
		"cities, but not GNPy": {
			tabs: []tab{{"Nodes", [][]any{{"City"}, {"A"}, {"B"}, {"C"}}}, {"Links", ring}}, want: []string{"xlsx: cost { }", "e3,C,A,1,0.5,100\n"},
		},
		"GNPy with a bad position": {
			tabs: gnpyTabs(), edit: func(f *excelize.File) error { return f.SetCellStr("Nodes", "C6", "(99.7)") },
			want: []string{`net.xlsx[Nodes]:6: "A" has no position`},
		},
		"GNPy": {tabs: gnpyTabs(), want: []string{
			"gnpy-xlsx:", "e1,A,B,130,0.65,130,150,0.75\ne2,A,B,40,0.2,40,,\n", "leave out 1 site within links", "80 km long",
			`{"id":"1","from":"A","to":"B","disjoint":["node"],"bandwidth":100000,"group":"sync-1"}`, `"id":"2","from":"B","to":"A","disjoint":["node"]`,
		}},
	} {
		got, _ := sample{name: "net.xlsx", options: netfile.Options{Name: "net.xlsx"}, data: workbook(t, c.edit, c.tabs...)}.read(nil)
		for _, want := range c.want {
			if !strings.Contains(got, want) {
				t.Errorf("%s: %q is not in\n%s", name, want, got)
			}
		}
	}
}

func gnpyTabs() []tab {
	return []tab{
		{"Nodes", [][]any{{"Sites"}, {}, {}, {}, {"City", "Latitude", "Longitude", "Type"}, {"A", 0, 0, "ROADM"}, {"Hut", 0, 0, nil}, {"B", 0, 0, "ROADM"}}},
		{"Links", [][]any{
			{}, {}, {}, {nil, nil, "east", nil, "west"}, {"Node A", "Node Z", "Distance (km)", "Fiber type", "Distance (km)"},
			{"A", "Hut", 50, "SSMF", 70}, {"B", "Hut"}, {"A", "B", 40},
		}},
		{"Service", [][]any{{"route id", "Source", "Destination", "routing: disjoint from", "path bandwidth"}, {1, "A", "B", nil, 100}, {2, "B", "A", 1}}},
	}
}

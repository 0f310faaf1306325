// Package native reads and writes routeproof's own tables of links, nodes and
// demands, as CSV files or as the sheets of a workbook.
package native

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/feature"
	"github.com/routeproof/routeproof/network"
)

// Sheets are the tables of a network. Any may be nil.
type Sheets struct{ Links, Nodes, Demands, Groups *table.Sheet }

// Read adds the tables to the draft.
func Read(d *draft.Draft, sheets Sheets) error {
	r := reader{Draft: d}
	d.IsTable = true
	if sheets.Links != nil && IsMap(d, sheets.Links) {
		d.File = sheets.Links.Name
		d.Maps = append(d.Maps, &feature.File{Name: d.File, LinkTable: sheets.Links, NodeTable: sheets.Nodes})
		sheets.Links, sheets.Nodes = nil, nil
	}
	if sheets.Nodes != nil {
		if err := r.readNodes(sheets.Nodes); err != nil {
			return err
		}
	}
	if sheets.Links != nil {
		d.File = sheets.Links.Name
		if err := r.readLinks(sheets.Links); err != nil {
			return err
		}
	}
	if sheets.Groups != nil {
		if err := readGroups(d, sheets.Groups); err != nil {
			return err
		}
	}
	if sheets.Demands != nil {
		return ReadDemands(d, sheets.Demands)
	}
	return nil
}

// IsMap reports whether a table of links has their geometry in place of their ends.
func IsMap(d *draft.Draft, sheet *table.Sheet) bool {
	schema := d.LinkSchema()
	if sheet.Has(schema) {
		return false
	}
	c := schema.Columns
	c[nettable.LinkFrom].Required, c[nettable.LinkTo].Required, c[nettable.LinkGeometry].Required = false, false, true
	return sheet.Has(schema)
}

type reader struct {
	*draft.Draft
	listed map[string]bool // the table of nodes
	// stranger is the first node that a link names and that table lacks.
	stranger     string
	strangerLine int
}

func (r *reader) readNodes(sheet *table.Sheet) error {
	nodes, err := sheet.Table(r.NodeSchema(), &r.Log)
	if err != nil {
		return err
	}
	r.listed = map[string]bool{}
	return nodes.Each(func(row *table.Row) error {
		node := r.RowNode(row)
		if row.Err != nil {
			return row.Err
		}
		r.listed[node.ID] = true
		return r.Node(node)
	})
}

func (r *reader) readLinks(sheet *table.Sheet) error {
	if err := draft.CheckRows(sheet, r.LinkSchema(), draft.MaxElements); err != nil {
		return err
	}
	links, err := sheet.Table(r.LinkSchema(), &r.Log)
	if err != nil {
		if _, isMatrix := sheet.Matrix(); isMatrix {
			return r.Errorf(0, "this is a matrix, which is read only for demands; list the links one to a row, under the columns from and to")
		}
		return err
	}
	defer r.warnOfStranger()
	defer r.TakeSources(links)
	if listsDirections(links) {
		return r.readDirections(links)
	}
	r.Grow(min(sheet.MostRows(), draft.MaxElements))
	adder, rows := startAdder(r.Draft), 0
	err = links.Each(func(row *table.Row) error {
		l := r.rowLink(row)
		if row.Err != nil {
			return row.Err
		}
		rows++
		return adder.add(&l, row.Line)
	})
	err = cmp.Or(adder.finish(), err)
	if err == nil && rows == 0 {
		const noLinks = "the table has a header but no links; check the export that made it"
		if len(r.listed) == 0 {
			return r.Errorf(0, noLinks)
		}
		r.Warnf(intake.IncompleteInput, 0, noLinks)
	}
	return err
}

// rowLink reads a link, and leaves out an unfinished one, which would join all that end at "TBD".
func (r *reader) rowLink(row *table.Row) draft.Link {
	l := r.RowLink(row)
	for _, end := range [...]string{l.From, l.To} {
		if draft.IsPlaceholder(end) && !r.listed[end] {
			l.Absence, row.Err = &draft.Absence{Reason: fmt.Sprintf("an end is %q", end)}, nil
			return l
		}
	}
	l.From, l.To = r.asListed(l.From, row.Line), r.asListed(l.To, row.Line)
	return l
}

// asListed returns a name as the table of nodes has it, which may differ in how its accents are encoded.
func (r *reader) asListed(name string, line int) string {
	if len(r.listed) == 0 || r.listed[name] {
		return name
	}
	for _, form := range [...]norm.Form{norm.NFC, norm.NFD} {
		if same := form.String(name); r.listed[same] {
			return same
		}
	}
	if r.stranger == "" {
		r.stranger, r.strangerLine = name, line
	}
	return name
}

func (r *reader) warnOfStranger() {
	if r.stranger == "" {
		return
	}
	r.Warnf(intake.SimilarNames, r.strangerLine, "the node %q is not in the table of nodes, and is added%s", r.stranger,
		spell.Hint(r.stranger, slices.Values(slices.Sorted(maps.Keys(r.listed)))))
}

// ReadDemands adds a table of demands to the draft.
func ReadDemands(d *draft.Draft, sheet *table.Sheet) error {
	schema, bandwidth := d.Nameable(demandtable.Schema()), demandtable.Column("bandwidth")
	schema.Columns[bandwidth].Unit = d.CapacityUnit
	if !sheet.Has(schema) {
		if matrix, ok := sheet.Matrix(); ok {
			d.Note(intake.AssumedMeaning, sheet.Name, 0, "the table is read as a matrix of bandwidths, from each row's node to each column's")
			sheet = matrix.Sheet(sheet.Name, table.Bandwidth, "bandwidth")
		}
	}
	if demandtable.SpareResults(sheet, schema) {
		d.Warn(intake.IncompleteInput, sheet.Name, 0, "a table of results lacks the constraints that they were solved under; to keep those, give the plan as JSON or JSONL")
	}
	if err := draft.CheckRows(sheet, schema, draft.MaxDemands); err != nil {
		return err
	}
	demands, err := sheet.Table(schema, &d.Log)
	if err != nil {
		return err
	}
	if d.Lazy == nil {
		d.Demands = slices.Grow(d.Demands, min(sheet.MostRows(), draft.MaxDemands))
	} else {
		d.Lazy.Again = demandsAgain(sheet, schema)
	}
	var demand network.Demand
	own := demandtable.OwnColumnsOf(demands)
	err = demands.Each(func(row *table.Row) error {
		demandtable.Read(row, &demand)
		demand.Extra = own.Read(row)
		return d.Demand(demand)
	})
	d.Bandwidth = draft.RateSource(demands.Source(bandwidth))
	return err
}

var errEnough = errors.New("no more rows are wanted")

// demandsAgain reads a sheet that has been read without error, and so has none.
func demandsAgain(sheet *table.Sheet, schema *table.Schema) iter.Seq[network.Demand] {
	return func(yield func(network.Demand) bool) {
		demands, _ := sheet.Table(schema, nil)
		var demand network.Demand
		own := demandtable.OwnColumnsOf(demands)
		_ = demands.Each(func(row *table.Row) error {
			demandtable.Read(row, &demand)
			if demand.Extra = own.Read(row); !yield(demand) {
				return errEnough
			}
			return nil
		})
	}
}

// Role returns the table that a file's or a sheet's name stands for: "links", "nodes", "demands", "srlgs" or "".
func Role(name string) string {
	switch strings.TrimSuffix(table.Key(name), "s") {
	case "link", "edge":
		return "links"
	case "node", "site":
		return "nodes"
	case "demand", "order", "request":
		return "demands"
	case "srlg", "riskgroup", "sharedriskgroup", "sharedrisklinkgroup":
		return "srlgs"
	}
	return ""
}

// SoundsLikeTable reports whether the name of a file or a sheet suggests a part of a network.
func SoundsLikeTable(name string) bool {
	return table.Says(name, "link links edges node nodes sites demand demands orders srlg srlgs srg risk risks duct ducts conduit conduits trenches")
}

// Slot returns the field for a Role, or nil.
func (s *Sheets) Slot(role string) **table.Sheet {
	return map[string]**table.Sheet{"links": &s.Links, "nodes": &s.Nodes, "demands": &s.Demands, "srlgs": &s.Groups}[role]
}

// Sort tells which sheet holds which table: by its name, or else by its columns.
func Sort(d *draft.Draft, all []*table.Sheet) (Sheets, error) {
	var sheets Sheets
	var unnamed []*table.Sheet
	for _, sheet := range all {
		slot := sheets.Slot(Role(sheet.Title))
		switch {
		case slot == nil:
			unnamed = append(unnamed, sheet)
		case *slot != nil:
			return sheets, d.Errorf(0, "both %q and %q could be the sheet of %s; rename one", (*slot).Title, sheet.Title, Role(sheet.Title))
		default:
			*slot = sheet
		}
	}
	for _, sheet := range unnamed {
		if err := sheets.adopt(d, sheet, unnamed); err != nil {
			return sheets, err
		}
	}
	switch {
	case sheets.Links != nil || sheets.Nodes != nil:
	case len(all) == 1 && sheets.Demands == nil:
		sheets.Links = all[0] // Reading it will say what it lacks.
	default:
		return sheets, d.At(0, errors.New(`no sheet holds links; name one "links" and give it the columns "from" and "to"`))
	}
	return sheets, nil
}

// adopt finds a use for a sheet whose name says nothing.
func (s *Sheets) adopt(d *draft.Draft, sheet *table.Sheet, unnamed []*table.Sheet) error {
	hasEnds := sheet.Has(d.LinkSchema())
	switch {
	case hasEnds && s.Links == nil && (len(unnamed) == 1 || !hasDemandColumn(sheet)):
		s.Links = sheet
	case hasEnds && s.Demands == nil && hasDemandColumn(sheet):
		s.Demands = sheet
	case hasEnds && slices.Contains(unnamed, s.Links):
		return d.Errorf(0, `both %q and %q could be the sheet of links; name the sheets "links", "nodes" and "demands"`, s.Links.Title, sheet.Title)
	case hasEnds:
		d.Warn(intake.UnusedInput, sheet.Name, 0, `the sheet is ignored, though it has ends; only those named "links", "nodes" and "demands" are read`)
	case s.Links == nil && IsMap(d, sheet) && !hasPositions(d, sheet):
		s.Links = sheet
	case s.Nodes == nil && hasPositions(d, sheet):
		s.Nodes = sheet
	case SoundsLikeTable(sheet.Title) && (len(unnamed) > 1 || s.Links != nil):
		d.Warn(intake.UnusedInput, sheet.Name, 0, `the sheet is ignored; only those named "links", "nodes", "demands" and "srlgs" are read`)
	case len(unnamed) > 1 || s.Links != nil:
		d.Note(intake.UnusedInput, sheet.Name, 0, "the sheet is ignored")
	}
	return nil
}

// hasDemandColumn looks for a column that no table of links has.
func hasDemandColumn(sheet *table.Sheet) bool {
	var names []string
	for _, field := range network.Fields() {
		if strings.HasPrefix(field.Name, "max_") || field.Name == "paths" || field.Name == "disjoint" {
			names = append(names, field.Name)
		}
	}
	column := table.Column{Name: "max latency", Kind: table.Delay, Also: strings.Join(names, ","), Required: true}
	return sheet.Has(&table.Schema{Columns: []table.Column{column}})
}

func hasPositions(d *draft.Draft, sheet *table.Sheet) bool {
	return slices.ContainsFunc([]int{nettable.NodeLon, nettable.NodeX}, func(column int) bool {
		schema := d.NodeSchema()
		schema.Columns[column].Required = true
		return sheet.Has(schema)
	})
}

// DemandSheet picks the sheet of demands in a file that was given for its demands.
func DemandSheet(d *draft.Draft, all []*table.Sheet) (*table.Sheet, error) {
	var fits []*table.Sheet
	for _, sheet := range all {
		switch role := Role(sheet.Title); {
		case role == "demands" || len(all) == 1:
			return sheet, nil
		case role == "" && sheet.Has(demandtable.Schema()):
			fits = append(fits, sheet)
		}
	}
	if len(fits) != 1 {
		return nil, d.At(0, fmt.Errorf(`%s could hold the demands; name one "demands" and give it the columns "from" and "to"`, words.Count(len(fits), "sheet")))
	}
	return fits[0], nil
}

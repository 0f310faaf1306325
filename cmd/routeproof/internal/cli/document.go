package cli

import (
	"encoding/json"
	"io"
	"iter"

	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/plan"
)

// A document is a command's answer in each form that output can take.
type document struct {
	text   func(*page)
	value  any            // for JSON
	lines  iter.Seq[any]  // for JSONL; if nil, value is the only line
	sheets func() []sheet // CSV holds the first, and a workbook all

	plan    *plan.Plan     // nil for a report
	picture render.Subject // without a plan if there is nothing to draw
}

func planDocument(p *plan.Plan) *document {
	form := formOf(p.Kind)
	return &document{
		plan:    p,
		picture: render.Subject{Plan: p},
		lines:   each(p.Results),
		text: func(pg *page) {
			form.text(pg, p)
			comparisonText(pg, p.Summary.Comparison)
		},
		sheets: func() []sheet {
			if len(p.Summary.Comparison) > 0 {
				return append(form.sheets(p), comparisonSheet(p.Summary.Comparison))
			}
			return form.sheets(p)
		},
	}
}

// each yields a pointer to each item, as a document's lines.
func each[T any](items []T) iter.Seq[any] {
	return func(yield func(any) bool) {
		for i := range items {
			if !yield(&items[i]) {
				return
			}
		}
	}
}

func writeJSON(w io.Writer, doc *document) error {
	if doc.plan != nil {
		return doc.plan.Write(w)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(doc.value)
}

func writeJSONL(w io.Writer, doc *document) error {
	encoder := json.NewEncoder(w)
	if doc.lines == nil {
		return encoder.Encode(doc.value)
	}
	for line := range doc.lines {
		if err := encoder.Encode(line); err != nil {
			return err
		}
	}
	return nil
}

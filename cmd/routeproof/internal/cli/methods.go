package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/plan"
)

func (a *app) methodsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "methods",
		Short: "List the values of --method, with their guarantees",
		Long: `List the methods of each command: the problem that each solves, what it
guarantees, and its section in Chao Peng's 2006 thesis.`,
		Args: takes(0),
		RunE: func(*cobra.Command, []string) error {
			var methods []plan.Method
			for _, spec := range job.Kinds() {
				methods = append(methods, spec.Methods...)
			}
			return a.publish(methodsDocument(methods))
		},
	}
	a.addOutputFlags(cmd, reportOutput)
	return cmd
}

func methodsDocument(methods []plan.Method) *render.Document {
	return &render.Document{
		Value: methods,
		Lines: render.Each(methods),
		Text:  func(pg *render.Page) { methodsText(pg, methods) },
		Tables: func() []render.Table {
			return []render.Table{render.NewTable("methods", []string{"name", "command", "problem", "guarantee", "section"}, render.RowsOf(methods, func(m *plan.Method) []any {
				return []any{m.Name, m.Command, m.Problem, m.Guarantee, m.Section}
			}))}
		},
	}
}

func methodsText(pg *render.Page, methods []plan.Method) {
	const nameWidth = 19
	for i, m := range methods {
		if i == 0 || m.Command != methods[i-1].Command {
			if i > 0 {
				pg.Blank()
			}
			pg.Linef("routeproof %s --method", m.Command)
		}
		if m.Section != "" {
			m.Problem += " (thesis " + m.Section + ")"
		}
		pg.Wrap(fmt.Sprintf("  %-*s", nameWidth-1, m.Name)+" ", m.Problem)
		pg.Wrap(fmt.Sprintf("  %*sGuarantee: ", nameWidth, ""), m.Guarantee)
	}
	pg.Blank()
	pg.Linef("docs/methods.md and each command's own page explain the symbols.")
}

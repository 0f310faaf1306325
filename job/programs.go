package job

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/atomicfile"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/plan"
)

// The programs of a kind are integer programs of a whole plan, one for each of its objectives.
type programs struct {
	objectives func(*plan.Plan) []string
	write      func(w io.Writer, g *graph.Graph, p *plan.Plan, objective string) error
}

// solveAndExport solves, and then writes the programs if they are asked for. A bad folder is found before the search.
func (t *task) solveAndExport(of programs, solve func() (*plan.Plan, error)) (*plan.Plan, error) {
	dir := t.Options.ExportMIP
	if dir == "" {
		return solve()
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("--export-mip: %w", err)
	}
	p, err := solve()
	if err != nil {
		return p, err
	}
	const step = "Exporting"
	t.progress(Progress{Step: step})
	g, objectives := graph.Compile(p.Network), of.objectives(p)
	for _, objective := range objectives {
		write := func(w io.Writer) error { return of.write(w, g, p, objective) }
		if err := atomicfile.Write(filepath.Join(dir, objective+".lp"), write); err != nil {
			return p, fmt.Errorf("--export-mip: %w", err)
		}
	}
	t.progress(Progress{Step: step, Outcome: "Wrote " + words.Count(len(objectives), "LP file") + " into " + dir})
	return p, nil
}

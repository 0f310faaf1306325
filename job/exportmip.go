package job

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/mip"
	"github.com/routeproof/routeproof/internal/base/atomicfile"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

// A mipExport writes demands into a folder as integer programs.
type mipExport struct {
	dir     string
	g       *graph.Graph
	router  *paths.Router
	written int
}

// exportMIP writes each demand as ID.lp. Every row of a group gets the group's
// program. A bad demand gets none, and is reported when it is routed.
func (t *task) exportMIP(ctx context.Context, demands []network.Demand) error {
	const step = "Exporting"
	dir := t.Options.ExportMIP
	t.progress(Progress{Step: step})
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("--export-mip: %w", err)
	}
	e := &mipExport{dir: dir, g: graph.Compile(t.Network), router: t.Compiled.router().With(paths.Options{TimeLimit: t.Options.TimeLimit})}
	names, stems, groups := mip.Names{}, make([]string, len(demands)), map[string][]int{}
	for i := range demands {
		stems[i] = names.Next(demands[i].ID)
		if name := demands[i].Group; name != "" {
			groups[name] = append(groups[name], i)
		}
	}
	for i := range demands {
		members := groups[demands[i].Group]
		if members == nil {
			members = []int{i}
		} else if members[0] != i {
			continue
		}
		if err := cmp.Or(ctx.Err(), e.export(ctx, demands, stems, members)); err != nil {
			return err
		}
	}
	t.progress(Progress{Step: step, Outcome: "Wrote " + words.Count(e.written, "LP file") + " into " + dir})
	return nil
}

func (e *mipExport) export(ctx context.Context, demands []network.Demand, stems []string, members []int) error {
	var rows []mip.Row
	for _, i := range members {
		if d, err := e.g.Net.Resolve(demands[i]); err == nil {
			rows = append(rows, mip.Row{Demand: d})
		}
	}
	measure := func(row mip.Row) network.Measure { return cmp.Or(row.Minimize, network.MinCost) }
	if len(rows) < len(members) || slices.ContainsFunc(rows, func(row mip.Row) bool { return measure(row) != measure(rows[0]) }) {
		return nil
	}
	for at, i := range members {
		if err := e.findBest(ctx, &rows[at], stems[i]); err != nil {
			return err
		}
	}
	for _, i := range members {
		if err := e.write(stems[i], rows...); err != nil {
			return err
		}
	}
	return nil
}

// findBest works out the value that shortest_first holds the primary to, and writes the program that confirms it.
func (e *mipExport) findBest(ctx context.Context, row *mip.Row, stem string) error {
	alone, ok := mip.Primary(row.Demand)
	if !ok {
		return nil
	}
	switch best, err := e.router.Route(ctx, alone); {
	case err != nil:
		return err
	case best.Status == plan.Optimal:
		row.Best = network.Some(best.Cost)
	case best.Status != plan.Infeasible:
		return fmt.Errorf("--export-mip: the best primary of %s was not proven in time; raise --time-limit", row.ID)
	}
	return e.write(stem+mip.FirstSuffix, mip.Row{Demand: alone})
}

func (e *mipExport) write(stem string, rows ...mip.Row) error {
	e.written++
	return atomicfile.Write(filepath.Join(e.dir, stem+".lp"), func(w io.Writer) error { return mip.Write(w, e.g, rows...) })
}

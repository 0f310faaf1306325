package main

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/routeproof/routeproof/internal/testkit/browsertest"
	"github.com/routeproof/routeproof/netfile"
)

//go:embed page/stopwatch.js
var stopwatch string

const (
	bookRows   = 10_000
	fibreSpans = 2000
)

// pagesSection times the live page in Chromium, which draws without a GPU on the server's own cores.
func (b *bench) pagesSection() error {
	book, err := orderBook("examples/europe")
	if err != nil {
		return err
	}
	fibre, err := b.writeFibreMap()
	if err != nil {
		return err
	}
	server, stop, err := b.startServer("examples/europe", "fibre="+fibre)
	if err != nil {
		return err
	}
	defer stop()
	browser, closeBrowser, err := browsertest.StartChromium()
	if errors.Is(err, browsertest.ErrNoBrowser) {
		return fmt.Errorf("%w: %w", errSkipped, err)
	} else if err != nil {
		return err
	}
	defer closeBrowser()
	ctx, cancel := context.WithTimeout(browser, 5*time.Minute)
	defer cancel()
	if err := chromedp.Do(ctx, chromedp.Navigate(server.url)); err != nil {
		return err
	}

	const pair = `ask("network=europe&from=Paris&to=Warsaw&disjoint=node,srlg")`
	header("Up to the painted frame", "Times", "Median", "95th percentile", "Longest")
	for _, step := range []struct{ name, before, script string }{
		{"europe: change the bound, and see the proven answer", pair, `settings("max_delay", ["10", "10.5", "11", "11.3", "9", "12"])`},
		{"europe: change an end", "", `settings("to", ["Rome", "Oslo", "Madrid", "Vienna", "Sofia"])`},
		{"10,000 orders: drop the sheet, and see the table", "", "drop(" + browsertest.Quote(book) + ")"},
		{"10,000 orders: scroll by ten rows, each frame", "", "scrollRows()"},
		{"10,000 orders: filter, each key", "", `filter("paris 12")`},
		{"10,000 orders: sort", "", `clicks("#table th button")`},
		{"10,000 orders: choose a row", "", `clicks("#table tbody tr")`},
		{"2,000 spans: pan, each frame", `ask("network=fibre&from=n100&to=n900")`, "pan()"},
		{"2,000 spans: zoom, each frame", "", "zoom()"},
	} {
		script := fmt.Sprintf("(async () => {\n%s\nawait %s;\nreturn %s;\n})()", stopwatch, cmp.Or(step.before, "0"), step.script)
		ms, err := chromedp.Run(ctx, chromedp.Evaluate[[]float64](script, chromedp.EvalAwaitPromise))
		if err != nil {
			return fmt.Errorf("%s: %w", step.name, err)
		}
		slices.Sort(ms)
		n := len(ms)
		row(step.name, n, duration(ms[n/2]/1e3), duration(ms[n*95/100]/1e3), duration(ms[n-1]/1e3))
	}
	return nil
}

// orderBook returns an order book for a network, as CSV.
func orderBook(folder string) (string, error) {
	net, err := netfile.Read(folder)
	if err != nil {
		return "", err
	}
	random := rand.New(rand.NewPCG(1, 1))
	var book strings.Builder
	book.WriteString("id,from,to,max_delay\n")
	for i := range bookRows {
		ends := random.Perm(net.NumNodes())
		fmt.Fprintf(&book, "order-%d,%s,%s,%d\n", i+1, net.NodeID(ends[0]), net.NodeID(ends[1]), 10+random.IntN(20))
	}
	return book.String(), nil
}

// writeFibreMap writes a grid of sites whose spans wind through 50 points each, and returns its folder.
func (b *bench) writeFibreMap() (string, error) {
	const side, points = 33, 50
	random := rand.New(rand.NewPCG(1, 1))
	var sites [side * side][2]float64
	var nodes, links [][]string
	for v := range sites {
		sites[v] = [2]float64{2 + 0.3*(float64(v%side)+0.7*random.Float64()), 45 + 0.2*(float64(v/side)+0.7*random.Float64())}
		nodes = append(nodes, []string{fmt.Sprint("n", v), fmt.Sprint(sites[v][0]), fmt.Sprint(sites[v][1])})
		for _, u := range []int{v - side, v - 1} {
			if u < 0 || (u == v-1 && v%side == 0) || len(links) == fibreSpans {
				continue
			}
			var course []string
			for i := range points + 1 {
				share := float64(i) / points
				along := func(axis int) float64 {
					return sites[u][axis] + share*(sites[v][axis]-sites[u][axis]) + 0.08*share*(1-share)*(random.Float64()-0.5)
				}
				course = append(course, fmt.Sprintf("%.5f %.5f", along(0), along(1)))
			}
			links = append(links, []string{fmt.Sprint("n", u), fmt.Sprint("n", v), fmt.Sprint(1 + random.IntN(100)), "LINESTRING (" + strings.Join(course, ", ") + ")"})
		}
	}
	folder, err := os.MkdirTemp(b.scratch, "fibre")
	return folder, errors.Join(err,
		writeTable(filepath.Join(folder, "nodes.csv"), []string{"id", "lon", "lat"}, nodes),
		writeTable(filepath.Join(folder, "links.csv"), []string{"from", "to", "cost", "geometry"}, links))
}

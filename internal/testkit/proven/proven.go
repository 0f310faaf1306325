// Package proven holds seeded demands on networks of 30 to 300 nodes, each with
// the answer that HiGHS gave for its integer program. Brute force stops at 7
// nodes; these cases reach the engine's late stages and its sets of many words.
//
// A case is stored as a seed and an answer, in its family's file under testdata.
// To cover a new field, add a row to Families, and run this with highs on the PATH:
//
//	go run ./internal/testkit/proven/remake -draw 200 FAMILY
//
// A change to a network, or to what a family draws, outdates the stored answers.
// Add a new one instead.
package proven

import (
	"embed"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
)

//go:embed testdata
var stored embed.FS

// A Case is one demand, or the rows of one group.
type Case struct {
	Family string
	Seed   uint64
	// Net is shared by all the cases that lie on it.
	Net  *network.Network
	Rows []network.Demand
	// Want has no Results. It is empty in a case that is only drawn.
	Want oracle.Answer
}

// String describes the case for a test's message.
func (c *Case) String() string {
	rows, _ := json.Marshal(c.Rows)
	return fmt.Sprintf("%s, seed %d, on %d nodes: %s", c.Family, c.Seed, c.Net.NumNodes(), rows)
}

// Header is the first line of a family's file.
const Header = "seed status cost shared_srlgs shared_nodes shared_links\n"

// Line returns the case as its family's file holds it.
func (c *Case) Line() string {
	w := &c.Want
	return fmt.Sprintln(c.Seed, w.Status, decimal.Format(w.Cost), w.Sharing[0], w.Sharing[1], w.Sharing[2])
}

// Cases returns the family's stored cases.
func (f *Family) Cases() ([]Case, error) {
	text, err := stored.ReadFile("testdata/" + f.Name + ".txt")
	if err != nil {
		return nil, err
	}
	var cases []Case
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		var seed uint64
		var w oracle.Answer
		if _, err := fmt.Sscan(line, &seed, &w.Status, &w.Cost, &w.Sharing[0], &w.Sharing[1], &w.Sharing[2]); err != nil {
			return nil, fmt.Errorf("%s.txt: %q: %w", f.Name, line, err)
		}
		c := f.Draw(seed)
		w.Units = decimal.Units(w.Cost, oracle.Places(c.Net, c.Rows[0].Minimize))
		c.Want = w
		cases = append(cases, c)
	}
	return cases, nil
}

package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/mip"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

var errTooSlow = errors.New("HiGHS ran out of time")

// highs holds the settings of the solver.
type highs struct {
	seconds int
	// claim holds the engine's results. Their objective is a cutoff that makes
	// HiGHS several times faster. It must still find an answer under the cutoff
	// and prove it best, so a wrong claim shows as a difference.
	claim []plan.Result
}

// With a cutoff, the search for good answers is wasted time.
const withCutoff = `objective_bound = %f
mip_heuristic_effort = 0
mip_heuristic_run_rins = false
mip_heuristic_run_rens = false
mip_heuristic_run_root_reduced_cost = false
mip_heuristic_run_feasibility_jump = false
mip_pscost_minreliable = 0
mip_allow_restart = false
`

func (h highs) options(prices [3]float64, places int) string {
	options := fmt.Sprintf("mip_rel_gap = 0\nthreads = 1\ntime_limit = %d\n", h.seconds)
	if h.claim == nil {
		return options + "presolve = off\n" // That of HiGHS 1.15 is wrong on rare programs.
	}
	if !h.claim[0].Status.Answered() {
		return options
	}
	cutoff := 0.5 / math.Pow10(places)
	for i := range h.claim {
		cutoff += h.claim[i].Cost
		if s := h.claim[i].Shared; s != nil {
			cutoff += prices[0]*float64(len(s.SRLGs)) + prices[1]*float64(len(s.Nodes)) + prices[2]*float64(len(s.Links))
		}
	}
	return options + fmt.Sprintf(withCutoff, cutoff)
}

// answer solves the exported integer program.
func (h highs) answer(net *network.Network, demands []network.Demand) (oracle.Answer, error) {
	rows := make([]mip.Row, len(demands))
	for i, given := range demands {
		d, err := net.Resolve(given)
		if err != nil {
			return oracle.Answer{}, err
		}
		rows[i].Demand = d
		if alone, ok := mip.Primary(d); ok {
			best, err := highs{seconds: h.seconds}.answer(net, []network.Demand{alone})
			if err != nil || best.Status == plan.Infeasible {
				return best, err
			}
			rows[i].Best = network.Some(best.Cost)
		}
	}
	var program bytes.Buffer
	if err := mip.Write(&program, graph.Compile(net), rows...); err != nil {
		return oracle.Answer{}, err
	}
	prices, places := sharingPrices(program.Bytes()), oracle.Places(net, rows[0].Minimize)
	out, err := run(program.Bytes(), h.options(prices, places))
	switch find(out, `[Ss]tatus +:? *(Optimal|Infeasible|Time limit)`) {
	case "Infeasible":
		return oracle.Answer{Status: plan.Infeasible}, nil
	case "Time limit":
		return oracle.Answer{}, errTooSlow
	case "":
		return oracle.Answer{}, errors.Join(err, fmt.Errorf("HiGHS gave no status:\n%s", out))
	}
	objective, err := strconv.ParseFloat(find(out, `(?:Primal bound|Objective value +:) +(\S+)`), 64)
	if err != nil {
		return oracle.Answer{}, err
	}
	return split(objective, prices, places), nil
}

// sharingPrices reads what a program charges for a shared risk group, node and link: 0 if it allows none.
func sharingPrices(program []byte) (prices [3]float64) {
	for i, kind := range []string{"srlg", "node", "link"} {
		prices[i], _ = strconv.ParseFloat(find(program, `each shared `+kind+` adds (\d+)`), 64)
	}
	return prices
}

// split takes an objective apart into what a fallback shares, and the cost.
func split(objective float64, prices [3]float64, places int) oracle.Answer {
	a := oracle.Answer{Status: plan.Optimal}
	for i, price := range prices {
		if price > 0 && objective >= price {
			a.Status, a.Sharing[i] = plan.Relaxed, int(objective/price)
			objective = math.Mod(objective, price)
		}
	}
	scale := math.Pow10(places)
	a.Cost = math.Round(objective*scale) / scale
	a.Units = decimal.Units(a.Cost, places)
	return a
}

func run(program []byte, options string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "proven")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	for name, text := range map[string][]byte{"model.lp": program, "options": []byte(options)} {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o600); err != nil {
			return nil, err
		}
	}
	command := exec.Command("highs", "--options_file", "options", "model.lp")
	command.Dir = dir
	return command.Output()
}

func find(text []byte, pattern string) string {
	if match := regexp.MustCompile(pattern).FindSubmatch(text); match != nil {
		return string(match[1])
	}
	return ""
}

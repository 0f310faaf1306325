package lp

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var remake = flag.Bool("remake", false, "solve the cases with the program highs, and store its answers")

// A model is a linear program as the test states it, for HiGHS.
type model struct {
	cost, lower, upper []float64
	rows               []*modelRow // nil once dropped
}

type modelRow struct {
	least, most float64
	variables   []int32
	factors     []float64
}

func (m *model) text() string {
	var b strings.Builder
	b.WriteString("min\n")
	for j, cost := range m.cost {
		fmt.Fprintf(&b, " %+g x%d\n", cost, j)
	}
	b.WriteString("st\n")
	for _, r := range m.rows {
		if r == nil || len(r.variables) == 0 {
			continue
		}
		sum := ""
		for k, j := range r.variables {
			sum += fmt.Sprintf(" %+g x%d", r.factors[k], j)
		}
		if !math.IsInf(r.least, 0) {
			fmt.Fprintf(&b, "%s >= %g\n", sum, r.least)
		}
		if !math.IsInf(r.most, 0) {
			fmt.Fprintf(&b, "%s <= %g\n", sum, r.most)
		}
	}
	b.WriteString("bounds\n")
	for j := range m.cost {
		fmt.Fprintf(&b, "%g <= x%d <= %g\n", m.lower[j], j, m.upper[j])
	}
	return b.String() + "end\n"
}

// highs returns a function that gives HiGHS's optimum for each model in turn; nil if it is infeasible.
// The answers are stored. To make them again: go test ./internal/algo/lp -remake
func highs(t *testing.T) func(*model) *float64 {
	file := filepath.Join("testdata", t.Name()+".json")
	var answers []*float64
	if !*remake {
		data, err := os.ReadFile(file)
		check(t, err)
		check(t, json.Unmarshal(data, &answers))
		return func(*model) (answer *float64) {
			answer, answers = answers[0], answers[1:]
			return answer
		}
	}
	t.Cleanup(func() {
		data, err := json.Marshal(answers)
		check(t, err)
		check(t, os.WriteFile(file, append(data, '\n'), 0o644))
	})
	input := filepath.Join(t.TempDir(), "model.lp")
	return func(m *model) (answer *float64) {
		check(t, os.WriteFile(input, []byte(m.text()), 0o644))
		command := exec.Command("highs", input)
		command.Dir = filepath.Dir(input)
		out, err := command.Output()
		found := regexp.MustCompile(`(?s)Model status +: Optimal.*Objective value +: +(\S+)`).FindSubmatch(out)
		if found != nil {
			value, err := strconv.ParseFloat(string(found[1]), 64)
			check(t, err)
			answer = &value
		} else if !regexp.MustCompile(`Model status +: Infeasible`).Match(out) {
			t.Fatalf("%v: %s", err, out)
		}
		answers = append(answers, answer)
		return answer
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A trial changes a Program and its model alike.
type trial struct {
	model
	p        Program
	rng      *rand.Rand
	covering bool // rows and costs of 1, which tie often
}

func (c *trial) addVariable() {
	cost, lower, upper := float64(c.rng.IntN(2000)-700), -float64(c.rng.IntN(2)), float64(1+c.rng.IntN(3))
	if c.covering {
		cost, lower, upper = float64(c.rng.IntN(3)), 0, 1
	}
	var rows []int32
	for i, r := range c.rows {
		if r != nil && c.rng.IntN(5) == 0 {
			rows, r.variables, r.factors = append(rows, int32(i)), append(r.variables, int32(len(c.cost))), append(r.factors, 1)
		}
	}
	c.cost, c.lower, c.upper = append(c.cost, cost), append(c.lower, lower), append(c.upper, upper)
	c.p.AddColumn(cost, lower, upper, rows, nil)
}

func (c *trial) addRow() {
	r, unit, middle := &modelRow{least: 1, most: math.Inf(1)}, math.Pow(10, float64(c.rng.IntN(5))), 0.0
	for _, j := range c.rng.Perm(len(c.cost))[1:min(len(c.cost), 4+c.rng.IntN(8))] {
		factor := 1.0
		if !c.covering {
			factor = unit * float64(c.rng.IntN(19)-9)
		}
		r.variables, r.factors, middle = append(r.variables, int32(j)), append(r.factors, factor), middle+factor/2
	}
	if !c.covering {
		sides := [][2]float64{{middle, math.Inf(1)}, {math.Inf(-1), middle + unit}, {middle - 3*unit, middle + unit}, {math.Inf(-1), middle + 5*unit}, {middle, middle}}
		side := sides[c.rng.IntN(len(sides))]
		r.least, r.most = side[0], side[1]
	}
	c.rows = append(c.rows, r)
	c.p.AddRow(r.least, r.most, r.variables, r.factors)
}

// change does what cutting planes, branching and pricing do between solves.
func (c *trial) change(size int) {
	c.p.DropRows(func(i int) bool {
		if c.rng.IntN(4) == 0 {
			c.rows[i] = nil
		}
		return c.rows[i] == nil
	})
	for range 1 + size/3 {
		c.addRow()
	}
	c.addVariable()
	for range 1 + size/10 {
		j := c.rng.IntN(len(c.cost))
		c.lower[j] = float64(c.rng.IntN(2))
		c.upper[j] = max(c.lower[j], float64(c.rng.IntN(2)))
		c.p.SetBounds(j, c.lower[j], c.upper[j])
		j = c.rng.IntN(len(c.cost))
		c.cost[j] = 1 - c.cost[j]
		c.p.SetCost(j, c.cost[j])
	}
}

func newTrial(seed uint64, size int) *trial {
	c := &trial{rng: rand.New(rand.NewPCG(seed, 0)), covering: seed%3 == 0}
	for range size {
		c.addVariable()
	}
	for range size / 2 {
		c.addRow()
	}
	return c
}

func TestProgramAgreesWithHiGHS(t *testing.T) {
	optimum, infeasible := highs(t), 0
	for seed := range uint64(60) {
		size := 4 + int(seed*seed/16)
		c := newTrial(seed, size)
		for round := range 5 {
			c.change(size)
			want := optimum(&c.model)
			c.p.Solve(func() bool { return round%2 == 0 })
			early := c.p.Bound()
			status := c.p.Solve(nil)
			if want == nil {
				infeasible++
				if status != Infeasible || !math.IsInf(c.p.Bound(), 1) {
					t.Fatalf("seed %d, round %d: status %d for an infeasible program", seed, round, status)
				}
				continue
			}
			near, bound := 1e-6*(1+math.Abs(*want)), c.p.Bound()
			if status != Optimal || math.Abs(c.p.Objective()-*want) > near || bound < *want-near || max(bound, early) > *want+near/1000 {
				t.Fatalf("seed %d, round %d: status %d, objective %v, bounds %v and %v; want %v", seed, round, status, c.p.Objective(), early, bound, *want)
			}
			c.checkRows(t)
		}
	}
	if infeasible < 10 || infeasible > 150 {
		t.Errorf("%d of 300 programs are infeasible, which tests one side too little", infeasible)
	}
}

// checkRows checks that the values meet each row, and that a row with a dual is tight on that side.
func (c *trial) checkRows(t *testing.T) {
	for i, r := range c.rows {
		if r == nil {
			continue
		}
		sum, near := 0.0, 1e-7
		for k, j := range r.variables {
			sum, near = sum+r.factors[k]*c.p.Value(int(j)), near+1e-7*math.Abs(r.factors[k])
		}
		if dual := c.p.Dual(i); sum < r.least-near || sum > r.most+near || dual > 1e-6 && sum > r.least+near || dual < -1e-6 && sum < r.most-near {
			t.Fatalf("row %d from %v to %v has the sum %v and the dual %v", i, r.least, r.most, sum, dual)
		}
	}
}

func TestBoundsAtEndsHoldOnceAVariableIsFixed(t *testing.T) {
	raised := 0
	for seed := range uint64(12) {
		c := newTrial(seed, 20)
		c.p.Solve(nil)
		bound := c.p.Bound()
		for j, ends := range c.p.BoundsAtEnds() {
			for side, at := range []float64{c.lower[j], c.upper[j]} {
				c.p.SetBounds(j, at, at)
				if c.p.Solve(nil) == Optimal && ends[side] > c.p.Objective()+1e-7 {
					t.Fatalf("seed %d: x%d = %v costs %v, under its bound %v", seed, j, at, c.p.Objective(), ends[side])
				}
				if ends[side] > bound+0.1 {
					raised++
				}
			}
			c.p.SetBounds(j, c.lower[j], c.upper[j])
		}
	}
	if raised < 50 {
		t.Errorf("only %d ends raise the bound", raised)
	}
}

// The nearest float to a tenth is above it, so a bound without a margin would be too.
func TestBoundAllowsForRounding(t *testing.T) {
	var p Program
	p.AddRow(1, math.Inf(1), []int32{int32(p.AddVariable(1, 0, 1))}, []float64{10})
	p.Solve(nil)
	if bound := p.Bound(); bound >= 0.1 || bound < 0.1-1e-12 {
		t.Errorf("the bound is %v", bound)
	}
}

// Both column solvers get groups whose columns share rows of room 1.
func TestColumnSolversAgreeWithHiGHS(t *testing.T) {
	optimum, never := highs(t), func() bool { return false }
	for seed := range uint64(40) {
		rng, rows, groups := rand.New(rand.NewPCG(seed, 1)), 4+int(seed), 1+int(seed)/4
		var m model
		limits := make([]float64, rows)
		for i := range limits {
			limits[i], m.rows = 1, append(m.rows, &modelRow{least: math.Inf(-1), most: 1})
		}
		add := func(cost float64, in []int32) {
			for _, i := range in {
				m.rows[i].variables, m.rows[i].factors = append(m.rows[i].variables, int32(len(m.cost))), append(m.rows[i].factors, 1)
			}
			m.cost, m.lower, m.upper = append(m.cost, cost), append(m.lower, 0), append(m.upper, 2)
		}
		grouped, master := NewGrouped(limits), NewMaster[struct{}](rows, nil)
		master.Reset(rows)
		for g := range groups {
			m.rows = append(m.rows, &modelRow{least: 2, most: 2})
			add(30, []int32{int32(rows + g)})
			grouped.AddGroup(2, 30, nil, nil)
			master.AddFixed(2, 30)
		}
		for range 6 * groups {
			g, cost := rng.IntN(groups), float64(rng.IntN(10))
			var holds []int32
			for _, i := range rng.Perm(rows)[:2+rng.IntN(3)] {
				holds = append(holds, int32(i))
			}
			add(cost, append([]int32{int32(rows + g)}, holds...))
			grouped.AddColumn(g, cost, holds)
			master.Columns = append(master.Columns, Column[struct{}]{Cost: cost, Holds: holds, Coef: 1, Class: int32(g), Side: none})
		}
		grouped.Solve(never)
		want, got := *optimum(&m), master.Solve(new(int64), never)
		if math.Abs(got-want) > 1e-3 || math.Abs(grouped.Objective()-want) > 1e-3 {
			t.Errorf("seed %d: Master has %v and Grouped %v; want %v", seed, got, grouped.Objective(), want)
		}
	}
}

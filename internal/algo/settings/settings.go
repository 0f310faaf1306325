// Package settings holds what the options of all solvers have in common: the
// choice of a method from a table, and the checks of the settings that they share.
package settings

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A Row is one method in a solver's table. The first row is the default.
type Row interface {
	About() plan.Method
}

// Methods describes the rows of a table.
func Methods[R Row](table []R) []plan.Method {
	list := make([]plan.Method, len(table))
	for i := range table {
		list[i] = table[i].About()
	}
	return list
}

// Find returns the row with this name, or the default for no name.
func Find[R Row](table []R, name string) (*R, error) {
	if i := slices.IndexFunc(table, func(row R) bool { return name == "" || row.About().Name == name }); i >= 0 {
		return &table[i], nil
	}
	names := make([]string, len(table))
	for i := range table {
		names[i] = table[i].About().Name
	}
	return nil, fmt.Errorf("no method for %s is named %q%s", table[0].About().Command, name, spell.HintOrList(name, names))
}

// CheckRun reports a time limit or a number of threads that is out of range. As
// in the other checks, 0 stands for the default.
func CheckRun(timeLimit time.Duration, threads int) error {
	switch {
	case timeLimit < 0:
		return errors.New("the time limit is negative; give one such as 2s")
	case threads < 0:
		return fmt.Errorf("threads is %d; give 1 or more", threads)
	}
	return nil
}

// CheckTradeoff reports a k of the thesis that is out of range.
func CheckTradeoff(tradeoff int) error {
	if tradeoff < 0 {
		return fmt.Errorf("the tradeoff is %d; give 1 or more", tradeoff)
	}
	return nil
}

// CheckEpsilon reports an ε of the thesis that is negative or no number.
func CheckEpsilon(epsilon float64) error {
	if !(epsilon >= 0) {
		return fmt.Errorf("epsilon is %v; give a number above 0", epsilon)
	}
	return nil
}

// SavedLimit returns a time limit as a plan stores it: absent for the default.
func SavedLimit(timeLimit time.Duration) (saved network.Optional[time.Duration]) {
	if timeLimit > 0 {
		saved = network.Some(timeLimit)
	}
	return saved
}

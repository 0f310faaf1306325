package main

import (
	"strings"
	"testing"
	"time"
)

func TestShortSoak(t *testing.T) {
	const demands = 700
	var out strings.Builder
	s := &soak{seed: 1, limit: time.Second / 2, out: &out}
	s.run(0, demands)
	optimal, infeasible := s.byOutcome["proven optimal"], s.byOutcome["proven infeasible"]
	if s.faults > 0 || optimal+infeasible+s.byOutcome["proven relaxed"] < demands*99/100 || min(optimal, infeasible) < demands/5 || s.byNodes[4000] == 0 {
		t.Error(out.String())
	}
}

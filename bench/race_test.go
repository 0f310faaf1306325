package main

import "testing"

func TestAgree(t *testing.T) {
	optimal := answer{status: "optimal", cost: 10}
	for other, want := range map[answer]bool{
		optimal: true, {status: "unknown"}: true, {status: "feasible", cost: 11}: true,
		{status: "optimal", cost: 11}: false, {status: "infeasible"}: false, {status: "bounds", cost: 9}: false,
		{id: "another", status: "optimal", cost: 10}: false,
	} {
		if got := agree(lap{optimal}, lap{other}) == nil && agree(lap{other}, lap{optimal}) == nil; got != want {
			t.Errorf("%v: got %v, want %v", other, got, want)
		}
	}
}

func TestEachDemandCountsAtItsBestPass(t *testing.T) {
	var best lap
	for _, pass := range []lap{{{seconds: 1}, {seconds: 9}}, {{seconds: 8}, {seconds: 2}}} {
		best = best.keepBest(pass)
	}
	if best.seconds() != 3 {
		t.Errorf("got %v, want 3", best.seconds())
	}
}

package job

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/numbering"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// rowsWithGroups returns rows whose ids are their places. The groups overlap.
func rowsWithGroups(rng *rand.Rand) (demands []network.Demand, o Outline) {
	for i := range rng.IntN(40) {
		d := network.Demand{ID: strconv.Itoa(i)}
		if rng.IntN(3) == 0 {
			d.Group = strconv.Itoa((i + rng.IntN(8)) / 6)
		}
		demands = append(demands, d)
		o.Fit(&d)
	}
	return demands, o
}

func TestPortionsHoldEachRowOnceAndEachGroupWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		demands, o := rowsWithGroups(rng)
		rows, shards, size := 0, 1+rng.IntN(6), 1+rng.IntN(5)
		for index := range shards {
			b := book{demands: slices.Values(demands), groups: o.groups}
			b.start, b.end = numbering.ShardRange(plan.Shard{Index: index, Count: shards}, len(demands))
			for portion := range b.portions(size) {
				var held Outline
				for i := range portion {
					if held.Fit(&portion[i]); portion[i].ID != strconv.Itoa(rows) {
						t.Fatalf("row %s comes in place %d", portion[i].ID, rows)
					}
					rows++
				}
				for name, count := range held.groups {
					if count != o.groups[name] {
						t.Fatalf("a portion holds %d of the %d rows of group %s", count, o.groups[name], name)
					}
				}
				if len(held.groups) == 0 && len(portion) > size {
					t.Fatalf("a portion without groups holds %d rows, above %d", len(portion), size)
				}
			}
		}
		if rows != len(demands) {
			t.Fatalf("the portions hold %d of %d rows", rows, len(demands))
		}
	}
}

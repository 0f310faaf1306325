// Package numbering orders the demands of a run, so that any part of it can be
// answered alone: all pairs of nodes, and the share of each shard.
package numbering

import (
	"math"
	"strconv"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// ShardRange returns a shard's even part of total demands; for the zero Shard, all of them.
// A run moves each edge on until no group has rows on both sides of it.
func ShardRange(s plan.Shard, total int) (start, end int) {
	if s.Count < 1 {
		return 0, total
	}
	edge := func(i int) int { return total/s.Count*i + total%s.Count*i/s.Count }
	return edge(s.Index), edge(s.Index + 1)
}

// NumPairs counts the pairs of nodes, which are unordered on a symmetric network.
func NumPairs(net *network.Network) int {
	n := net.NumNodes()
	if net.Symmetric() {
		return n * (n - 1) / 2
	}
	return n * (n - 1)
}

// SetPair gives a demand the id and the ends of pair i.
func SetPair(d *network.Demand, net *network.Network, i int) {
	from, to := pairAt(i, net.NumNodes(), net.Symmetric())
	var id [24]byte
	d.ID, d.From, d.To = string(strconv.AppendInt(append(id[:0], 'd'), int64(i)+1, 10)), net.NodeID(from), net.NodeID(to)
}

// pairAt returns pair i of n nodes, in the order of the first node and then the second.
func pairAt(i, n int, unordered bool) (from, to int) {
	if !unordered {
		if from, to = i/(n-1), i%(n-1); to >= from {
			to++
		}
		return from, to
	}
	// Counted from the end, the rows have 1, 2, 3… pairs.
	left := n*(n-1)/2 - 1 - i
	row := int((math.Sqrt(8*float64(left)+1) - 1) / 2)
	for row*(row+1)/2 > left {
		row--
	}
	for (row+1)*(row+2)/2 <= left {
		row++
	}
	return n - 2 - row, n - 1 - (left - row*(row+1)/2)
}

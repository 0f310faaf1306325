package survey

import (
	"slices"

	"github.com/routeproof/routeproof/network"
)

// A riskyLink fails with each of its groups, which are sorted.
type riskyLink struct {
	from, to int32
	groups   []int32
}

// A splitter tries every group by halving the list of groups. A link is joined
// once for a whole half that spares it, and parted again afterwards, so it costs
// O(log groups) unions for each group that it is in.
type splitter struct {
	parent  []int32 // a union-find by size, with no compression so that it can be undone
	history [][2]int32
	parts   int   // of the union-find
	whole   []int // by group: the parts that its failure leaves if it splits nothing
	cuts    []int32
}

// cutGroups returns the number of groups, and those whose failure parts two nodes that outlive it.
func cutGroups(net *network.Network, component []int32, components int) (count int, cuts []string) {
	var names []string
	numbers := map[string]int32{}
	number := func(groups []string) (list []int32) {
		for _, name := range groups {
			if _, ok := numbers[name]; !ok {
				numbers[name], names = int32(len(names)), append(names, name)
			}
			list = append(list, numbers[name])
		}
		return list
	}
	ofNode := make([][]int32, net.NumNodes())
	for i, node := range net.Nodes() {
		ofNode[i] = number(node.SRLGs)
	}
	s := splitter{parent: slices.Repeat([]int32{-1}, net.NumNodes()), parts: net.NumNodes()}
	var risky []riskyLink
	for i, link := range net.Links() {
		from, to := net.Ends(i)
		groups := slices.Concat(number(link.SRLGs), ofNode[from], ofNode[to])
		if slices.Sort(groups); len(groups) == 0 {
			s.join(int32(from), int32(to))
		} else {
			risky = append(risky, riskyLink{int32(from), int32(to), groups})
		}
	}
	if len(names) == 0 {
		return 0, nil
	}
	s.whole = wholeParts(len(names), ofNode, component, components)
	s.try(0, int32(len(names)), risky)
	for _, group := range s.cuts {
		cuts = append(cuts, names[group])
	}
	return len(names), cuts
}

// wholeParts counts a part for each failed node, and one for each component that keeps a node.
func wholeParts(groups int, ofNode [][]int32, component []int32, components int) []int {
	whole, size, failed := slices.Repeat([]int{components}, groups), make([]int32, len(ofNode)), map[[2]int32]int32{}
	for v := range ofNode {
		size[component[v]]++
	}
	for v, list := range ofNode {
		for _, group := range list {
			key := [2]int32{group, component[v]}
			if failed[key]++; failed[key] < size[component[v]] {
				whole[group]++
			}
		}
	}
	return whole
}

// try tests the groups from low up to high. Every link that they all spare is joined already, or is in links.
func (s *splitter) try(low, high int32, links []riskyLink) {
	mark := len(s.history)
	var atRisk []riskyLink
	for _, link := range links {
		if at, _ := slices.BinarySearch(link.groups, low); at < len(link.groups) && link.groups[at] < high {
			atRisk = append(atRisk, link)
		} else {
			s.join(link.from, link.to)
		}
	}
	if middle := (low + high) / 2; middle > low {
		s.try(low, middle, atRisk)
		s.try(middle, high, atRisk)
	} else if s.parts > s.whole[low] {
		s.cuts = append(s.cuts, low)
	}
	for ; len(s.history) > mark; s.history = s.history[:len(s.history)-1] {
		child, size := s.history[len(s.history)-1][0], s.history[len(s.history)-1][1]
		s.parent[s.parent[child]] -= size
		s.parent[child] = size
		s.parts++
	}
}

func (s *splitter) join(a, b int32) {
	for s.parent[a] >= 0 {
		a = s.parent[a]
	}
	for s.parent[b] >= 0 {
		b = s.parent[b]
	}
	if a == b {
		return
	}
	if s.parent[a] > s.parent[b] { // A root holds minus its size.
		a, b = b, a
	}
	s.history = append(s.history, [2]int32{b, s.parent[b]})
	s.parent[a] += s.parent[b]
	s.parent[b] = a
	s.parts--
}

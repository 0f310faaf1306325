package survey

import (
	"slices"

	"github.com/routeproof/routeproof/network"
)

// A riskyLink fails with each of its groups, which are sorted.
type riskyLink struct {
	from, to   int32
	start, end int32 // of its groups in splitter.groups
}

// A splitter tries every group by halving the list of groups. A link is joined
// once for a whole half that spares it, and parted again afterwards, so it costs
// O(log groups) unions for each group that it is in.
type splitter struct {
	groups  []int32 // of all the links, end to end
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
	appendNumbers := func(list []int32, groups []string) []int32 {
		for _, name := range groups {
			number, ok := numbers[name]
			if !ok {
				number = int32(len(names))
				numbers[name], names = number, append(names, name)
			}
			list = append(list, number)
		}
		return list
	}
	ofNode := make([][]int32, net.NumNodes())
	for i, node := range net.Nodes() {
		ofNode[i] = appendNumbers(nil, node.SRLGs)
	}
	s := splitter{parent: slices.Repeat([]int32{-1}, net.NumNodes()), parts: net.NumNodes()}
	risky, nodesFail := make([]riskyLink, net.NumLinks()), len(names) > 0
	for i, link := range net.Links() {
		from, to := net.Ends(i)
		start := len(s.groups)
		s.groups = appendNumbers(s.groups, link.SRLGs)
		if nodesFail {
			s.groups = append(append(s.groups, ofNode[from]...), ofNode[to]...)
		}
		slices.Sort(s.groups[start:])
		risky[i] = riskyLink{int32(from), int32(to), int32(start), int32(len(s.groups))}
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
			failed[key]++
			if failed[key] < size[component[v]] {
				whole[group]++
			}
		}
	}
	return whole
}

// try tests the groups from low up to high. Every link that they all spare is joined
// already, or is in links, which it reorders.
func (s *splitter) try(low, high int32, links []riskyLink) {
	mark := len(s.history)
	atRisk := keepFirst(links, func(link riskyLink) bool {
		groups := s.groups[link.start:link.end]
		if at, _ := slices.BinarySearch(groups, low); at < len(groups) && groups[at] < high {
			return true
		}
		s.join(link.from, link.to)
		return false
	})
	// A link whose ends are joined anyway makes no difference, and in a mesh that is nearly all.
	atRisk = keepFirst(atRisk, func(link riskyLink) bool { return s.root(link.from) != s.root(link.to) })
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

// keepFirst moves the links that pass a test to the front, and returns those.
func keepFirst(links []riskyLink, test func(riskyLink) bool) []riskyLink {
	kept := 0
	for i, link := range links {
		if test(link) {
			links[kept], links[i] = link, links[kept]
			kept++
		}
	}
	return links[:kept]
}

func (s *splitter) root(v int32) int32 {
	for s.parent[v] >= 0 {
		v = s.parent[v]
	}
	return v
}

func (s *splitter) join(a, b int32) {
	a, b = s.root(a), s.root(b)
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

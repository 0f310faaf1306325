package graph

// Sets numbers named sets of links and nodes, such as risk groups, in the order
// in which the network first mentions them.
type Sets struct {
	Names  []string
	index  map[string]int32
	ofLink [][]int32 // nil if no link is in a set
	ofNode [][]int32 // nil if no node is in a set
}

// Index returns the number of the set with this name.
func (s *Sets) Index(name string) (int32, bool) {
	i, ok := s.index[name]
	return i, ok
}

// OfLink returns the sets that hold a link.
func (s *Sets) OfLink(link int32) []int32 {
	if s.ofLink == nil {
		return nil
	}
	return s.ofLink[link]
}

// OfNode returns the sets that hold a node.
func (s *Sets) OfNode(node int32) []int32 {
	if s.ofNode == nil {
		return nil
	}
	return s.ofNode[node]
}

func (s *Sets) addLink(link, links int, names []string) { s.add(&s.ofLink, link, links, names) }

func (s *Sets) addNode(node, nodes int, names []string) { s.add(&s.ofNode, node, nodes, names) }

func (s *Sets) add(table *[][]int32, member, members int, names []string) {
	if len(names) == 0 {
		return
	}
	if *table == nil {
		*table = make([][]int32, members)
	}
	if s.index == nil {
		s.index = map[string]int32{}
	}
	sets := make([]int32, len(names))
	for i, name := range names {
		set, ok := s.index[name]
		if !ok {
			set = int32(len(s.Names))
			s.index[name], s.Names = set, append(s.Names, name)
		}
		sets[i] = set
	}
	(*table)[member] = sets
}

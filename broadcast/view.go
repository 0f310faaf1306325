package broadcast

// A view is what a relay learns in its turn: the links that have it or one of its
// neighbours at one end, and the states of the nodes on them.
type view struct {
	nodes  []int32
	states []state       // by node; unheard outside the view
	port   []int32       // by node: the relay's port for it, or for a common neighbour
	lists  [][]neighbour // by node: its table, if it sent one
	// inward holds the links of the nodes that sent no table, as the others tell them.
	inward  [][]inwardLink
	senders []int32
	tree    *pathTree
	own     []arc
	relays  []int32
}

type inwardLink struct {
	cost float64
	to   int32
}

func newView(n int) *view {
	return &view{
		states: make([]state, n), port: make([]int32, n), lists: make([][]neighbour, n),
		inward: make([][]inwardLink, n), tree: newPathTree(n),
	}
}

func (v *view) reset() {
	for _, u := range v.nodes {
		v.states[u], v.lists[u], v.inward[u] = unheard, nil, v.inward[u][:0]
	}
	v.nodes, v.senders = v.nodes[:0], v.senders[:0]
}

// addList takes in the table of the neighbour on a port.
func (v *view) addList(sender, port int32, table []neighbour) {
	v.lists[sender], v.port[sender], v.senders = table, port, append(v.senders, sender)
}

// learn notes a state. Reports differ only after a loss, and then the highest is true.
func (v *view) learn(known *neighbour, port int32) {
	if u := known.node; known.state > v.states[u] {
		if v.states[u] == unheard {
			v.nodes, v.port[u] = append(v.nodes, u), port
		}
		v.states[u] = known.state
	}
}

// gather builds the view from t's own table and the lists. It returns the number
// of uncovered nodes.
func (v *view) gather(t int32, table []neighbour) (open int) {
	v.nodes, v.states[t], v.lists[t], v.own = append(v.nodes, t), done, table, v.own[:0]
	for port := range table {
		if known := &table[port]; known.state != unheard {
			v.learn(known, int32(port))
			v.own = append(v.own, arc{dist2: known.dist2, to: known.node, back: int32(port)})
		}
	}
	for _, sender := range v.senders {
		list := v.lists[sender]
		for i := range list {
			v.learn(&list[i], v.port[sender])
		}
	}
	for _, u := range v.nodes {
		if v.states[u] == uncovered {
			open++
		}
	}
	return open
}

// grow builds the path tree of t until it holds every uncovered node.
func (v *view) grow(t int32, open int) {
	for _, sender := range v.senders {
		for _, known := range v.lists[sender] {
			if known.state != unheard && v.lists[known.node] == nil {
				v.inward[known.node] = append(v.inward[known.node], inwardLink{known.cost, sender})
			}
		}
	}
	tree := v.tree
	tree.start(t)
	for u := tree.next(); u != none; u = tree.next() {
		if v.states[u] == uncovered {
			open--
			if open == 0 {
				return
			}
		}
		list := v.lists[u]
		for i := range list {
			if list[i].state != unheard {
				tree.relax(u, list[i].node, list[i].cost)
			}
		}
		for _, link := range v.inward[u] {
			tree.relax(u, link.to, link.cost)
		}
	}
}

// decide returns the port as far as which relay t sends, or none, and the new relays in order.
func (v *view) decide(t int32, table []neighbour) (port int32, relays []int32) {
	open := v.gather(t, table)
	if open == 0 {
		return none, nil
	}
	v.grow(t, open)
	port, v.relays = none, v.relays[:0]
	if place := farthestChild(v.own, t, v.tree.parent, v.states); place != none {
		port = v.own[place].back
		v.relays = append(v.relays, cover(v.own[:endOfTie(v.own, place)], place, v.states))
	}
	v.relays = appendRelays(v.relays, t, v.tree.order, v.tree.parent, v.states)
	return port, v.relays
}

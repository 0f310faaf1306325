package broadcast

// A heap is a binary min-heap of nodes with real keys. Of equal keys the lowest
// node comes first, as the named methods require. It has no decrease-key.
type heap []heapEntry

type heapEntry struct {
	key  float64
	node int32
}

func (e heapEntry) before(other heapEntry) bool {
	return e.key < other.key || e.key == other.key && e.node < other.node
}

func (h *heap) push(key float64, node int32) {
	entry := heapEntry{key, node}
	list := append(*h, entry)
	i := len(list) - 1
	for ; i > 0 && entry.before(list[(i-1)/2]); i = (i - 1) / 2 {
		list[i] = list[(i-1)/2]
	}
	list[i], *h = entry, list
}

func (h *heap) pop() (key float64, node int32) {
	list := *h
	top, last := list[0], list[len(list)-1]
	list = list[:len(list)-1]
	i := 0
	for child := 1; child < len(list); child = 2*i + 1 {
		if child+1 < len(list) && list[child+1].before(list[child]) {
			child++
		}
		if !list[child].before(last) {
			break
		}
		list[i], i = list[child], child
	}
	if len(list) > 0 {
		list[i] = last
	}
	*h = list
	return top.key, top.node
}

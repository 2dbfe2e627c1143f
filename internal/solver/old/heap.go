package old

// nodeHeap is a priority queue of numbered nodes whose keys can be lowered.
type nodeHeap struct {
	items []heapItem
	// place is each node's index in items, or none.
	place []int32
}

type heapItem struct {
	key  float64
	node int32
}

const heapArity = 4

func (h *nodeHeap) reset(nodes int) {
	h.items = h.items[:0]
	fill(resize(&h.place, nodes), none)
}

func (h *nodeHeap) clear() {
	for _, item := range h.items {
		h.place[item.node] = none
	}
	h.items = h.items[:0]
}

func (h *nodeHeap) least() float64 {
	if len(h.items) == 0 {
		return infinity
	}
	return h.items[0].key
}

// lower adds a node, or gives it a smaller key.
func (h *nodeHeap) lower(node int32, key float64) {
	at := int(h.place[node])
	if at == none {
		at = len(h.items)
		h.items = append(h.items, heapItem{})
	}
	items, place := h.items, h.place
	for at > 0 {
		parent := (at - 1) / heapArity
		if items[parent].key <= key {
			break
		}
		items[at] = items[parent]
		place[items[at].node] = int32(at)
		at = parent
	}
	items[at], place[node] = heapItem{key, node}, int32(at)
}

func (h *nodeHeap) pop() (node int32, key float64) {
	top, last := h.items[0], h.items[len(h.items)-1]
	h.items = h.items[:len(h.items)-1]
	items, place := h.items, h.place
	if len(items) > 0 {
		at := 0
		for first := 1; first < len(items); first = at*heapArity + 1 {
			child := first
			for k := first + 1; k < min(first+heapArity, len(items)); k++ {
				if items[k].key < items[child].key {
					child = k
				}
			}
			if items[child].key >= last.key {
				break
			}
			items[at] = items[child]
			place[items[at].node] = int32(at)
			at = child
		}
		items[at], place[last.node] = last, int32(at)
	}
	place[top.node] = none
	return top.node, top.key
}

package flow

// entry is a line ranked by a key, with the cost of the cell that leads to it.
type entry struct {
	key, cost float64
	line      int32
}

// heap is a binary heap with the least key first.
type heap []entry

func (h *heap) push(e entry) {
	*h = append(*h, e)
	entries, at := *h, len(*h)-1
	for ; at > 0 && entries[(at-1)/2].key > e.key; at = (at - 1) / 2 {
		entries[at] = entries[(at-1)/2]
	}
	entries[at] = e
}

func (h *heap) pop() entry {
	entries, last := *h, len(*h)-1
	first := entries[0]
	*h = entries[:last]
	if last > 0 {
		h.sink(0, entries[last])
	}
	return first
}

// sink puts an entry in place of the one at a position, or as far beneath it as its key belongs.
func (h heap) sink(at int, e entry) {
	for child := 2*at + 1; child < len(h); at, child = child, 2*child+1 {
		if child+1 < len(h) {
			child += oneIf(h[child+1].key < h[child].key)
		}
		if h[child].key >= e.key {
			break
		}
		h[at] = h[child]
	}
	h[at] = e
}

// oneIf compiles to no branch, which would be mispredicted half the time.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// order makes a heap of entries in any order.
func (h heap) order() {
	for at := len(h)/2 - 1; at >= 0; at-- {
		h.sink(at, h[at])
	}
}

// least is the first key, or +Inf.
func (h heap) least() float64 {
	if len(h) == 0 {
		return infinity
	}
	return h[0].key
}

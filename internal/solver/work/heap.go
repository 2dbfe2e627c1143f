package work

import "math"

// Heap is a priority queue of lines, least key first. A key is lowered by pushing its line again, and
// passing over the old entry when it comes out. The zero value is empty.
type Heap []Keyed

// Keyed is a line with its key.
type Keyed struct {
	Key  float64
	Line int32
}

// heapArity makes the children of an entry fill one cache line.
const heapArity = 4

// Push adds an entry.
func (h *Heap) Push(key float64, line int32) {
	*h = append(*h, Keyed{})
	entries, at := *h, len(*h)-1
	for at > 0 && entries[(at-1)/heapArity].Key > key {
		entries[at], at = entries[(at-1)/heapArity], (at-1)/heapArity
	}
	entries[at] = Keyed{key, line}
}

// Pop removes the entry of least key, which is always h[0].
func (h *Heap) Pop() Keyed {
	entries, size := *h, len(*h)-1
	top := entries[0]
	entries.sink(0, entries[size])
	*h = entries[:size]
	return top
}

// Replace puts an entry in place of h[0].
func (h Heap) Replace(key float64, line int32) { h.sink(0, Keyed{key, line}) }

// Order makes a heap of entries in any order.
func (h Heap) Order() {
	for at := (len(h)+heapArity-2)/heapArity - 1; at >= 0; at-- {
		h.sink(at, h[at])
	}
}

// Least is the first key, or +Inf.
func (h Heap) Least() float64 {
	if len(h) == 0 {
		return math.Inf(1)
	}
	return h[0].Key
}

// sink puts an entry at a place, or as far beneath it as its key belongs.
func (h Heap) sink(at int, entry Keyed) {
	for first := at*heapArity + 1; first < len(h); first = at*heapArity + 1 {
		child := first
		for k := first + 1; k < min(first+heapArity, len(h)); k++ {
			child += (k - child) * oneIf(h[k].Key < h[child].Key)
		}
		if h[child].Key >= entry.Key {
			break
		}
		h[at], at = h[child], child
	}
	h[at] = entry
}

// oneIf compiles to no branch, which would be mispredicted half the time.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

package work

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
	top, last, at := entries[0], entries[size], 0
	for first := 1; first < size; first = at*heapArity + 1 {
		child := first
		for k := first + 1; k < min(first+heapArity, size); k++ {
			if entries[k].Key < entries[child].Key {
				child = k
			}
		}
		if entries[child].Key >= last.Key {
			break
		}
		entries[at], at = entries[child], child
	}
	entries[at], *h = last, entries[:size]
	return top
}

package explain

// queue is a binary heap of the nodes that have a path, nearest first. A node may be in it several times.
type queue []entry

type entry struct {
	key        float64
	arcs, node int32
}

func (e entry) before(other entry) bool {
	return e.key < other.key || e.key == other.key && e.arcs < other.arcs
}

func (q *queue) push(e entry) {
	*q = append(*q, e)
	heap, at := *q, len(*q)-1
	for ; at > 0 && e.before(heap[(at-1)/2]); at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = e
}

func (q *queue) pop() (node int32) {
	heap, last := *q, len(*q)-1
	node, *q = heap[0].node, heap[:last]
	at := 0
	for child := 1; child < last; at, child = child, 2*child+1 {
		if child+1 < last && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(heap[last]) {
			break
		}
		heap[at] = heap[child]
	}
	heap[at] = heap[last]
	return node
}

package old

import "math/bits"

// listStepWork is what a step of the listed search costs, in cells of a pass.
const listStepWork = 256

// listedSearch is the state of Dijkstra's search over candidate lists. Its heap holds columns, and
// after them one node for each row that stands for all the cells outside that row's list.
type listedSearch struct {
	heap    nodeHeap
	touched []int32
	// offset is what a reached row adds to cost less price to make a distance.
	offset []float64
	// refreshed holds the rows whose lists this search has made.
	refreshed bitset
	// lifted is price plus distance for a settled column, and otherwise infinite.
	lifted []float64

	// Lists fail among many ties. loss is how much more than the dense search they have cost of late,
	// and resting how long they are left alone for it, both in that search's steps.
	loss, resting int
}

func (e *engine) openListedSearch() {
	l := &e.paths.listed
	if !e.candidates.made {
		e.listCandidates()
	}
	if l.loss, l.resting = 0, 0; e.rowsAreLists() {
		l.heap.reset(e.columns)
		return
	}
	l.heap.reset(e.columns + e.rows)
	if resize(&l.offset, e.rows); e.sparse() {
		return
	}
	l.refreshed.resetEmpty(e.rows)
	fill(resize(&l.lifted, e.columns), infinity)
}

func (e *engine) searchListed(root int32) {
	e.beginListed()
	e.relaxWithCopies(root, 0)
	e.finishListed()
}

func (e *engine) beginListed() {
	s, l := &e.paths, &e.paths.listed
	s.settled, s.end, s.length = s.settled[:0], none, infinity
	l.touched = l.touched[:0]
	if !e.sparse() {
		clear(l.refreshed)
	}
}

// finishListed searches on from the rows relaxed so far, up to the nearest free column.
func (e *engine) finishListed() {
	s, l := &e.paths, &e.paths.listed
	for l.heap.least() < s.length {
		node, reached := l.heap.pop()
		if row := node - int32(e.columns); row >= 0 {
			e.passBound(row, reached)
			continue
		}
		if s.distance[node] == -infinity {
			continue // It was settled with the other columns of the spare row, or of a row's copies.
		}
		s.settled = append(s.settled, settledColumn{reached, e.price[node], node})
		e.closeListed(node, reached)
		if row := e.mate[ColumnSide][node]; row == e.spareRow() {
			e.relaxSpareRow(node, reached)
		} else {
			e.relaxWithCopies(row, reached-e.rowPrice[row])
		}
	}
	l.heap.clear()
	for _, j := range l.touched {
		s.distance[j] = infinity
	}
	for _, c := range s.settled {
		if s.distance[c.column] = infinity; !e.sparse() {
			l.lifted[c.column] = infinity
		}
	}
	const bearableLoss, rest = 64, 16
	if l.loss = max(l.loss-len(s.settled)-1, -e.rows); l.loss > bearableLoss {
		l.resting, l.loss = rest*l.loss, 0
	}
}

func (e *engine) closeListed(column int32, reached float64) {
	s := &e.paths
	if s.distance[column] = -infinity; !e.sparse() {
		s.listed.lifted[column] = e.price[column] + reached
	}
}

func (e *engine) relaxSpareRow(entry int32, reached float64) {
	s := &e.paths
	closed := len(s.settled)
	offset := e.settleSpares(entry, reached)
	for _, c := range s.settled[closed:] {
		e.closeListed(c.column, reached)
	}
	for j, price := range e.price {
		if d := offset - price; d < s.distance[j] && d < s.length {
			e.shorten(int32(j), e.spareRow(), d)
		}
	}
}

func (e *engine) relaxWithCopies(row int32, offset float64) {
	s := &e.paths
	closed := len(s.settled)
	e.settleCopies(row, offset)
	for _, c := range s.settled[closed:] {
		e.closeListed(c.column, c.distance)
	}
	e.relaxList(row, offset)
}

func (e *engine) relaxList(row int32, offset float64) {
	s := &e.paths
	columns, costs, bound := e.candidatesOf(row)
	e.relaxCells(row, offset, columns, costs)
	if beyond := bound + offset; beyond < s.length {
		s.listed.offset[row] = offset
		s.listed.heap.lower(int32(e.columns)+row, beyond)
	}
}

func (e *engine) relaxCells(row int32, offset float64, columns []int32, costs []float64) {
	s := &e.paths
	price, distance := e.price, s.distance[:len(e.price)]
	for k, j := range columns {
		if d := costs[k] - price[j] + offset; d < s.length && d < distance[j] {
			e.shorten(j, row, d)
		}
	}
	e.spend(listStepWork + len(columns))
}

func (e *engine) shorten(column, row int32, distance float64) {
	s := &e.paths
	if s.distance[column] == infinity {
		s.listed.touched = append(s.listed.touched, column)
	}
	s.distance[column], s.via[column] = distance, int64(row)
	if e.mate[ColumnSide][column] == none {
		s.end, s.length = column, distance
	} else {
		s.listed.heap.lower(column, distance)
	}
}

// passBound looks beyond a row's list, now that the search has come as far as its bound: by making
// a new list the first time, and by a sweep of the whole row the second, or at once if it is sparse.
func (e *engine) passBound(row int32, reached float64) {
	s, l := &e.paths, &e.paths.listed
	offset := l.offset[row]
	if e.sparse() {
		columns, costs := e.sparseRow(int(row))
		e.relaxCells(row, offset, columns, costs)
		return
	}
	if !l.refreshed.has(row) {
		// The path is at least this long, so the settled columns' prices will fall at least this far.
		// Lowering them now keeps those columns from crowding the new list.
		foldLeast(e.price, l.lifted, reached)
		l.refreshed.add(row)
		e.refresh(row)
		l.loss += 2
		e.relaxList(row, offset)
		return
	}
	costs, marks := e.denseRow(int(row), &e.lanes[0].row), e.lanes[0].marks(e.columns)
	markUpTo(marks, costs, e.price, s.length-offset)
	for w, word := range marks {
		for ; word != 0; word &= word - 1 {
			j := int32(w*64 + bits.TrailingZeros64(word))
			if d := costs[j] - e.price[j] + offset; d < s.distance[j] && d < s.length {
				e.shorten(j, row, d)
			}
		}
	}
	l.loss += 4
	e.spend(4 * e.columns)
}

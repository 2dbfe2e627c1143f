package solver

// pathSearch is the state of the search for shortest augmenting paths over the relative matrix.
//
// Between searches no relative cost is negative and those of the pairs are zero. Column prices only
// fall, and only once a column has a row, so on a wide matrix the unused ones stay at zero.
type pathSearch struct {
	// unit is what a cost of 1 counts as, or 0 while no total is being optimised.
	unit float64

	// distance is infinite between searches. via is the row before each column on its path.
	distance []float64
	via      []int64
	// settled lists the columns whose distance is final.
	settled []settledColumn

	// The dense search's copy of the prices, and 0 or infinity as a column is free or taken.
	openPrice, taken []float64

	touched []int32
	heap    nodeHeap
}

type settledColumn struct {
	distance float64
	column   int32
}

// placeByPaths assigns the remaining rows, and returns false if one of them has no path.
func (e *engine) placeByPaths(bool) bool {
	s := &e.paths
	fill(resize(&s.distance, e.columns), infinity)
	resize(&s.via, e.columns)
	if e.sparse() {
		s.heap.reset(e.columns)
	} else {
		resize(&s.taken, e.columns)
		for j, row := range e.mate[ColumnSide] {
			if s.taken[j] = 0; row != none {
				s.taken[j] = infinity
			}
		}
	}
	for row := range int32(e.rows) {
		if e.mate[RowSide][row] != none {
			continue
		}
		var end int32
		var length float64
		if e.sparse() {
			end, length = e.searchListed(row)
		} else {
			end, length = e.searchDense(row)
		}
		if end == none {
			return false
		}
		e.applyShortestPath(row, end, length)
	}
	for row, column := range e.mate[RowSide] {
		e.rowPrice[row] = e.at(int32(row), column) - e.price[column]
	}
	return true
}

// applyShortestPath moves the prices so that a path's cells become zeros, and pairs along it.
func (e *engine) applyShortestPath(root, end int32, length float64) {
	s := &e.paths
	for _, c := range s.settled {
		if gain := length - c.distance; gain > 0 {
			e.price[c.column] -= gain
			e.rowPrice[e.mate[ColumnSide][c.column]] += gain
		}
	}
	for column := end; column != none; {
		row := int32(s.via[column])
		former := e.mate[RowSide][row]
		e.pair(row, column)
		e.rowPrice[row] = e.at(row, column) - e.price[column]
		column = former
	}
	e.repaired(root, end)
}

// searchDense is Dijkstra's search with one sweep of a whole row for each step. It returns the
// nearest free column and its distance, or none.
func (e *engine) searchDense(root int32) (int32, float64) {
	s := &e.paths
	s.settled = s.settled[:0]
	s.openPrice = append(s.openPrice[:0], e.price...)
	fill(s.distance, infinity)
	for row, offset := root, 0.0; ; {
		costs := e.denseRow(int(row), &e.lanes[0].row)
		column := relaxRow(s.distance, s.via, costs, s.openPrice, s.taken, offset, int64(row))
		if column == none {
			return none, 0
		}
		reached := s.distance[column]
		if row = e.mate[ColumnSide][column]; row == none {
			s.taken[column] = infinity
			return column, reached
		}
		s.settled = append(s.settled, settledColumn{reached, column})
		s.distance[column], s.openPrice[column] = infinity, -infinity
		offset = reached - e.rowPrice[row]
		e.spend(e.columns)
	}
}

// searchListed is Dijkstra's search over lists of cells, with a heap.
func (e *engine) searchListed(root int32) (end int32, length float64) {
	s := &e.paths
	s.settled, s.touched = s.settled[:0], s.touched[:0]
	end, length = none, infinity
	for row, offset := root, 0.0; ; {
		columns, costs := e.sparseRow(int(row))
		for k, j := range columns {
			d := costs[k] - e.price[j] + offset
			if !(d < length && d < s.distance[j]) {
				continue
			}
			if s.distance[j] == infinity {
				s.touched = append(s.touched, j)
			}
			s.distance[j], s.via[j] = d, int64(row)
			if e.mate[ColumnSide][j] == none {
				end, length = j, d
			} else {
				s.heap.lower(j, d)
			}
		}
		e.spend(16 + len(columns))
		if s.heap.least() >= length {
			break
		}
		column, reached := s.heap.pop()
		s.settled = append(s.settled, settledColumn{reached, column})
		s.distance[column] = -infinity
		row = e.mate[ColumnSide][column]
		offset = reached - e.rowPrice[row]
	}
	s.heap.clear()
	for _, j := range s.touched {
		s.distance[j] = infinity
	}
	return end, length
}

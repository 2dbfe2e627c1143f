package old

// Bids lower a price by a bounded amount, so a row that needs a stand-in, or the far end of a chain,
// takes very many. A sparse auction therefore stops now and then for the global update of Goldberg
// and Kennedy (1997): every price falls at once by its column's distance from a free one.

// distanceSearch is the state of Dijkstra's search from the free columns back towards the bidders.
type distanceSearch struct {
	// byColumn is the view transposed, once made is set.
	byColumn Matrix
	made     bool
	// rows has the spare row last.
	rows []distantRow
	heap nodeHeap
}

type distantRow struct {
	// value is the cost less price from which the row's other cells are measured.
	value float64
	// distance is -infinity once it is final.
	distance float64
}

// lowerByDistances gives every bidder a path of best cells to a free column, and leaves every pair
// within a step of its row's best. It returns the longest path, which is infinite if a bidder has none.
func (e *engine) lowerByDistances(step float64) float64 {
	s := e.openDistances(step)
	fall := e.paths.distance
	reach := func(column int32, distance float64) {
		fall[column] = distance
		from, to := s.byColumn.RowStart[column], s.byColumn.RowStart[column+1]
		price, costs := e.price[column], s.byColumn.Cells[from:to]
		for k, row := range s.byColumn.ColumnIndex[from:to] {
			s.offer(row, costs[k]-price, distance)
		}
		if !e.square() {
			s.offer(e.spareRow(), -price, distance)
		}
		e.spend(listStepWork + len(costs))
	}
	reachColumnsOf := func(row int32, distance float64) {
		for column, holder := range e.mate[ColumnSide] {
			if holder == row {
				reach(int32(column), distance)
			}
		}
	}
	reachColumnsOf(none, 0)
	waiting, furthest := len(e.bidders), 0.0
	for waiting > 0 && len(s.heap.items) > 0 {
		var row int32
		row, furthest = s.heap.pop()
		switch s.rows[row].distance = -infinity; {
		case row == e.spareRow():
			reachColumnsOf(row, furthest)
		case e.mate[RowSide][row] == none:
			waiting--
		default:
			reach(e.mate[RowSide][row], furthest)
		}
	}
	for column := range e.price {
		e.price[column] -= min(fall[column], furthest)
	}
	fill(fall, infinity)
	if waiting > 0 {
		return infinity
	}
	return furthest
}

func (e *engine) openDistances(step float64) *distanceSearch {
	s := &e.distances
	if !s.made {
		e.transposeSparse(&s.byColumn, e.matrix())
		s.made = true
	}
	s.heap.reset(e.rows + 1)
	fill(resize(&s.rows, e.rows+1), distantRow{-infinity, infinity})
	for row, column := range e.mate[RowSide] {
		if column == none {
			_, s.rows[row].value, _ = e.cheapest(int32(row), 0)
		} else {
			s.rows[row].value = e.pairedCost(int32(row)) - e.price[column] - step
			e.spend(16)
		}
	}
	for column, row := range e.mate[ColumnSide] {
		if row == e.spareRow() {
			s.rows[row].value = max(s.rows[row].value, -e.price[column]-step)
		}
	}
	return s
}

// offer shows a row a cell of the given value, whose column lies at the given distance.
func (s *distanceSearch) offer(row int32, value, distance float64) {
	r := &s.rows[row]
	if length := value - r.value; length > 0 {
		distance += length
	}
	if distance < r.distance {
		r.distance = distance
		s.heap.lower(row, distance)
	}
}

package old

import "slices"

// Users often repeat a line to give it a capacity. Copies of a row have the same price, so a search
// that reaches one has reached the columns of all, and learns nothing from reading the others.

// linkCopies joins the equal rows of a dense matrix in rings, and counts the rings. It may miss some.
// The rows' prices must be their minima.
func (e *engine) linkCopies() {
	const hashedCells = 4
	s := &e.paths
	stored := func(row int32) []float64 { return e.costs[int(row)*e.columns:][:e.columns] }
	next, latest := resize(&s.nextCopy, e.rows), make(map[uint64]int32, e.rows)
	s.distinctRows = e.rows
	for row := range int32(e.rows) {
		hash := hashOf(e.rowPrice[row])
		for k := range hashedCells {
			hash = hash*goldenRatio + hashOf(stored(row)[scatter(k, e.columns)])
		}
		other, found := latest[hash]
		if latest[hash], next[row] = row, row; found && slices.Equal(stored(row), stored(other)) {
			next[row], next[other] = next[other], row
			s.distinctRows--
		}
		e.spend(64 + int(bit(found))*e.columns)
	}
}

// settleCopies settles the columns of a row's copies, given the offset by which it reaches columns.
func (e *engine) settleCopies(row int32, offset float64) {
	s := &e.paths
	if s.distinctRows == e.rows || row == none {
		return
	}
	for other := s.nextCopy[row]; other != row; other = s.nextCopy[other] {
		if column := e.mate[RowSide][other]; column != none {
			s.settled = append(s.settled, settledColumn{offset + e.rowPrice[other], e.price[column], column})
		}
		e.spend(4)
	}
}

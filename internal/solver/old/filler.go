package old

import (
	"math"
	"slices"
)

// Users often fill a matrix with one worst cost: a stand-in for "never", or 0 for "no gain". If some
// rows must take it, the problem is really a sparse one in which any row may leave at that cost.

// fillerShare is the most cells, one in so many, that may differ from the filler.
const fillerShare = 16

// solveAroundFiller reports whether the matrix is of that kind, and has then recorded its answer.
func (e *engine) solveAroundFiller() bool {
	filler, found := e.sampledFiller()
	if !found {
		return false
	}
	m, fits := e.cellsUnder(filler)
	if !fits {
		return false
	}
	small := new(engine)
	small.begin(e.ctx, &Problem{Matrix: m, Objective: MinSum}, Options{})
	// If no row has to leave, the filler may dwarf the total, and must be kept out of the prices.
	if small.coverAbove(math.Nextafter(filler, -infinity)); small.deflate() || small.repair(stopWhenStuck) || !small.minimiseSum(true) {
		return false
	}
	e.clearPairs()
	copy(e.price, small.price)
	for row, column := range small.mate[RowSide] {
		if int(column) < e.columns {
			e.pair(int32(row), column)
		}
	}
	unused := int32(0)
	for row, column := range e.mate[RowSide] {
		if column == none {
			unused += int32(slices.Index(e.mate[ColumnSide][unused:], none))
			e.pair(int32(row), unused)
		}
	}
	e.unassigned = 0
	return true
}

// sampledFiller returns the worst cost of a sample, if nearly all of the sample has it.
func (e *engine) sampledFiller() (filler float64, found bool) {
	const sampled = 256
	if e.sparse() || e.unassigned <= fewRows {
		return 0, false
	}
	filler, count := -infinity, 0
	for k := range sampled {
		at := scatter(k, len(e.costs))
		cost := e.at(int32(at/e.columns), int32(at%e.columns))
		if cost > filler {
			filler, count = cost, 0
		}
		count += int(bit(cost == filler))
	}
	return filler, filler < infinity && count >= sampled-sampled/fillerShare
}

// cellsUnder returns the cells under the filler, and for each row a column of its own at that cost.
// They do not fit if they are many, or some cell is worse than the filler.
func (e *engine) cellsUnder(filler float64) (m Matrix, fits bool) {
	room := len(e.costs)/fillerShare + e.rows
	m = Matrix{
		Rows: e.rows, Columns: e.columns + e.rows, RowStart: make([]int32, 1, e.rows+1),
		ColumnIndex: make([]int32, 0, room), Cells: make([]float64, 0, room),
	}
	zeros, marks := resize(&e.zeros, e.columns), e.lanes[0].marks(e.columns)
	for row := range e.rows {
		costs := e.denseRow(row, &e.lanes[0].row)
		if markUpTo(marks, costs, zeros, filler); marks.count() < e.columns {
			return m, false
		}
		if markUpTo(marks, costs, zeros, math.Nextafter(filler, -infinity)); len(m.Cells)+marks.count() >= room {
			return m, false
		}
		m.ColumnIndex = marks.appendTo(m.ColumnIndex, 0, room)
		for _, column := range m.ColumnIndex[len(m.Cells):] {
			m.Cells = append(m.Cells, costs[column])
		}
		m.ColumnIndex, m.Cells = append(m.ColumnIndex, int32(e.columns+row)), append(m.Cells, filler)
		m.RowStart = append(m.RowStart, int32(len(m.Cells)))
		e.spend(e.columns)
	}
	return m, true
}

package problem

// Matrix is the Costs that are held in memory, dense or sparse.
type Matrix struct {
	Rows, Columns int

	// Cells is row-major when dense, with Forbidden for pairs that may not be used.
	// When sparse it holds the allowed entries row by row, all finite.
	Cells []float64

	// RowStart is nil when dense. Otherwise row i's entries are RowStart[i] to
	// RowStart[i+1] of Cells and ColumnIndex, in strictly rising column order.
	RowStart    []int32
	ColumnIndex []int32
}

// Shape is the number of rows and of columns.
func (m *Matrix) Shape() (rows, columns int) { return m.Rows, m.Columns }

// Sparse reports whether only the allowed entries are held.
func (m *Matrix) Sparse() bool { return m.RowStart != nil }

// CellCount is the number of cells, or of entries when sparse, whether or not their costs are held.
func (m *Matrix) CellCount() int64 {
	if m.Sparse() {
		return int64(len(m.ColumnIndex))
	}
	return int64(m.Rows) * int64(m.Columns)
}

// Row returns a row's cells where they lie, and needs no buffer.
func (m *Matrix) Row(row int, _ *Buffer) Row {
	if !m.Sparse() {
		return Row{Cells: m.Cells[row*m.Columns : (row+1)*m.Columns]}
	}
	start, end := m.RowStart[row], m.RowStart[row+1]
	return Row{Columns: m.ColumnIndex[start:end], Cells: m.Cells[start:end]}
}

// At returns the cost of a pair, or Forbidden.
func (m *Matrix) At(row, column int) float64 {
	if !m.Sparse() {
		return m.Cells[row*m.Columns+column]
	}
	// Counting through a short run beats halving it, as no branch depends on the columns.
	const shortRun = 32
	from, to := int(m.RowStart[row]), int(m.RowStart[row+1])
	for to-from > shortRun {
		if middle := (from + to) / 2; int(m.ColumnIndex[middle]) <= column {
			from = middle
		} else {
			to = middle
		}
	}
	at := from
	for _, other := range m.ColumnIndex[from:to] {
		at += int(uint32(other-int32(column)) >> 31)
	}
	if at < to && int(m.ColumnIndex[at]) == column {
		return m.Cells[at]
	}
	return Forbidden
}

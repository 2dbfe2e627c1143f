package problem

import "slices"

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
	start, end := m.RowStart[row], m.RowStart[row+1]
	if k, found := slices.BinarySearch(m.ColumnIndex[start:end], int32(column)); found {
		return m.Cells[int(start)+k]
	}
	return Forbidden
}

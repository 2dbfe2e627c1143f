package problem

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"
)

// Matrix is the Costs that are held in memory: dense, or sparse as compressed rows (CSR).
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

// Submatrix copies the cells of some rows and columns, each in rising order. It is sparse if the costs are.
// A dense one lies in the given memory, if that is enough.
func Submatrix(costs Costs, rows, columns []int32, memory []float64) Matrix {
	m, buffer := Matrix{Rows: len(rows), Columns: len(columns)}, new(Buffer)
	if !costs.Sparse() {
		m.Cells = slices.Grow(memory[:0], m.Rows*m.Columns)[:m.Rows*m.Columns]
		for k, row := range rows {
			from, to := costs.Row(int(row), buffer).Cells, m.Row(k, nil).Cells
			for at, column := range columns {
				to[at] = from[column]
			}
		}
		return m
	}
	_, width := costs.Shape()
	place, entries := slices.Repeat([]int32{dropped}, width), 0
	for at, column := range columns {
		place[column] = int32(at)
	}
	for _, row := range rows {
		entries += len(costs.Row(int(row), buffer).Cells)
	}
	m.RowStart, m.Cells, m.ColumnIndex = make([]int32, m.Rows+1), make([]float64, 0, entries), make([]int32, 0, entries)
	for k, row := range rows {
		for column, cost := range costs.Row(int(row), buffer).Allowed() {
			if place[column] != dropped {
				m.Cells, m.ColumnIndex = append(m.Cells, cost), append(m.ColumnIndex, place[column])
			}
		}
		m.RowStart[k+1] = int32(len(m.Cells))
	}
	return m
}

// stored is the Source of a Matrix.
type stored struct{ m *Matrix }

func (s stored) Costs() Costs               { return s.m }
func (stored) Prepare(context.Context) bool { return true }
func (stored) Stored() bool                 { return true }
func (s stored) UnloadedCells() int64       { return s.m.CellCount() - int64(len(s.m.Cells)) }
func (s stored) Numbers() [][]float64       { return [][]float64{s.m.Cells} }
func (s stored) NumberCount() int           { return int(s.m.CellCount()) }
func (s stored) Load(numbers []float64)     { s.m.Cells = numbers }
func (stored) validate() error              { return nil }

func (s stored) Kind() string {
	if s.m.Sparse() {
		return "sparse"
	}
	return "dense"
}

func (s stored) Memory() int64 {
	return 8*s.m.CellCount() + 4*int64(len(s.m.ColumnIndex)+len(s.m.RowStart))
}

func (s stored) Work() time.Duration {
	const perCell = 20 * time.Nanosecond
	return perCell * time.Duration(s.m.CellCount())
}

func (s stored) subset(to *Problem, rows, columns []int32) {
	to.Matrix = Submatrix(s.m, rows, columns, nil)
}

func (s stored) sampler(random *rand.Rand) func() float64 {
	if s.UnloadedCells() != 0 {
		return nil
	}
	return func() float64 { return s.m.Cells[random.Int64N(s.m.CellCount())] }
}

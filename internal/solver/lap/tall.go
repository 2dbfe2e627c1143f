package lap

import (
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

// A tall matrix is read through a transposed copy, and making that takes 2 to 10 times as long as solving most
// of them. So a large one is first tried as a sparse matrix of the cells under a limit for each column.
// No row's price is positive, so the answer holds for the whole matrix if no column's price is over its limit.
const (
	// tallCells is the size from which the copy no longer fits in a cache.
	tallCells = 1 << 18
	// tallGroups is how many groups the rows are dealt into. A column's limit is the greatest of their minima,
	// which admits about 22 cells.
	tallGroups = 8
	// The sparse matrix is given up if it would hold more than one cell in tallShare.
	tallShare = 12
)

// solveTall reports whether the task is of that kind, and its best cells gave the answer.
func (s *Solver) solveTall(meter *work.Meter, t Task) bool {
	rows, columns := t.Costs.Shape()
	if t.Costs.Sparse() || rows <= columns || rows*columns < tallCells || t.Trace != nil {
		return false
	}
	var whole view.View
	whole.OpenInPlace(meter, t.Costs, t.Sign)
	if t.Ceiling.Valid {
		whole.ForbidAbove(t.Sign * t.Ceiling.Number)
	}
	limits := columnLimits(meter, &whole)
	best := cellsUpTo(meter, &whole, limits)
	if best == nil || !s.Solve(meter, Task{Costs: best, Sign: t.Sign}) {
		return false
	}
	for column, price := range s.relative.RowPrices {
		if !(price <= limits[column]) {
			return false
		}
	}
	return true
}

// columnLimits takes a view whose lines are the task's rows.
func columnLimits(meter *work.Meter, whole *view.View) []float64 {
	var buffer problem.Buffer
	rows, columns := whole.Columns, whole.Rows
	minima, limits := make([]float64, tallGroups*columns), make([]float64, columns)
	work.Fill(minima, math.MaxFloat64)
	for row := range rows {
		kernel.FoldLeast(minima[row%tallGroups*columns:], whole.Row(row, &buffer).Cells, 0)
		meter.Spend(columns)
	}
	copy(limits, minima)
	for k, least := range minima {
		limits[k%columns] = max(limits[k%columns], least)
	}
	return limits
}

// cellsUpTo returns the cells within their columns' limits, in the task's terms, or nil if they are too many.
func cellsUpTo(meter *work.Meter, whole *view.View, limits []float64) *problem.Matrix {
	var buffer problem.Buffer
	rows, columns, most := whole.Columns, whole.Rows, whole.Cells()/tallShare
	m := &problem.Matrix{Rows: rows, Columns: columns, RowStart: make([]int32, rows+1)}
	within := make(work.Bitset, work.WordsFor(columns))
	work.Reserve(&m.ColumnIndex, most)
	work.Reserve(&m.Cells, most)
	for row := range rows {
		costs := whole.Row(row, &buffer).Cells
		kernel.MarkAtMost(within, costs, limits, 0)
		m.ColumnIndex = within.AppendTo(m.ColumnIndex, 0, most)
		// A matrix that fills far faster than the rows go by is given up early.
		if len(m.ColumnIndex) >= min(most, most/4+most/rows*row) {
			return nil
		}
		for _, column := range m.ColumnIndex[len(m.Cells):] {
			m.Cells = append(m.Cells, whole.CallersCost(costs[column]))
		}
		m.RowStart[row+1] = int32(len(m.Cells))
		meter.Spend(columns)
	}
	return m
}

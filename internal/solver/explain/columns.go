package explain

import (
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// copiedCells is the size up to which dense costs are copied to be read by column.
const copiedCells = problem.MaxExplainedPairs

// transpose returns the costs with their columns as rows.
func transpose(meter *work.Meter, costs problem.Costs) problem.Costs {
	rows, columns := costs.Shape()
	if !costs.Sparse() && rows*columns > copiedCells {
		return byColumn{costs}
	}
	m := &problem.Matrix{Rows: columns, Columns: rows, RowStart: make([]int32, columns+1)}
	var buffer problem.Buffer
	eachCell := func(visit func(row, column int32, cost float64)) {
		for row := range rows {
			cells := costs.Row(row, &buffer)
			for column, cost := range cells.Allowed() {
				visit(int32(row), column, cost)
			}
			meter.Spend(1 + len(cells.Cells))
		}
	}
	eachCell(func(_, column int32, _ float64) { m.RowStart[column+1]++ })
	for column := range columns {
		m.RowStart[column+1] += m.RowStart[column]
	}
	next := slices.Clone(m.RowStart)
	m.Cells, m.ColumnIndex = make([]float64, next[columns]), make([]int32, next[columns])
	eachCell(func(row, column int32, cost float64) {
		m.Cells[next[column]], m.ColumnIndex[next[column]] = cost, row
		next[column]++
	})
	return m
}

// byColumn reads dense costs by column, a cell at a time.
type byColumn struct{ problem.Costs }

func (b byColumn) Shape() (rows, columns int) {
	columns, rows = b.Costs.Shape()
	return rows, columns
}

func (b byColumn) At(column, row int) float64 { return b.Costs.At(row, column) }

func (b byColumn) Row(column int, buffer *problem.Buffer) problem.Row {
	rows, _ := b.Costs.Shape()
	cells := work.Resize(&buffer.Cells, rows)
	for row := range cells {
		cells[row] = b.Costs.At(row, column)
	}
	return problem.Row{Cells: cells}
}

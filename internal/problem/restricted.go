package problem

import (
	"math"
	"slices"
)

// restricted is a view of other costs, with listed cells and those above a ceiling forbidden.
type restricted struct {
	Costs
	// forbidden is sorted.
	forbidden []Cell
	ceiling   float64
}

func restrict(costs Costs, forbidden []Cell, ceiling *float64) *restricted {
	r := &restricted{Costs: costs, forbidden: forbidden, ceiling: math.MaxFloat64}
	if ceiling != nil {
		r.ceiling = *ceiling
	}
	return r
}

func (r *restricted) At(row, column int) float64 {
	if cost := r.Costs.At(row, column); cost <= r.ceiling && !Holds(r.forbidden, Cell{int32(row), int32(column)}) {
		return cost
	}
	return Forbidden
}

func (r *restricted) Row(row int, buffer *Buffer) Row {
	return r.hide(row, r.Costs.Row(row, buffer), buffer)
}

// hide forbids what the view rules out among some cells of a row, which may already lie in the buffer.
func (r *restricted) hide(row int, cells Row, buffer *Buffer) Row {
	listed := InRow(r.forbidden, row)
	if len(listed) == 0 && r.ceiling == math.MaxFloat64 {
		return cells
	}
	buffer.Cells = append(buffer.Cells[:0], cells.Cells...)
	cells.Cells = buffer.Cells
	for k, cost := range cells.Cells {
		if cost > r.ceiling || cells.Columns != nil && Holds(listed, Cell{int32(row), cells.Columns[k]}) {
			cells.Cells[k] = Forbidden
		}
	}
	if cells.Columns == nil && len(cells.Cells) > 0 {
		for _, cell := range listed {
			cells.Cells[cell.Column] = Forbidden
		}
	}
	return cells
}

// Holds reports whether a sorted list has a cell.
func Holds(cells []Cell, cell Cell) bool {
	_, found := slices.BinarySearchFunc(cells, cell, Cell.Compare)
	return found
}

// InRow returns the part of a sorted list that lies in a row.
func InRow(cells []Cell, row int) []Cell {
	from, _ := slices.BinarySearchFunc(cells, Cell{Row: int32(row)}, Cell.Compare)
	to := from
	for to < len(cells) && int(cells[to].Row) == row {
		to++
	}
	return cells[from:to]
}

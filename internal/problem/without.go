package problem

import "slices"

// Without returns a copy of a validated problem that lacks some lines of one side, and whatever spoke
// of them. The other lines keep their labels, so unnamed ones are given those as names.
func (p *Problem) Without(side Side, lines []int32) Problem {
	kept := [2]renumbering{renumber(p.Rows, nil), renumber(p.Columns, nil)}
	kept[side] = renumber(p.Lines(side), lines)
	rows, columns := &kept[RowSide], &kept[ColumnSide]

	q := *p
	if p.Points == nil {
		q.Matrix = Submatrix(&p.Matrix, rows.old, columns.old, nil)
	} else {
		q.Matrix = Matrix{Rows: len(rows.old), Columns: len(columns.old)}
		q.Points = &Points{Metric: p.Points.Metric, Dimensions: p.Points.Dimensions, Coordinates: p.Points.Coordinates}
		q.Points.Coordinates[side] = keep(p.Points.Coordinates[side], p.Points.Dimensions, &kept[side])
	}
	labels := make([]string, len(kept[side].old))
	for k, line := range kept[side].old {
		labels[k] = p.Label(side, line)
	}
	*[...]*[]string{&q.RowNames, &q.ColumnNames}[side] = labels
	q.Loads = Loads{keep(p.RowMin, 1, rows), keep(p.RowMax, 1, rows), keep(p.ColumnMin, 1, columns), keep(p.ColumnMax, 1, columns)}
	for _, list := range []*[]Cell{&q.Pinned, &q.ForbiddenPairs, &q.Previous} {
		*list = keepCells(*list, rows, columns)
	}
	return q
}

// dropped is the new number of a line that is gone.
const dropped = -1

// renumbering maps the lines that stay to their old numbers, and every old line to its new one.
type renumbering struct{ old, fresh []int32 }

func renumber(count int, gone []int32) renumbering {
	r := renumbering{fresh: make([]int32, count)}
	for _, line := range gone {
		r.fresh[line] = dropped
	}
	for line := range int32(count) {
		if r.fresh[line] != dropped {
			r.fresh[line], r.old = int32(len(r.old)), append(r.old, line)
		}
	}
	return r
}

// keep filters a list that has width items for each line. Nil stays nil.
func keep[T int32 | float64](items []T, width int, lines *renumbering) []T {
	if items == nil {
		return nil
	}
	kept := make([]T, 0, width*len(lines.old))
	for _, line := range lines.old {
		kept = append(kept, items[int(line)*width:][:width]...)
	}
	return kept
}

func keepCells(cells []Cell, rows, columns *renumbering) []Cell {
	kept := cells[:0:0]
	for _, cell := range cells {
		if moved := (Cell{rows.fresh[cell.Row], columns.fresh[cell.Column]}); moved.Row != dropped && moved.Column != dropped {
			kept = append(kept, moved)
		}
	}
	return kept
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
	place, room := slices.Repeat([]int32{dropped}, width), 0
	for at, column := range columns {
		place[column] = int32(at)
	}
	for _, row := range rows {
		room += len(costs.Row(int(row), buffer).Cells)
	}
	m.RowStart, m.Cells, m.ColumnIndex = make([]int32, m.Rows+1), make([]float64, 0, room), make([]int32, 0, room)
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

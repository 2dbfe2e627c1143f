package problem

// Without returns a copy of a validated problem that lacks some lines of one side, and whatever spoke
// of them. The other lines keep their labels, so unnamed ones are given those as names.
func (p *Problem) Without(side Side, lines []int32) Problem {
	kept := [2]renumbering{renumber(p.Rows, nil), renumber(p.Columns, nil)}
	kept[side] = renumber(p.Lines(side), lines)
	rows, columns := &kept[RowSide], &kept[ColumnSide]

	q := *p
	if p.Points == nil {
		q.Matrix = p.keeping(rows, columns)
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

func (m *Matrix) keeping(rows, columns *renumbering) Matrix {
	kept := Matrix{Rows: len(rows.old), Columns: len(columns.old), Cells: make([]float64, 0, len(m.Cells))}
	if m.Sparse() {
		kept.RowStart, kept.ColumnIndex = []int32{0}, make([]int32, 0, len(m.Cells))
	}
	for _, row := range rows.old {
		cells := m.Row(int(row), nil)
		for k, cost := range cells.Cells {
			column := columns.fresh[cells.Column(k)]
			if column == dropped {
				continue
			}
			kept.Cells = append(kept.Cells, cost)
			if m.Sparse() {
				kept.ColumnIndex = append(kept.ColumnIndex, column)
			}
		}
		if m.Sparse() {
			kept.RowStart = append(kept.RowStart, int32(len(kept.Cells)))
		}
	}
	return kept
}

package problem

// Without returns a copy of a validated problem that lacks some lines of one side, and whatever spoke
// of them. The other lines keep their labels, so unnamed ones are given those as names.
func (p *Problem) Without(side Side, lines []int32) Problem {
	kept := [2]renumbering{renumber(p.Rows, nil), renumber(p.Columns, nil)}
	kept[side] = renumber(p.Lines(side), lines)
	rows, columns := &kept[RowSide], &kept[ColumnSide]

	q := *p
	p.Source().subset(&q, rows.old, columns.old)
	labels := make([]string, len(kept[side].old))
	for k, line := range kept[side].old {
		labels[k] = p.Label(side, line)
	}
	*[...]*[]string{&q.RowNames, &q.ColumnNames}[side] = labels
	q.RowMin, q.RowMax = keep(p.RowMin, 1, rows.old), keep(p.RowMax, 1, rows.old)
	q.ColumnMin, q.ColumnMax = keep(p.ColumnMin, 1, columns.old), keep(p.ColumnMax, 1, columns.old)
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
func keep[T int32 | float64](items []T, width int, lines []int32) []T {
	if items == nil {
		return nil
	}
	kept := make([]T, 0, width*len(lines))
	for _, line := range lines {
		kept = append(kept, items[int(line)*width:][:width]...)
	}
	return kept
}

func keepCells(cells []Cell, rows, columns *renumbering) []Cell {
	kept := cells[:0:0]
	for _, cell := range cells {
		moved := Cell{rows.fresh[cell.Row], columns.fresh[cell.Column]}
		if moved.Row != dropped && moved.Column != dropped {
			kept = append(kept, moved)
		}
	}
	return kept
}

package old

// forestRows is the size from which depth-first paths grow so long that each step waits for memory.
const forestRows = 1 << 12

// forest is the state of a breadth-first search from all unassigned rows at once.
type forest struct {
	// via is the row from which each visited column was reached.
	via   []int32
	queue []forestRow
	// placed holds the roots whose trees have found a free column.
	placed bitset
}

type forestRow struct{ row, root int32 }

// growForest gives each root a tree of the list covering's columns that it reaches first, and places
// those whose trees meet a free column. It returns the other roots.
func (e *engine) growForest(roots []int32) []int32 {
	r, f := &e.repairer, &e.repairer.forest
	copy(r.unvisited, r.hopeful)
	via, placed, rowOf := resize(&f.via, e.columns), f.placed.resetEmpty(e.rows), e.mate[ColumnSide]
	queue := resize(&f.queue, e.rows)[:0]
	for _, root := range roots {
		queue = append(queue, forestRow{root, root})
	}
	for k := 0; k < len(queue); k++ {
		row, root := queue[k].row, queue[k].root
		if placed.has(root) {
			continue
		}
		columns := e.lists.line(RowSide, row)
		e.spend(16 + len(columns))
		for _, column := range columns {
			if !r.unvisited.has(column) {
				continue
			}
			r.unvisited.remove(column)
			if via[column] = row; r.free.has(column) {
				placed.add(root)
				e.applyBranch(root, column)
				break
			}
			queue = append(queue, forestRow{rowOf[column], root})
		}
	}
	waiting := roots[:0]
	for _, root := range roots {
		if !placed.has(root) {
			waiting = append(waiting, root)
		}
	}
	return waiting
}

// applyBranch pairs along the path from a tree's root to a free column.
func (e *engine) applyBranch(root, end int32) {
	e.repairer.free.remove(end)
	for column := end; column != none; {
		row := e.repairer.forest.via[column]
		former := e.mate[RowSide][row]
		e.pair(row, column)
		column = former
	}
	e.repaired(root, end)
}

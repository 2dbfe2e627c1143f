package old

import "assignq/internal/solver/step"

// repairer is the state of the search for augmenting paths over a covering.
type repairer struct {
	// Sets of columns: without a row; not proven useless; and not yet visited in this round.
	free, hopeful, unvisited bitset
	// lookahead is how far each row has been searched for a free column.
	lookahead []int32
	roots     []int32
	path      []pathStep
	// stuck is a row that no path can place, after a repair that failed.
	stuck int32
	// reached is the blocking search's scratch.
	reached []int32
	forest  forest
}

type pathStep struct{ row, cursor int32 }

// repairEffort says what to do once a covering is known to hold no full assignment.
type repairEffort bool

const (
	stopWhenStuck repairEffort = false
	placeAllItCan repairEffort = true
)

// repair extends the recorded pairs along augmenting paths over the uncovered cells, and reports
// whether every row is then assigned. If not, no full assignment lies within the covering.
//
// It is the depth-first search with lookahead of Pothen and Fan (1990). The searches of a round
// share their visited columns, so a round takes one sweep of the covering, and every round but
// the last places a row.
func (e *engine) repair(effort repairEffort) bool {
	r := &e.repairer
	r.stuck = none
	r.free.resetFull(e.columns)
	r.hopeful.resetFull(e.columns)
	r.unvisited.resetFull(e.columns)
	clear(resize(&r.lookahead, e.rows))
	roots := resize(&r.roots, e.rows)[:0]
	for row, column := range e.mate[RowSide] {
		if column == none {
			roots = append(roots, int32(row))
		} else {
			r.free.remove(column)
		}
	}
	for len(roots) > 0 {
		copy(r.unvisited, r.hopeful)
		waiting, placed := roots[:0], false
		for _, root := range roots {
			switch {
			case placed:
				if !e.augmentFrom(root) {
					waiting = append(waiting, root)
				}
			case e.augmentFrom(root):
				placed = true
			default:
				// No other search stood in this one's way, so all it visited is a dead end for good.
				if r.stuck = root; effort == stopWhenStuck {
					return false
				}
				e.abandonVisited()
			}
		}
		roots = waiting
		for growing := effort == placeAllItCan && e.rows >= forestRows && e.covering == &e.lists; growing && len(roots) > 0; {
			before := len(roots)
			roots = e.growForest(roots)
			growing = len(roots) < before
		}
	}
	return e.unassigned == 0
}

// abandonVisited drops the columns of the last search, which failed, from later rounds.
func (e *engine) abandonVisited() {
	r := &e.repairer
	for _, column := range r.reached {
		r.hopeful.remove(column)
	}
}

// augmentFrom looks for a path from an unassigned row to a free column, and applies it.
func (e *engine) augmentFrom(root int32) bool {
	r := &e.repairer
	r.path, r.reached = append(r.path[:0], pathStep{row: root}), r.reached[:0]
	for len(r.path) > 0 {
		e.spend(16 + len(r.free)/4)
		top := &r.path[len(r.path)-1]
		var column int32
		if top.cursor == 0 {
			column, r.lookahead[top.row] = e.covering.next(RowSide, top.row, r.lookahead[top.row], r.free)
			if column != none {
				e.applyPath(column)
				return true
			}
		}
		if column, top.cursor = e.covering.next(RowSide, top.row, top.cursor, r.unvisited); column == none {
			r.path = r.path[:len(r.path)-1]
			continue
		}
		r.unvisited.remove(column)
		r.reached = append(r.reached, column)
		r.path = append(r.path, pathStep{row: e.mate[ColumnSide][column]})
	}
	return false
}

func (e *engine) applyPath(end int32) {
	r := &e.repairer
	r.free.remove(end)
	r.unvisited.remove(end)
	for k, column := len(r.path)-1, end; k >= 0; k-- {
		row := r.path[k].row
		former := e.mate[RowSide][row]
		e.pair(row, column)
		column = former
	}
	e.repaired(r.path[0].row, end)
}

// repaired accounts for an augmenting path.
func (e *engine) repaired(root, end int32) {
	e.unassigned--
	e.stats.Repairs++
	e.trace(step.Repair, root, end, 0)
}

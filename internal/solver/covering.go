package solver

import "math"

// cell is a place in the view, with its cost where that matters.
type cell struct {
	cost        float64
	row, column int32
}

// covering holds the uncovered cells: as bitsets for dense input, as lists for sparse input.
type covering interface {
	// coverRows is a pass that covers by the engine's prices. It counts the uncovered cells,
	// and collects the covered ones that cost at most the level search's ceiling.
	coverRows(l *lane, from, to int)
	// open and close go before and after that pass.
	open()
	close()
	// move goes to a level at which exactly the given cells change sides.
	move(level float64, changed []cell)
	// indexColumns must come between a change of level and any use of the columns' side.
	indexColumns()

	// next returns a line in among that meets the given line in an uncovered cell, or none.
	// The first call passes 0 as cursor, and later ones the cursor that was last returned.
	next(side Side, line, cursor int32, among bitset) (found, after int32)

	// countLines counts each line's uncovered cells into the deflation's degrees.
	countLines()
	// fewest returns a remaining line, of a side that must be fully assigned, of least degree.
	fewest() (Side, int32)
	// strike takes a line's cells out of the degrees. The line is no longer among the remaining.
	strike(side Side, line int32)

	// hide covers one cell artificially. Hidden cells are shown again in reverse order.
	hide(c cell)
	show(c cell)
}

// basicLevel returns the level of the basic covering, the largest minimum of any line that must
// be assigned. By the paper's Proposition 1 no assignment does better, and that line is the proof.
func (e *engine) basicLevel() float64 {
	e.findMinima(false)
	level, side, line := math.Inf(-1), RowSide, 0
	for i, least := range e.rowPrice {
		if least > level {
			level, line = least, i
		}
	}
	if e.square() {
		for j, least := range e.price {
			if least > level {
				level, side, line = least, ColumnSide, j
			}
		}
	}
	e.blocking = Blocking{Side: side, Members: append(e.blocking.Members[:0], int32(line))}
	return level
}

// findMinima makes each row's price its least cost. On a square matrix it does the same for
// columns, after subtracting the rows' minima if relative.
func (e *engine) findMinima(relative bool) {
	if e.square() {
		for k := range e.lanes {
			fill(resize(&e.lanes[k].least, e.columns), infinity)
		}
	}
	if relative {
		e.pass(func(e *engine, l *lane, from, to int) { e.minimaOfRows(l, from, to, true) })
	} else {
		e.pass(func(e *engine, l *lane, from, to int) { e.minimaOfRows(l, from, to, false) })
	}
	if !e.square() {
		clear(e.price)
		return
	}
	copy(e.price, e.lanes[0].least)
	for _, l := range e.lanes[1:] {
		foldLeast(e.price, l.least, 0)
	}
}

func (e *engine) minimaOfRows(l *lane, from, to int, relative bool) {
	for i := from; i < to; i++ {
		columns, costs := e.row(i, l)
		if e.square() && !relative && !e.sparse() {
			e.rowPrice[i] = foldLeast(l.least, costs, 0)
			continue
		}
		e.rowPrice[i] = leastOf(costs)
		if !e.square() {
			continue
		}
		less := 0.0
		if relative {
			less = e.rowPrice[i]
		}
		if !e.sparse() {
			foldLeast(l.least, costs, less)
			continue
		}
		for k, j := range columns {
			if x := costs[k] - less; x < l.least[j] {
				l.least[j] = x
			}
		}
	}
}

// thinShare is the share of cells, one in so many, below which lists beat bitsets.
const thinShare = 64

// coverFirst makes the covering that the prices give, in whichever form suits it, and returns
// how many cells are uncovered.
func (e *engine) coverFirst() int64 {
	e.levels.ceiling = -infinity
	if e.sparse() || e.looksThin() {
		if uncovered := e.cover(&e.lists); uncovered <= int64(e.lists.room) {
			return uncovered
		}
	}
	return e.cover(&e.bits)
}

func (e *engine) looksThin() bool {
	if len(e.costs) < cellsPerLane {
		return false
	}
	tried, uncovered := min(16, 1+e.rows/64), 0
	for k := range tried {
		uncovered += e.markUncovered(&e.lanes[0], scatter(k, e.rows)).count()
	}
	return uncovered*thinShare <= tried*e.columns
}

func (e *engine) markUncovered(l *lane, row int) bitset {
	marks := l.marks(e.columns)
	markAtMost(marks, e.denseRow(row, &l.row), e.price, e.rowPrice[row])
	return marks
}

func (e *engine) setLevel(level float64) {
	clear(e.rowPrice)
	fill(e.price, level)
	e.level = level
}

// coverAbove covers the cells above a level, and returns how many are left uncovered.
func (e *engine) coverAbove(level float64) int64 {
	uncovered, _ := e.coverAndCollect(level, harvest{ceiling: level})
	return uncovered
}

// harvest says which covered cells a covering pass counts, and what it keeps of them.
type harvest struct {
	// Cells that cost at most ceiling are counted, and the first room of them kept.
	ceiling float64
	room    int
	// costsOnly keeps their costs rather than the cells.
	costsOnly bool
}

// coverAndCollect also gathers a harvest, into the first lane, and returns its full count.
func (e *engine) coverAndCollect(level float64, h harvest) (uncovered, between int64) {
	e.setLevel(level)
	e.levels.harvest = h
	for k := range e.lanes {
		l := &e.lanes[k]
		if l.between, l.cells, l.costs = 0, l.cells[:0], l.costs[:0]; h.costsOnly {
			reserve(&l.costs, h.room/(k+1))
		} else {
			reserve(&l.cells, h.room/(k+1))
		}
	}
	if e.sparse() {
		uncovered = e.cover(&e.lists)
	} else {
		uncovered = e.cover(&e.bits)
	}
	first := &e.lanes[0]
	for _, l := range e.lanes[1:] {
		first.between += l.between
		first.cells = append(first.cells, l.cells[:min(len(l.cells), h.room-len(first.cells))]...)
		first.costs = append(first.costs, l.costs[:min(len(l.costs), h.room-len(first.costs))]...)
	}
	return uncovered, first.between
}

func (e *engine) collect(l *lane, c cell) {
	switch h := &e.levels.harvest; {
	case len(l.cells)+len(l.costs) >= h.room:
	case h.costsOnly:
		l.costs = append(l.costs, c.cost)
	default:
		l.cells = append(l.cells, c)
	}
}

func (e *engine) cover(form covering) (uncovered int64) {
	for k := range e.lanes {
		e.lanes[k].uncovered = 0
	}
	e.covering = form
	form.open()
	e.pass(func(e *engine, l *lane, from, to int) { e.covering.coverRows(l, from, to) })
	form.close()
	for k := range e.lanes {
		uncovered += e.lanes[k].uncovered
	}
	return uncovered
}

// circle tries the current covering, and reports whether it holds a full assignment. It deflates
// afresh if asked to, and otherwise builds on the recorded pairs, which must be uncovered.
func (e *engine) circle(afresh bool, effort repairEffort) bool {
	e.stats.Circles++
	if afresh {
		e.clearPairs()
	}
	e.trace(EventCovering, none, none, 0)
	if afresh {
		if e.deflate() {
			e.stats.ResolvedBy = ByDeflation
			return true
		}
		if e.modify() {
			e.stats.ResolvedBy = ByModification
			return true
		}
	}
	if !e.repair(effort) {
		return false
	}
	e.stats.ResolvedBy = ByRepair
	return true
}

package old

import "math/bits"

// thinShare is the share of cells, one in so many, below which lists beat bitsets.
const thinShare = 64

// coverByPrices makes the covering that the prices give, in whichever form suits it, and returns
// how many cells are uncovered.
func (e *engine) coverByPrices() int64 {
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
	return e.uncoveredPerRow()*thinShare <= e.columns
}

func (e *engine) triedRows() int { return min(16, 1+e.rows/64) }

// uncoveredPerRow estimates from a few rows of a dense matrix.
func (e *engine) uncoveredPerRow() int {
	l, uncovered := &e.lanes[0], 0
	for k := range e.triedRows() {
		e.coverDenseRow(l.marks(e.columns), l, scatter(k, e.rows))
		uncovered += l.mask.count()
	}
	return uncovered / e.triedRows()
}

// coverDenseRow makes uncovered the row's uncovered cells, and adds to the lane's harvest.
func (e *engine) coverDenseRow(uncovered bitset, l *lane, row int) {
	costs := e.denseRow(row, &l.row)
	if e.pricingRows {
		e.rowPrice[row] = leastOf(costs)
	}
	markAtMost(uncovered, costs, e.price, e.rowPrice[row])
	if e.levels.ceiling <= e.level {
		return
	}
	markUpTo(resize(&l.underCeiling, len(uncovered)), costs, e.zeros, e.levels.ceiling)
	for w, word := range l.underCeiling {
		word &^= uncovered[w]
		l.between += int64(bits.OnesCount64(word))
		for ; word != 0 && len(l.cells)+len(l.costs) < e.levels.room; word &= word - 1 {
			j := w*64 + bits.TrailingZeros64(word)
			e.collect(l, cell{costs[j], int32(row), int32(j)})
		}
	}
}

func (e *engine) setLevel(level float64) {
	clear(e.rowPrice)
	fill(e.price, level)
	e.level = level
}

// coverAbove covers the cells above a level, and returns how many are left uncovered.
func (e *engine) coverAbove(level float64) int64 {
	e.setLevel(level)
	return e.coverByPrices()
}

// harvest says which covered cells a covering pass counts, and what it keeps of them.
type harvest struct {
	// Cells that cost at most ceiling are counted, and the first room of them kept.
	ceiling float64
	room    int
	// costsOnly keeps their costs rather than the cells.
	costsOnly bool
}

// coverAndCollect covers at a level known to leave so many cells uncovered. It gathers a harvest,
// into the first lane in row order, and returns its full count.
func (e *engine) coverAndCollect(level float64, uncovered int64, h harvest) int64 {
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
	if !e.sparse() {
		resize(&e.zeros, e.columns)
	}
	if cells := len(e.costs); e.sparse() || cells >= cellsPerLane && uncovered <= int64(cells/thinShare) {
		e.cover(&e.lists)
	} else {
		e.cover(&e.bits)
	}
	first := &e.lanes[0]
	for _, l := range e.lanes[1:] {
		first.between += l.between
		first.cells = append(first.cells, l.cells[:min(len(l.cells), h.room-len(first.cells))]...)
		first.costs = append(first.costs, l.costs[:min(len(l.costs), h.room-len(first.costs))]...)
	}
	return first.between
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

package old

import "slices"

// listCovering is the covering of a sparse matrix, or a thin one of a dense matrix: a list
// of uncovered cells for each line.
type listCovering struct {
	e *engine
	// A line's list is opposite[side][start[side][line]:][:length[side][line]].
	start, length, opposite [2][]int32
	// room is the most cells that the lists may hold.
	room int

	// Every remaining line whose degree is at most watched is on that degree's stack, among entries
	// that have gone out of date. Watching low degrees alone saves most of the work.
	watched int32
	top     []int32
	entries []stackEntry
	// No stack below lowest has an entry.
	lowest int32
}

type stackEntry struct {
	// line is a row, or the complement of a column.
	line, below int32
}

func (c *listCovering) line(side Side, line int32) []int32 {
	return c.opposite[side][c.start[side][line]:][:c.length[side][line]]
}

func (c *listCovering) open() {
	e := c.e
	resize(&c.length[RowSide], e.rows)
	if c.room = len(e.costs); !e.sparse() {
		c.room /= thinShare / 2
	}
	for k := range e.lanes {
		reserve(&e.lanes[k].columns, c.room/(k+1))
	}
}

func (c *listCovering) coverRows(l *lane, from, to int) {
	e := c.e
	for i := from; i < to; i++ {
		before := len(l.columns)
		if e.sparse() {
			c.coverSparseRow(l, i)
		} else {
			e.coverDenseRow(l.marks(e.columns), l, i)
			// One cell too many shows that the lists have run out of room.
			l.columns = l.mask.appendTo(l.columns, 0, c.room+1)
		}
		c.length[RowSide][i] = int32(len(l.columns) - before)
	}
	l.uncovered = int64(len(l.columns))
}

func (c *listCovering) coverSparseRow(l *lane, row int) {
	e := c.e
	columns, costs := e.sparseRow(row)
	for k, j := range columns {
		if costs[k]-e.rowPrice[row] <= e.price[j] {
			l.columns = append(l.columns, j)
		} else if costs[k] <= e.levels.ceiling {
			l.between++
			e.collect(l, cell{costs[k], int32(row), j})
		}
	}
}

func (c *listCovering) close() {
	e := c.e
	first := &e.lanes[0]
	for _, l := range e.lanes[1:] {
		first.columns = append(first.columns, l.columns...)
	}
	c.opposite[RowSide] = first.columns
	start, at := resize(&c.start[RowSide], e.rows), int32(0)
	for i, length := range c.length[RowSide] {
		start[i] = at
		at += length
	}
}

// admit spreads the rows' lists apart, from the last one back.
func (c *listCovering) admit(band []cell) {
	start, end := c.start[RowSide], len(c.opposite[RowSide])+len(band)
	spread := slices.Grow(c.opposite[RowSide], len(band))[:end]
	// The band is in row order.
	for row := int32(c.e.rows) - 1; row >= 0; row-- {
		for ; len(band) > 0 && band[len(band)-1].row == row; band = band[:len(band)-1] {
			end--
		}
		list := c.line(RowSide, row)
		end -= len(list)
		copy(spread[end:], list)
		start[row] = int32(end)
		c.e.spend(8 + len(list))
	}
	c.opposite[RowSide] = spread
}

func (c *listCovering) move(level float64, changed []cell) {
	c.e.spend(8 * len(changed))
	for _, at := range changed {
		if at.cost > level {
			c.drop(RowSide, at.row, at.column)
			continue
		}
		c.opposite[RowSide][c.start[RowSide][at.row]+c.length[RowSide][at.row]] = at.column
		c.length[RowSide][at.row]++
	}
	c.e.level = level
}

// drop moves a cell to just past the end of a line's list.
func (c *listCovering) drop(side Side, line, crossing int32) {
	list := c.line(side, line)
	// Cells that were added last are the likeliest to go.
	k, last := len(list)-1, len(list)-1
	for list[k] != crossing {
		k--
	}
	list[k], list[last] = list[last], list[k]
	c.length[side][line]--
	c.e.spend(last - k)
}

func (c *listCovering) reachedColumns() int {
	reached := c.e.lanes[0].mask.resetEmpty(c.e.columns)
	for _, column := range c.opposite[RowSide] {
		reached.add(column)
	}
	return reached.count()
}

func (c *listCovering) indexColumns() {
	e := c.e
	start, length := resize(&c.start[ColumnSide], e.columns), resize(&c.length[ColumnSide], e.columns)
	clear(length)
	for i := range int32(e.rows) {
		for _, j := range c.line(RowSide, i) {
			length[j]++
		}
		e.spend(4 + 4*int(c.length[RowSide][i]))
	}
	total := int32(0)
	for j, cells := range length {
		total += cells
		start[j] = total
	}
	rows := resize(&c.opposite[ColumnSide], int(total))
	for i := int32(e.rows) - 1; i >= 0; i-- {
		for _, j := range c.line(RowSide, i) {
			start[j]--
			rows[start[j]] = i
		}
		e.spend(4 + 4*int(c.length[RowSide][i]))
	}
}

func (c *listCovering) next(side Side, line, cursor int32, among bitset) (found, after int32) {
	list := c.line(side, line)
	for ; int(cursor) < len(list); cursor++ {
		if among.has(list[cursor]) {
			return list[cursor], cursor + 1
		}
	}
	return none, cursor
}

func (c *listCovering) countLines() {
	for side := range c.e.fullSides() {
		copy(c.e.deflation.degrees[side], c.length[side])
	}
	reserve(&c.entries, 4*c.e.rows)
	c.watch(2)
}

func (c *listCovering) watch(degree int32) {
	c.watched, c.lowest, c.entries = degree, 0, c.entries[:0]
	fill(resize(&c.top, int(degree)+1), none)
	for side := range c.e.fullSides() {
		for line, degree := range slices.Backward(c.e.deflation.degrees[side]) {
			if degree <= c.watched {
				c.push(side, int32(line), degree)
			}
		}
		c.e.spend(c.e.rows)
	}
}

func (c *listCovering) push(side Side, line, degree int32) {
	if side == ColumnSide {
		line = ^line
	}
	c.entries = append(c.entries, stackEntry{line, c.top[degree]})
	c.top[degree], c.lowest = int32(len(c.entries)-1), min(c.lowest, degree)
}

func (c *listCovering) fewest() (Side, int32) {
	if len(c.entries) > 3*c.e.rows {
		// Most entries are out of date by now, and the degrees may have fallen far below those watched.
		c.watch(min(c.watched, c.lowest+2))
	}
	for {
		if c.lowest > c.watched {
			c.watch(c.watched + c.watched/4 + 1)
		}
		if c.top[c.lowest] == none {
			c.lowest++
			continue
		}
		entry, side := c.entries[c.top[c.lowest]], RowSide
		if c.top[c.lowest] = entry.below; entry.line < 0 {
			side, entry.line = ColumnSide, ^entry.line
		}
		if c.e.deflation.degrees[side][entry.line] == c.lowest {
			return side, entry.line
		}
	}
}

func (c *listCovering) strike(side Side, line int32) {
	e, other := c.e, side.Opposite()
	if side < e.fullSides() {
		e.deflation.degrees[side][line] = struck
	}
	if other < e.fullSides() {
		degrees := e.deflation.degrees[other]
		for _, crossing := range c.line(side, line) {
			if degrees[crossing]--; degrees[crossing] <= c.watched {
				c.push(other, crossing, degrees[crossing])
			}
		}
	}
	e.spend(16 + 4*int(c.length[side][line]))
}

func (c *listCovering) hide(at cell) {
	c.drop(RowSide, at.row, at.column)
	c.drop(ColumnSide, at.column, at.row)
}

func (c *listCovering) show(at cell) {
	c.length[RowSide][at.row]++
	c.length[ColumnSide][at.column]++
}

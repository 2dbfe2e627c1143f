package solver

import "slices"

// listCovering is the covering of a sparse matrix: a list of uncovered cells for each line.
type listCovering struct {
	e *engine
	// A line's list is opposite[side][start[side][line]:][:length[side][line]].
	start, length, opposite [2][]int32
	uncovered               []bool

	// Lines of equal degree form a doubly linked chain. Columns are numbered after the rows.
	chainHead []int32
	links     []link
	// No chain below lowest has a line in it.
	lowest int32
}

type link struct{ before, after int32 }

func (c *listCovering) line(side Side, line int32) []int32 {
	return c.opposite[side][c.start[side][line]:][:c.length[side][line]]
}

func (c *listCovering) open() { resize(&c.uncovered, len(c.e.costs)) }

func (c *listCovering) coverRows(l *lane, from, to int) {
	e := c.e
	for i := from; i < to; i++ {
		columns, costs := e.sparseRow(i)
		uncovered := c.uncovered[e.start[i]:]
		for k, j := range columns {
			uncovered[k] = costs[k]-e.rowPrice[i] <= e.price[j]
			if uncovered[k] {
				l.uncovered++
			} else if costs[k] <= e.levels.ceiling {
				if l.between++; len(l.cells) < e.levels.room {
					l.cells = append(l.cells, cell{costs[k], int32(i), j})
				}
			}
		}
	}
}

func (c *listCovering) close() {
	e := c.e
	total := int64(0)
	for k := range e.lanes {
		total += e.lanes[k].uncovered
	}
	start, length := resize(&c.start[RowSide], e.rows), resize(&c.length[RowSide], e.rows)
	columns := resize(&c.opposite[RowSide], int(total))[:0]
	for i := range e.rows {
		start[i] = int32(len(columns))
		for k := e.start[i]; k < e.start[i+1]; k++ {
			if c.uncovered[k] {
				columns = append(columns, e.index[k])
			}
		}
		length[i] = int32(len(columns)) - start[i]
		e.spend(1 + int(e.start[i+1]-e.start[i]))
	}
}

func (c *listCovering) move(level float64, _ []cell) { c.e.coverAbove(level) }

func (c *listCovering) indexColumns() {
	e := c.e
	next := e.groupStarts(&c.start[ColumnSide], e.columns, c.opposite[RowSide])
	rows, length := resize(&c.opposite[ColumnSide], len(c.opposite[RowSide])), resize(&c.length[ColumnSide], e.columns)
	clear(length)
	for i := range int32(e.rows) {
		for _, j := range c.line(RowSide, i) {
			rows[next[j]] = i
			next[j]++
			length[j]++
		}
		e.spend(1 + int(c.length[RowSide][i]))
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
	e := c.e
	fill(resize(&c.chainHead, e.columns+1), none)
	resize(&c.links, e.rows*int(e.fullSides()))
	c.lowest = 0
	for side := range e.fullSides() {
		copy(e.deflation.degrees[side], c.length[side])
		for line := int32(e.rows) - 1; line >= 0; line-- {
			c.chain(side, line)
			e.spend(1)
		}
	}
}

func (c *listCovering) node(side Side, line int32) int32 { return int32(side)*int32(c.e.rows) + line }

func (c *listCovering) chain(side Side, line int32) {
	node, degree := c.node(side, line), c.e.deflation.degrees[side][line]
	head := c.chainHead[degree]
	c.links[node], c.chainHead[degree] = link{none, head}, node
	if head != none {
		c.links[head].before = node
	}
	c.lowest = min(c.lowest, degree)
}

func (c *listCovering) unchain(side Side, line int32) {
	l := c.links[c.node(side, line)]
	if l.before == none {
		c.chainHead[c.e.deflation.degrees[side][line]] = l.after
	} else {
		c.links[l.before].after = l.after
	}
	if l.after != none {
		c.links[l.after].before = l.before
	}
}

func (c *listCovering) fewest() (Side, int32) {
	for c.chainHead[c.lowest] == none {
		c.lowest++
	}
	node, rows := c.chainHead[c.lowest], int32(c.e.rows)
	if node < rows {
		return RowSide, node
	}
	return ColumnSide, node - rows
}

func (c *listCovering) strike(side Side, line int32) {
	e, other := c.e, side.opposite()
	if side < e.fullSides() {
		c.unchain(side, line)
	}
	if other < e.fullSides() {
		for _, crossing := range c.line(side, line) {
			if e.deflation.remaining[other].has(crossing) {
				c.unchain(other, crossing)
				e.deflation.degrees[other][crossing]--
				c.chain(other, crossing)
			}
		}
	}
	e.spend(4 + 4*int(c.length[side][line]))
}

// hide moves the cell just past the end of its two lists, where show finds it.
func (c *listCovering) hide(at cell) {
	ends := [2]int32{at.row, at.column}
	for side, line := range ends {
		list := c.line(Side(side), line)
		k, last := slices.Index(list, ends[side^1]), len(list)-1
		list[k], list[last] = list[last], list[k]
		c.length[side][line]--
	}
}

func (c *listCovering) show(at cell) {
	c.length[RowSide][at.row]++
	c.length[ColumnSide][at.column]++
}

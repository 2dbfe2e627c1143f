package bottleneck

import (
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/matching"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

// Covering is the paper's first operation: it covers the cells that cost too much, and leaves the others as a
// graph. A cell costs too much if it is above a level or, for sums, above its row's price plus its column's.
//
// The paper marks the matrix itself. Here the uncovered cells are bitsets, or adjacency lists if they are few.
// Covering takes one pass over the matrix.
type Covering struct {
	// Graph holds the uncovered cells.
	Graph matching.Graph

	meter *work.Meter
	view  *view.View
	rule  rule
	band  band
	lanes []laneState
	// levels holds one number repeated for each cell of a dense line, since the kernels take a slice.
	levels []float64

	bits  matching.Bits
	lists matching.Lists
	// listed is the side of lists that a pass fills, and capacity the most cells that it may hold.
	listed   *matching.Adjacency
	capacity int
}

// rule leaves a cell uncovered if cost − linePrices[line] ≤ crossingPrices[crossing]. A line is what a pass reads
// at once, usually a row, and its crossings are the lines of the other side.
type rule struct {
	// If the prices are nil, the rule is cost ≤ level.
	linePrices, crossingPrices []float64
	level                      float64
	// priceAtMinimum makes the pass price each dense line at its minimum first.
	priceAtMinimum bool
}

// laneState is the private memory of one goroutine in a pass (see work.Pass).
type laneState struct {
	buffer           problem.Buffer
	least            []float64
	marks, moreMarks work.Bitset
	// What a pass finds.
	listed  []int32
	cells   []cell
	counted int64
}

const (
	// Lists are used when under one cell in listDensity is uncovered. They then beat bitsets, by 1.5 times on
	// random dense costs.
	listDensity = 64
	// Up to smallArea cells bitsets are always used, and so deflation is the paper's own.
	smallArea = 256 * 256
)

func (c *Covering) open(meter *work.Meter, v *view.View) {
	c.meter, c.view = meter, v
	work.Resize(&c.lanes, meter.Lanes(c.lines(), v.Cells()))
}

// lines is the number of lines that a pass reads, and width the number of crossings of each.
func (c *Covering) lines() int { return c.view.Lines(c.view.LineSide) }
func (c *Covering) width() int { return c.view.Lines(c.view.LineSide.Opposite()) }

func (c *Covering) pass(visit func(c *Covering, lane, from, to int)) {
	work.Pass(c.meter, c.lines(), c.view.Cells(), c, visit)
}

// CoverAbove covers the cells above a level, and returns how many are left uncovered.
func (c *Covering) CoverAbove(level float64) int64 {
	c.rule = rule{level: level}
	if !c.view.Sparse() {
		work.Fill(work.Resize(&c.levels, c.width()), level)
	}
	return c.cover()
}

// CoverByPrices leaves uncovered the cells for which cost - rowPrices[i] <= columnPrices[j], and returns
// their number. The view must come from Open.
func (c *Covering) CoverByPrices(rowPrices, columnPrices []float64) int64 {
	c.rule = rule{linePrices: rowPrices, crossingPrices: columnPrices}
	return c.cover()
}

func (c *Covering) cover() int64 {
	if c.prefersLists() && c.coverIntoLists() {
		c.Graph = &c.lists
		return int64(len(c.listed.Opposite))
	}
	c.Graph = &c.bits
	c.bits.Open(c.meter, c.view.Rows, c.view.Columns, c.view.LineSide)
	for k := range c.lanes {
		c.lanes[k].counted = 0
	}
	c.pass((*Covering).markLines)
	return c.counted()
}

func (c *Covering) counted() (cells int64) {
	for k := range c.lanes {
		cells += c.lanes[k].counted
	}
	return cells
}

func (c *Covering) prefersLists() bool {
	area := c.view.Rows * c.view.Columns
	switch {
	case area <= smallArea:
		return false
	case c.view.Sparse():
		return c.view.Cells()*(listDensity/4) <= area
	}
	return c.uncoveredPerLine()*listDensity <= c.width()
}

func (c *Covering) sampledLines() int { return min(16, 1+c.lines()/64) }

// uncoveredPerLine estimates from a few lines of a dense matrix.
func (c *Covering) uncoveredPerLine() int {
	l, uncovered := &c.lanes[0], 0
	for k := range c.sampledLines() {
		c.markDense(l.marks.ResetEmpty(c.width()), l, work.Scatter(k, c.lines()))
		uncovered += l.marks.Count()
	}
	return uncovered / c.sampledLines()
}

func (c *Covering) markLines(lane, from, to int) {
	l, sparse, uncovered := &c.lanes[lane], c.view.Sparse(), 0
	for line := from; line < to; line++ {
		marks := c.bits.Line(c.view.LineSide, int32(line))
		if sparse {
			clear(marks)
			l.listed = c.appendSparse(l.listed[:0], l, line)
			for _, crossing := range l.listed {
				marks.Add(crossing)
			}
		} else {
			c.markDense(marks, l, line)
		}
		uncovered += marks.Count()
	}
	l.counted += int64(uncovered)
}

// coverIntoLists fails if a dense matrix leaves far more cells uncovered than its sample did.
func (c *Covering) coverIntoLists() bool {
	c.listed = c.lists.Open(c.meter, c.view.Rows, c.view.Columns, c.view.LineSide)
	if c.capacity = c.view.Cells(); !c.view.Sparse() {
		c.capacity /= listDensity / 2
	}
	// The first lane writes straight into the graph's memory.
	first := &c.lanes[0]
	first.listed, c.listed.Opposite = c.listed.Opposite, first.listed
	for k := range c.lanes {
		work.Reserve(&c.lanes[k].listed, c.capacity/(k+1))
	}
	c.pass((*Covering).listLines)
	for _, l := range c.lanes[1:] {
		first.listed = append(first.listed, l.listed...)
	}
	first.listed, c.listed.Opposite = c.listed.Opposite, first.listed
	for line := range c.lines() {
		c.listed.Start[line+1] += c.listed.Start[line]
	}
	return len(c.listed.Opposite) <= c.capacity
}

// listLines stores each list's length in Start[line+1]. coverIntoLists then turns those into offsets.
func (c *Covering) listLines(lane, from, to int) {
	l, sparse := &c.lanes[lane], c.view.Sparse()
	listed, marks := l.listed, l.marks.ResetEmpty(c.width())
	for line := from; line < to; line++ {
		before := len(listed)
		if sparse {
			listed = c.appendSparse(listed, l, line)
		} else {
			c.markDense(marks, l, line)
			// Allow one cell over capacity, by which coverIntoLists detects the overflow.
			listed = marks.AppendTo(listed, 0, c.capacity+1)
		}
		c.listed.Start[line+1] = int32(len(listed) - before)
	}
	l.listed = listed
}

// markDense makes marks the uncovered cells of a dense line.
func (c *Covering) markDense(marks work.Bitset, l *laneState, line int) {
	_, costs := c.view.Line(line, &l.buffer)
	if c.rule.linePrices == nil {
		kernel.MarkAtMost(marks, costs, c.levels, 0)
		return
	}
	if c.rule.priceAtMinimum {
		c.rule.linePrices[line] = kernel.LeastOf(costs)
	}
	kernel.MarkAtMost(marks, costs, c.rule.crossingPrices, c.rule.linePrices[line])
}

// appendSparse appends the uncovered cells of a sparse line. It is branch-free, since the test is unpredictable: it
// writes every cell, and advances past only the uncovered ones.
func (c *Covering) appendSparse(listed []int32, l *laneState, line int) []int32 {
	crossings, costs := c.view.Line(line, &l.buffer)
	end := len(listed)
	listed, costs = slices.Grow(listed, len(crossings))[:end+len(crossings)], costs[:len(crossings)]
	if c.rule.linePrices == nil {
		level := c.rule.level
		for k, crossing := range crossings {
			listed[end] = crossing
			end += oneIf(costs[k] <= level)
		}
		return listed[:end]
	}
	price, crossingPrices := c.rule.linePrices[line], c.rule.crossingPrices
	for k, crossing := range crossings {
		listed[end] = crossing
		end += oneIf(costs[k]-price <= crossingPrices[crossing])
	}
	return listed[:end]
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

package bottleneck

import (
	"slices"

	"assignq/internal/solver/kernel"
	"assignq/internal/solver/work"
)

// CoverRelative makes the prices the paper's row and column minima, and leaves the zeros of the relative
// matrix uncovered. It fails if a line that must be assigned has no allowed cell.
// The view must come from Open.
func (c *Covering) CoverRelative(rowPrices, columnPrices []float64) (zeros int64, ok bool) {
	zeros, covered := c.coverRowMinima(rowPrices, columnPrices, false)
	if !covered {
		c.FindRelativeMinima(rowPrices, columnPrices)
	}
	if slices.Contains(rowPrices, infinity) || slices.Contains(columnPrices, infinity) {
		return 0, false
	}
	if !covered {
		zeros = c.CoverByPrices(rowPrices, columnPrices)
	}
	return zeros, true
}

// FindRelativeMinima prices each row at its least cost. It prices each column at the least that then remains,
// or at 0 if not all columns are assigned. The view must come from Open.
func (c *Covering) FindRelativeMinima(rowPrices, columnPrices []float64) {
	c.findMinima([2][]float64{rowPrices, columnPrices}, true)
}

// findMinima finds the least cost of each line that must be assigned, by side.
func (c *Covering) findMinima(least [2][]float64, relative bool) {
	side := c.view.LineSide
	c.rule = rule{linePrices: least[side], priceAtMinimum: relative}
	if c.width() > c.lines() {
		c.pass((*Covering).lineMinima)
		clear(least[columnSide])
		return
	}
	for k := range c.lanes {
		work.Fill(work.Resize(&c.lanes[k].least, c.width()), infinity)
	}
	c.pass((*Covering).allMinima)
	copy(least[side.Opposite()], c.lanes[0].least)
	for _, l := range c.lanes[1:] {
		kernel.FoldLeast(least[side.Opposite()], l.least, 0)
	}
}

func (c *Covering) lineMinima(lane, from, to int) {
	for line := from; line < to; line++ {
		_, costs := c.view.Line(line, &c.lanes[lane].buffer)
		c.rule.linePrices[line] = kernel.LeastOf(costs)
	}
}

func (c *Covering) allMinima(lane, from, to int) {
	l, sparse, own := &c.lanes[lane], c.view.Sparse(), c.rule.linePrices
	for line := from; line < to; line++ {
		crossings, costs := c.view.Line(line, &l.buffer)
		offset := 0.0
		if c.rule.priceAtMinimum {
			offset = kernel.LeastOf(costs)
		}
		if sparse {
			own[line] = kernel.FoldListed(l.least, crossings, costs, offset)
		} else {
			own[line] = kernel.FoldLeast(l.least, costs, offset)
		}
	}
}

// coverRowMinima tries to find the minima and the covering in one pass instead of two. Small whole costs take 1.4
// times as long without it.
//
// It leaves uncovered each row's cheapest cells. If those reach every column that must be assigned, as is likely
// with many ties, then every column's price is 0 and they are the zeros of the relative matrix. If all the rows'
// minima are also equal, which mustBeEqual demands, they are the basic covering too. It reports whether that held.
func (c *Covering) coverRowMinima(rowPrices, columnPrices []float64, mustBeEqual bool) (uncovered int64,
	covered bool) {
	// With fewer ties in a row than this, some column of a large matrix is likely to be missed.
	const enoughTies = 16
	v := c.view
	if v.Sparse() || v.LineSide != rowSide || v.Cells() < work.CellsPerLane {
		return 0, false
	}
	clear(columnPrices)
	c.rule = rule{linePrices: rowPrices, crossingPrices: columnPrices, priceAtMinimum: true}
	if c.uncoveredPerLine() < enoughTies && (v.Square() || mustBeEqual) {
		return 0, false
	}
	least := rowPrices[work.Scatter(0, v.Rows)]
	differs := func(price float64) bool { return mustBeEqual && price != least }
	for k := range c.sampledLines() {
		if differs(rowPrices[work.Scatter(k, v.Rows)]) {
			return 0, false
		}
	}
	uncovered = c.cover()
	return uncovered, !slices.ContainsFunc(rowPrices, differs) && (!v.Square() || c.meetsEveryColumn())
}

func (c *Covering) meetsEveryColumn() bool {
	unmet, met := c.lanes[0].marks.ResetFull(c.view.Columns), make([]int32, 0, c.view.Columns)
	for row := 0; row < c.view.Rows && len(met) < c.view.Columns; row++ {
		met = c.Graph.AppendAmong(met, rowSide, []int32{int32(row)}, unmet)
	}
	return len(met) == c.view.Columns
}

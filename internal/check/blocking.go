package check

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"assignq/internal/problem"
)

// Take a set S of lines on one side, and some usable cells. Let d(t) be the number of usable cells, pins aside,
// between S and a line t of the other side. Then the free pairs of S number at most
//
//	reach(S) = Σ over t of min(capacity(t), d(t))
//
// and the pairs of a whole assignment at most
//
//	limit(S) = pins + reach(S) + Σ capacity(l), over the lines l of S's side that are not in S.
//
// S is blocking if either bound is less than an assignment requires (Hall; Ore). Costs are only compared, so
// nothing is rounded.

// bestLevel checks that the cells strictly better than the bottleneck value admit no assignment. A pinned pair at
// that value is proof enough, since every assignment has it.
func (c *Checker) bestLevel() error {
	if len(c.s.Pairs) == 0 {
		return nil
	}
	level := c.s.Value.Number
	for _, pin := range c.p.Pinned {
		if c.costs.At(int(pin.Row), int(pin.Column)) == level {
			return nil
		}
	}
	pairs := 0
	if c.p.Partial {
		pairs = len(c.s.Pairs)
	}
	return c.blocks(c.s.Certificate.Blocking, c.sign*level, pairs)
}

// blocks checks that a set is blocking when the usable cells are those whose signed cost is under below. Either
// reach(S) < need(S), or limit(S) is less than the given number of pairs or than the minimums require.
func (c *Checker) blocks(set *problem.Blocking, below float64, pairs int) error {
	reach, err := c.reach(set, below)
	if err != nil {
		return fmt.Errorf("the blocking set %w", err)
	}
	need := c.need(set)
	// A one-to-one problem's set must pass the first test, which is Hall's condition as other checkers expect it.
	if reach < need || !c.p.Plain() && c.mostPairs(set, reach) < max(int64(pairs), c.leastPairs()) {
		return nil
	}
	return fmt.Errorf("the blocking set does not block: its %d %v need %d pairs, and can have %d",
		len(set.Members), set.Side, need, reach)
}

// need is the fewest pairs that a set's lines take together, beyond their pins.
func (c *Checker) need(set *problem.Blocking) (need int64) {
	for _, line := range set.Members {
		need += c.sides[set.Side].need(int(line))
	}
	return need
}

// provesMostPairs checks a shortfall: over the useful cells, limit(S) is at most the solution's number of pairs.
func (c *Checker) provesMostPairs(set *problem.Blocking) error {
	reach, err := c.reach(set, c.usefulBelow())
	if err != nil {
		return fmt.Errorf("the shortfall %w", err)
	}
	if most := c.mostPairs(set, reach); most > int64(len(c.s.Pairs)) {
		return fmt.Errorf("the shortfall leaves room for %d pairs, and there are only %d", most, len(c.s.Pairs))
	}
	return nil
}

// usefulBelow returns the signed cost under which a cell is useful. A rival loses nothing by dropping a pair that
// costs unassigned_cost or more, so such cells can be ignored, unless a minimum may force it to keep one.
func (c *Checker) usefulBelow() float64 {
	if c.p.UnassignedCost == nil || c.leastPairs() > int64(len(c.p.Pinned)) {
		return problem.Forbidden
	}
	return c.sign * *c.p.UnassignedCost
}

// mostPairs returns limit(S), given reach(S).
func (c *Checker) mostPairs(set *problem.Blocking, reach int64) int64 {
	own := &c.sides[set.Side]
	most := own.mostPairs + reach
	for _, line := range set.Members {
		most -= own.capacity(int(line))
	}
	return most
}

// reach returns reach(S) over the cells whose signed cost is under below. It leaves d(t) in c.reached, though a
// count may stop anywhere past capacity(t).
func (c *Checker) reach(set *problem.Blocking, below float64) (reach int64, err error) {
	if err := c.wellFormed(set); err != nil {
		return 0, err
	}
	if set.Side == problem.RowSide {
		c.countFromRows(set.Members, below)
	} else {
		c.countFromColumns(set.Members, below)
	}
	opposite := &c.sides[set.Side.Opposite()]
	for line, cells := range c.reached {
		reach += min(int64(cells), opposite.capacity(line))
	}
	return reach, nil
}

func (c *Checker) wellFormed(set *problem.Blocking) error {
	if set == nil {
		return errors.New("is missing from the certificate")
	}
	if set.Side > problem.ColumnSide {
		return errors.New("is of neither rows nor columns")
	}
	for k, line := range set.Members {
		if line < 0 || int(line) >= c.p.Lines(set.Side) || k > 0 && line <= set.Members[k-1] {
			return fmt.Errorf("has the member %d, which is repeated, out of order or not one of the %v", line, set.Side)
		}
	}
	return nil
}

// countFromRows counts each column's usable cells in the given rows.
func (c *Checker) countFromRows(rows []int32, below float64) {
	reached, usable := cleared(&c.reached, c.p.Columns), c.under(below)
	cells := c.sifter(func() []float64 { return cleared(&c.prices, c.p.Columns) })
	for k, row := range rows {
		if c.stopped(k) {
			return
		}
		r, pins := cells.sift(int(row), below, &c.buffer), c.pinsIn(int(row))
		if r.Columns == nil && len(pins) == 0 {
			countWithin(reached, r.Cells, usable)
			continue
		}
		for at, cost := range r.Cells {
			if usable.holds(cost) && !pinnedAt(pins, r.Column(at)) {
				reached[r.Column(at)]++
			}
		}
		if cells.sieve != nil {
			c.dropSaturated(cells.sieve, r.Columns)
		}
	}
}

// dropSaturated removes from the sieve the columns whose count exceeds their capacity, as further cells cannot
// change reach(S). Without this, a level above most distances would make the check visit nearly every pair of
// points.
func (c *Checker) dropSaturated(sieve problem.Sieve, columns []int32) {
	for _, column := range columns {
		if int64(c.reached[column]) > c.sides[problem.ColumnSide].capacity(int(column)) {
			sieve.Drop(column)
		}
	}
}

// countFromColumns counts each row's usable cells in the given columns. It may stop at the row's capacity + 1.
func (c *Checker) countFromColumns(columns []int32, below float64) {
	reached, usable := cleared(&c.reached, c.p.Rows), c.under(below)
	member := cleared(&c.member, c.p.Columns)
	for _, column := range columns {
		member[column] = true
	}
	cells := c.sifter(func() []float64 {
		for column := range cleared(&c.prices, c.p.Columns) {
			if !member[column] {
				c.prices[column] = math.Inf(-1)
			}
		}
		return c.prices
	})
	for row := range reached {
		if c.stopped(row) {
			return
		}
		r, pins, capacity := cells.sift(row, below, &c.buffer), c.pinsIn(row), c.sides[problem.RowSide].capacity(row)
		if r.Columns == nil && len(r.Cells) > 0 {
			for _, column := range columns {
				if usable.holds(r.Cells[column]) && !pinnedAt(pins, column) {
					reached[row]++
					if int64(reached[row]) > capacity {
						break
					}
				}
			}
		}
		for at, column := range r.Columns {
			if member[column] && usable.holds(r.Cells[at]) && !pinnedAt(pins, column) {
				reached[row]++
			}
		}
	}
}

func (c *Checker) pinsIn(row int) []problem.Cell {
	if c.sides[problem.RowSide].pinned(row) == 0 {
		return nil
	}
	return problem.InRow(c.p.Pinned, row)
}

// pinnedAt reports whether one of a row's pins is in a column.
func pinnedAt(pins []problem.Cell, column int32) bool {
	if len(pins) == 0 {
		return false
	}
	_, found := slices.BinarySearchFunc(pins, column, func(pin problem.Cell, column int32) int {
		return int(pin.Column - column)
	})
	return found
}

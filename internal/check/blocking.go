package check

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"assignq/internal/problem"
)

// A set of lines on one side can have no more pairs than its reach: the sum, over the opposite lines,
// of each one's room or its number of usable cells in the set, whichever is less (Hall; Ore).
// Pinned pairs are set apart first. Only comparisons of costs are made, so nothing is rounded.

// bestLevel checks that cells strictly better than the value give no rival assignment.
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

// blocks checks that the cells whose signed cost is under below cannot meet the minimums, or cannot
// give the number of pairs asked for.
func (c *Checker) blocks(set *problem.Blocking, below float64, pairs int) error {
	reach, err := c.reach(set, below)
	if err != nil {
		return fmt.Errorf("the blocking set %w", err)
	}
	need := c.need(set)
	// The contract has a one-to-one problem's set on a side that must be fully assigned.
	if reach < need || !c.p.Plain() && c.mostPairs(set, reach) < max(int64(pairs), c.leastPairs()) {
		return nil
	}
	return fmt.Errorf("the blocking set does not block: its %d %v need %d pairs, and can have %d", len(set.Members), set.Side, need, reach)
}

// need is the fewest pairs that a set's lines take together, beyond their pins.
func (c *Checker) need(set *problem.Blocking) (need int64) {
	for _, line := range set.Members {
		need += c.sides[set.Side].need(int(line))
	}
	return need
}

// fallsShort checks that the cells worth having give no more pairs than the solution has.
func (c *Checker) fallsShort(set *problem.Blocking) error {
	reach, err := c.reach(set, c.worthHaving())
	if err != nil {
		return fmt.Errorf("the shortfall %w", err)
	}
	if most := c.mostPairs(set, reach); most > int64(len(c.s.Pairs)) {
		return fmt.Errorf("the shortfall leaves room for %d pairs, and there are only %d", most, len(c.s.Pairs))
	}
	return nil
}

// worthHaving bounds the signed costs that a better assignment has any use for. A pair that is no
// better than staying out can be dropped from it, unless a minimum needs it.
func (c *Checker) worthHaving() float64 {
	if c.p.UnassignedCost == nil || c.leastPairs() > int64(len(c.p.Pinned)) {
		return problem.Forbidden
	}
	return c.sign * *c.p.UnassignedCost
}

// mostPairs bounds the number of pairs: each is pinned, or on a line outside the set, or within its reach.
func (c *Checker) mostPairs(set *problem.Blocking, reach int64) int64 {
	own := &c.sides[set.Side]
	most := own.mostPairs + reach
	for _, line := range set.Members {
		most -= own.room(int(line))
	}
	return most
}

// reach is that of a set through the cells whose signed cost is under below.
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
		reach += min(int64(cells), opposite.room(line))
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
			c.dropFull(cells.sieve, r.Columns)
		}
	}
}

// dropFull spares the sieve those columns whose count is past their room. A level can uncover most pairs.
func (c *Checker) dropFull(sieve problem.Sieve, columns []int32) {
	for _, column := range columns {
		if int64(c.reached[column]) > c.sides[problem.ColumnSide].room(int(column)) {
			sieve.Drop(column)
		}
	}
}

// countFromColumns counts each row's usable cells in the given columns, as far as one past its room.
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
		r, pins, room := cells.sift(row, below, &c.buffer), c.pinsIn(row), c.sides[problem.RowSide].room(row)
		if r.Columns == nil && len(r.Cells) > 0 {
			for _, column := range columns {
				if usable.holds(r.Cells[column]) && !pinnedAt(pins, column) {
					reached[row]++
					if int64(reached[row]) > room {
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
	_, found := slices.BinarySearchFunc(pins, column, func(pin problem.Cell, column int32) int { return int(pin.Column - column) })
	return found
}

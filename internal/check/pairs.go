package check

import (
	"fmt"

	"assignq/internal/problem"
)

// side holds the loads of the rows or of the columns.
type side struct {
	bounds problem.Bounds
	// taken counts each line's pairs, and pins the pinned ones. Without any pin, pins is empty.
	taken, pins []int32
	// leastPairs and mostPairs add up the minimums and the maximums.
	leastPairs, mostPairs int64
}

func (s *side) pinned(line int) int64 {
	if len(s.pins) == 0 {
		return 0
	}
	return int64(s.pins[line])
}

// need is the least number of free pairs that a line must have.
func (s *side) need(line int) int64 { return max(int64(s.bounds.Min(line))-s.pinned(line), 0) }

// capacity is the greatest number of free pairs that a line may have.
func (s *side) capacity(line int) int64 { return int64(s.bounds.Max(line)) - s.pinned(line) }

func (c *Checker) readLoads() {
	for _, which := range problem.Sides {
		s, lines := &c.sides[which], c.p.Lines(which)
		s.bounds, s.pins, s.leastPairs, s.mostPairs = c.p.Bounds(which), s.pins[:0], 0, 0
		if len(c.p.Pinned) > 0 {
			cleared(&s.pins, lines)
		}
		for _, pin := range c.p.Pinned {
			s.pins[pin.Line(which)]++
		}
		for line := range lines {
			s.leastPairs += s.pinned(line) + s.need(line)
			s.mostPairs += s.pinned(line) + s.capacity(line)
		}
	}
}

// aSideIsFull reports whether every line of one side is at its maximum, so that no more pairs fit.
func (c *Checker) aSideIsFull() bool {
	return int64(len(c.s.Pairs)) == min(c.sides[problem.RowSide].mostPairs, c.sides[problem.ColumnSide].mostPairs)
}

// leastPairs is a lower bound on the pairs of every assignment, from the minimums and the pins.
func (c *Checker) leastPairs() int64 {
	return max(c.sides[problem.RowSide].leastPairs, c.sides[problem.ColumnSide].leastPairs)
}

// plan checks that pairs are an assignment with a given value and total.
func (c *Checker) plan(pairs []problem.Pair, value problem.Optional[float64], total float64) error {
	if err := c.allowed(pairs); err != nil {
		return err
	}
	if err := c.withinLoads(pairs); err != nil {
		return err
	}
	if kept := countAmong(c.p.Pinned, pairs); kept < len(c.p.Pinned) {
		return fmt.Errorf("only %d of the %d pinned pairs are made", kept, len(c.p.Pinned))
	}
	return c.value(pairs, value, total)
}

func (c *Checker) allowed(pairs []problem.Pair) error {
	for k, pair := range pairs {
		row, column := int(pair.Row), int(pair.Column)
		switch {
		case c.stopped(k):
			return c.ctx.Err()
		case row < 0 || row >= c.p.Rows || column < 0 || column >= c.p.Columns:
			return fmt.Errorf("the pair of row %d and column %d is outside the %d×%d matrix",
				row, column, c.p.Rows, c.p.Columns)
		case k > 0 && pair.Row <= pairs[k-1].Row && pair.Cell().Compare(pairs[k-1].Cell()) <= 0:
			return fmt.Errorf("the pair of row %d and column %d is made twice, or is out of order", row, column)
		}
		if cost := c.costs.At(row, column); cost == problem.Forbidden {
			return fmt.Errorf("the pair of row %d and column %d is forbidden", row, column)
		} else if cost != pair.Cost {
			return fmt.Errorf("the pair of row %d and column %d costs %v, not %v", row, column, cost, pair.Cost)
		}
	}
	return nil
}

func (c *Checker) withinLoads(pairs []problem.Pair) error {
	for _, which := range problem.Sides {
		s := &c.sides[which]
		cleared(&s.taken, c.p.Lines(which))
		for _, pair := range pairs {
			s.taken[pair.Cell().Line(which)]++
		}
		for line, taken := range s.taken {
			if least := s.bounds.Min(line); taken < least {
				return fmt.Errorf("%s %d has %d pairs, but takes at least %d", which.Noun(), line, taken, least)
			}
			if most := s.bounds.Max(line); taken > most {
				return fmt.Errorf("%s %d has %d pairs, but takes at most %d", which.Noun(), line, taken, most)
			}
		}
	}
	return nil
}

func (c *Checker) moves() error {
	var want problem.Optional[int64]
	if c.p.Previous != nil {
		want = problem.Some(int64(len(c.p.Previous) - countAmong(c.p.Previous, c.s.Pairs)))
	}
	if c.s.Moves != want {
		return fmt.Errorf("moves is missing or wrong: %d of the previous pairs are not kept", want.Number)
	}
	return nil
}

// countAmong counts the cells that are among the pairs. Both lists are sorted.
func countAmong(cells []problem.Cell, pairs []problem.Pair) (count int) {
	for _, cell := range cells {
		for len(pairs) > 0 && pairs[0].Cell().Compare(cell) < 0 {
			pairs = pairs[1:]
		}
		if len(pairs) > 0 && pairs[0].Cell() == cell {
			count++
		}
	}
	return count
}

package old

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// constrainedCheck checks a solution of a problem that is not Plain, as docs/constraints.md sets out.
// It shares no logic with the search, and trusts nothing in the solution.
type constrainedCheck struct {
	ctx context.Context
	p   *Problem
	s   *Solution
	// sign times a cost is its signed cost, of which less is better.
	sign float64
	// capacity is that of each column, and places their sum. load is how many pairs each has.
	capacity, load []int64
	places         int64
	visited        int
}

// verifyConstrained is Verify for a problem that is not Plain.
func verifyConstrained(ctx context.Context, p *Problem, s *Solution) error {
	if err := constraintFault(p); err != nil {
		return err
	}
	c := &constrainedCheck{ctx: ctx, p: p, s: s, sign: 1, capacity: make([]int64, p.Columns), load: make([]int64, p.Columns)}
	if p.Objective.Maximises() {
		c.sign = -1
	}
	for j := range c.capacity {
		if c.capacity[j] = 1; p.ColumnMax != nil {
			c.capacity[j] = int64(p.ColumnMax[j])
		}
		c.places += c.capacity[j]
	}
	var err error
	switch s.Outcome {
	case Infeasible:
		err = c.infeasible()
	case Optimal, Feasible:
		err = c.assignment()
	default:
		err = fmt.Errorf("%d is not an outcome", s.Outcome)
	}
	// A pass that the context cut short proves nothing either way.
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// stopped counts work, and reports whether the context has been seen to end.
func (c *constrainedCheck) stopped(work int) bool {
	if c.visited += work; c.visited < 1<<15 {
		return false
	}
	if c.ctx.Err() != nil {
		return true
	}
	c.visited = 0
	return false
}

// row returns a row's costs, and their columns unless it is dense.
func (c *constrainedCheck) row(row int) (costs []float64, columns []int32) {
	if p := c.p; p.Sparse() {
		return p.Cells[p.RowStart[row]:p.RowStart[row+1]], p.ColumnIndex[p.RowStart[row]:p.RowStart[row+1]]
	}
	return c.p.Cells[row*c.p.Columns : (row+1)*c.p.Columns], nil
}

func (c *constrainedCheck) infeasible() error {
	switch s := c.s; {
	case c.p.Partial || c.p.UnassignedCost != nil:
		return errors.New("a problem that may leave rows out is never infeasible")
	case len(s.Pairs) > 0 || s.Value.Valid || s.Total != 0:
		return errors.New("the solution is infeasible, yet has pairs, a value or a total")
	}
	return c.limits("blocking set", c.s.Certificate.Blocking, Forbidden, c.p.Rows-1)
}

func (c *constrainedCheck) assignment() error {
	p, s := c.p, c.s
	if err := c.pairs(); err != nil {
		return err
	}
	if err := c.value(); err != nil {
		return err
	}
	// Only signed costs under below can be part of a better assignment.
	below := Forbidden
	if p.UnassignedCost != nil {
		below = c.sign * *p.UnassignedCost
	}
	mostPairs := len(s.Pairs) == p.Rows || int64(len(s.Pairs)) == c.places
	if s.Certificate.Shortfall != nil || p.Partial && !mostPairs {
		if err := c.limits("shortfall", s.Certificate.Shortfall, below, len(s.Pairs)); err != nil {
			return err
		}
		mostPairs = true
	}
	if s.Outcome == Feasible || len(s.Pairs) == 0 && mostPairs && s.Certificate.Duals == nil {
		return nil
	}
	if p.Objective.Bottleneck() {
		level := c.sign * s.Value.Number
		if err := c.limits("blocking set", s.Certificate.Blocking, level, len(s.Pairs)-1); err != nil || p.Objective != MinimaxSum {
			return err
		}
		below = math.Nextafter(level, Forbidden)
	}
	return c.duals(below, mostPairs)
}

func (c *constrainedCheck) pairs() error {
	p, previous := c.p, int32(-1)
	for _, pair := range c.s.Pairs {
		row, column := int(pair.Row), int(pair.Column)
		if uint(row) >= uint(p.Rows) || uint(column) >= uint(p.Columns) {
			return fmt.Errorf("row %d and column %d are not a cell of the %d×%d matrix", row, column, p.Rows, p.Columns)
		}
		c.load[column]++
		switch cost := p.At(row, column); {
		case pair.Row <= previous:
			return fmt.Errorf("row %d is used twice, or is out of order", row)
		case cost == Forbidden:
			return fmt.Errorf("row %d may not have column %d", row, column)
		case cost != pair.Cost:
			return fmt.Errorf("row %d in column %d costs %v, not %v", row, column, cost, pair.Cost)
		case c.load[column] > c.capacity[column]:
			return fmt.Errorf("column %d has more rows than its capacity of %d", column, c.capacity[column])
		case c.stopped(16):
			return c.ctx.Err()
		}
		previous = pair.Row
	}
	if !p.Partial && p.UnassignedCost == nil && len(c.s.Pairs) < p.Rows {
		return fmt.Errorf("every row must be placed, but there are %d pairs for %d rows", len(c.s.Pairs), p.Rows)
	}
	return nil
}

func (c *constrainedCheck) value() error {
	total, value, err := constrainedValue(c.p, c.s.Pairs)
	switch s := c.s; {
	case err != nil:
		return err
	case s.Total != total:
		return fmt.Errorf("the pairs' total is %v, not %v", total, s.Total)
	case !value.Valid && s.Value.Valid:
		return errors.New("a bottleneck without pairs has no value")
	case value.Valid && s.Value != value:
		return fmt.Errorf("the value should be %v", value.Number)
	case s.Bound.Valid && math.IsNaN(s.Bound.Number):
		return errors.New("the bound is NaN")
	}
	return nil
}

// limits checks that a set of lines shows the signed costs under below to give at most so many pairs.
// Each pair uses a line of the set's side that is not in it, or an opposite line that it reaches.
func (c *constrainedCheck) limits(name string, b *Blocking, below float64, pairs int) error {
	if b == nil {
		return fmt.Errorf("the certificate has no %s", name)
	}
	if b.Side > ColumnSide {
		return fmt.Errorf("the %s is of neither rows nor columns", name)
	}
	// marked holds the members on the set's side, and the lines that they reach on the other.
	marked := [2][]bool{make([]bool, c.p.Rows), make([]bool, c.p.Columns)}
	previous := int32(-1)
	for _, line := range b.Members {
		if line <= previous || int(line) >= len(marked[b.Side]) {
			return fmt.Errorf("the %s's member %d is repeated, out of order, or not one of the %v", name, line, b.Side)
		}
		marked[b.Side][line], previous = true, line
	}
	most := int64(0)
	for row := range c.p.Rows {
		if c.stopped(8) {
			return c.ctx.Err()
		}
		if b.Side == ColumnSide || marked[RowSide][row] {
			marked[RowSide][row] = c.follow(row, b.Side, marked[ColumnSide], below)
		}
		if marked[RowSide][row] == (b.Side == ColumnSide) {
			most++
		}
	}
	for j, capacity := range c.capacity {
		if marked[ColumnSide][j] == (b.Side == RowSide) {
			most += capacity
		}
	}
	if most > int64(pairs) {
		return fmt.Errorf("the %s proves too little: it leaves room for %d pairs, not for at most %d", name, most, pairs)
	}
	return nil
}

// follow visits a row's signed costs under below. For a set of rows it marks their columns and
// returns true. For a set of columns it reports whether any of those is marked.
func (c *constrainedCheck) follow(row int, side Side, marked []bool, below float64) bool {
	costs, columns := c.row(row)
	c.visited += len(costs)
	for j, cost := range costs {
		if columns != nil {
			j = int(columns[j])
		}
		if marked[j] == (side == ColumnSide) && c.sign*cost < below && cost != Forbidden {
			if side == ColumnSide {
				return true
			}
			marked[j] = true
		}
	}
	return side == RowSide
}

package check

import (
	"errors"
	"fmt"
	"slices"

	"assignq/internal/problem"
)

// questions checks the solution's alternatives and what-ifs. They have no certificates, so this shows that they are
// well formed, not that they are the best.
func (c *Checker) questions() error {
	if err := c.alternatives(); err != nil {
		return err
	}
	return c.whatIf()
}

// alternatives checks that each is an assignment, and that no two are the same.
func (c *Checker) alternatives() error {
	others := c.s.Alternatives
	if len(others) > c.p.Alternatives {
		return fmt.Errorf("there are %d alternatives, but %d were asked for", len(others), c.p.Alternatives)
	}
	for k, other := range others {
		repeats := func(earlier problem.Alternative) bool { return slices.Equal(earlier.Pairs, other.Pairs) }
		switch err := c.plan(other.Pairs, other.Value, other.Total); {
		case err != nil:
			return fmt.Errorf("alternative %d: %w", k+1, err)
		case c.p.Partial && len(other.Pairs) != len(c.s.Pairs):
			return fmt.Errorf("alternative %d has %d pairs, not %d", k+1, len(other.Pairs), len(c.s.Pairs))
		case slices.Equal(other.Pairs, c.s.Pairs) || slices.ContainsFunc(others[:k], repeats):
			return fmt.Errorf("alternative %d repeats an assignment", k+1)
		}
	}
	return nil
}

// whatIf checks that the list, if there is one, has each allowed pair in order.
func (c *Checker) whatIf() error {
	listed := c.s.WhatIf
	if listed == nil {
		return nil
	}
	for row := 0; row < c.p.Rows && !c.stopped(row); row++ {
		for column, cost := range c.costs.Row(row, &c.buffer).Allowed() {
			if len(listed) == 0 || listed[0].Pair != (problem.Pair{Row: int32(row), Column: column, Cost: cost}) {
				return fmt.Errorf("what_if does not have the pair of row %d and column %d in its place", row, column)
			}
			listed = listed[1:]
		}
	}
	if len(listed) > 0 {
		return errors.New("what_if has a pair that is not allowed")
	}
	return nil
}

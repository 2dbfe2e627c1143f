package bottleneck

import (
	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// repair is the operation that the paper lacks. It extends the recorded pairs along augmenting paths over the
// uncovered cells, and reports whether every row is then assigned. If not, some rows are stuck: no such path
// starts at them, which proves that the covering holds no full assignment (Berge, 1957).
// Package matching has the searches, with their complexities.
func (c *Circle) repair() bool {
	var placed func(row, column int32)
	if c.trace != nil {
		placed = func(row, column int32) { c.Trace(work.RepairStep, row, column, 0) }
	}
	before := c.Unassigned
	c.Graph.Augment(&c.Matching, placed)
	c.Stats.Repairs += int64(before - c.Unassigned)
	c.Stats.ResolvedBy = problem.ByRepair
	return c.Unassigned == 0
}

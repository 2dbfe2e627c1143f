package bottleneck

import (
	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

const (
	// modificationBudget is how many deflation steps modification may cause in one solve. Each
	// modification repeats a whole deflation, which on a large matrix costs more than repair.
	modificationBudget = 256
	// modificationsPerCircle stops a hopeless level from using up that budget.
	modificationsPerCircle = 2
)

// modify is the paper's third operation, artificial modification. After a dead end that followed a choice step, it
// covers the cell of the latest such step and deflates again from the start. It reports whether that assigned every
// row, and leaves the covering as it found it.
//
// The paper repeats this without limit, and concludes from failure that the level is too low. That is unsound,
// since a cell that every assignment needs may have been covered. So here it has a fixed budget, and repair
// decides.
func (c *Circle) modify() bool {
	d, rows := &c.deflation, c.view.Rows
	// One wrong choice loses at most one pair, so this cannot help if more rows are unassigned.
	for c.Unassigned == 1 && d.lastChoice.Row != none && c.budget >= rows && len(c.modified) < modificationsPerCircle {
		c.budget -= rows
		c.modified = append(c.modified, d.lastChoice)
		c.bits.Remove([]problem.Cell{d.lastChoice})
		c.Clear()
		c.Stats.Modifications++
		c.Trace(work.ModificationStep, d.lastChoice.Row, d.lastChoice.Column, 0)
		d.deflate(c.meter, &c.bits, &c.Record)
	}
	c.bits.Add(c.modified)
	c.modified = c.modified[:0]
	return c.Unassigned == 0
}

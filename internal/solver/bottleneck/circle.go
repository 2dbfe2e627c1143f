// Package bottleneck solves the linear bottleneck assignment problem: it finds the one-to-one assignment whose
// worst pair is least, and the blocking set that proves it.
//
// It is a threshold algorithm, which follows the operations on matrix of Yang, Nie, Wu and Nie, "Modelling and
// Solution for Assignment Problem" (2008), and keeps that paper's words:
//
//	level          a threshold on the costs
//	covering       hiding the cells above the level; the uncovered cells form a bipartite graph
//	deflation      a greedy matching of that graph, minimum degree first
//	modification   hiding one cell that deflation chose, and deflating again
//	circle         one attempt to assign every row at one level
//
// The paper's operations can miss a full assignment, so a circle here ends with repair: augmenting paths. A line is
// a row or a column, and a pass is one reading of the whole matrix. Sums run a circle too, on the zeros of the
// relative matrix, which is the costs less the row and column prices.
//
//	a circle           circle.go, covering.go, minima.go, deflation.go, deflation_lists.go, modification.go,
//	                   repair.go, record.go
//	the least level    levels.go, jump.go, level_mover.go, band.go, sample.go, statistics.go
package bottleneck

import (
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/matching"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

const (
	none       = matching.None
	rowSide    = problem.RowSide
	columnSide = problem.ColumnSide
)

var infinity = math.Inf(1)

// Circle looks for a full assignment among the cells that its covering leaves. The zero value is ready to
// open, and one that is opened again reuses its memory.
type Circle struct {
	Covering
	Record

	deflation     deflation
	listDeflation listDeflation
	// budget is how many more deflation steps modification may cause.
	budget  int
	blocker matching.Blocker
}

// Open starts a solve of a view that has rows, with no pairs and no statistics. trace may be nil.
func (c *Circle) Open(meter *work.Meter, v *view.View, trace func(work.Step)) {
	c.open(meter, v)
	c.Reset(v.Rows, v.Columns)
	c.Stats, c.tracedView, c.trace, c.level, c.modified = problem.Covering{}, v, trace, 0, c.modified[:0]
	c.budget = modificationBudget
}

// Run drops the pairs, and tries deflation, modification and repair until one assigns every row. If none does it
// returns false, and leaves a maximum matching of the uncovered cells.
func (c *Circle) Run() bool {
	c.Clear()
	c.begin()
	switch {
	case c.deflate():
		c.Stats.ResolvedBy = problem.ByDeflation
	case c.Graph == &c.bits && c.modify():
		c.Stats.ResolvedBy = problem.ByModification
	default:
		return c.repair()
	}
	return true
}

// Resume is Run by repair alone, from the recorded pairs, which must be uncovered.
func (c *Circle) Resume() bool {
	c.begin()
	return c.repair()
}

func (c *Circle) begin() {
	c.Stats.Circles++
	c.Trace(work.CoveringStep, none, none, 0)
}

func (c *Circle) deflate() bool {
	if c.Graph == &c.lists {
		return c.listDeflation.deflate(c.meter, c.lists.Side(rowSide), &c.Record)
	}
	return c.deflation.deflate(c.meter, &c.bits, &c.Record)
}

// AssignableUpTo reports whether the cells up to a level hold a full assignment. It records a maximum matching of
// them, and changes neither the trace nor the statistics.
func (c *Circle) AssignableUpTo(level float64) bool {
	trace, stats := c.trace, c.Stats
	defer func() { c.trace, c.Stats = trace, stats }()
	c.trace = nil
	c.CoverAbove(level)
	return c.Run()
}

// Block makes set a small blocking set of the covering, in the view's terms, after a circle has failed.
func (c *Circle) Block(set *problem.Blocking) { c.blocker.Small(c.Graph, &c.Matching, set) }

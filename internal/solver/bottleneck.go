package solver

import (
	"assignq/internal/problem"
	"assignq/internal/solver/bottleneck"
	"assignq/internal/solver/evaluate"
	"assignq/internal/solver/work"
)

// bottleneckEngine is the level search, and the memory that its solution points to.
type bottleneckEngine struct {
	search   bottleneck.Search
	pairs    []problem.Pair
	blocking problem.Blocking
	covering problem.Covering
}

// solveBottleneck takes one-to-one minimax and maximin.
func (e *engines) solveBottleneck(p *problem.Problem) (problem.Solution, error) {
	return e.checked(p, e.searchLevels(p))
}

// searchLevels returns the unchecked answer to a problem's bottleneck, which for minimax_sum is the first stage.
func (e *engines) searchLevels(p *problem.Problem) problem.Solution {
	b := &e.bottleneck
	defer b.search.Close()
	s := problem.Solution{Outcome: problem.Infeasible}
	if b.search.Solve(&e.meter, p.Costs(), p.Objective.Sign(), e.Trace) {
		work.Reserve(&b.pairs, min(p.Rows, p.Columns))
		b.pairs, b.covering = b.search.AppendPairs(b.pairs), b.search.Statistics()
		// Only a sum can overflow.
		s, _ = evaluate.Solution(p, b.pairs)
		s.Covering = &b.covering
	}
	b.blocking = b.search.Blocking()
	s.Certificate.Blocking = &b.blocking
	return s
}

func bottleneckMemory(p *problem.Problem) int64 { return bottleneck.MemoryNeeded(&p.Matrix) }

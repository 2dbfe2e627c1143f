package solver

import (
	"math"
	"slices"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver/bigm"
	"assignq/internal/solver/lap"
	"assignq/internal/solver/work"
)

// sumFallback is the fallback of package lap.
type sumFallback struct {
	e    *engines
	p    *problem.Problem
	task lap.Task
	// proven is the first answer, if it passed its check. Its prices then prove any answer that is no worse.
	proven *problem.Solution
}

// solveSumAgain runs the fallback, which a trace shows as one change of prices.
func (e *engines) solveSumAgain(p *problem.Problem, task lap.Task, proven *problem.Solution) (problem.Solution, error) {
	task.Trace = nil
	s, err := e.solveWideRange(p, &sumFallback{e, p, task, proven}, task.Ceiling)
	if err == nil && e.Trace != nil {
		e.Trace(work.Step{
			Kind: work.PricesStep, Row: -1, Column: -1, Pairs: s.Pairs,
			RowPrices: e.sum.duals.Rows, ColumnPrices: e.sum.duals.Columns, Ceiling: task.Ceiling,
		})
	}
	return s, err
}

func (f *sumFallback) inFloats(shrunk *bigm.Shrunk) (a attempt, enough bool) {
	u := &f.e.sum
	switch {
	case !shrunk.Precise() && shrunk.HasBigM() && f.p.Rows*f.p.Columns <= exactCells:
		return a, false
	case f.proven != nil && !shrunk.Changed():
		return attempt{Solution: *f.proven}, true
	case !u.lap.Solve(&f.e.meter, lap.Task{Costs: shrunk, Sign: f.task.Sign, Cold: f.proven == nil}):
		return a, false
	}
	var duals problem.Duals
	u.lap.Duals(&duals)
	u.pairs = u.lap.AppendPairs(u.pairs[:0])
	a.best = shrunk.Precise() && roundsLittle(u.pairs, &duals)
	for k, pair := range u.pairs {
		u.pairs[k].Cost = f.task.Costs.At(int(pair.Row), int(pair.Column))
	}
	a.Solution, a.err = f.prove(func() lap.ExactDuals { return f.e.expand(shrunk, &duals) })
	return a, a.err == nil || a.best
}

func (f *sumFallback) exactly(*bigm.Shrunk) attempt {
	u := &f.e.sum
	exact := u.lap.SolveExactly(&f.e.meter, f.task)
	u.pairs = u.lap.AppendPairs(u.pairs[:0])
	s, err := f.prove(func() lap.ExactDuals { return exact })
	return attempt{s, err, true}
}

// prove returns the pairs in hand, with the first answer's prices or a rounding of exact ones that passes the checker.
func (f *sumFallback) prove(exact func() lap.ExactDuals) (problem.Solution, error) {
	e, p, u := f.e, f.p, &f.e.sum
	s, err := u.solution(p)
	if err != nil || f.proven != nil && e.verify(p, &s) == nil {
		return s, err
	}
	for u.duals = range exact().Roundings(&e.meter, s.Pairs, p.Objective.Sign()) {
		if e.verify(p, &s) == nil {
			return s, nil
		}
	}
	return s, check.ErrDuals
}

// roundsLittle reports whether prices are so small, beside the pairs, that rounding cannot have chosen those.
func roundsLittle(pairs []problem.Pair, duals *problem.Duals) bool {
	scale := 0.0
	for _, pair := range pairs {
		scale += math.Abs(pair.Cost)
	}
	tooLarge := func(price float64) bool { return !(math.Abs(price) <= min(0x1p16*scale, 0x1p50)) }
	return !slices.ContainsFunc(duals.Rows, tooLarge) && !slices.ContainsFunc(duals.Columns, tooLarge)
}

// expand takes the prices of shrunk costs back to the true scale.
func (e *engines) expand(shrunk *bigm.Shrunk, duals *problem.Duals) (exact lap.ExactDuals) {
	for side, prices := range [2][]float64{duals.Rows, duals.Columns} {
		for _, price := range prices {
			e.meter.Spend(rationalEffort)
			exact[side] = append(exact[side], shrunk.Expand(price))
		}
	}
	return exact
}

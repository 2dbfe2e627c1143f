package solver

import (
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/bigm"
	"assignq/internal/solver/lap"
	"assignq/internal/solver/work"
)

const unprovenWarning = "float64 prices cannot carry the proof for costs of such different sizes; " +
	"the assignment is the best one in exact arithmetic, but has no certificate"

// exactCells is the size up to which exact arithmetic is cheap enough to improve an answer that is already proven.
const exactCells = 1 << 18

// rationalEffort is the work of a step in big.Rat, in the meter's cells.
const rationalEffort = 256

// solveSumCarefully solves a sum again, when its costs differ so much in size that the first answer failed its
// check, or passed it with pairs too small to count. proven is that answer if it passed.
func (e *engines) solveSumCarefully(p *problem.Problem, task lap.Task, proven *problem.Solution) (problem.Solution, error) {
	task.Trace = nil
	shrunk := bigm.Shrink(&e.meter, task.Costs, task.Sign, task.Ceiling, min(p.Rows, p.Columns))
	s, err := e.solveWideRange(p, task, shrunk, proven)
	if err != nil {
		return problem.Solution{}, err
	}
	s.Warnings = append(s.Warnings, shrunk.Warnings(p, s.Pairs)...)
	if e.Trace != nil {
		e.Trace(work.Step{
			Kind: work.PricesStep, Row: -1, Column: -1, Pairs: s.Pairs,
			RowPrices: e.sum.duals.Rows, ColumnPrices: e.sum.duals.Columns, Ceiling: task.Ceiling,
		})
	}
	return s, nil
}

// solveWideRange uses float64 on shrunk costs where that is precise enough, and otherwise exact arithmetic.
func (e *engines) solveWideRange(p *problem.Problem, task lap.Task, shrunk *bigm.Shrunk, proven *problem.Solution) (problem.Solution, error) {
	u := &e.sum
	tryFloats := shrunk.Precise() || !shrunk.HasStandIns() || p.Rows*p.Columns > exactCells
	if tryFloats && proven != nil && !shrunk.Changed() {
		return *proven, nil
	}
	if tryFloats && u.lap.Solve(&e.meter, lap.Task{Costs: shrunk, Sign: task.Sign, Cold: proven == nil}) {
		var duals problem.Duals
		u.lap.Duals(&duals)
		u.pairs = u.lap.AppendPairs(u.pairs[:0])
		best := shrunk.Precise() && roundsLittle(u.pairs, &duals)
		for k, pair := range u.pairs {
			u.pairs[k].Cost = task.Costs.At(int(pair.Row), int(pair.Column))
		}
		s, err := e.certify(p, proven != nil, func() lap.ExactDuals { return e.expand(shrunk, &duals) })
		if s.Outcome == problem.Optimal && err == nil || best {
			return s, err
		}
	}
	exact := u.lap.SolveExactly(&e.meter, task)
	u.pairs = u.lap.AppendPairs(u.pairs[:0])
	return e.certify(p, proven != nil, func() lap.ExactDuals { return exact })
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

func (e *engines) expand(shrunk *bigm.Shrunk, duals *problem.Duals) (exact lap.ExactDuals) {
	for side, prices := range [2][]float64{duals.Rows, duals.Columns} {
		for _, price := range prices {
			e.meter.Spend(rationalEffort)
			exact[side] = append(exact[side], shrunk.Expand(price))
		}
	}
	return exact
}

// certify returns the pairs in hand as Optimal, if the prices in hand or some rounding of the exact ones prove
// them, and otherwise as Feasible.
func (e *engines) certify(p *problem.Problem, hasPrices bool, exact func() lap.ExactDuals) (problem.Solution, error) {
	u := &e.sum
	s, err := u.solution(p)
	if err != nil || hasPrices && e.verify(p, &s) == nil {
		return s, err
	}
	for u.duals = range exact().Roundings(&e.meter, s.Pairs, p.Objective.Sign()) {
		if e.verify(p, &s) == nil {
			return s, nil
		}
	}
	s.Outcome, s.Bound, s.Certificate.Duals, s.Warnings = problem.Feasible, s.Value, nil, []string{unprovenWarning}
	return e.checked(p, s)
}

package solver

import (
	"errors"
	"math/big"
	"slices"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver/evaluate"
	"assignq/internal/solver/points"
	"assignq/internal/solver/work"
)

// mostTabulated is the most distances that are written out and solved as a matrix, in 8 MB. Up to there,
// results have every covering statistic.
const mostTabulated = 1_000_000

// solvePoints takes one-to-one problems whose costs are distances.
func (e *engines) solvePoints(p *problem.Problem) (problem.Solution, error) {
	if p.Rows*p.Columns <= mostTabulated {
		return e.solve(tabulate(&e.meter, p))
	}
	answer := points.Solve(&e.meter, p)
	if answer.Pairs == nil {
		return e.checked(p, problem.Solution{Outcome: problem.Infeasible, Certificate: answer.Certificate})
	}
	s, err := evaluate.Solution(p, answer.Pairs)
	if err != nil {
		return s, err
	}
	s.Certificate, s.Covering = answer.Certificate, answer.Covering
	err = e.verify(p, &s)
	if err == nil {
		return s, nil
	}
	if errors.Is(err, check.ErrDuals) {
		s.Outcome, s.Bound, s.Certificate.Duals = problem.Feasible, problem.Some(e.sumOfPrices(s.Certificate.Duals)), nil
		if p.Objective.Bottleneck() {
			s.Bound = s.Value
		}
		s.Warnings = []string{
			"float64 prices cannot carry the proof for distances of such different sizes, so the total has no certificate",
		}
	}
	return e.checked(p, s)
}

// sumOfPrices is the bound that duals prove, however much of them cancels out.
func (e *engines) sumOfPrices(duals *problem.Duals) float64 {
	sum := new(big.Rat)
	for _, price := range slices.Concat(duals.Rows, duals.Columns) {
		e.meter.Spend(rationalEffort)
		sum.Add(sum, new(big.Rat).SetFloat64(price))
	}
	bound, _ := sum.Float64()
	return bound
}

// tabulate returns the same problem with its distances in a matrix.
func tabulate(meter *work.Meter, p *problem.Problem) *problem.Problem {
	table := &problem.Problem{Matrix: p.Matrix, Names: p.Names, Objective: p.Objective}
	table.Cells = make([]float64, 0, p.Rows*p.Columns)
	var buffer problem.Buffer
	costs := metered{p.Costs(), meter}
	for row := range p.Rows {
		table.Cells = append(table.Cells, costs.Row(row, &buffer).Cells...)
	}
	return table
}

func pointsMemory(p *problem.Problem) int64 {
	if cells := int64(p.Rows * p.Columns); cells <= mostTabulated {
		return 8*cells + engineMemory(&problem.Problem{Matrix: p.Matrix, Objective: p.Objective})
	}
	return points.MemoryNeeded(p)
}

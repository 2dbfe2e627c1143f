package solver

import (
	"errors"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver/flow"
	"assignq/internal/solver/tally"
)

const (
	emptyRoster = "no line has a minimum, so the best answer makes no pair; " +
		"partial makes as many pairs as possible, and row_min or column_min asks for some"
	unprovenRoster = "float64 prices cannot carry the proof for costs of such different sizes, so the answer comes without them"
)

// solveRoster solves a problem that is not plain, or whose objective is lexicographic.
func (e *engines) solveRoster(p *problem.Problem) (problem.Solution, error) {
	answer := flow.Solve(&e.meter, p, p.Costs())
	if answer.Infeasible {
		return e.checked(p, problem.Solution{Outcome: problem.Infeasible, Certificate: answer.Certificate})
	}
	s, err := tally.Solution(p, answer.Pairs)
	if err != nil {
		return s, err
	}
	s.Certificate, s.Covering = answer.Certificate, new(answer.Covering)
	if p.Objective.Bottleneck() {
		s.Covering.FinalLevel = s.Value
	}
	if len(s.Pairs) == 0 && p.Rows > 0 && p.Columns > 0 && !p.Partial && p.UnassignedCost == nil {
		s.Warnings = append(s.Warnings, emptyRoster)
	}
	err = e.verify(p, &s)
	if err == nil {
		return s, nil
	}
	if p.Objective.Sums() && (errors.Is(err, check.ErrDuals) || errors.Is(err, check.ErrCounts)) {
		s.Outcome, s.Bound, s.Warnings = problem.Feasible, s.Value, append(s.Warnings, unprovenRoster)
		s.Certificate.Duals = nil
	}
	return e.checked(p, s)
}

package solver

import (
	"assignq/internal/problem"
	"assignq/internal/solver/old"
)

func (e *engines) solveOld(p *problem.Problem) (problem.Solution, error) {
	if p.Points != nil || p.RowMin != nil || p.RowMax != nil || p.ColumnMin != nil || p.Pinned != nil || p.Previous != nil ||
		p.ForbiddenPairs != nil || p.MaxCost != nil || p.Objective.Lexicographic() {
		return problem.Solution{}, &problem.InvalidError{Reason: "no engine takes this problem"}
	}
	s, err := e.old.Solve(e.meter.Context(), p, old.Options(e.Options))
	if err != nil {
		return s, err
	}
	return e.checked(p, s)
}

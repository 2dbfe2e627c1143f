package solver

import (
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/bigm"
	"assignq/internal/solver/evaluate"
	"assignq/internal/solver/flow"
)

const emptyRoster = "no line has a minimum, so the best answer makes no pair; " +
	"partial makes as many pairs as possible, and row_min or column_min asks for some"

// solveRoster solves a problem that is not plain, or whose objective is lexicographic.
func (e *engines) solveRoster(p *problem.Problem) (problem.Solution, error) {
	if s, solved := e.solveAsPlain(p); solved {
		return s, nil
	}
	if s, solved := e.solveRestated(p); solved {
		return s, nil
	}
	answer := flow.Solve(&e.meter, p, p.Costs())
	if answer.Infeasible {
		return e.checked(p, problem.Solution{Outcome: problem.Infeasible, Certificate: answer.Certificate})
	}
	s, err := rosterSolution(p, answer)
	if !p.Objective.Sums() {
		return e.checked(p, s)
	}
	if err == nil && !answer.TradedTotal && !bigm.Suspected(charges(p, s.Pairs)) && e.verify(p, &s) == nil {
		return s, nil
	}
	return e.solveWideRange(p, &rosterFallback{e: e, p: p, first: answer}, problem.Optional[float64]{})
}

func rosterMemory(p *problem.Problem) int64 {
	if restatable(p) {
		return max(restatedMemory(p), flow.MemoryNeeded(p))
	}
	return flow.MemoryNeeded(p)
}

// fitsOneToOne reports whether a roster uses no fields but the supported ones, questions, and a column_max of 1,
// under an objective that the one-to-one engines know.
func fitsOneToOne(p *problem.Problem, supported problem.Fields) bool {
	return p.UsesOnly(supported|problem.QuestionFields|problem.ColumnMaxField) && !p.Objective.Lexicographic() &&
		!slices.ContainsFunc(p.ColumnMax, func(most int32) bool { return most != 1 })
}

// solveAsPlain tries the one-to-one engines, which are faster and have fuller statistics. If no line may take
// two pairs, an assignment that fills the smaller side is all that partial or a column_max of 1 can ask for.
func (e *engines) solveAsPlain(p *problem.Problem) (s problem.Solution, solved bool) {
	if !fitsOneToOne(p, problem.CostFields|problem.PartialField) || !p.Partial && p.Rows > p.Columns {
		return s, false
	}
	if p.Partial {
		// Under a ceiling some points are nearly always out of reach, and finding that out twice is slow.
		if index, indexed := problem.IndexOf(p.Costs()); indexed && index.HasCeiling() {
			return s, false
		}
	}
	plain := *p
	plain.Partial, plain.ColumnMax = false, nil
	trace := e.Trace
	e.Trace = nil
	s, err := e.solve(&plain)
	e.Trace = trace
	// The checker holds a roster's prices to other rules than a plain problem's, so it is asked again.
	return s, err == nil && s.Outcome == problem.Optimal && e.verify(p, &s) == nil
}

func rosterSolution(p *problem.Problem, answer flow.Answer) (problem.Solution, error) {
	s, err := evaluate.Solution(p, answer.Pairs)
	s.Certificate, s.Covering = answer.Certificate, &answer.Covering
	if p.Objective.Bottleneck() {
		s.Covering.FinalLevel = s.Value
	}
	if len(s.Pairs) == 0 && p.Rows > 0 && p.Columns > 0 && !p.Partial && p.UnassignedCost == nil {
		s.Warnings = append(s.Warnings, emptyRoster)
	}
	return s, err
}

// charges are the pairs, and one more for the rows left out if those have a cost.
func charges(p *problem.Problem, pairs []problem.Pair) []problem.Pair {
	if p.UnassignedCost == nil || len(pairs) == p.Rows {
		return pairs
	}
	return append(slices.Clip(pairs), problem.Pair{Cost: *p.UnassignedCost})
}

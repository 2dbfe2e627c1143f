package solver

import (
	"errors"
	"slices"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver/flow"
	"assignq/internal/solver/standin"
	"assignq/internal/solver/tally"
)

const (
	emptyRoster = "no line has a minimum, so the best answer makes no pair; " +
		"partial makes as many pairs as possible, and row_min or column_min asks for some"
	doubtfulRoster = "float64 cannot weigh costs of such different sizes together, and the problem is too large " +
		"for exact arithmetic; the assignment may not be the best one"
)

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
	if err == nil && !standin.Suspected(charges(p, s.Pairs)) && e.verify(p, &s) == nil {
		return s, nil
	}
	return e.solveRosterCarefully(p, answer)
}

// oneToOne reports whether a roster asks no more than a plain problem, except that lines may stay out.
func oneToOne(p *problem.Problem) bool {
	plain := *p
	plain.Partial, plain.UnassignedCost, plain.ColumnMax = false, nil, nil
	return plain.Plain() && !p.Objective.Lexicographic() && !slices.ContainsFunc(p.ColumnMax, func(most int32) bool { return most != 1 })
}

// solveAsPlain tries the one-to-one engines, which are faster and have fuller statistics. If no line may take
// two pairs, an assignment that fills the smaller side is all that partial or a column_max of 1 can ask for.
func (e *engines) solveAsPlain(p *problem.Problem) (s problem.Solution, solved bool) {
	plain := *p
	plain.Partial, plain.ColumnMax = false, nil
	switch {
	case !oneToOne(p) || p.UnassignedCost != nil:
		return s, false
	case !p.Partial && p.Rows > p.Columns:
		return s, false
	case p.Partial && p.Points != nil && p.MaxCost != nil:
		// Some points are nearly always out of reach, and finding that out twice is slow.
		return s, false
	}
	trace := e.Trace
	e.Trace = nil
	s, err := e.solve(&plain)
	e.Trace = trace
	// The checker holds a roster's prices to other rules than a plain problem's, so it is asked again.
	return s, err == nil && s.Outcome == problem.Optimal && e.verify(p, &s) == nil
}

func rosterSolution(p *problem.Problem, answer flow.Answer) (problem.Solution, error) {
	s, err := tally.Solution(p, answer.Pairs)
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

// solveRosterCarefully solves a sum again, when its costs differ so much in size that rounding may have
// decided the first answer. Any answer's prices may prove the last, since that is no worse.
func (e *engines) solveRosterCarefully(p *problem.Problem, first flow.Answer) (problem.Solution, error) {
	small := *p
	var others []float64
	if p.UnassignedCost != nil {
		others = []float64{*p.UnassignedCost}
	}
	shrunk := standin.Shrink(&e.meter, p.Costs(), p.Objective.Sign(), problem.Optional[float64]{}, int(p.MostPairs()), others...)
	if p.UnassignedCost != nil {
		small.UnassignedCost = new(shrunk.Of(*p.UnassignedCost))
	}
	answer, best := first, false
	switch cells := p.Rows * p.Columns; {
	case cells > fewCells && shrunk.Changed() && shrunk.Precise() && p.Points == nil:
		answer, best = flow.Solve(&e.meter, &small, shrunk), true
	case cells <= exactCells || p.Sparse() && len(p.Cells) <= exactCells:
		answer, best = flow.SolveExactly(&e.meter, p), true
	}
	s, err := rosterSolution(p, answer)
	if err != nil {
		return s, err
	}
	s.Warnings = append(s.Warnings, shrunk.Warnings(p, s.Pairs)...)
	err = e.verify(p, &s)
	if err != nil && best {
		s.Certificate.Duals = first.Certificate.Duals
		err = e.verify(p, &s)
	}
	if err == nil {
		return s, nil
	}
	if errors.Is(err, check.ErrDuals) || errors.Is(err, check.ErrCounts) {
		s.Outcome, s.Certificate.Duals, s.Certificate.Moves = problem.Feasible, nil, nil
		if best {
			s.Bound, s.Warnings = s.Value, append(s.Warnings, unprovenWarning)
		} else {
			s.Warnings = append(s.Warnings, doubtfulRoster)
		}
	}
	return e.checked(p, s)
}

// fewCells is the size up to which exact arithmetic takes no time to speak of.
const fewCells = 1 << 10

package solver

import (
	"errors"
	"slices"

	"assignq/internal/check"
	"assignq/internal/problem"
	"assignq/internal/solver/bigm"
)

// A sum has a wide range when its costs differ so much in size that float64 may lose the small ones, as beside a
// big-M: a huge cost that stands for "never". An engine's first answer may then fail its check, or pass it only
// because the small pairs are within the tolerance. This file solves such a sum again, for any engine.

const (
	// exactCells is the size up to which exact arithmetic is cheap enough to improve an answer that is already proven.
	exactCells = 1 << 18
	// rationalEffort is the work of a step in big.Rat, in the meter's cells.
	rationalEffort = 256

	unprovenWarning = "float64 prices cannot carry the proof for costs of such different sizes; " +
		"the assignment is the best one in exact arithmetic, but has no certificate"
	doubtfulWarning = "float64 cannot weigh costs of such different sizes together, and the problem is too large " +
		"for exact arithmetic; the assignment may not be the best one"
)

// fallback is an engine's two ways to solve a sum again. Both are given the costs with each big-M shrunk to the
// least size at which all assignments rank as before.
type fallback interface {
	// inFloats reports false if exact arithmetic should be used instead.
	inFloats(shrunk *bigm.Shrunk) (_ attempt, enough bool)
	exactly(shrunk *bigm.Shrunk) attempt
}

// attempt is an answer in the problem's own costs, with the checker's verdict.
type attempt struct {
	problem.Solution
	err error
	// best says that no assignment is better, whether or not float64 prices can prove it.
	best bool
}

// solveWideRange returns an Optimal answer, or a Feasible one with a warning if no certificate passes.
// Costs worse than a valid ceiling are forbidden.
func (e *engines) solveWideRange(
	p *problem.Problem, f fallback, ceiling problem.Optional[float64],
) (problem.Solution, error) {
	var others []float64
	if p.UnassignedCost != nil {
		others = []float64{*p.UnassignedCost}
	}
	shrunk := bigm.Shrink(&e.meter, p.Costs(), p.Objective.Sign(), ceiling, int(p.MostPairs()), others...)
	a, enough := f.inFloats(shrunk)
	if !enough {
		a = f.exactly(shrunk)
	}
	if _, invalid := errors.AsType[*problem.InvalidError](a.err); invalid {
		return problem.Solution{}, a.err
	}
	s := a.Solution
	s.Warnings = append(s.Warnings, shrunk.Warnings(p, s.Pairs)...)
	if a.err == nil {
		return s, nil
	}
	if errors.Is(a.err, check.ErrDuals) || errors.Is(a.err, check.ErrCounts) {
		s.Outcome, s.Certificate.Duals, s.Certificate.Levels, s.Certificate.Moves = problem.Feasible, nil, nil, nil
		switch {
		case !a.best:
			s.Warnings = append(s.Warnings, doubtfulWarning)
		case p.Plain(): // Its results give this warning first, and a roster's last.
			s.Bound, s.Warnings = s.Value, slices.Insert(s.Warnings, 0, unprovenWarning)
		default:
			s.Bound, s.Warnings = s.Value, append(s.Warnings, unprovenWarning)
		}
	}
	return e.checked(p, s)
}

package method

import (
	"context"
	"fmt"
	"slices"

	"assignq/internal/check"
	"assignq/internal/method/milp"
	"assignq/internal/method/paper"
	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/solver"
	"assignq/internal/solver/evaluate"
)

// solveGraded runs a method other than matrix, and lets the exact engine judge its answer.
// The job's time limit ends limited, but not ctx.
func (s *Solver) solveGraded(
	ctx, limited context.Context, job *model.Job, options solver.Options,
) (problem.Solution, error) {
	// The engine goes first, so that an answer found at the time limit can still be graded.
	p := &job.Problem
	exact, err := s.workspace.Solve(limited, p, solver.Options{Threads: options.Threads})
	if job.Method != model.MethodPaper {
		exact.Covering = nil
	}
	if err != nil || len(exact.Pairs) == 0 {
		return exact, err
	}

	var found problem.Solution
	switch job.Method {
	case model.MethodPaper:
		found.Covering = new(problem.Covering)
		found.Pairs, *found.Covering, err = paper.Solve(limited, p, paper.Options{Trace: options.Trace})
	case model.MethodExhaustion:
		found.Pairs, err = exhaust(limited, p)
	default:
		deadline, _ := limited.Deadline()
		found.Pairs, found.Warnings, err = milp.Solve(ctx, p, deadline)
	}
	if err != nil {
		return problem.Solution{}, err
	}
	if err := grade(ctx, p, &found, &exact); err != nil {
		return problem.Solution{}, fmt.Errorf("the method %s gave no usable assignment: %w", job.Method, err)
	}
	return found, nil
}

// grade completes a solution that has only its pairs. It is optimal if the certificate of the exact
// solution passes the checker with these pairs too, and otherwise feasible with a bound.
func grade(ctx context.Context, p *problem.Problem, found, exact *problem.Solution) error {
	slices.SortFunc(found.Pairs, func(a, b problem.Pair) int { return a.Cell().Compare(b.Cell()) })
	evaluated, err := evaluate.Solution(p, found.Pairs)
	if err != nil {
		return err
	}
	found.Value, found.Total, found.Moves = evaluated.Value, evaluated.Total, evaluated.Moves
	better := func(a, b float64) bool { return a != b && a > b == p.Objective.Maximises() }
	if exact.Outcome == problem.Optimal {
		found.Outcome, found.Certificate = problem.Optimal, exact.Certificate
		if new(check.Checker).Check(ctx, p, found) == nil {
			found.Warnings = nil // a solver's doubts do not outlive a proof
			return nil
		}
	}
	found.Outcome, found.Certificate, found.Bound = problem.Feasible, problem.Certificate{}, exact.Value
	if !better(exact.Value.Number, found.Value.Number) {
		found.Bound = found.Value
		found.Warnings = append(found.Warnings,
			"no assignment of better value was found, but no certificate proves this one best")
	}
	return new(check.Checker).Check(ctx, p, found)
}

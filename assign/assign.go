// Package assign solves assignment problems inside a Go program, with no servers, and checks results.
//
// Build a [Problem] and pass it to [Solve]. Every result whose status is [Optimal] or [Infeasible] has
// had its certificate checked, and [Check] does that again for a result from anywhere, such as an
// assignq server. Problem and Result read and write the JSON that every other door of assignq takes.
package assign

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"assignq/internal/check"
	"assignq/internal/method"
	"assignq/internal/solver"
)

// ErrInvalid is wrapped by the error for a problem that makes no sense, such as one with ragged costs.
var ErrInvalid = errors.New("invalid problem")

// Solve returns a problem's best assignment, or the proof that it has none. The error is ctx's, or
// wraps [ErrInvalid], or says why the solve failed, as at its time limit. Solve leaves the problem as it
// is, and may be called from several goroutines at once.
func Solve(ctx context.Context, p *Problem) (*Result, error) {
	job, err := p.job()
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	solved, err := new(method.Solver).Solve(ctx, job, solver.Options{Threads: runtime.GOMAXPROCS(0)})
	if err != nil {
		return nil, err
	}
	result := resultOf(&solved)
	switch result.Status {
	case Invalid:
		return nil, fmt.Errorf("%w: %s", ErrInvalid, result.Error)
	case Failed:
		return nil, errors.New(result.Error)
	}
	return result, nil
}

// Check says what is wrong with a result of a problem, or returns nil. It trusts nothing in the result,
// and solves nothing: it recomputes the value and the total, and holds the certificate against every cost.
// For a [Feasible] result, and for alternatives, that shows an assignment but not that it is the best.
// It does not look at WhatIf, names or covering statistics.
func Check(ctx context.Context, p *Problem, r *Result) error {
	job, err := p.job()
	if err != nil {
		return fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	solution, err := r.solution()
	if err != nil {
		return err
	}
	checker := check.Checker{Threads: runtime.GOMAXPROCS(0)}
	return checker.Check(ctx, &job.Problem, &solution)
}

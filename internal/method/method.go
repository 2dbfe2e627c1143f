// Package method turns a job into its result, by the method that the job names.
package method

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"assignq/internal/model"
	"assignq/internal/narrate"
	"assignq/internal/problem"
	"assignq/internal/solver"
)

// Solver solves one job at a time, reusing its memory. Its zero value is ready.
type Solver struct {
	workspace solver.Workspace
}

// Solve returns the job's result, which is valid until the next call and while the job is.
// Whatever goes wrong with the job is in its result: the only error is that ctx ended.
func (s *Solver) Solve(ctx context.Context, job *model.Job, options solver.Options) (model.Result, error) {
	if reason := Refusal(job); reason != "" {
		return Unanswered(job, model.Invalid, reason), nil
	}
	limited := ctx
	if job.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, job.TimeLimit)
		defer cancel()
	}

	start := time.Now()
	solution, err := s.solveGuarded(ctx, limited, job, options)
	elapsed := time.Since(start)

	var result model.Result
	invalid, isInvalid := errors.AsType[*problem.InvalidError](err)
	switch {
	case err == nil:
		result = answered(ctx, job, &solution)
		if result.Status == model.Infeasible && ctx.Err() != nil {
			return model.Result{}, ctx.Err() // The message may be incomplete.
		}
	case isInvalid:
		result = Unanswered(job, model.Invalid, invalid.Reason)
	case ctx.Err() != nil:
		return model.Result{}, ctx.Err()
	case errors.Is(err, context.DeadlineExceeded):
		result = Unanswered(job, model.Failed, fmt.Sprintf("the time limit of %s ran out", job.TimeLimit))
	default:
		result = Unanswered(job, model.Failed, err.Error())
	}
	result.SolveMS = float64(elapsed.Nanoseconds()) / 1e6
	return result, nil
}

// solveGuarded keeps a panic to the job that caused it.
func (s *Solver) solveGuarded(
	ctx, limited context.Context, job *model.Job, options solver.Options,
) (solution problem.Solution, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			*s = Solver{}
			err = fmt.Errorf("the solver panicked: %v", cause)
		}
	}()
	if job.Method != model.MethodMatrix {
		return s.solveGraded(ctx, limited, job, options)
	}
	return s.workspace.Solve(limited, &job.Problem, options)
}

// Unanswered returns the result of a job that is invalid, failed or canceled.
func Unanswered(job *model.Job, status model.Status, reason string) model.Result {
	result := resultOf(job, status)
	result.Error, result.Warnings = reason, job.Warnings
	return result
}

func resultOf(job *model.Job, status model.Status) model.Result {
	return model.Result{
		ID: job.ID, Status: status, Objective: job.Objective, Method: job.Method,
		Rows: job.Rows, Columns: job.Columns, Tags: job.Tags,
		Durations: job.Durations, Ranked: job.Ranked, Reading: job.Reading,
	}
}

func answered(ctx context.Context, job *model.Job, solution *problem.Solution) model.Result {
	result := resultOf(job, model.Optimal)
	result.Solution = *solution
	if len(job.Warnings) > 0 {
		result.Warnings = slices.Concat(job.Warnings, solution.Warnings)
	}
	switch solution.Outcome {
	case problem.Feasible:
		result.Status = model.Feasible
	case problem.Infeasible:
		result.Status = model.Infeasible
		result.Message = narrate.Infeasible(ctx, job, solution.Certificate.Blocking, narrate.AnyDoor)
		return result
	}
	result.Names, result.Bounds, result.Points = job.Names, boundsOf(job), job.Points
	return result
}

func boundsOf(job *model.Job) [2]problem.Bounds {
	return [...]problem.Bounds{job.Bounds(problem.RowSide), job.Bounds(problem.ColumnSide)}
}

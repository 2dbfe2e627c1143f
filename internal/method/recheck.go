package method

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"assignq/internal/check"
	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/solver"
)

// Recheck says what is wrong with a stored result of a job, or returns nil. It trusts nothing in
// the result, and solves again only where a claim has no certificate.
func (s *Solver) Recheck(ctx context.Context, job *model.Job, result *model.Result) error {
	if result.ID != job.ID || result.Objective != job.Objective || result.Method != job.Method ||
		result.Rows != job.Rows || result.Columns != job.Columns || result.Durations != job.Durations {
		return errors.New("the result's id, objective, method or shape is not the job's")
	}
	if result.Status != model.Failed && !sameJSON(result.Tags, job.Tags) {
		return errors.New("the result's tags are not the job's")
	}
	if !result.Status.Answered() {
		return s.recheckUnanswered(ctx, job, result)
	}
	if job.Error != "" {
		return fmt.Errorf("the result is %s, but the job is invalid: %s", result.Status, job.Error)
	}
	if err := new(check.Checker).Check(ctx, &job.Problem, &result.Solution); err != nil {
		return err
	}
	if result.Status.Assigned() && !sameNames(job, result) {
		return errors.New("the names in the result are not the job's")
	}
	if result.Status == model.Feasible && result.Bound.Valid {
		if err := s.recheckBound(ctx, job, result); err != nil {
			return err
		}
	}
	if result.Covering != nil && job.Objective.Bottleneck() && job.Plain() && len(result.Pairs) > 0 {
		return recheckLevels(&job.Problem, result)
	}
	return nil
}

func (s *Solver) recheckUnanswered(ctx context.Context, job *model.Job, result *model.Result) error {
	if result.Error == "" || len(result.Pairs) > 0 || result.Value.Valid {
		return fmt.Errorf("a result that is %s needs an error, and has no value or pairs", result.Status)
	}
	// Whether another method applies can depend on the machine, as milp needs a solver installed.
	if result.Status != model.Invalid || job.Error != "" || job.Method != model.MethodMatrix {
		return nil
	}
	if _, err := s.workspace.Solve(ctx, &job.Problem, solver.Options{}); err == nil {
		return errors.New("the result is invalid, but the job has an answer")
	}
	return nil
}

func (s *Solver) recheckBound(ctx context.Context, job *model.Job, result *model.Result) error {
	exact, err := s.workspace.Solve(ctx, &job.Problem, solver.Options{})
	if err != nil {
		return fmt.Errorf("solve again for the bound: %w", err)
	}
	bound, best := result.Bound.Number, exact.Value.Number
	if bound != best && (bound < best) == job.Objective.Maximises() {
		return fmt.Errorf("the bound is %v, but an assignment of value %v exists", bound, best)
	}
	return nil
}

// recheckLevels counts the covering statistics that follow from the matrix and the value alone.
func recheckLevels(p *problem.Problem, result *model.Result) error {
	covering := result.Covering
	if covering.FinalLevel != result.Value {
		return errors.New("the covering's final level is not the value")
	}
	var basic, final int64
	within := func(cost, level float64) bool { return cost == level || (cost > level) == p.Objective.Maximises() }
	for row := range p.Rows {
		for _, cost := range AllowedCells(&p.Matrix, row) {
			if within(cost, covering.BasicLevel.Number) {
				basic++
			}
			if within(cost, covering.FinalLevel.Number) {
				final++
			}
		}
	}
	if covering.UncoveredBasic != problem.Some(basic) || covering.UncoveredFinal != problem.Some(final) {
		return fmt.Errorf("the covering's levels leave %d and %d cells uncovered, not as recorded", basic, final)
	}
	return nil
}

// sameJSON compares by meaning, since jsonb reorders keys and respells numbers.
func sameJSON(a, b []byte) bool {
	if len(a) == 0 || len(b) == 0 {
		return len(a) == len(b)
	}
	var left, right any
	// A number beyond float64 is an error on both sides, and the rest is decoded all the same.
	_, _ = json.Unmarshal(a, &left), json.Unmarshal(b, &right)
	return reflect.DeepEqual(left, right)
}

// sameNames compares the names that every format version stores: all rows', and the paired columns'.
func sameNames(job *model.Job, result *model.Result) bool {
	return slices.Equal(job.RowNames, result.RowNames) && !slices.ContainsFunc(result.Pairs, func(pair problem.Pair) bool {
		return job.ColumnLabel(pair.Column) != result.ColumnLabel(pair.Column)
	})
}

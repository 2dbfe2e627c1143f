package method

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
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
	if result.Status.Assigned() && (!sameNames(job, result) || !sameBounds(job, result)) {
		return errors.New("the names or loads in the result are not the job's")
	}
	if result.Status.Assigned() && job.Asks() {
		if err := recheckQuestions(ctx, job, result); err != nil {
			return err
		}
	}
	if result.Status == model.Feasible && result.Bound.Valid {
		if err := s.recheckBound(ctx, job, result); err != nil {
			return err
		}
	}
	if result.Covering != nil && job.Objective.Bottleneck() && len(result.Pairs) > 0 {
		return recheckLevels(ctx, &job.Problem, result)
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

// recheckLevels counts the covering statistics that follow from the costs and the value alone.
func recheckLevels(ctx context.Context, p *problem.Problem, result *model.Result) error {
	covering := result.Covering
	if covering.FinalLevel != result.Value {
		return errors.New("the covering's final level is not the value")
	}
	// Only the level search on stored costs always counts its cells.
	mayBeNull := !p.Plain() || !p.Source().Stored() || p.Objective.Lexicographic()
	if mayBeNull && !covering.UncoveredFinal.Valid {
		return nil
	}
	var basic, final int64
	var buffer problem.Buffer
	sign := p.Objective.Sign()
	sieve := problem.SieveOf(p.Costs(), sign, make([]float64, p.Columns))
	for row := 0; row < p.Rows && ctx.Err() == nil; row++ {
		for _, cost := range sieve.Sift(row, sign*covering.FinalLevel.Number, &buffer).Allowed() {
			if sign*cost <= sign*covering.BasicLevel.Number {
				basic++
			}
			if sign*cost <= sign*covering.FinalLevel.Number {
				final++
			}
		}
	}
	if covering.UncoveredBasic != problem.Some(basic) || covering.UncoveredFinal != problem.Some(final) {
		return cmp.Or(ctx.Err(),
			fmt.Errorf("the covering's levels leave %d and %d cells uncovered, not as recorded", basic, final))
	}
	return nil
}

// recheckQuestions works out what_if and the alternatives' values again, as they have no certificates.
func recheckQuestions(ctx context.Context, job *model.Job, result *model.Result) error {
	again, err := solver.AnswerQuestions(ctx, &job.Problem, result.Solution)
	if err != nil {
		return fmt.Errorf("answer the job's questions again: %w", err)
	}
	scale := 0.0
	for _, pair := range result.Pairs {
		scale += math.Abs(pair.Cost)
	}
	same := func(a, b problem.Optional[float64]) bool {
		near := math.Abs(a.Number-b.Number) <= 1e-9*(scale+math.Abs(b.Number))
		return a == b || a.Valid == b.Valid && !job.Objective.Bottleneck() && near
	}
	if !slices.EqualFunc(result.WhatIf, again.WhatIf, func(a, b problem.WhatIf) bool { return same(a.Value, b.Value) }) {
		return errors.New("what_if is missing, or has a value that is not the best with its pair flipped")
	}
	sameValue := func(a, b problem.Alternative) bool { return same(a.Value, b.Value) }
	if !slices.EqualFunc(result.Alternatives, again.Alternatives, sameValue) {
		return errors.New("the alternatives are not the next best")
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

// sameBounds compares a result's loads with its job's. A result of format version 1 has none.
func sameBounds(job *model.Job, result *model.Result) bool {
	for side, want := range boundsOf(job) {
		got := &result.Bounds[side]
		if got.Maxes == nil && got.EachMax == 0 {
			continue
		}
		for line := range job.Lines(problem.Side(side)) {
			if got.Min(line) != want.Min(line) || got.Max(line) != want.Max(line) {
				return false
			}
		}
	}
	return true
}

package solver

import (
	"context"

	"assignq/internal/problem"
	"assignq/internal/solver/explain"
	"assignq/internal/solver/work"
)

// explainedFields are those that package explain supports.
const explainedFields = problem.QuestionFields | problem.CostFields | problem.LoadFields | problem.PinnedField |
	problem.PreviousField | problem.PartialField | problem.UnassignedCostField

// AnswerQuestions returns a checked solution of a problem with its what_if and alternatives worked out afresh.
func AnswerQuestions(ctx context.Context, p *problem.Problem, s problem.Solution) (_ problem.Solution, err error) {
	e := engines{meter: work.NewMeter(ctx, 1)}
	defer work.Recover(&err)
	return e.answerQuestions(p, s)
}

// answerQuestions adds what the problem asks for beyond its checked solution.
func (e *engines) answerQuestions(p *problem.Problem, s problem.Solution) (_ problem.Solution, err error) {
	explainer, err := newExplainer(&e.meter, p, &s, e.Threads)
	if err != nil {
		return problem.Solution{}, err
	}
	if p.Explain {
		if s.WhatIf, err = explainer.WhatIf(); err != nil {
			return problem.Solution{}, err
		}
	}
	if p.Alternatives > 0 {
		if s.Alternatives, err = explainer.Alternatives(p.Alternatives); err != nil {
			return problem.Solution{}, err
		}
	}
	return e.checked(p, s)
}

// ExplainRow says what flipping each allowed pair of one row would do, and who would have to move, in
// the order of the columns. The solution must be the problem's own. Of a row with more than
// problem.MaxChoices pairs it gives those made and the best others. Unless only is problem.Nowhere, it gives
// those made and that column. The error is ctx's or an *InvalidError.
func ExplainRow(
	ctx context.Context, p *problem.Problem, s *problem.Solution, row, only int32,
) (_ []problem.Choice, err error) {
	switch {
	case s.Outcome != problem.Optimal && (s.Outcome != problem.Feasible || s.Bound != s.Value):
		return nil, &problem.InvalidError{Reason: "only a best assignment can be explained, and this job has none"}
	case p.Prefer == problem.PreferPrevious:
		return nil, &problem.InvalidError{
			Reason: `choices are ranked by value, so a job with prefer "previous" cannot be explained`,
		}
	}
	meter := work.NewMeter(ctx, 1)
	defer work.Recover(&err)
	explainer, err := newExplainer(&meter, p, s, 1)
	if err != nil {
		return nil, err
	}
	return explainer.Row(row, only)
}

// RowMemory is an upper estimate of the bytes that explaining a row takes, with its answer as text.
func RowMemory(p *problem.Problem) int64 {
	const perMove, perChoice = 512, 2048
	choices := min(int64(p.Columns), problem.MaxChoices+p.MostPairs())
	return explain.MemoryNeeded(p) + perChoice*choices + perMove*min(problem.MaxListedMoves, choices*int64(p.Rows))
}

func newExplainer(meter *work.Meter, p *problem.Problem, s *problem.Solution, threads int) (*explain.Explainer, error) {
	if extra := p.Uses() &^ explainedFields; extra != 0 {
		return nil, &problem.InvalidError{Reason: "explain and alternatives do not take " + extra.First()}
	}
	var apart Workspace // The solution may lie in the caller's.
	solve := func(p *problem.Problem) (problem.Solution, error) {
		return apart.Solve(meter.Context(), p, Options{Threads: threads})
	}
	return &explain.Explainer{Meter: meter, Problem: p, Solution: s, Solve: solve}, nil
}

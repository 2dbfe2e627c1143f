package bottleneck

import (
	"assignq/internal/problem"
	"assignq/internal/solver/matching"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

// Record is what the operations write down: the pairs, the counts of their steps, and the trace.
type Record struct {
	matching.Matching
	Stats problem.Covering

	tracedView *view.View
	trace      func(work.Step)
	// level and modified are the state of the covering, for the trace.
	level    float64
	modified []problem.Cell
}

// Trace reports a step, in the view's terms, if anyone is watching.
func (r *Record) Trace(kind work.StepKind, row, column int32, choices int) {
	if r.trace != nil {
		r.report(kind, row, column, choices)
	}
}

func (r *Record) report(kind work.StepKind, row, column int32, choices int) {
	v := r.tracedView
	at := v.CallersCell(row, column)
	event := work.Step{
		Kind: kind, Row: at.Row, Column: at.Column, Choices: choices,
		Level: v.CallersCost(r.level), Pairs: v.AppendPairs(nil, r.Mate),
	}
	for _, c := range r.modified {
		event.Modified = append(event.Modified, v.CallersPair(c.Row, c.Column))
	}
	r.trace(event)
}

// take records a step of deflation, made in a line with so many uncovered cells.
func (r *Record) take(row, column int32, choices int) {
	r.Pair(row, column)
	if choices == 1 {
		r.Stats.ForcedSteps++
		r.Trace(work.ForcedStep, row, column, choices)
	} else {
		r.Stats.ChoiceSteps++
		r.Trace(work.ChoiceStep, row, column, choices)
	}
}

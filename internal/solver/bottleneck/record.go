package bottleneck

import (
	"assignq/internal/problem"
	"assignq/internal/solver/matching"
	"assignq/internal/solver/step"
	"assignq/internal/solver/view"
)

// Record is what the operations write down: the pairs, the counts of their steps, and the trace.
type Record struct {
	matching.Matching
	Stats problem.Covering

	shown *view.View
	trace func(step.Event)
	// level and modified are the state of the covering, for the trace.
	level    float64
	modified []problem.Cell
}

// Trace reports a step, in the view's terms, if anyone is watching.
func (r *Record) Trace(kind step.Kind, row, column int32, choices int) {
	if r.trace != nil {
		r.report(kind, row, column, choices)
	}
}

func (r *Record) report(kind step.Kind, row, column int32, choices int) {
	v := r.shown
	at := v.CallersCell(row, column)
	event := step.Event{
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
		r.Trace(step.Forced, row, column, choices)
	} else {
		r.Stats.ChoiceSteps++
		r.Trace(step.Choice, row, column, choices)
	}
}

package paper

import (
	"cmp"
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

func (r *run) trace(kind work.StepKind, at cell, choices int) {
	if r.options.Trace == nil {
		return
	}
	event := work.Step{
		Kind: kind, Row: at.row, Column: at.column, Choices: choices, Level: math.Inf(int(r.sign)),
		Pairs: r.pairs(r.recorded), Modified: r.pairs(r.modified),
	}
	slices.SortFunc(event.Pairs, func(a, b problem.Pair) int { return cmp.Compare(a.Row, b.Row) })
	if level := r.levelAt(r.level); level.Valid {
		event.Level = r.sign * level.Number
	}
	if m := r.relative; m != nil {
		event.RowPrices, event.ColumnPrices = make([]float64, r.n), make([]float64, r.n)
		for line, row := range m.columnLeastRow {
			event.RowPrices[line] = r.sign * m.rowLeast[line]
			event.ColumnPrices[line] = r.sign * (r.cost(cell{row, int32(line)}) - m.rowLeast[row])
		}
	}
	r.options.Trace(event)
}

func (r *run) traceDeadEnd() {
	if r.options.Trace == nil {
		return
	}
	at := cell{int32(slices.Index(r.degrees[problem.RowSide], 0)), -1}
	if at.row < 0 {
		at.column = int32(slices.Index(r.degrees[problem.ColumnSide], 0))
	}
	r.trace(work.DeadEndStep, at, 0)
}

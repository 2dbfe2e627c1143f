package view

import (
	"slices"

	"assignq/internal/problem"
)

// CallersSide maps a side of the view to that of the problem, and back.
func (v *View) CallersSide(side problem.Side) problem.Side {
	if v.Transposed {
		return side.Opposite()
	}
	return side
}

// CallersCell maps a cell of the view to that of the problem, and back.
func (v *View) CallersCell(row, column int32) problem.Cell {
	if v.Transposed {
		return problem.Cell{Row: column, Column: row}
	}
	return problem.Cell{Row: row, Column: column}
}

// CallersCost undoes the view's sign. Adding zero turns -0 into 0.
func (v *View) CallersCost(cost float64) float64 { return v.Sign*cost + 0 }

// CallersPair returns a cell of the view as the problem has it.
func (v *View) CallersPair(row, column int32) problem.Pair {
	at := v.CallersCell(row, column)
	return problem.Pair{Row: at.Row, Column: at.Column, Cost: v.source.At(int(at.Row), int(at.Column))}
}

// AppendPairs appends a matching's pairs, in the problem's terms and in the order of its rows.
// mate holds each line's partner, by side. A partner that is no line of the view makes no pair.
func (v *View) AppendPairs(pairs []problem.Pair, mate [2][]int32) []problem.Pair {
	const workPerPair = 16
	side := v.CallersSide(problem.RowSide)
	pairs, columns := slices.Grow(pairs, v.Rows), v.Lines(side.Opposite())
	for row, column := range mate[side][:v.Lines(side)] {
		if column >= 0 && int(column) < columns {
			pairs = append(pairs, problem.Pair{Row: int32(row), Column: column, Cost: v.source.At(row, int(column))})
		}
		v.meter.Spend(workPerPair)
	}
	return pairs
}

// CallersBlocking restates a blocking set of the view, whose members it sorts in place.
func (v *View) CallersBlocking(set problem.Blocking) problem.Blocking {
	slices.Sort(set.Members)
	return problem.Blocking{Side: v.CallersSide(set.Side), Members: set.Members}
}

// Package view shows any costs in the one form that the one-to-one engines know: less is better, and there are no
// more rows than columns, so every row must be assigned. To get there it negates a maximised matrix and transposes
// a tall one. The methods named Callers map back to the problem's own terms.
package view

import (
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/work"
)

// View is a problem's costs in that form. The zero value is ready to open, and a view that is opened
// again reuses its memory. Several goroutines may read it at once, each with a buffer of its own.
type View struct {
	Rows, Columns int
	// Transposed says that the view's rows are the caller's columns.
	Transposed bool
	// Sign is -1 when the caller maximises, and otherwise 1.
	Sign float64
	// LineSide is the side whose lines Line returns. Only OpenInPlace can make it the columns.
	LineSide problem.Side

	meter  *work.Meter
	source problem.Costs
	// stored is the source or a copy of it. It is nil if dense lines are computed as they are read.
	stored *problem.Matrix
	// The view's cost is the stored cost × factor, which is 1 or -1. It is forbidden if that is above limit.
	factor, limit float64

	copied problem.Matrix
	buffer problem.Buffer
}

// CopiedCells is the size up to which converting a dense matrix once beats converting its rows often.
const CopiedCells = 1 << 16

// Open shows costs, times sign, row by row. It copies a large dense matrix only if it is tall, and a
// sparse one only if it is tall, maximised or computed.
func (v *View) Open(meter *work.Meter, costs problem.Costs, sign float64) {
	v.attach(meter, costs, sign)
	if v.Transposed {
		v.transpose()
	}
	v.materialize()
}

// OpenInPlace is Open for a reader that makes few passes and can take a tall matrix by its columns,
// through Line. It copies no large stored matrix, which makes a tall bottleneck five times as fast.
func (v *View) OpenInPlace(meter *work.Meter, costs problem.Costs, sign float64) {
	v.attach(meter, costs, sign)
	if v.stored == nil && costs.Sparse() || v.Cells() <= CopiedCells {
		v.materialize()
	}
}

func (v *View) attach(meter *work.Meter, costs problem.Costs, sign float64) {
	rows, columns := costs.Shape()
	v.Rows, v.Columns, v.Transposed, v.Sign = min(rows, columns), max(rows, columns), rows > columns, sign
	v.LineSide = v.CallersSide(problem.RowSide)
	v.meter, v.source, v.factor, v.limit = meter, costs, sign, math.MaxFloat64
	v.stored, _ = costs.(*problem.Matrix)
}

// Close drops every reference to the caller's memory.
func (v *View) Close() { *v = View{copied: v.copied, buffer: v.buffer} }

// ForbidAbove hides the cells above a level of the view, which is the caller's times Sign.
func (v *View) ForbidAbove(level float64) {
	v.limit = min(v.limit, level)
	v.materialize()
}

// Uncapped returns a view of the same cells, for reading only. It shows those that ForbidAbove has hidden,
// unless a copy has dropped them for good.
func (v *View) Uncapped() *View {
	uncapped := *v
	uncapped.limit = math.MaxFloat64
	return &uncapped
}

// Sparse reports whether lines list their columns.
func (v *View) Sparse() bool { return v.source.Sparse() }

// Square reports whether every column must be assigned too.
func (v *View) Square() bool { return v.Rows == v.Columns }

// Lines is the number of rows or of columns.
func (v *View) Lines(side problem.Side) int {
	if side == problem.RowSide {
		return v.Rows
	}
	return v.Columns
}

// Cells is how many cells a pass over the view reads.
func (v *View) Cells() int {
	if v.stored != nil {
		return len(v.stored.Cells)
	}
	return v.Rows * v.Columns
}

// Matrix returns the view's own cells, or nil if lines are converted as they are read.
// After Open, that happens only with a large dense matrix.
func (v *View) Matrix() *problem.Matrix {
	if v.converts() {
		return nil
	}
	return v.stored
}

func (v *View) converts() bool { return v.factor != 1 || v.limit != math.MaxFloat64 }

// Row returns a line of LineSide, which after Open is a row. Its cells last until the buffer is used again.
func (v *View) Row(row int, buffer *problem.Buffer) problem.Row {
	crossings, costs := v.Line(row, buffer)
	return problem.Row{Columns: crossings, Cells: costs}
}

// Line is Row with two results: the crossings (the opposite lines of a sparse line's cells, or nil if it is dense)
// and the costs. Unlike a struct they stay in registers, which matters on short lines. The caller must not change
// them.
func (v *View) Line(line int, buffer *problem.Buffer) (crossings []int32, costs []float64) {
	switch m := v.stored; {
	case m == nil:
		costs = v.source.Row(line, buffer).Cells
	case m.Sparse():
		from, to := m.RowStart[line], m.RowStart[line+1]
		crossings, costs = m.ColumnIndex[from:to], m.Cells[from:to]
	default:
		costs = m.Cells[line*m.Columns:][:m.Columns]
	}
	if !v.converts() {
		return crossings, costs
	}
	kernel.Convert(work.Resize(&buffer.Cells, len(costs)), costs, v.factor, v.limit)
	return crossings, buffer.Cells
}

// At returns one cell, exactly as Line gives it.
func (v *View) At(row, column int32) float64 {
	if v.LineSide == problem.ColumnSide {
		row, column = column, row
	}
	if v.stored != nil {
		return v.convert(v.stored.At(int(row), int(column)))
	}
	return v.convert(v.source.At(int(row), int(column)))
}

// Sample returns the k-th of a fixed sequence of cells that is spread evenly over the view.
func (v *View) Sample(k int) float64 {
	at := work.Scatter(k, v.Cells())
	if v.stored != nil {
		return v.convert(v.stored.Cells[at])
	}
	width := v.Lines(v.LineSide.Opposite())
	return v.convert(v.source.At(at/width, at%width))
}

func (v *View) convert(cost float64) float64 {
	if cost == problem.Forbidden || cost*v.factor > v.limit {
		return problem.Forbidden
	}
	return cost * v.factor
}

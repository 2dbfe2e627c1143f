package solver

import (
	"context"
	"math"
	"slices"
)

// The engine reads a tall matrix through a transposed copy, and making that costs far more than
// solving most of them. So a large one is first tried as a sparse matrix of each column's best
// cells. That answer stands only if it passes the check against the whole matrix.
const (
	// shortlistGroups is how many groups the rows are dealt into. A column's limit comes from
	// their minima, and for a sum admits about 22 cells.
	shortlistGroups = 8
	// A shortlist is given up if it would hold more than one cell in shortlistShare.
	shortlistShare = 16
)

func worthShortlisting(p *Problem) bool {
	return !p.Sparse() && p.Rows > p.Columns && len(p.Costs) > copiedCells
}

// solveShortlist reports whether the shortlist gave the whole problem's answer.
func (w *Workspace) solveShortlist(ctx context.Context, p *Problem, o Options) (Solution, bool) {
	e := &w.engine
	e.ctx = ctx
	// The matrix is read as it lies, although no search could use this view of it.
	stored := view{columns: p.Columns, costs: p.Costs, factor: signOf(p.Objective), limit: math.MaxFloat64}
	short := e.shortlist(p, &stored, e.shortlistLimits(p, &stored))
	if short == nil {
		return Solution{}, false
	}
	e.begin(ctx, short, o)
	s, err := w.solve(ctx, short)
	return s, err == nil && s.Outcome != Feasible && w.checker.verify(ctx, p, &s) == nil
}

// shortlistLimits returns the worst cost that each column lists. Under a bottleneck objective all
// share one, so that every covering up to it, and so every statistic, is the whole matrix's.
func (e *engine) shortlistLimits(p *Problem, stored *view) []float64 {
	var scratch []float64
	least := make([]float64, shortlistGroups*p.Columns)
	fill(least, infinity)
	for row := range p.Rows {
		foldLeast(least[row%shortlistGroups*p.Columns:], stored.denseRow(row, &scratch), 0)
		e.spend(p.Columns)
	}
	rank := shortlistGroups - 1
	if p.Objective.Bottleneck() {
		rank = 1
	}
	limits := make([]float64, p.Columns)
	for column := range limits {
		var minima [shortlistGroups]float64
		for group := range minima {
			minima[group] = least[group*p.Columns+column]
		}
		slices.Sort(minima[:])
		limits[column] = min(minima[rank], math.MaxFloat64)
	}
	if p.Objective.Bottleneck() {
		fill(limits, slices.Max(limits))
	}
	return limits
}

// shortlist returns the problem of the cells within their limits, or nil if they are too many.
func (e *engine) shortlist(p *Problem, stored *view, limits []float64) *Problem {
	var l lane
	room := len(p.Costs) / shortlistShare
	m := Matrix{Rows: p.Rows, Columns: p.Columns, RowStart: make([]int32, p.Rows+1), ColumnIndex: make([]int32, 0, room)}
	m.Costs = make([]float64, 0, room)
	for row := range p.Rows {
		marks := l.marks(p.Columns)
		markAtMost(marks, stored.denseRow(row, &l.row), limits, 0)
		if m.ColumnIndex = marks.appendTo(m.ColumnIndex, 0, room); len(m.ColumnIndex) == room {
			return nil
		}
		for _, column := range m.ColumnIndex[len(m.Costs):] {
			m.Costs = append(m.Costs, p.At(row, int(column)))
		}
		m.RowStart[row+1] = int32(len(m.Costs))
		e.spend(p.Columns)
	}
	return &Problem{Matrix: m, Objective: p.Objective}
}

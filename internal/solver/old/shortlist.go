package old

import (
	"context"
	"math"
	"math/bits"
	"slices"
)

// The engine reads a tall matrix through a transposed copy, and making that costs far more than
// solving most of them. So a large one is first tried as a sparse matrix of each column's best
// cells. That answer stands only if it passes the check against the whole matrix.
const (
	// shortlistCells is the size from which the copy no longer fits in a kept workspace or a cache.
	shortlistCells = 1 << 18
	// shortlistGroups is how many groups the rows are dealt into. A column's limit comes from
	// their minima, and for a sum admits about 22 cells.
	shortlistGroups = 8
	// shortlistTies is about how many cells that tie at its limit a column keeps.
	shortlistTies = 24
	// A shortlist is given up if it would hold more than one cell in shortlistShare.
	shortlistShare = 12
)

type shortlist struct {
	e *engine
	// stored reads the matrix as it lies, although no search could use this view of it.
	stored view
	lane   lane
	// Each column lists the signed costs under its limit, and some of those at it.
	limits, underLimits []float64
	// atMinimum holds the columns whose limit is their least cost.
	atMinimum bitset
	// Of the ties left out, droppedMinima are in those columns.
	dropped, droppedMinima int64
}

func worthShortlisting(p *Problem) bool {
	return !p.Sparse() && p.Rows > p.Columns && len(p.Cells) >= shortlistCells
}

// solveShortlist reports whether the shortlist gave the whole problem's answer.
func (w *Workspace) solveShortlist(ctx context.Context, p *Problem, o Options) (Solution, bool) {
	w.engine.ctx = ctx
	list := shortlist{e: &w.engine, stored: view{rows: p.Rows, columns: p.Columns, costs: p.Cells, factor: signOf(p.Objective), limit: math.MaxFloat64}}
	list.findLimits(p.Objective.Bottleneck())
	m, fits := list.matrix()
	if !fits {
		return Solution{}, false
	}
	short := &Problem{Matrix: m, Objective: p.Objective}
	w.engine.begin(ctx, short, o)
	s, err := w.solve(ctx, short)
	if err != nil || s.Outcome == Feasible || w.checker.verify(ctx, p, &s) != nil {
		return Solution{}, false
	}
	if c := s.Covering; c != nil {
		list.countDropped(p.Objective, c.BasicLevel, &c.UncoveredBasic)
		list.countDropped(p.Objective, c.FinalLevel, &c.UncoveredFinal)
	}
	return s, true
}

// findLimits gives all columns the same limit under a bottleneck objective, so that every covering
// below it, and so every statistic, is the whole matrix's.
func (s *shortlist) findLimits(bottleneck bool) {
	columns := s.stored.columns
	least := make([]float64, shortlistGroups*columns)
	fill(least, infinity)
	for row := range s.stored.rows {
		foldLeast(least[row%shortlistGroups*columns:], s.stored.denseRow(row, &s.lane.row), 0)
		s.e.spend(columns)
	}
	rank := shortlistGroups - 1
	if bottleneck {
		rank = 1
	}
	s.atMinimum.resetEmpty(columns)
	for column := range resize(&s.limits, columns) {
		var minima [shortlistGroups]float64
		for group := range minima {
			minima[group] = least[group*columns+column]
		}
		slices.Sort(minima[:])
		if s.limits[column] = min(minima[rank], math.MaxFloat64); minima[rank] == minima[0] {
			s.atMinimum.add(int32(column))
		}
	}
	if bottleneck {
		fill(s.limits, slices.Max(s.limits))
	}
	for _, limit := range s.limits {
		s.underLimits = append(s.underLimits, math.Nextafter(limit, -infinity))
	}
}

// matrix returns the listed cells, unless they are too many.
func (s *shortlist) matrix() (m Matrix, fits bool) {
	rows, columns := s.stored.rows, s.stored.columns
	room, quota := rows*columns/shortlistShare, 1+shortlistTies*columns/rows
	m = Matrix{Rows: rows, Columns: columns, RowStart: make([]int32, rows+1), ColumnIndex: make([]int32, 0, room), Cells: make([]float64, 0, room)}
	for row := range rows {
		costs, listed := s.stored.denseRow(row, &s.lane.row), s.lane.marks(columns)
		if markAtMost(listed, costs, s.limits, 0); listed.count() > quota {
			s.dropTies(listed, costs, scatter(row, columns), quota)
		}
		// A list that fills far faster than the rows go by is given up early.
		if m.ColumnIndex = listed.appendTo(m.ColumnIndex, 0, room); len(m.ColumnIndex) >= min(room, room/4+room/rows*row) {
			return m, false
		}
		for _, column := range m.ColumnIndex[len(m.Cells):] {
			m.Cells = append(m.Cells, s.stored.costs[row*columns+int(column)])
		}
		m.RowStart[row+1] = int32(len(m.Cells))
		s.e.spend(columns)
	}
	return m, true
}

// dropTies keeps, of a row's cells that tie at their limits, the first few from a given column on.
func (s *shortlist) dropTies(listed bitset, costs []float64, first, keep int) {
	under := resize(&s.lane.underCeiling, len(listed))
	markAtMost(under, costs, s.underLimits, 0)
	before := uint64(1)<<(first%64) - 1
	// The first word comes round twice, once for each side of the first column.
	for k, w := 0, first/64; k <= len(listed); k, w = k+1, w+1 {
		if w == len(listed) {
			w = 0
		}
		ties := listed[w] &^ under[w]
		if k == 0 {
			ties &^= before
		} else if k == len(listed) {
			ties &= before
		}
		for ; ties != 0 && keep > 0; keep-- {
			ties &= ties - 1
		}
		listed[w] &^= ties
		s.dropped += int64(bits.OnesCount64(ties))
		s.droppedMinima += int64(bits.OnesCount64(ties & s.atMinimum[w]))
	}
}

// countDropped adds the ties that were left out to the cells that a level leaves uncovered.
func (s *shortlist) countDropped(o Objective, level Optional[float64], uncovered *Optional[int64]) {
	switch {
	case !level.Valid:
	case !o.Bottleneck():
		uncovered.Number += s.droppedMinima
	case signOf(o)*level.Number == s.limits[0]:
		uncovered.Number += s.dropped
	}
}

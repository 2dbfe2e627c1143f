package old

import (
	"context"
	"math"
	"slices"
)

// marketOut stands for the column of a row that has none.
const marketOut = -1

// market is a constrained problem as its searches see it: rows that seek places in columns.
// It reads the caller's matrix in place. A signed cost is one multiplied by sign, so that less is better.
type market struct {
	Matrix
	*marketRun
	problem *Problem
	sign    float64
	// limit is the greatest signed cost that a pair may have.
	limit float64
	// room is each column's capacity, cut down to the number of rows, and places is their sum.
	room     []int32
	places   int
	oneToOne bool
	// everyColumn is the column index of any dense row.
	everyColumn []int32
}

// marketRun is what all the searches of one solve share.
type marketRun struct {
	ctx   context.Context
	work  int
	stats Covering
}

// marketStopped is the panic that unwinds a search whose context has ended.
type marketStopped struct{}

func newMarket(ctx context.Context, p *Problem) *market {
	m := &market{
		Matrix: p.Matrix, marketRun: &marketRun{ctx: ctx}, problem: p,
		sign: 1, limit: math.MaxFloat64, room: make([]int32, p.Columns), oneToOne: true,
	}
	if p.Objective.Maximises() {
		m.sign = -1
	}
	for j := range m.room {
		if m.room[j] = 1; p.ColumnMax != nil {
			m.room[j] = min(p.ColumnMax[j], int32(p.Rows))
			m.oneToOne = m.oneToOne && p.ColumnMax[j] == 1
		}
		m.places += int(m.room[j])
	}
	if !p.Sparse() {
		m.everyColumn = make([]int32, p.Columns)
		for j := range m.everyColumn {
			m.everyColumn[j] = int32(j)
		}
	}
	return m
}

// spend counts about how many cells were visited, and now and then looks at the context.
func (r *marketRun) spend(cells int) {
	if r.work += cells; r.work >= 1<<15 {
		r.poll()
	}
}

func (r *marketRun) poll() {
	if r.work = 0; r.ctx.Err() != nil {
		panic(marketStopped{})
	}
}

// cells returns a row's columns and their costs as the caller wrote them.
func (m *market) cells(row int32) ([]int32, []float64) {
	if m.RowStart == nil {
		return m.everyColumn, m.Cells[int(row)*m.Columns:][:m.Columns]
	}
	from, to := m.RowStart[row], m.RowStart[row+1]
	return m.ColumnIndex[from:to], m.Cells[from:to]
}

// scan is cells for a caller that will visit them all.
func (m *market) scan(row int32) ([]int32, []float64) {
	columns, costs := m.cells(row)
	m.spend(8 + len(costs))
	return columns, costs
}

// usable reports whether a cost is allowed and within the limit.
func (m *market) usable(cost float64) bool { return m.sign*cost <= m.limit && cost <= math.MaxFloat64 }

func (m *market) signedAt(row int, column int32) float64 { return m.sign * m.At(row, int(column)) }

// callers undoes the sign. Adding zero turns -0 into 0.
func (m *market) callers(signed float64) float64 { return m.sign*signed + 0 }

func (m *market) nobodyPlaced() []int32 { return slices.Repeat([]int32{marketOut}, m.Rows) }

// upTo returns the same market under another limit.
func (m *market) upTo(limit float64) *market {
	lower := *m
	lower.limit = limit
	return &lower
}

// justUnder returns the limit that admits only signed costs strictly better than level.
func (*market) justUnder(level float64) float64 { return math.Nextafter(level, math.Inf(-1)) }

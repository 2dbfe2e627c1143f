package old

import (
	"context"
	"math"
)

// none stands where a line has no partner.
const none = -1

var infinity = math.Inf(1)

// engine is the state of one search. It sees the problem through a view, and so always
// minimises, and always assigns every row.
type engine struct {
	view
	ctx     context.Context
	problem *Problem
	options Options
	// work counts the cells visited, and nextPoll says when to look at the context again.
	work, nextPoll int64
	// zeros is never written to.
	zeros []float64
	lanes []lane

	// mate[RowSide][i] is row i's column, and mate[ColumnSide][j] is column j's row.
	mate       [2][]int32
	unassigned int
	stats      Covering
	blocking   Blocking

	// A cell is uncovered when its cost less its row's price is at most its column's price.
	// Under a bottleneck objective rows are free and every column's price is the level.
	rowPrice, price []float64
	level           float64
	// pricingRows makes a covering pass price each row at its minimum first.
	pricingRows bool

	covering   covering
	bits       bitCovering
	lists      listCovering
	deflation  deflation
	repairer   repairer
	levels     levelSearch
	paths      pathSearch
	candidates candidates
	auctionState
}

func (e *engine) begin(ctx context.Context, p *Problem, o Options) {
	e.ctx, e.problem, e.options, e.work, e.nextPoll = ctx, p, o, 0, pollWork
	e.stats, e.pricingRows = Covering{}, false
	e.deflation.budget, e.deflation.modified = modificationBudget, e.deflation.modified[:0]
	if e.rows = min(p.Rows, p.Columns); e.rows == 0 {
		return
	}
	e.openLanes(len(p.Cells))
	e.orient(p)
	resize(&e.mate[RowSide], e.rows)
	resize(&e.mate[ColumnSide], e.columns)
	resize(&e.rowPrice, e.rows)
	resize(&e.price, e.columns)
	e.clearPairs()
	e.bits.e, e.lists.e = e, e
}

// end drops every reference to the caller's memory.
func (e *engine) end() {
	e.ctx, e.problem, e.options = nil, nil, Options{}
	e.costs, e.start, e.index = nil, nil, nil
}

func (e *engine) clearPairs() {
	fill(e.mate[RowSide], none)
	fill(e.mate[ColumnSide], none)
	e.unassigned = e.rows
}

// pair records a cell. The caller sees to the former partners of its row and column.
func (e *engine) pair(row, column int32) {
	e.mate[RowSide][row], e.mate[ColumnSide][column] = column, row
}

func (e *engine) unpair(row int32) {
	e.mate[ColumnSide][e.mate[RowSide][row]] = none
	e.mate[RowSide][row] = none
	e.unassigned++
}

// appendPairs appends the recorded pairs in the caller's terms and row order. The spare row's
// are left out.
func (e *engine) appendPairs(pairs []Pair) []Pair {
	for row, column := range e.mate[e.callersSide(RowSide)] {
		if column != none && int(column) < e.problem.Columns {
			pairs = append(pairs, Pair{Row: int32(row), Column: column, Cost: e.problem.At(row, int(column))})
		}
		if row%pollPairs == pollPairs-1 {
			e.poll()
		}
	}
	return pairs
}

// interrupted is the panic that unwinds a search whose context has ended. Solve recovers it.
type interrupted struct{}

// pollWork is about how many cells are visited between two looks at the context.
const pollWork = 1 << 15

// spend counts work done, and abandons the search if its context has ended.
func (e *engine) spend(work int) {
	if e.work += int64(work); e.work >= e.nextPoll {
		e.poll()
	}
}

func (e *engine) poll() {
	e.nextPoll = e.work + pollWork
	if e.ctx.Err() != nil {
		panic(interrupted{})
	}
}

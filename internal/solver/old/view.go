package old

import "math"

// view presents a problem in minimising form with no more rows than columns. A large dense
// matrix is copied only if it is tall; otherwise each row is converted as it is read.
type view struct {
	rows, columns int
	transposed    bool
	// sign is -1 when the caller maximises.
	sign float64

	costs        []float64
	start, index []int32 // nil when dense
	// A stored cost counts factor times, or is forbidden if above limit.
	factor, limit float64

	copied Matrix
}

// copiedCells is the size up to which converting a dense matrix once beats converting rows often.
const copiedCells = 1 << 16

func (v *view) sparse() bool { return v.start != nil }
func (v *view) square() bool { return v.rows == v.columns }

func (v *view) lines(side Side) int {
	if side == RowSide {
		return v.rows
	}
	return v.columns
}

func (v *view) asStored() bool { return v.factor == 1 && v.limit == math.MaxFloat64 }

// denseRow returns a row's costs, converted into scratch if need be.
func (v *view) denseRow(row int, scratch *[]float64) []float64 {
	stored := v.costs[row*v.columns : (row+1)*v.columns]
	if v.asStored() {
		return stored
	}
	convert(resize(scratch, v.columns), stored, v.factor, v.limit)
	return *scratch
}

// sparseRow returns a row's columns and their costs, some of which may be Forbidden.
func (v *view) sparseRow(row int) ([]int32, []float64) {
	from, to := v.start[row], v.start[row+1]
	return v.index[from:to], v.costs[from:to]
}

// row returns a row in either form. Its columns are nil if the view is dense.
func (v *view) row(row int, l *lane) ([]int32, []float64) {
	if v.sparse() {
		return v.sparseRow(row)
	}
	return nil, v.denseRow(row, &l.row)
}

// matrix returns the stored cells.
func (v *view) matrix() Matrix {
	return Matrix{Rows: v.rows, Columns: v.columns, Cells: v.costs, RowStart: v.start, ColumnIndex: v.index}
}

func (v *view) at(row, column int32) float64 {
	m := v.matrix()
	if cost := m.At(int(row), int(column)); cost <= v.limit {
		return float64(cost * v.factor) // The conversion keeps a caller's sum from fusing with this product.
	}
	return infinity
}

func (e *engine) orient(p *Problem) {
	e.rows, e.columns, e.transposed = min(p.Rows, p.Columns), max(p.Rows, p.Columns), p.Rows > p.Columns
	e.costs, e.start, e.index = p.Cells, p.RowStart, p.ColumnIndex
	if e.sign = 1; p.Objective.Maximises() {
		e.sign = -1
	}
	e.factor, e.limit = e.sign, math.MaxFloat64
	switch {
	case e.transposed && e.sparse():
		e.transposeSparse(&e.copied, p.Matrix)
		e.costs, e.start, e.index = e.copied.Cells, e.copied.RowStart, e.copied.ColumnIndex
	case e.transposed:
		e.costs = resize(&e.copied.Cells, len(p.Cells))
		e.pass((*engine).transposeDense)
	}
	e.settle()
}

// forbidAbove hides the cells above a level. The view must be of a minimising problem.
func (e *engine) forbidAbove(level float64) {
	e.limit = level
	e.settle()
}

func (e *engine) scale(by float64) {
	e.factor *= by
	e.settle()
}

// settle applies the factor and limit once and for all where a copy is cheap or already made.
func (e *engine) settle() {
	if e.asStored() || !e.sparse() && !e.transposed && len(e.costs) > copiedCells {
		return
	}
	stored := e.costs
	e.costs = resize(&e.copied.Cells, len(stored))
	for from := 0; from < len(stored); from += pollWork {
		to := min(from+pollWork, len(stored))
		convert(e.costs[from:to], stored[from:to], e.factor, e.limit)
		e.spend(to - from)
	}
	e.factor, e.limit = 1, math.MaxFloat64
}

// transposeDense fills the view's rows from the problem's columns, tile by tile.
func (e *engine) transposeDense(_ *lane, from, to int) {
	const tile = 64
	source := e.problem.Cells
	for left := 0; left < e.columns; left += tile {
		right := min(left+tile, e.columns)
		for row := from; row < to; row++ {
			at := left*e.rows + row
			target := e.costs[row*e.columns+left : row*e.columns+right]
			for k := range target {
				target[k] = source[at]
				at += e.rows
			}
		}
	}
}

func (e *engine) transposeSparse(to *Matrix, m Matrix) {
	costs, index := resize(&to.Cells, len(m.Cells)), resize(&to.ColumnIndex, len(m.Cells))
	// A counting sort. next is each column's next place, and so ends as the start of the one after.
	starts := resize(&to.RowStart, m.Columns+2)
	clear(starts)
	for _, column := range m.ColumnIndex {
		starts[column+2]++
		e.spend(2)
	}
	for k := 2; k < len(starts); k++ {
		starts[k] += starts[k-1]
	}
	next := starts[1:]
	for row := range m.Rows {
		for k := m.RowStart[row]; k < m.RowStart[row+1]; k++ {
			at := &next[m.ColumnIndex[k]]
			costs[*at], index[*at] = m.Cells[k], int32(row)
			*at++
		}
		e.spend(1 + int(m.RowStart[row+1]-m.RowStart[row]))
	}
	to.Rows, to.Columns, to.RowStart = m.Columns, m.Rows, starts[:m.Columns+1]
}

// callersSide maps a side of the view to that of the problem, and back.
func (v *view) callersSide(side Side) Side {
	if v.transposed {
		return side.Opposite()
	}
	return side
}

// callersCost undoes the view's sign. Adding zero turns -0 into 0.
func (v *view) callersCost(cost float64) float64 { return v.sign*cost + 0 }

// callersPrices writes prices, which count in the given unit, in the problem's terms.
func (v *view) callersPrices(toRows, toColumns, rows, columns []float64, unit float64) (_, _ []float64) {
	if v.transposed {
		rows, columns = columns, rows
	}
	restate := func(to, prices []float64) []float64 {
		resize(&to, len(prices))
		for k, price := range prices {
			to[k] = v.callersCost(price / unit)
		}
		return to
	}
	return restate(toRows, rows), restate(toColumns, columns)
}

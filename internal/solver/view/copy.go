package view

import (
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/work"
)

// materialize applies the factor and the limit to a copy of the costs, unless they are large, dense and not yet copied.
func (v *View) materialize() {
	if v.stored != &v.copied && !v.Sparse() && v.Cells() > CopiedCells {
		return
	}
	if v.stored == nil {
		v.store(&v.copied)
	}
	if !v.converts() {
		return
	}
	from := v.stored.Cells
	if v.stored != &v.copied {
		v.copyShape(v.stored)
	}
	to := work.Resize(&v.copied.Cells, len(from))
	for start := 0; start < len(from); start += work.PollInterval {
		end := min(start+work.PollInterval, len(from))
		kernel.Convert(to[start:end], from[start:end], v.factor, v.limit)
		v.meter.Spend(end - start)
	}
	v.stored, v.factor, v.limit = &v.copied, 1, math.MaxFloat64
}

// copyShape gives the copy all of a matrix but its costs.
func (v *View) copyShape(m *problem.Matrix) {
	v.copied.Rows, v.copied.Columns = m.Rows, m.Columns
	if !m.Sparse() {
		v.copied.RowStart = nil
		return
	}
	v.copied.RowStart = append(v.copied.RowStart[:0], m.RowStart...)
	v.copied.ColumnIndex = append(v.copied.ColumnIndex[:0], m.ColumnIndex...)
}

// store reads computed costs into a matrix, and goes on with that.
func (v *View) store(m *problem.Matrix) {
	m.Rows, m.Columns = v.source.Shape()
	m.Cells, m.ColumnIndex, m.RowStart = m.Cells[:0], m.ColumnIndex[:0], append(m.RowStart[:0], 0)
	for row := range m.Rows {
		cells := v.source.Row(row, &v.buffer)
		m.Cells, m.ColumnIndex = append(m.Cells, cells.Cells...), append(m.ColumnIndex, cells.Columns...)
		m.RowStart = append(m.RowStart, int32(len(m.ColumnIndex)))
		v.meter.Spend(1 + len(cells.Cells))
	}
	if !v.Sparse() {
		m.RowStart = nil
	}
	v.stored = m
}

func (v *View) transpose() {
	if v.Sparse() {
		if v.stored == nil {
			v.store(new(problem.Matrix))
		}
		TransposeSparse(v.meter, &v.copied, v.stored)
	} else {
		v.copied.Rows, v.copied.Columns, v.copied.RowStart = v.Rows, v.Columns, nil
		work.Resize(&v.copied.Cells, v.Cells())
		work.Pass(v.meter, v.Columns, v.Cells(), v, (*View).transposeDense)
	}
	v.stored, v.LineSide = &v.copied, problem.RowSide
}

// transposeDense fills some of the copy's columns from the source's rows. It takes enough rows at once to
// write whole cache lines.
func (v *View) transposeDense(_, from, to int) {
	var rows [32][]float64
	var buffers []problem.Buffer
	if v.stored == nil {
		buffers = make([]problem.Buffer, len(rows))
	}
	for left := from; left < to; left += len(rows) {
		tile := rows[:min(len(rows), to-left)]
		for k := range tile {
			if v.stored != nil {
				tile[k] = v.stored.Row(left+k, nil).Cells
			} else {
				tile[k] = v.source.Row(left+k, &buffers[k]).Cells
			}
		}
		for row := range v.Rows {
			target := v.copied.Cells[row*v.Columns+left:][:len(tile)]
			for k, cells := range tile {
				target[k] = cells[row]
			}
		}
	}
}

// TransposeSparse makes to the transpose of a sparse matrix, in the memory that it has.
func TransposeSparse(meter *work.Meter, to, m *problem.Matrix) {
	costs, index := work.Resize(&to.Cells, len(m.Cells)), work.Resize(&to.ColumnIndex, len(m.Cells))
	// A counting sort. next is each column's next place, and so ends as the start of the one after.
	starts := work.Resize(&to.RowStart, m.Columns+2)
	clear(starts)
	for _, column := range m.ColumnIndex {
		starts[column+2]++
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
		meter.Spend(1 + 3*int(m.RowStart[row+1]-m.RowStart[row]))
	}
	to.Rows, to.Columns, to.RowStart = m.Columns, m.Rows, starts[:m.Columns+1]
}

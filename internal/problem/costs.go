package problem

import (
	"iter"
	"math"
)

// Forbidden is the cost of a pair that may not be made, under every objective.
var Forbidden = math.Inf(1)

// Costs is how engines and the checker read a problem's cells, whether they are stored or computed.
// No cost is NaN or -Inf. Several goroutines may read at once, each with a Buffer of its own.
type Costs interface {
	// Shape is the number of rows and of columns.
	Shape() (rows, columns int)
	// Sparse reports whether Row lists its columns.
	Sparse() bool
	// Row returns a row's cells, which the caller must not change. They last until the buffer is used again.
	Row(row int, buffer *Buffer) Row
	// At returns one cell, exactly as Row gives it.
	At(row, column int) float64
}

// Row is some cells of one row, any of which may be Forbidden.
type Row struct {
	// Columns is nil if Cells[j] is in column j. Otherwise it runs parallel to Cells.
	// Costs.Row gives it in rising order.
	Columns []int32
	Cells   []float64
}

// Column is the column of Cells[k].
func (r Row) Column(k int) int32 {
	if r.Columns == nil {
		return int32(k)
	}
	return r.Columns[k]
}

// Allowed yields the column and cost of each cell that is not forbidden.
func (r Row) Allowed() iter.Seq2[int32, float64] {
	return func(yield func(int32, float64) bool) {
		for k, cost := range r.Cells {
			if cost != Forbidden && !yield(r.Column(k), cost) {
				return
			}
		}
	}
}

// Buffer is room for a row that has to be computed. The zero value is ready.
type Buffer struct {
	Columns []int32
	Cells   []float64
}

// Costs returns the problem's cells, with its forbidden pairs and max_cost applied. It copies none.
func (p *Problem) Costs() Costs {
	var costs Costs = &p.Matrix
	if p.Points != nil {
		costs = p.Points.Distances()
	}
	if len(p.ForbiddenPairs) > 0 || p.MaxCost != nil {
		return restrict(costs, p.ForbiddenPairs, p.MaxCost)
	}
	return costs
}

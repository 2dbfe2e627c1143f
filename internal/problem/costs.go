package problem

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"time"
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

// copyTo returns the row with cells that may be changed.
func (r Row) copyTo(buffer *Buffer) Row {
	buffer.Cells = append(buffer.Cells[:0], r.Cells...)
	return Row{Columns: r.Columns, Cells: buffer.Cells}
}

// Buffer is memory for a row that has to be computed. The zero value is ready.
type Buffer struct {
	Columns []int32
	Cells   []float64
}

// Costs returns the problem's cells: those of its source, under its restrictions. It copies none.
func (p *Problem) Costs() Costs {
	costs := p.Source().Costs()
	if restrictions := p.restrictions(); restrictions != nil {
		return &restricted{costs, restrictions}
	}
	return costs
}

// Source is where a problem's cells come from, before any restriction. Stored costs, dense or sparse, are in
// matrix.go, and computed ones in points.go.
//
// The queue reads a job's shape before its numbers, to decide whether it has the memory for them. Only Costs,
// Prepare and Numbers need the numbers to be loaded.
type Source interface {
	// Costs returns the rows. IndexOf and SieveOf give their pricer.
	Costs() Costs
	// Prepare builds what the pricer needs, which otherwise happens on first use and cannot be interrupted.
	// It reports false if ctx ends first.
	Prepare(ctx context.Context) bool

	// Kind is "dense", "sparse" or "points".
	Kind() string
	// Stored reports whether every cell is in memory, so that a pass over them all takes time in the input's size.
	Stored() bool
	// Memory is the most bytes that the source comes to hold.
	Memory() int64
	// UnloadedCells is how many cells will be stored once the numbers are loaded, and are not yet.
	UnloadedCells() int64
	// Work guesses how much time the source adds to reading and solving a job.
	Work() time.Duration

	// Numbers returns the bulk of the input, in parts: the cells, or each side's coordinates.
	Numbers() [][]float64
	// NumberCount is the length of those parts together.
	NumberCount() int
	// Load gives the problem its numbers, with the parts joined. It keeps the slice.
	Load(numbers []float64)

	validate() error
	// subset gives another problem the source of some rows and columns, each in rising order.
	subset(to *Problem, rows, columns []int32)
	// sampler returns a function that draws a random cell's cost, or nil if the numbers are not loaded.
	sampler(random *rand.Rand) func() float64
}

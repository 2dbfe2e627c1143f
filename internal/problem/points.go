package problem

import (
	"context"
	"math/rand/v2"
	"sync"
	"time"

	"assignq/internal/problem/space"
)

// Points places the lines in a space, so that a pair costs the distance between its two points.
// It keeps what it works out from its fields, so it must not be changed, copied or reused once it is read.
type Points struct {
	Metric     Metric
	Dimensions int
	// Coordinates holds each side's points one after another, as the user gave them.
	Coordinates [2][]float64

	once      sync.Once
	distances *Distances
	unfit     error
}

// Metric says how a distance is measured. The numbers are stored with inputs, so they never change.
type Metric uint8

// The metrics.
const (
	Euclidean        Metric = 0
	SquaredEuclidean Metric = 1
	Manhattan        Metric = 2
	Haversine        Metric = 3 // km between [latitude, longitude] in degrees
	Mahalanobis      Metric = 4 // under the covariance pooled within the two sides
)

// MetricNames lists the metrics as users write them, indexed by Metric.
var MetricNames = []string{"euclidean", "squared_euclidean", "manhattan", "haversine", "mahalanobis"}

func (m Metric) String() string { return MetricNames[m] }

// Distances returns the costs of a validated problem's points.
func (p *Points) Distances() *Distances {
	p.once.Do(p.prepare)
	return p.distances
}

func (p *Points) prepare() {
	clouds, err := p.embed()
	p.distances, p.unfit = newDistances(clouds), err
}

// computed is the Source of a problem that has Points.
type computed struct{ p *Problem }

func (c computed) Costs() Costs         { return c.p.Points.Distances() }
func (computed) Kind() string           { return "points" }
func (computed) Stored() bool           { return false }
func (computed) UnloadedCells() int64   { return 0 }
func (c computed) Numbers() [][]float64 { return c.p.Points.Coordinates[:] }
func (c computed) NumberCount() int     { return (c.p.Rows + c.p.Columns) * c.p.Points.Dimensions }

func (c computed) Prepare(ctx context.Context) bool {
	return c.p.Points.Distances().Tree(ctx, ColumnSide) != nil
}

// Memory counts the points as given, as embedded, in blocks and in trees.
func (c computed) Memory() int64 {
	const copies, perPoint, padding = 4, 32, 64
	return int64(c.p.Rows+c.p.Columns+padding) * int64(8*copies*(c.p.Points.Dimensions+1)+perPoint)
}

// Work grows with the number of points, and with that of pairs in dimensions too many for a k-d tree to prune.
func (c computed) Work() time.Duration {
	const perPoint, perPair, perPairAndAxis, prunedAxes = 50_000, 20, 0.5, 6 // in nanoseconds
	lines, pairs := float64(c.p.Rows+c.p.Columns), float64(c.p.CellCount())
	axes := float64(max(0, c.p.Points.Dimensions-prunedAxes))
	return time.Duration(min(min(perPoint*lines, perPair*pairs)+perPairAndAxis*pairs*axes, float64(time.Hour)))
}

func (c computed) Load(numbers []float64) {
	split := c.p.Rows * c.p.Points.Dimensions
	c.p.Points, c.p.Cells = c.p.Points.at(numbers[:split:split], numbers[split:]), nil
}

func (c computed) subset(to *Problem, rows, columns []int32) {
	given, width := c.p.Points.Coordinates, c.p.Points.Dimensions
	to.Matrix = Matrix{Rows: len(rows), Columns: len(columns)}
	to.Points = c.p.Points.at(keep(given[RowSide], width, rows), keep(given[ColumnSide], width, columns))
}

// at returns other points in the same space.
func (p *Points) at(rows, columns []float64) *Points {
	return &Points{Metric: p.Metric, Dimensions: p.Dimensions, Coordinates: [2][]float64{rows, columns}}
}

func (c computed) sampler(random *rand.Rand) func() float64 {
	if len(c.p.Points.Coordinates[ColumnSide]) == 0 {
		return nil
	}
	return func() float64 { return c.Costs().At(random.IntN(c.p.Rows), random.IntN(c.p.Columns)) }
}

// Distances is the Costs of points. It computes each cell as it is read.
type Distances struct {
	// Clouds has each side's points, embedded in a space where the metric is one of space's forms.
	Clouds [2]space.Cloud

	columns func() space.Blocks
	trees   [2]struct {
		sync.Mutex
		built *space.Tree
	}
}

func newDistances(clouds [2]space.Cloud) *Distances {
	columns := sync.OnceValue(func() space.Blocks { return space.NewBlocks(clouds[ColumnSide]) })
	return &Distances{Clouds: clouds, columns: columns}
}

// Subset returns the distances between some rows and columns, which are numbered in the order listed.
func (d *Distances) Subset(lines [2][]int32) *Distances {
	return newDistances([2]space.Cloud{
		d.Clouds[RowSide].Select(lines[RowSide]), d.Clouds[ColumnSide].Select(lines[ColumnSide]),
	})
}

// Tree returns a side's k-d tree, which is built on first use. It is nil if ctx ends before that is done.
func (d *Distances) Tree(ctx context.Context, side Side) *space.Tree {
	tree := &d.trees[side]
	tree.Lock()
	defer tree.Unlock()
	if tree.built == nil {
		tree.built = space.NewTree(ctx, d.Clouds[side])
	}
	return tree.built
}

// Shape is the number of rows and of columns.
func (d *Distances) Shape() (rows, columns int) {
	return d.Clouds[RowSide].Len(), d.Clouds[ColumnSide].Len()
}

// Sparse is false, since every pair has a distance.
func (d *Distances) Sparse() bool { return false }

// At measures one pair.
func (d *Distances) At(row, column int) float64 {
	return d.Clouds[RowSide].Form.Distance(d.Clouds[RowSide].Point(row), d.Clouds[ColumnSide].Point(column))
}

// Row measures from a row to every column.
func (d *Distances) Row(row int, buffer *Buffer) Row {
	if d.Clouds[ColumnSide].Len() == 0 {
		return Row{}
	}
	columns := d.columns()
	buffer.Cells = columns.Distances(d.Clouds[RowSide].Point(row), buffer.Cells)
	return Row{Cells: buffer.Cells}
}

// Sieve searches the columns' tree.
func (d *Distances) Sieve(sign float64, prices []float64) Sieve {
	index, _ := IndexOf(d)
	return index.Sieve(sign, prices)
}

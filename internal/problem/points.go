package problem

import (
	"context"
	"math"
	"slices"
	"sync"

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
	d := new(Distances)
	d.Clouds, p.unfit = p.embed()
	d.columns = sync.OnceValue(func() space.Blocks { return space.NewBlocks(d.Clouds[ColumnSide]) })
	p.distances = d
}

// PointsMemory is the most bytes that the problem's points come to hold: as given, as moved, in blocks and in trees.
// Their coordinates need not be loaded.
func (p *Problem) PointsMemory() int64 {
	const copies, perPoint, padding = 4, 32, 64
	return int64(p.Rows+p.Columns+padding) * int64(8*copies*(p.Points.Dimensions+1)+perPoint)
}

// Distances is the Costs of points. It computes each cell as it is read.
type Distances struct {
	// Clouds has each side's points, moved to where the metric is a plain one.
	Clouds [2]space.Cloud

	columns func() space.Blocks
	trees   [2]struct {
		sync.Mutex
		built *space.Tree
	}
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

// Sieve searches the columns' tree. It copies the prices.
func (d *Distances) Sieve(sign float64, prices []float64) Sieve {
	return d.sieveUpTo(math.MaxFloat64, sign, prices)
}

// sieveUpTo is Sieve for the cells that cost at most the ceiling.
func (d *Distances) sieveUpTo(ceiling, sign float64, prices []float64) Sieve {
	tree := d.Tree(context.Background(), ColumnSide)
	priced := tree.Sieve(space.Terms{Weight: sign, Ceiling: ceiling}, func(position int) float64 { return prices[tree.Order[position]] })
	return &treeSieve{rows: d.Clouds[RowSide], columns: priced, tree: tree}
}

type treeSieve struct {
	rows    space.Cloud
	columns *space.Sieve
	tree    *space.Tree
}

func (s *treeSieve) Drop(column int32) { s.columns.Lower(s.tree.Positions[column], space.Absent) }

func (s *treeSieve) Sift(row int, bound float64, buffer *Buffer) Row {
	// Columns must not be nil, even if nothing is found.
	columns, cells := slices.Grow(buffer.Columns[:0], 1), buffer.Cells[:0]
	s.columns.Search(s.rows.Point(row), bound, func(position int32, distance, _ float64) float64 {
		columns, cells = append(columns, s.tree.Order[position]), append(cells, distance)
		return bound
	})
	buffer.Columns, buffer.Cells = columns, cells
	return Row{Columns: columns, Cells: cells}
}

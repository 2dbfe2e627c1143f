package generate

import (
	"math"
	"slices"

	"assignq/internal/problem"
)

// Family is one kind of problem.
type Family struct {
	Name, Description string
	fill              func(*builder)
}

// Families lists what Spec.Family takes.
var Families = []Family{
	{"example1", "the paper's Example 1: 10+5i+5j, and 5 less on the diagonal", example(-5)},
	{"example2", "the paper's Example 2: 10+5i+5j, and 5 more on the diagonal", example(5)},
	{"example3", "the paper's Example 3: 10+5i+5j", example(0)},
	{"uniform", "whole numbers from 1 to 10000", uniform},
	{"small-ints", "whole numbers from 1 to 100, so with many ties", smallInts},
	{"decimals", "numbers from -100 to 100 with two decimal places", decimals},
	{"distances", "rounded distances between points in a square of side 10000", distances},
	{"clustered", "the same, with the points gathered round 8 centres", clustered},
	{"low-rank", "a matrix of rank 3, plus noise", lowRank},
	{"product", "i×j, with the rows and columns shuffled", product},
	{"sparse", "up to 10 uniform entries a row, with a full assignment among them", sparse},
	{"holes", "uniform, with about 3 in 10 pairs forbidden and a full assignment left", holes},
	{"mixed", "the random families at sizes up to n, under every objective; some rectangular, some infeasible", mixed},
}

// span is the range of uniform costs, and the side of the square that holds points.
const span = 10_000

func example(onDiagonal float64) func(*builder) {
	return func(b *builder) {
		b.dense(func(row, column int) float64 {
			cost := float64(10 + 5*(row+1) + 5*(column+1))
			if row == column {
				cost += onDiagonal
			}
			return cost
		})
	}
}

func uniform(b *builder)   { b.dense(func(_, _ int) float64 { return float64(1 + b.below(span)) }) }
func smallInts(b *builder) { b.dense(func(_, _ int) float64 { return float64(1 + b.below(100)) }) }

func decimals(b *builder) {
	b.dense(func(_, _ int) float64 { return float64(b.below(2*span+1)-span) / 100 })
}

func distances(b *builder) { b.measure(b.drawTraits(2, span)) }

func clustered(b *builder) {
	var centres [8][2]int
	for k := range centres {
		centres[k] = [2]int{b.below(span), b.below(span)}
	}
	rows, columns := b.drawTraits(2, span/20)
	for point := range slices.Chunk(b.traits, 2) {
		centre := centres[b.below(len(centres))]
		point[0], point[1] = point[0]+centre[0], point[1]+centre[1]
	}
	b.measure(rows, columns)
}

// measure fills the matrix with the distances between points, given as x and y in turn.
func (b *builder) measure(rows, columns []int) {
	b.dense(func(row, column int) float64 {
		dx, dy := rows[2*row]-columns[2*column], rows[2*row+1]-columns[2*column+1]
		return math.Round(math.Sqrt(float64(dx*dx + dy*dy)))
	})
}

func lowRank(b *builder) {
	const rank = 3
	rows, columns := b.drawTraits(rank, 100)
	b.dense(func(row, column int) float64 {
		cost := b.below(100)
		for k := range rank {
			cost += rows[rank*row+k] * columns[rank*column+k]
		}
		return float64(cost)
	})
}

func product(b *builder) {
	rows := slices.Clone(b.shuffledLines())
	columns := b.shuffledLines()
	b.dense(func(row, column int) float64 { return float64(rows[row]+1) * float64(columns[column]+1) })
}

func sparse(b *builder) {
	const perRow = 10
	kept := b.shuffledLines()
	b.costs, b.columnIndex, b.rowStart = b.costs[:0], b.columnIndex[:0], append(b.rowStart[:0], 0)
	for row := range b.job.Rows {
		var columns [perRow]int32
		for k := range columns {
			columns[k] = int32(b.below(b.job.Columns))
		}
		if kept[row] < b.job.Columns {
			columns[0] = int32(kept[row])
		}
		slices.Sort(columns[:])
		for _, column := range slices.Compact(columns[:]) {
			b.columnIndex, b.costs = append(b.columnIndex, column), append(b.costs, float64(1+b.below(span)))
		}
		b.rowStart = append(b.rowStart, int32(len(b.costs)))
	}
	b.job.Cells, b.job.ColumnIndex, b.job.RowStart = b.costs, b.columnIndex, b.rowStart
}

func holes(b *builder) {
	kept := b.shuffledLines()
	b.dense(func(row, column int) float64 {
		if b.below(10) < 3 && kept[row] != column {
			return problem.Forbidden
		}
		return float64(1 + b.below(span))
	})
}

// blocked confines the first two lines of the smaller side to one opposite line, so that no
// full assignment exists. A lone line gets none.
func blocked(b *builder) {
	tall, lone := b.job.Rows > b.job.Columns, min(b.job.Rows, b.job.Columns) == 1
	b.dense(func(line, opposite int) float64 {
		if tall {
			line, opposite = opposite, line
		}
		if lone || line < 2 && opposite > 0 {
			return problem.Forbidden
		}
		return float64(1 + b.below(span))
	})
}

var mixedParts = []func(*builder){uniform, smallInts, decimals, distances, clustered, lowRank, product, sparse, holes}

func mixed(b *builder) {
	job := &b.job
	job.Objective = problem.Objective(b.below(int(problem.MinimaxSum) + 1))
	job.Rows, job.Columns = job.Rows-b.below((job.Rows+1)/2), job.Columns-b.below((job.Columns+1)/2)
	if b.below(4) > 0 {
		side := min(job.Rows, job.Columns)
		job.Rows, job.Columns = side, side
	}
	if b.below(25) == 0 {
		blocked(b)
	} else {
		mixedParts[b.below(len(mixedParts))](b)
	}
}

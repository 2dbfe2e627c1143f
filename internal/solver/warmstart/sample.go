package warmstart

import (
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/relative"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

// When dense costs come from few dimensions, as distances and products do, a solved sample of the lines gets the
// prices right but for local detail. This is the multiscale start of Mérigot (2011) and Schmitzer (2016), with
// a line's costs at a few landmarks in place of its coordinates. It reads an eighth of the matrix, and makes
// such sums 2 to 8 times as fast.

const (
	// sampleShrink is how many lines each sampled one stands for.
	sampleShrink = 8
	// landmarks is how many opposite lines give a line its coordinates.
	landmarks = 6
)

// trySample takes the column prices from a sample, and makes the shortlists and row prices to match. It restores
// the old prices if the new give a far worse lower bound, as when the sample, unlike the whole, must use a big-M
// cost.
func trySample(m *relative.Matrix, solve PartSolver) {
	const maxLossInGaps = 1024
	adopt := func() {
		m.MakeShortlists()
		m.DropLoosePairs(0, 0)
	}
	old, bound := slices.Clone(m.ColumnPrices), lowerBound(m)
	priceFromSample(m, solve)
	adopt()
	if !((bound-lowerBound(m))/float64(m.Rows) <= maxLossInGaps*typicalGap(m)) {
		copy(m.ColumnPrices, old)
		adopt()
	}
}

// lowerBound is the dual objective: the sum of the prices.
func lowerBound(m *relative.Matrix) (sum float64) {
	for _, prices := range [2][]float64{m.RowPrices, m.ColumnPrices} {
		for _, price := range prices {
			sum += price
		}
	}
	return sum
}

// priceFromSample solves a sample, and sets each column's price to the minimum of cost − row's price over its rows.
func priceFromSample(m *relative.Matrix, solve PartSolver) {
	// The ceiling of minimax_sum leaves the whole matrix barely assignable, and a sample of it not at all.
	v := m.Uncapped()
	height := m.Rows / sampleShrink
	width := (m.Columns*height + m.Rows/2) / m.Rows
	rows, columns := representatives(v, problem.RowSide, height), representatives(v, problem.ColumnSide, width)
	sample, solved := solve(m.Meter, copyPart(m.Meter, v, rows, columns))
	if !solved {
		return
	}
	prices := make([]float64, m.Columns)
	if sample.Square() {
		work.Fill(prices, infinity)
	}
	var buffer problem.Buffer
	for k, price := range centredRowPrices(sample) {
		kernel.FoldLeast(prices, v.Row(int(rows[k]), &buffer).Cells, price)
		m.Meter.Spend(m.Columns)
	}
	if !slices.Contains(prices, infinity) {
		copy(m.ColumnPrices, prices)
	}
}

// point is a line with its costs at the landmarks. Lines whose points are near tend to be alike.
type point struct {
	coordinates [landmarks]float32
	line        int32
}

// representatives returns, sorted, lines that are spread as evenly as may be among all of a side.
func representatives(v *view.View, side problem.Side, size int) []int32 {
	points := make([]point, v.Lines(side))
	var at [2]int32
	for k := range landmarks {
		at[side.Opposite()] = int32(work.Scatter(k, v.Lines(side.Opposite())))
		for line := range points {
			at[side] = int32(line)
			cost := v.At(at[problem.RowSide], at[problem.ColumnSide])
			points[line].coordinates[k] = float32(min(max(cost, -math.MaxFloat32), math.MaxFloat32))
			points[line].line = at[side]
		}
	}
	chosen := pickEvenly(make([]int32, 0, size), points, 0, size, size)
	slices.Sort(chosen)
	return chosen
}

// pickEvenly cuts the points into the given number of equal parts, halving them as a k-d tree does. It appends the
// median line of each part from first up to end.
func pickEvenly(chosen []int32, all []point, first, end, parts int) []int32 {
	place := func(part int) int { return (part*len(all) + parts/2) / parts }
	from := place(first)
	points := all[from:place(end)]
	if end-first == 1 {
		// Rounding up and down by turns keeps a bias from building up.
		middle := (len(points) - first%2) / 2
		work.Select(points, middle, widestCoordinate(points))
		return append(chosen, points[middle].line)
	}
	half := (first + end) / 2
	work.Select(points, place(half)-from, widestCoordinate(points))
	return pickEvenly(pickEvenly(chosen, all, first, half, parts), all, half, end, parts)
}

// widestCoordinate returns a getter of the coordinate with the greatest range, judged from a few of the points.
func widestCoordinate(points []point) func(*point) float64 {
	const looked = 16
	widest, spread := 0, float32(0)
	for k := range landmarks {
		low, high := points[0].coordinates[k], points[0].coordinates[k]
		for p := 0; p < len(points); p += 1 + len(points)/looked {
			low, high = min(low, points[p].coordinates[k]), max(high, points[p].coordinates[k])
		}
		if high-low > spread {
			widest, spread = k, high-low
		}
	}
	return func(p *point) float64 { return float64(p.coordinates[widest]) }
}

// centredRowPrices returns the middle of the range in which each of a solved sample's row prices stays optimal. The
// search leaves them at one end of it, which would bias every estimate the same way, and triple the time for
// products.
func centredRowPrices(m *relative.Matrix) []float64 {
	costs := m.View.Matrix().Cells
	reduced := func(row int, column int32) float64 {
		return costs[row*m.Columns+int(column)] - m.RowPrices[row] - m.ColumnPrices[column]
	}
	// A price can fall by its row's distance from an anchor, and rise by its distance to it. The anchor is the
	// unused columns, or else any one row.
	fall, rise := slices.Repeat([]float64{infinity}, m.Rows), slices.Repeat([]float64{infinity}, m.Rows)
	if m.Square() {
		fall[0], rise[0] = 0, 0
	}
	for column, user := range m.RowOf {
		if user != none && !m.Square() {
			fall[user] = -m.ColumnPrices[column]
		}
		for row := 0; user == none && row < m.Rows; row++ {
			rise[row] = min(rise[row], reduced(row, int32(column)))
		}
		m.Meter.Spend(m.Rows)
	}
	dijkstra(m.Meter, fall, func(from, to int) float64 { return reduced(from, m.ColumnOf[to]) })
	dijkstra(m.Meter, rise, func(from, to int) float64 { return reduced(to, m.ColumnOf[from]) })
	if slices.Contains(fall, infinity) || slices.Contains(rise, infinity) {
		return m.RowPrices
	}
	for row, price := range m.RowPrices {
		rise[row] = price + float64((rise[row]-fall[row])/2)
	}
	return rise
}

// dijkstra turns starting distances into shortest ones over a complete graph, in O(n²).
func dijkstra(meter *work.Meter, distance []float64, length func(from, to int) float64) {
	open := make([]int, len(distance))
	for k := range open {
		open[k] = k
	}
	for nearest := slices.Index(distance, kernel.LeastOf(distance)); len(open) > 0 && nearest >= 0; {
		from := open[nearest]
		open, nearest = slices.Delete(open, nearest, nearest+1), 0
		for k, to := range open {
			if d := distance[from] + length(from, to); d < distance[to] {
				distance[to] = d
			}
			if distance[to] < distance[open[nearest]] {
				nearest = k
			}
		}
		meter.Spend(8 * len(open))
	}
}

package check

import (
	"math"
	"slices"
	"sync"

	"assignq/internal/problem"
)

const (
	// roundoff bounds the error of adding four float64s that each stand for a decimal, relative to the sum of their
	// magnitudes. The error is at most 4 × 2^-53, and this is twice that.
	roundoff = 0x1p-50
	// Between these magnitudes no sum overflows, and what underflow loses is negligible.
	safeSmall, safeLarge = 1e-250, 1e280
	// exactPrices is the magnitude under which a whole cost less three whole prices is not rounded.
	exactPrices = 1 << 50
	// cellsPerThread is the least work that pays for starting a goroutine.
	cellsPerThread = 1 << 18
)

// provesInFloat reports whether an upper bound on the gap, made in float64, is within the tolerance.
func (k *dualCheck) provesInFloat() bool {
	scale, wholePairs := 0.0, true
	for _, pair := range k.s.Pairs {
		scale, wholePairs = scale+math.Abs(pair.Cost), wholePairs && isWhole(pair.Cost)
	}
	if max(scale, k.largest) > safeLarge || scale < safeSmall && scale+k.largest > 0 {
		return false
	}
	k.scanRows()
	// Half the tolerance leaves room for the rounding of the sums that make gap and scale.
	gap := k.gapAtMost(roundoff)
	if !(gap <= scale/inverseTolerance/2) {
		return false
	}
	if gap < 0.5 || scale >= 2*exactWhole || !wholePairs {
		return true
	}
	// The pairs' costs are whole, so all costs may be, and then the gap must be under 1. With small whole prices
	// nothing is rounded, so compute it again with no allowance for rounding.
	fraction := func(price float64) bool { return !isWhole(price) }
	return k.largest < exactPrices && isWhole(k.perPair) && !slices.ContainsFunc(k.duals.Rows, fraction) &&
		!slices.ContainsFunc(k.duals.Columns, fraction) && k.gapAtMost(0) == 0
}

// gapAtMost bounds the gap from above. To each sum it adds rounding × the magnitudes of its operands.
func (k *dualCheck) gapAtMost(rounding float64) (gap float64) {
	for _, side := range problem.Sides {
		for line := range k.p.Lines(side) {
			gap += math.Abs(k.price(side, line)) * float64(k.loadSlack(side, line))
		}
	}
	// Rounding is monotonic, so the least rounded cost − v[j] of a row is within rounding of the least true one.
	violationOf := func(row int) float64 {
		least := min(k.least[row], math.MaxFloat64)
		return max(0, k.price(problem.RowSide, row)+k.perPair-least+rounding*(math.Abs(least)+3*k.largest))
	}
	plain, worst := k.p.Plain(), 0.0
	for row := range k.least {
		t, u, violation := k.terms(row), k.price(problem.RowSide, row), violationOf(row)
		saving := 0.0
		for _, pair := range t.pairs {
			if pinnedAt(t.pins, pair.Column) {
				continue
			}
			v := k.price(problem.ColumnSide, int(pair.Column))
			reduced := k.sign*pair.Cost - v - u - k.perPair
			reduced += rounding * (math.Abs(pair.Cost) + math.Abs(u) + math.Abs(v) + math.Abs(k.perPair))
			if t.except != nil || plain {
				reduced = max(reduced, 0)
			}
			saving += reduced
		}
		if plain {
			worst, violation = max(worst, violation), 0
		}
		gap += max(0, saving+float64(t.capacity)*violation)
	}
	// One to one, the published bound charges every pair the largest violation of any row.
	return gap + worst*float64(len(k.s.Pairs))
}

// scanRows fills least. It is incomplete if the context ends.
func (k *dualCheck) scanRows() {
	rows, cells := len(cleared(&k.least, k.p.Rows)), k.sifter(func() []float64 { return k.prices })
	threads := min(k.Threads, rows, rows*k.p.Columns/cellsPerThread)
	if threads <= 1 {
		k.scanRun(cells, 0, rows, &k.buffer)
		return
	}
	shared := *k // A copy, so that a small check keeps k off the heap.
	var running sync.WaitGroup
	for thread := range threads {
		running.Go(func() { shared.scanRun(cells, rows*thread/threads, rows*(thread+1)/threads, new(problem.Buffer)) })
	}
	running.Wait()
}

func (k *dualCheck) scanRun(cells sifter, from, to int, buffer *problem.Buffer) {
	for row := from; row < to && !k.stopped(row); row++ {
		t := k.terms(row)
		k.least[row] = k.leastNetOf(k.cheapCells(cells, row, buffer), &t)
	}
}

// cheapCells returns some cells of a row, among them all with r < 0 under either reading of the prices.
func (k *dualCheck) cheapCells(cells sifter, row int, buffer *problem.Buffer) problem.Row {
	return cells.sift(row, k.price(problem.RowSide, row)+k.perPair+4*roundoff*k.largest, buffer)
}

// leastNetOf returns the minimum of signed cost − v[j] over a row's usable cells that are not excepted.
func (k *dualCheck) leastNetOf(r problem.Row, t *rowTerms) float64 {
	least, prices, sign, usable := math.Inf(1), k.prices, k.sign, k.usable
	if r.Columns != nil || len(r.Cells) == 0 {
		for at, column := range r.Columns {
			if net := sign*r.Cells[at] - prices[column]; net < least && usable.holds(r.Cells[at]) && !t.excepts(column) {
				least = net
			}
		}
		return least
	}
	from := int32(0)
	for _, pair := range t.except {
		least = min(least, leastNet(r.Cells[from:pair.Column], prices[from:], sign, usable))
		from = pair.Column + 1
	}
	return min(least, leastNet(r.Cells[from:], prices[from:], sign, usable))
}

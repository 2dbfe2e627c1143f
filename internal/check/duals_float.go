package check

import (
	"math"
	"slices"
	"sync"

	"assignq/internal/problem"
)

const (
	// roundoff bounds, as a share of the operands' magnitudes, the error of adding four float64s
	// that each stand for a decimal. That is at most 4 half units in the last place; this is 8.
	roundoff = 0x1p-50
	// Between these magnitudes no sum overflows, and what underflow loses is negligible.
	safeSmall, safeLarge = 1e-250, 1e280
	// exactPrices is the magnitude under which a whole cost less three whole prices is not rounded.
	exactPrices = 1 << 50
	// cellsPerThread is the least work that pays for starting a goroutine.
	cellsPerThread = 1 << 18
)

// surelyProves reports whether an upper bound on the gap, made in float64, is within the tolerance.
func (k *pricing) surelyProves() bool {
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
	// That gap suffices unless all costs are whole. If they are, small whole prices round nothing.
	fraction := func(price float64) bool { return !isWhole(price) }
	return k.largest < exactPrices && isWhole(k.perPair) && !slices.ContainsFunc(k.duals.Rows, fraction) &&
		!slices.ContainsFunc(k.duals.Columns, fraction) && k.gapAtMost(0) == 0
}

// gapAtMost bounds the gap from above. Each sum is charged the given share of its operands for rounding.
func (k *pricing) gapAtMost(rounding float64) (gap float64) {
	for _, side := range problem.Sides {
		for line := range k.p.Lines(side) {
			gap += math.Abs(k.price(side, line)) * float64(k.leeway(side, line))
		}
	}
	// Rounding keeps order, so a row's least rounded net cost is within rounding of its least true one.
	excessOf := func(row int) float64 {
		least := min(k.least[row], math.MaxFloat64)
		return max(0, k.price(problem.RowSide, row)+k.perPair-least+rounding*(math.Abs(least)+3*k.largest))
	}
	plain, worst := k.p.Plain(), 0.0
	for row := range k.least {
		t, u, excess := k.terms(row), k.price(problem.RowSide, row), excessOf(row)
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
			worst, excess = max(worst, excess), 0
		}
		gap += max(0, saving+float64(t.room)*excess)
	}
	// The contract's bound for a one-to-one problem charges every pair the worst row's excess.
	return gap + worst*float64(len(k.s.Pairs))
}

// scanRows fills least. It is incomplete if the context ends.
func (k *pricing) scanRows() {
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

func (k *pricing) scanRun(cells sifter, from, to int, buffer *problem.Buffer) {
	for row := from; row < to && !k.stopped(row); row++ {
		t := k.terms(row)
		k.least[row] = k.leastNetOf(k.cheapCells(cells, row, buffer), &t)
	}
}

// cheapCells returns at least those cells of a row whose reduced cost is under 0, however prices are read.
func (k *pricing) cheapCells(cells sifter, row int, buffer *problem.Buffer) problem.Row {
	return cells.sift(row, k.price(problem.RowSide, row)+k.perPair+4*roundoff*k.largest, buffer)
}

// leastNetOf returns the least signed cost less column price of a row's usable cells.
func (k *pricing) leastNetOf(r problem.Row, t *rowTerms) float64 {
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

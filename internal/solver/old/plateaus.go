package old

import (
	"slices"

	"assignq/internal/solver/step"
)

// Where costs take few values, single paths and bids cross the same wide plateaus again and again.
// The Hungarian method suits those better. Each of its waves searches from all unassigned rows at
// once, moves the prices, and repairs over all the zeros that this makes.

// hasPlateaus reports whether waves are worth trying after a circle on the zeros.
func (e *engine) hasPlateaus() bool {
	const fewCosts, sampled, manyZeros = 32, 15, 8
	if e.sparse() {
		return len(distinctSample(e.costs)) <= fewCosts
	}
	tied, l := 0, &e.lanes[0]
	for k := 0; k < sampled && e.unassigned > tiedRows; k++ {
		e.coverDenseRow(l.marks(e.columns), l, scatter(k, e.rows))
		tied += int(bit(l.mask.count() >= manyZeros))
	}
	return tied > sampled/2
}

// distinctSample returns, sorted, the distinct costs of an even sample.
func distinctSample(costs []float64) []float64 {
	sample := make([]float64, 256)
	for k := range sample {
		sample[k] = costs[scatter(k, len(costs))]
	}
	slices.Sort(sample)
	return slices.Compact(sample)
}

// placeInWaves goes on while waves pay, and returns false if no unassigned row has a path.
func (e *engine) placeInWaves() bool {
	// A wave is weak unless it places one in strongShare of the rows left.
	const strongShare = 16
	bearableWeak := 2
	if e.sparse() {
		bearableWeak = 4
		e.openListedSearch()
	}
	// Costs such as tenths tie only up to rounding.
	slack, exact := e.negligibleSlack()/16, make([]float64, e.rows)
	for weak := 0; e.unassigned > fewRows && weak < bearableWeak; {
		if e.searchFromAll(); e.paths.end == none {
			return false
		}
		e.movePrices()
		for row, column := range e.mate[RowSide] {
			if column == none {
				e.rowPrice[row] += e.paths.length
			}
			exact[row] = e.rowPrice[row]
			e.rowPrice[row] += slack
		}
		e.coverByPrices()
		copy(e.rowPrice, exact)
		before := e.unassigned
		e.trace(step.Prices, none, none, 0)
		if e.circle(false, placeAllItCan); (before-e.unassigned)*strongShare < before {
			weak++
		}
	}
	return true
}

// searchFromAll finds the free column that is nearest to any unassigned row.
func (e *engine) searchFromAll() {
	if e.sparse() {
		e.beginListed()
		for row, column := range e.mate[RowSide] {
			if column == none {
				e.relaxList(int32(row), -e.rowPrice[row])
			}
		}
		e.finishListed()
		return
	}
	// The unassigned rows act as one, which has the least of their relative costs in each column.
	merged := make([]float64, e.columns)
	fill(merged, infinity)
	for row, column := range e.mate[RowSide] {
		if column == none {
			foldLeast(merged, e.denseRow(row, &e.lanes[0].row), e.rowPrice[row])
			e.spend(e.columns)
		}
	}
	e.markTaken()
	e.searchDense(none, merged)
}

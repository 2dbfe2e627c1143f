package old

import "slices"

// minimiseSum records an assignment of least total, and prices that prove it up to rounding.
// It returns false if it finds none, because there is none or because prices overflowed.
//
// The relative matrix is never stored: it is the costs less the prices, which start as the paper's
// row and column minima. A circle on its zeros settles input with many ties, and shortest
// augmenting paths place the other rows.
func (e *engine) minimiseSum(firstAttempt bool) bool {
	if e.paths.unit = 1; !firstAttempt {
		e.paths.unit = shrink
	}
	e.level = 0
	zeros, done := e.coverRowMinima(false)
	if !done {
		e.findMinima(true)
	}
	if slices.Contains(e.rowPrice, infinity) || slices.Contains(e.price, infinity) {
		return false
	}
	if !done {
		zeros = e.coverByPrices()
	}
	solved := e.circle(true, placeAllItCan)
	e.describeRelative(zeros, solved)
	if solved {
		return true
	}
	e.stats.ResolvedBy = ByRepair
	return e.placeByPaths(zeros, firstAttempt)
}

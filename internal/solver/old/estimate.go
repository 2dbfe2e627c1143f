package old

import (
	"math"
	"slices"

	"assignq/internal/solver/step"
)

// estimatePrices replaces the prices by estimates, from a sample and an auction, and keeps the pairs
// that are tight under them. It returns false if it gave up and left the prices useless.
// Nothing here decides an answer: any prices are a valid start for the exact search.
func (e *engine) estimatePrices() bool {
	bound := e.lowerBound()
	epsilon, structured := e.probe()
	if structured && e.mayHaveBlocks() {
		if e.assignableAtSamePrices(e.paths.ordinary) {
			if blocks := e.smallBlocks(); blocks != nil {
				return e.solveBlocks(blocks)
			}
		} else if e.paths.ordinary == math.MaxFloat64 {
			return false
		}
	}
	if structured {
		e.trySample(bound)
		if e.settleTies() {
			return true
		}
		epsilon = e.openAuction()
	}
	if !e.auction(epsilon) {
		return false
	}
	if _, whole := e.pairedScale(); whole && allWhole(distinctSample(e.costs)) {
		e.floorPrices()
	}
	e.keepTightPairs()
	e.trace(step.Prices, none, none, 0)
	return true
}

// lowerBound is the sum of the prices.
func (e *engine) lowerBound() (sum float64) {
	for _, prices := range [2][]float64{e.rowPrice, e.price} {
		for _, price := range prices {
			sum += price
		}
	}
	return sum
}

// trySample takes prices from a sample, and makes the lists and row prices to match. It goes back
// to the old prices if the new prove far less than the given bound, as when the sample alone is
// forced to use a stand-in for "never".
func (e *engine) trySample(bound float64) {
	const bearableGaps = 1024
	adopt := func() {
		e.listCandidates()
		for row := range int32(e.rows) {
			_, e.rowPrice[row], _ = e.cheapest(row, 0)
		}
	}
	old := slices.Clone(e.price)
	e.priceFromSample()
	if adopt(); !((bound-e.lowerBound())/float64(e.rows) <= bearableGaps*e.typicalGap()) {
		copy(e.price, old)
		adopt()
	}
}

// probe reports whether the costs seem to have structure that a sample would share: rows compete
// for few columns, or a few bids already outrun the lists. If not, it leaves an auction open.
func (e *engine) probe() (epsilon float64, structured bool) {
	if !e.sparse() && e.unassigned > e.rows/2 {
		return 0, true
	}
	if !e.candidates.made {
		e.listCandidates()
	}
	epsilon = e.openAuction()
	if e.sparse() {
		return epsilon, false
	}
	limit := e.rows / 8
	e.bid(epsilon, patientBids*e.rows, limit-e.candidates.refreshes)
	return epsilon, e.candidates.refreshes >= limit
}

// settleTies runs a circle on the zeros of the estimated prices if most rows have more of them than
// their lists hold, since bids only blur such ties. It reports whether that left few rows.
func (e *engine) settleTies() bool {
	e.clearPairs()
	e.dealSpares()
	tied := 0
	for row := range int32(e.rows) {
		_, e.rowPrice[row], _ = e.cheapest(row, 0)
		tied += int(bit(e.rowPrice[row] == e.candidates.bound[row]))
	}
	if tied <= e.rows/2 {
		return false
	}
	e.clearPairs()
	e.trace(step.Prices, none, none, 0)
	e.coverByPrices()
	e.circle(true, placeAllItCan)
	e.dealSpares()
	return e.unassigned <= tiedRows
}

// floorPrices makes the prices of whole costs whole, so that the exact search and the checker round
// nothing. It cuts them at the fraction that fewest have, which parts the fewest ties.
func (e *engine) floorPrices() {
	const fractions = 16
	var counts [fractions]int
	for _, price := range e.price {
		if fraction := price - math.Floor(price); fraction < 1 {
			counts[int(fraction*fractions)]++
		}
	}
	cut := float64(slices.Index(counts[:], slices.Min(counts[:]))) / fractions
	for j, price := range e.price {
		e.price[j] = math.Floor(price - cut)
	}
	e.spend(4 * e.columns)
}

// keepTightPairs prices each row at its best cell, and drops its pair unless that is as good.
func (e *engine) keepTightPairs() {
	slack := e.negligibleSlack()
	e.dealSpares()
	for row := range int32(e.rows) {
		best, least, _ := e.cheapest(row, 0)
		e.rowPrice[row] = least
		if column := e.mate[RowSide][row]; column != none && column != best && e.pairedCost(row)-e.price[column] > least+slack {
			e.unpair(row)
		}
	}
}

// pairedScale returns the sum of the pairs' magnitudes, and whether all are whole.
func (e *engine) pairedScale() (scale float64, whole bool) {
	whole = true
	for row, column := range e.mate[RowSide] {
		if column != none {
			cost := e.pairedCost(int32(row))
			scale, whole = scale+math.Abs(cost), whole && cost == math.Trunc(cost)
			e.spend(16)
		}
	}
	return scale, whole
}

// negligibleSlack is how much worse than its row's best every pair may be, and the total still be
// well within what the checker allows. Where masses of cells tie, no smaller epsilon would part them.
func (e *engine) negligibleSlack() float64 {
	scale, whole := e.pairedScale()
	gap := scale / inverseTolerance
	if whole && scale < 1<<53 || gap == infinity {
		gap = min(gap, 1)
	}
	return gap / 16 / float64(e.rows)
}

// typicalGap is the median epsilon between the few best distinct values of a row, or 1 if all tie.
func (e *engine) typicalGap() float64 {
	const sampledRows, steps = 15, 4
	gaps, values := make([]float64, 0, sampledRows), make([]float64, 0, 2*candidateRoom+1)
	for k := range sampledRows {
		columns, costs, bound := e.candidatesOf(int32(scatter(k, e.rows)))
		values = append(values[:0], bound)
		for k, j := range columns[:min(len(columns), 2*candidateRoom)] {
			values = append(values, costs[k]-e.price[j])
		}
		values = slices.DeleteFunc(values, func(x float64) bool { return !(x < infinity) })
		slices.Sort(values)
		values = slices.Compact(values)
		if taken := min(len(values)-1, steps); taken > 0 {
			gaps = append(gaps, (values[taken]-values[0])/float64(taken))
		}
	}
	if len(gaps) == 0 {
		return 1
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2]
}

// ordinaryGap is a generous gap between a short row's costs, from a sample of the whole matrix. Such
// a row's few best values may well include a stand-in. It is infinite if the rows are long.
func (e *engine) ordinaryGap() float64 {
	if !e.rowsAreLists() {
		return infinity
	}
	costs := distinctSample(e.costs)
	if len(costs) < 2 {
		return infinity
	}
	gaps := costs[:len(costs)-1]
	for k := range gaps {
		gaps[k] = costs[k+1] - costs[k]
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2] * float64(len(costs)) / 4
}

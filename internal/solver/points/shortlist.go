package points

import "math"

// listed is how many cells a shortlist holds.
const listed = 16

// shortlist is a row's cells with the best offers, that is cost − price, at the time it was drawn up.
type shortlist struct {
	costs   [listed]float64
	columns [listed]int32
	length  int32
	// rest is a lower bound on the offer of every other cell, for as long as no price rises.
	rest float64
}

// newShortlists draws up every row's.
func newShortlists(columns pricer) []shortlist {
	lists := make([]shortlist, columns.in.rows)
	columns.in.each(rowSide, func(_ int, row int32) { lists[row].draw(columns, row) })
	return lists
}

// draw lists a row's best cells at the present prices.
func (l *shortlist) draw(columns pricer, row int32) {
	var offers [listed]float64
	bound, length := l.worst(columns.Prices()), 0
	l.rest = bound
	columns.search(row, bound, func(column int32, distance, offer float64) float64 {
		length = min(length+1, listed)
		at := length - 1
		for ; at > 0 && offers[at-1] > offer; at-- {
			offers[at], l.costs[at], l.columns[at] = offers[at-1], l.costs[at-1], l.columns[at-1]
		}
		offers[at], l.costs[at], l.columns[at] = offer, columns.Weight*distance, column
		if length < listed {
			return bound
		}
		l.rest = offers[listed-1]
		return justUnder(l.rest)
	})
	l.length = int32(length)
}

// worst is the worst listed offer. A full list exists within it, so the search for a new one can start at that
// bound, which saves an eighth of the time on 100,000 uniform points.
func (l *shortlist) worst(prices []float64) float64 {
	if l.length < listed {
		return math.Inf(1)
	}
	worst := math.Inf(-1)
	for k, column := range &l.columns {
		worst = max(worst, l.costs[k]-prices[column])
	}
	return worst
}

// bestTwo returns the place of the best listed offer, that offer, and the next best.
func (l *shortlist) bestTwo(prices []float64) (at int, best, second float64) {
	best, second = math.Inf(1), math.Inf(1)
	for k, column := range l.columns[:l.length] {
		if offer := l.costs[k] - prices[column]; offer < best {
			at, best, second = k, offer, best
		} else if offer < second {
			second = offer
		}
	}
	return at, best, second
}

// least is a lower bound on every offer to the row, listed or not.
func (l *shortlist) least(prices []float64) float64 {
	_, best, _ := l.bestTwo(prices)
	return min(best, l.rest)
}

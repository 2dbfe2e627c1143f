package points

// Sums: find the least total, and prices that prove it over all pairs.
//
// Rounds of the auction go on, with an ever smaller ε, until all rows together miss their best offers by less than
// the tolerance. Where prices are so much larger than that tolerance that float64 cannot add such an ε to them, they are
// worked out afresh from the pairs, by Bellman and Ford's relaxation: as whole numbers, or as small as can be.

import (
	"math"
	"slices"
)

const (
	// gapShare is the share of the total that the prices may leave unproven. The checker allows ten times more.
	gapShare = 1e-10
	// wholeGap is the same as an amount, for whole costs. The checker allows anything under 1.
	wholeGap = 0.25
	// finestEpsilon is the share of a price or cost under which ε would be lost in the checker's rounding.
	finestEpsilon = 0x1p-49
	// relaxations is how often a row is looked at, on average, before its pair is given up as unprovable.
	relaxations = 200
)

// pricedPairs is a full assignment and its duals.
type pricedPairs struct {
	columnOf []int32
	// No offer to a row is under its price.
	rowPrices, columnPrices []float64
}

// minimiseSum needs an instance that has a full assignment.
func minimiseSum(in *instance) pricedPairs {
	for a := openAuction(in); ; a.refine() {
		slack, whole := a.allowedSlack()
		switch {
		case slackEpsilons*a.epsilon <= slack:
			return a.result()
		case slack == 0 && a.sign > 0, a.epsilon <= finestEpsilon*a.magnitude():
			return a.repriced(slack, whole)
		}
	}
}

// allowedSlack is the most by which each pair may miss its row's best offer, and whether all are whole numbers.
func (a *auction) allowedSlack() (slack float64, whole bool) {
	total := 0.0
	for _, cost := range a.costOf {
		total += math.Abs(cost)
	}
	gap := gapShare * total
	whole = total > 0 && total < 0x1p54 &&
		!slices.ContainsFunc(a.costOf, func(cost float64) bool { return cost != math.Floor(cost) })
	if whole {
		gap = min(gap, wholeGap)
	}
	return gap / float64(a.rows), whole
}

// magnitude is the mean size of a pair's cost and price.
func (a *auction) magnitude() (sum float64) {
	for row, column := range a.columnOf {
		sum += math.Abs(a.costOf[row]) + math.Abs(a.prices[column])
	}
	return sum / float64(a.rows)
}

func (a *auction) result() pricedPairs {
	found, sparePrice := pricedPairs{a.columnOf, make([]float64, a.rows), make([]float64, a.columns)}, 0.0
	if a.rows < a.columns {
		sparePrice = slices.Max(a.prices)
	}
	for column, price := range a.prices {
		found.columnPrices[column] = price - sparePrice
	}
	for row, cost := range a.costOf {
		// A price that rounding left too high would count against every row, and one too low only against its own.
		least := a.lists[row].least(a.prices) + sparePrice
		found.rowPrices[row] = least - float64(0x1p-51*(math.Abs(least)+math.Abs(cost)))
	}
	return found
}

// repriced proves the pairs with other prices than the auction's. If that fails it returns the auction's own.
func (a *auction) repriced(slack float64, whole bool) pricedPairs {
	fallback := a.result()
	a.market.Reprice(func(column int) float64 {
		if whole {
			return math.Round(fallback.columnPrices[column])
		}
		return 0
	})
	if !a.relax(slack) {
		return fallback
	}
	found := pricedPairs{a.columnOf, fallback.rowPrices, a.prices}
	for row := range found.rowPrices {
		found.rowPrices[row] = a.offer(row)
	}
	return found
}

// relax is Bellman and Ford's algorithm. While some row has an offer that beats its own pair's by more than the slack,
// it lowers that column's price until the two tie. It fails if the pairs are not the best.
func (a *auction) relax(slack float64) bool {
	queue, queued := make([]int32, a.rows), slices.Repeat([]bool{true}, a.rows)
	for row := range queue {
		queue[row] = int32(row)
	}
	prefersSpare := false
	for budget := relaxations * a.rows; len(queue) > 0 && budget > 0 && !prefersSpare; budget-- {
		a.meter.Spend(a.effort(1))
		row := queue[0]
		queue, queued[row] = queue[1:], false
		own := a.offer(int(row))
		better := justUnder(own - slack)
		a.market.search(row, better, func(column int32, distance, _ float64) float64 {
			a.market.Lower(column, float64(a.sign*distance)-own)
			if holder := a.rowOf[column]; holder == spare {
				prefersSpare = true
			} else if !queued[holder] {
				queue, queued[holder] = append(queue, holder), true
			}
			return better
		})
	}
	return len(queue) == 0 && !prefersSpare
}

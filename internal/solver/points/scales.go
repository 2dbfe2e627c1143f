package points

// Scales: find prices to start an auction from, by holding one on a quarter of the points.
//
// The idea is that of multiscale transport (Schmitzer 2016). Here every fourth point in a tree's order stands for
// its group of four, which keeps each region's balance of rows and columns. A column then takes the highest price
// at which no row of the sample prefers it to its own pair.
// How far the groups' pairs are from the best at those prices sets the first ε.
// A sample ignores restrictions, since any prices are a valid start.
//
// The samples together take about a third as long as the full size, and make 100,000 uniform points 2.3 times faster.

import (
	"math"
	"slices"

	"assignq/internal/problem"
)

const (
	// group is how many lines one line of a sample stands for.
	group = 4
	// unsampledRows is the most rows that are auctioned from prices of 0.
	unsampledRows = 100
	// shrink is what ε is divided by between rounds, and sampleRounds how many a sample has after the first.
	shrink, sampleRounds = 6, 3
	// firstPatience is the bids for each column after which the first ε is taken to be too small.
	firstPatience = 30
	// leastEpsilon is far under any distance that Validate lets through, and far over the smallest float64.
	leastEpsilon = 1e-200
)

// openAuction returns an auction whose first round is finished. There must be a full assignment.
func openAuction(in *instance) *auction {
	prices, guess := startingPoint(in)
	a := newAuction(in, prices)
	var miss, size float64
	for row, column := range guess {
		cost := in.cost(int32(row), column)
		miss, size = miss+math.Abs(cost-prices[column]-a.lists[row].least(prices)), size+math.Abs(cost)
	}
	epsilon := max(max(miss, size/1e6)/float64(in.rows), leastEpsilon)
	for patience := firstPatience * in.columns; !a.round(epsilon, patience); patience += in.columns {
		epsilon *= shrink
	}
	return a
}

// refine holds the next round.
func (a *auction) refine() { a.round(a.epsilon/shrink, math.MaxInt) }

// startingPoint returns prices, and for each row a column that is roughly right.
func startingPoint(in *instance) (prices []float64, guess []int32) {
	prices, guess = make([]float64, in.columns), make([]int32, in.rows)
	if in.rows <= unsampledRows {
		for row := range guess {
			guess[row] = int32(row)
		}
		return prices, guess
	}
	sample := openAuction(in.sample())
	for range sampleRounds {
		sample.refine()
	}

	highest := math.Inf(1)
	if in.rows < in.columns {
		highest = slices.Max(sample.prices)
	}
	bidders := sample.pricer(rowSide, in.sign, sample.offer)
	in.each(columnSide, func(_ int, column int32) {
		prices[column] = highest
		bidders.Search(in.point(columnSide, column), highest, func(_ int32, _, offer float64) float64 {
			prices[column] = offer
			return justUnder(offer)
		})
	})
	for row, column := range sample.columnOf {
		firstRow := group * int(sample.trees[rowSide].Order[row])
		firstColumn := group * int(sample.trees[columnSide].Order[column])
		for k := range min(group, in.rows-firstRow) {
			guess[firstRow+k] = int32(min(firstColumn+k, in.columns-1))
		}
	}
	return prices, guess
}

// sample takes the first line of each group.
func (in *instance) sample() *instance {
	var firsts [2][]int32
	for _, side := range problem.Sides {
		for members := range slices.Chunk(in.trees[side].Order, group) {
			firsts[in.given(side)] = append(firsts[in.given(side)], members[0])
		}
	}
	return newInstance(in.meter, in.index.Distances.Subset(firsts), in.sign, in.transposed)
}

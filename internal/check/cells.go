package check

import (
	"math"

	"assignq/internal/problem"
)

// span is an open interval of costs, as the problem gives them rather than signed. It never holds Forbidden.
type span struct{ above, below float64 }

func (s span) holds(cost float64) bool { return cost < s.below && cost > s.above }

// under is the span of the allowed costs whose signed value is under a bound.
func (c *claim) under(bound float64) span {
	if c.sign > 0 {
		return span{math.Inf(-1), bound}
	}
	return span{-bound, problem.Forbidden}
}

// sifter reads rows. If the costs have a sieve, it uses that to skip cells that are too costly to matter.
type sifter struct {
	costs problem.Costs
	sieve problem.Sieve
}

// sifter returns a sifter for the given column prices, which it computes only if the costs have a sieve.
func (c *claim) sifter(prices func() []float64) sifter {
	if siftable, ok := c.costs.(problem.Siftable); ok {
		return sifter{sieve: siftable.Sieve(c.sign, prices())}
	}
	return sifter{costs: c.costs}
}

// sift returns some cells of a row, among them all those with signed cost − column's price ≤ bound.
func (s sifter) sift(row int, bound float64, buffer *problem.Buffer) problem.Row {
	if s.sieve != nil {
		return s.sieve.Sift(row, bound, buffer)
	}
	return s.costs.Row(row, buffer)
}

// The two loops that read whole rows. Each has an AVX2 version in cells_amd64.s.

// countWithinGo adds one to the count of each cost that the span holds.
func countWithinGo(counts []int32, costs []float64, usable span) {
	for k, cost := range costs {
		if usable.holds(cost) {
			counts[k]++
		}
	}
}

// leastNetGo returns the least of sign × cost − price, over the costs that the span holds.
func leastNetGo(costs, prices []float64, sign float64, usable span) float64 {
	least := math.Inf(1)
	for k, cost := range costs {
		if net := sign*cost - prices[k]; net < least && usable.holds(cost) {
			least = net
		}
	}
	return least
}

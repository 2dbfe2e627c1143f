package old

import (
	"math"
	"math/bits"
	"slices"
)

// The kernels are the row scans that carry the time. Each function here is the Go twin, and the
// specification, of one in kernels_amd64.s. Twins give identical results, up to the sign of a zero.
// Every slice is at least as long as costs, and comparisons with NaN are false.

// convertGo multiplies costs by factor, and forbids those above limit.
func convertGo(to, costs []float64, factor, limit float64) {
	to = to[:len(costs)]
	for k, cost := range costs {
		if cost <= limit {
			to[k] = cost * factor
		} else {
			to[k] = Forbidden
		}
	}
}

// leastOfGo returns the least cost.
func leastOfGo(costs []float64) float64 {
	least := infinity
	for _, cost := range costs {
		if cost < least {
			least = cost
		}
	}
	return least
}

// foldLeastGo lowers each of least to its cost minus less, and returns the least cost.
func foldLeastGo(least, costs []float64, less float64) float64 {
	least = least[:len(costs)]
	for k, cost := range costs {
		if x := cost - less; x < least[k] {
			least[k] = x
		}
	}
	return leastOfGo(costs)
}

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

// markAtMostGo makes marks the set of costs that, minus less, are at most their limits.
func markAtMostGo(marks bitset, costs, limits []float64, less float64) {
	clear(marks)
	limits = limits[:len(costs)]
	for k, cost := range costs {
		marks[k>>6] |= bit(cost-less <= limits[k]) << (k & 63)
	}
}

// markUpToGo makes marks the set of costs that, minus their prices, are at most limit.
func markUpToGo(marks bitset, costs, prices []float64, limit float64) {
	clear(marks)
	prices = prices[:len(costs)]
	for k, cost := range costs {
		marks[k>>6] |= bit(cost-prices[k] <= limit) << (k & 63)
	}
}

// transposeBitsGo mirrors a 64×64 block of bits by swapping ever smaller quarters.
func transposeBitsGo(block *[64]uint64) {
	for width, mask := 32, uint64(1<<32-1); width > 0; width, mask = width/2, mask^mask<<(width/2) {
		for k := 0; k < 64; k = (k + width + 1) &^ width {
			swapped := (block[k]>>width ^ block[k+width]) & mask
			block[k] ^= swapped << width
			block[k+width] ^= swapped
		}
	}
}

// lowestDegreeGo returns the place of the first least degree.
func lowestDegreeGo(degrees []int32) int32 {
	least := int64(math.MaxInt64)
	for k, degree := range degrees {
		least = min(least, int64(degree)<<32|int64(k))
	}
	return int32(least)
}

// discountGo takes 1 from the degree of each line in both sets. The AVX2 twin needs the capacity
// of degrees to reach the end of the sets' last word.
func discountGo(degrees []int32, cells, remaining bitset) {
	for w, word := range cells {
		for word &= remaining[w]; word != 0; word &= word - 1 {
			degrees[w*64+bits.TrailingZeros64(word)]--
		}
	}
}

// relaxRowGo shortens each distance that is over cost - price + offset, and notes the row in via.
// It returns the first nearest column whose taken is 0, else the first nearest, or none if every
// distance is infinite.
func relaxRowGo(distance []float64, via []int64, costs, prices, taken []float64, offset float64, row int64) int32 {
	nearest, least := int32(none), infinity
	distance, prices = distance[:len(costs)], prices[:len(costs)]
	for k, cost := range costs {
		if d := cost - prices[k] + offset; d < distance[k] {
			distance[k], via[k] = d, row
		}
		if d := distance[k]; d <= least && (d < least || nearest != none && taken[k] < taken[nearest]) {
			nearest, least = int32(k), d
		}
	}
	return nearest
}

// cutoffGroups is how many groups cutoff deals a row into.
const cutoffGroups = 32

// cutoffGo deals cost - price into groups like cards, ignoring an incomplete last round, and returns
// the groups' minimum of the given rank. A few more than rank values lie below it.
func cutoffGo(costs, prices []float64, rank int) float64 {
	var least [cutoffGroups]float64
	fill(least[:], infinity)
	costs = costs[:len(costs)&^(cutoffGroups-1)]
	prices = prices[:len(costs)]
	for k, cost := range costs {
		if x := cost - prices[k]; x < least[k&(cutoffGroups-1)] {
			least[k&(cutoffGroups-1)] = x
		}
	}
	slices.Sort(least[:])
	return least[rank]
}

// bestTwoGo returns the place of the first least cost - price in a list of cells, or none if
// all are infinite, with that value and the next.
func bestTwoGo(columns []int32, costs, prices []float64) (place int, best, second float64) {
	place, best, second = none, infinity, infinity
	columns = columns[:len(costs)]
	for k, cost := range costs {
		if x := cost - prices[columns[k]]; x < best {
			place, best, second = k, x, best
		} else if x < second {
			second = x
		}
	}
	return place, best, second
}

// The last two are the checker's own.

// leastSlackGo returns the least sign × cost - price over the costs up to limit. The sign is ±1,
// so a fused multiply and subtract rounds the same.
func leastSlackGo(costs, prices []float64, sign, limit float64) float64 {
	least := infinity
	prices = prices[:len(costs)]
	for k, cost := range costs {
		if slack := sign*cost - prices[k]; slack < least && cost <= limit {
			least = slack
		}
	}
	return least
}

// foldBestGo lowers each of best to sign × cost, unless that cost is forbidden.
func foldBestGo(best, costs []float64, sign float64) {
	best = best[:len(costs)]
	for k, cost := range costs {
		if x := sign * cost; x < best[k] && cost != Forbidden {
			best[k] = x
		}
	}
}

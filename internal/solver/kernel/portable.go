package kernel

import (
	"math"
	"math/bits"
	"slices"
)

// Each function here is the portable version, and so the specification, of one in avx2_amd64.s.

func convertGo(to, costs []float64, factor, limit float64) {
	to = to[:len(costs)]
	for k, cost := range costs {
		if cost < infinity && cost*factor <= limit {
			to[k] = cost * factor
		} else {
			to[k] = infinity
		}
	}
}

func leastOfGo(costs []float64) float64 {
	least := infinity
	for _, cost := range costs {
		if cost < least {
			least = cost
		}
	}
	return least
}

func leastPricedGo(costs, prices []float64) float64 {
	least := infinity
	prices = prices[:len(costs)]
	for k, cost := range costs {
		if x := cost - prices[k]; x < least {
			least = x
		}
	}
	return least
}

func foldLeastGo(least, costs []float64, offset float64) float64 {
	least = least[:len(costs)]
	for k, cost := range costs {
		if x := cost - offset; x < least[k] {
			least[k] = x
		}
	}
	return leastOfGo(costs)
}

func foldListedGo(least []float64, columns []int32, costs []float64, offset float64) float64 {
	columns = columns[:len(costs)]
	for k, cost := range costs {
		if x := cost - offset; x < least[columns[k]] {
			least[columns[k]] = x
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

func markAtMostGo(marks []uint64, costs, limits []float64, offset float64) {
	clear(marks)
	limits = limits[:len(costs)]
	for k, cost := range costs {
		marks[k>>6] |= bit(cost-offset <= limits[k]) << (k & 63)
	}
}

func markUpToGo(marks []uint64, costs, prices []float64, limit float64) {
	clear(marks)
	prices = prices[:len(costs)]
	for k, cost := range costs {
		marks[k>>6] |= bit(cost-prices[k] <= limit) << (k & 63)
	}
}

func transposeBitsGo(block *[64]uint64) {
	for width, mask := 32, uint64(1<<32-1); width > 0; width, mask = width/2, mask^mask<<(width/2) {
		for k := 0; k < 64; k = (k + width + 1) &^ width {
			swapped := (block[k]>>width ^ block[k+width]) & mask
			block[k] ^= swapped << width
			block[k+width] ^= swapped
		}
	}
}

func lowestDegreeGo(degrees []int32) int32 {
	least := int64(math.MaxInt64)
	for k, degree := range degrees {
		least = min(least, int64(degree)<<32|int64(k))
	}
	return int32(least)
}

func discountGo(degrees []int32, cells, remaining []uint64) {
	for w, word := range cells {
		for word &= remaining[w]; word != 0; word &= word - 1 {
			degrees[w*64+bits.TrailingZeros64(word)]--
		}
	}
}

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

func cutoffGo(costs, prices []float64, rank int) float64 {
	var least [CutoffGroups]float64
	for k := range least {
		least[k] = infinity
	}
	costs = costs[:len(costs)&^(CutoffGroups-1)]
	prices = prices[:len(costs)]
	for k, cost := range costs {
		if x := cost - prices[k]; x < least[k&(CutoffGroups-1)] {
			least[k&(CutoffGroups-1)] = x
		}
	}
	slices.Sort(least[:])
	return least[rank]
}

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

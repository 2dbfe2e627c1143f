package solver

import "math/bits"

func convert(to, costs []float64, factor, limit float64) {
	for k, cost := range costs {
		if to[k] = infinity; cost <= limit {
			to[k] = cost * factor
		}
	}
}

func leastOf(costs []float64) float64 {
	least := infinity
	for _, cost := range costs {
		if cost < least {
			least = cost
		}
	}
	return least
}

func foldLeast(least, costs []float64, less float64) float64 {
	for k, cost := range costs {
		if x := cost - less; x < least[k] {
			least[k] = x
		}
	}
	return leastOf(costs)
}

func markAtMost(marks bitset, costs, limits []float64, less float64) {
	clear(marks)
	for k, cost := range costs {
		if cost-less <= limits[k] {
			marks.add(int32(k))
		}
	}
}

func markUpTo(marks bitset, costs []float64, limit float64) {
	clear(marks)
	for k, cost := range costs {
		if cost <= limit {
			marks.add(int32(k))
		}
	}
}

func transposeBits(block *[64]uint64) {
	for width, mask := 32, uint64(1<<32-1); width > 0; width, mask = width/2, mask^mask<<(width/2) {
		for k := 0; k < 64; k = (k + width + 1) &^ width {
			swapped := (block[k]>>width ^ block[k+width]) & mask
			block[k] ^= swapped << width
			block[k+width] ^= swapped
		}
	}
}

func lowestDegree(degrees []int32) int32 {
	lowest := 0
	for k, degree := range degrees {
		if degree < degrees[lowest] {
			lowest = k
		}
	}
	return int32(lowest)
}

func discount(degrees []int32, cells, remaining bitset) {
	for w, word := range cells {
		for word &= remaining[w]; word != 0; word &= word - 1 {
			degrees[w*64+bits.TrailingZeros64(word)]--
		}
	}
}

func relaxRow(distance []float64, via []int64, costs, prices, taken []float64, offset float64, row int64) int32 {
	nearest, least := int32(none), infinity
	for k, cost := range costs {
		if d := cost - prices[k] + offset; d < distance[k] {
			distance[k], via[k] = d, row
		}
		if d := distance[k]; d < least || d == least && nearest != none && taken[k] < taken[nearest] {
			nearest, least = int32(k), d
		}
	}
	return nearest
}

func leastSlack(costs, prices []float64, sign, limit float64) float64 {
	least := infinity
	for k, cost := range costs {
		if slack := sign*cost - prices[k]; cost <= limit && slack < least {
			least = slack
		}
	}
	return least
}

func foldBest(best, costs []float64, sign float64) {
	for k, cost := range costs {
		if x := sign * cost; cost < infinity && x < best[k] {
			best[k] = x
		}
	}
}

// Package kernel holds the loops over a row in which the solver spends its time. Each has an AVX2 version and a
// portable one in Go (portable.go), which give identical results up to the sign of a zero.
//
// Every slice is at least as long as costs. A set is a bitset, with bit k for costs[k]. Comparisons with NaN are false.
package kernel

import "math"

const none = -1

var infinity = math.Inf(1)

// CutoffGroups is how many groups Cutoff divides a row into.
const CutoffGroups = 32

// WithPortable runs a function with the portable versions in place of the AVX2 ones, so that tests can compare the
// two. Nothing else may be solving meanwhile.
func WithPortable(run func()) {
	defer func(was bool) { useAVX2 = was }(useAVX2)
	useAVX2 = false
	run()
}

// vectorStep is how many numbers the AVX2 kernels take at once, and so the fewest they accept.
// Each kernel reslices its arguments, so that a wrong length panics rather than corrupts memory.
const vectorStep = 8

// vectorDegrees is the fewest degrees for which AVX2 pays. It is high because they were just written one by one,
// and a vector load must wait for those stores.
const vectorDegrees = 32

// Convert multiplies costs by factor. A cost of +Inf, or a product above limit, gives +Inf. The slices may be the same.
func Convert(to, costs []float64, factor, limit float64) {
	if useAVX2 && len(costs) >= vectorStep {
		convertAVX2(to[:len(costs)], costs, factor, limit)
	} else {
		convertGo(to, costs, factor, limit)
	}
}

// LeastOf returns the least cost.
func LeastOf(costs []float64) float64 {
	if useAVX2 && len(costs) >= vectorStep {
		return leastOfAVX2(costs)
	}
	return leastOfGo(costs)
}

// LeastPriced returns the least cost - price.
func LeastPriced(costs, prices []float64) float64 {
	if useAVX2 && len(costs) >= vectorStep {
		return leastPricedAVX2(costs, prices[:len(costs)])
	}
	return leastPricedGo(costs, prices)
}

// FoldLeast sets least[k] = min(least[k], costs[k] − offset) for each k, and returns the least cost.
func FoldLeast(least, costs []float64, offset float64) float64 {
	if useAVX2 && len(costs) >= vectorStep {
		return foldLeastAVX2(least[:len(costs)], costs, offset)
	}
	return foldLeastGo(least, costs, offset)
}

// FoldListed is FoldLeast for a sparse row: it lowers least[columns[k]] rather than least[k].
func FoldListed(least []float64, columns []int32, costs []float64, offset float64) float64 {
	if useAVX2 {
		return foldListedAVX2(least, columns[:len(costs)], costs, offset)
	}
	return foldListedGo(least, columns, costs, offset)
}

// MarkAtMost makes marks the set of k with costs[k] − offset ≤ limits[k].
func MarkAtMost(marks []uint64, costs, limits []float64, offset float64) {
	if useAVX2 && len(costs) >= vectorStep {
		markAtMostAVX2(marks[:(len(costs)+63)/64], costs, limits[:len(costs)], offset)
	} else {
		markAtMostGo(marks, costs, limits, offset)
	}
}

// MarkUpTo makes marks the set of k with costs[k] − prices[k] ≤ limit.
func MarkUpTo(marks []uint64, costs, prices []float64, limit float64) {
	if useAVX2 && len(costs) >= vectorStep {
		markUpToAVX2(marks[:(len(costs)+63)/64], costs, prices[:len(costs)], limit)
	} else {
		markUpToGo(marks, costs, prices, limit)
	}
}

// TransposeBits transposes a 64×64 block of bits, by swapping ever smaller quarters.
func TransposeBits(block *[64]uint64) {
	if useAVX2 {
		transposeBitsAVX2(block)
	} else {
		transposeBitsGo(block)
	}
}

// LowestDegree returns the place of the first least degree.
func LowestDegree(degrees []int32) int32 {
	if useAVX2 && len(degrees) >= vectorDegrees {
		return lowestDegreeAVX2(degrees)
	}
	return lowestDegreeGo(degrees)
}

// Discount takes 1 from the degree of each line in both sets. The capacity
// of degrees must reach the end of the sets' last word.
func Discount(degrees []int32, cells, remaining []uint64) {
	if useAVX2 && len(degrees) >= vectorDegrees {
		discountAVX2(degrees[:64*len(cells)], cells, remaining[:len(cells)])
	} else {
		discountGo(degrees, cells, remaining)
	}
}

// RelaxRow is a step of Dijkstra's search. Wherever costs[k] − prices[k] + offset < distance[k], it lowers
// distance[k] to that and sets via[k] = row. It returns the first nearest column whose taken is 0, else the first
// nearest, or -1 if every distance is infinite.
func RelaxRow(distance []float64, via []int64, costs, prices, taken []float64, offset float64, row int64) int32 {
	if useAVX2 && len(costs) >= vectorStep {
		return relaxRowAVX2(distance[:len(costs)], via[:len(costs)], costs, prices[:len(costs)], taken[:len(costs)], offset, row)
	}
	return relaxRowGo(distance, via, costs, prices, taken, offset, row)
}

// Cutoff cheaply estimates a low quantile of costs[k] − prices[k]. It puts each k in group k mod CutoffGroups,
// ignoring the last len(costs) mod CutoffGroups, and returns the rank-th least of the groups' minima, counting from
// 0. Usually a few more than rank values lie below it.
func Cutoff(costs, prices []float64, rank int) float64 {
	if useAVX2 {
		return cutoffAVX2(costs, prices[:len(costs)], rank)
	}
	return cutoffGo(costs, prices, rank)
}

// BestTwo returns the place of the first least cost - price in a list of cells, or -1 if
// all are infinite, with that value and the next.
func BestTwo(columns []int32, costs, prices []float64) (place int, best, second float64) {
	if useAVX2 {
		return bestTwoAVX2(columns[:len(costs)], costs, prices)
	}
	return bestTwoGo(columns, costs, prices)
}

// Prefetch asks for some listed cells to be brought into the cache, and does not wait for them. It changes nothing.
func Prefetch(columns []int32, costs []float64) {
	if useAVX2 {
		prefetchAVX2(columns, costs)
	}
}

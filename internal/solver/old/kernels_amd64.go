//go:build !purego

package old

import "golang.org/x/sys/cpu"

// useAVX2 is a variable so that tests can solve with the Go twins too.
var useAVX2 = cpu.X86.HasAVX2

// vectorStep is how many numbers the AVX2 kernels take at once, and so the fewest they accept.
// Each wrapper reslices its arguments, so that a wrong length panics rather than corrupts memory.
const vectorStep = 8

// vectorDegrees is the fewest degrees for which vectors pay, as those were just written one by one.
const vectorDegrees = 32

func convert(to, costs []float64, factor, limit float64) {
	if useAVX2 && len(costs) >= vectorStep {
		convertAVX2(to[:len(costs)], costs, factor, limit)
	} else {
		convertGo(to, costs, factor, limit)
	}
}

//go:noescape
func convertAVX2(to, costs []float64, factor, limit float64)

func leastOf(costs []float64) float64 {
	if useAVX2 && len(costs) >= vectorStep {
		return leastOfAVX2(costs)
	}
	return leastOfGo(costs)
}

//go:noescape
func leastOfAVX2(costs []float64) float64

func foldLeast(least, costs []float64, less float64) float64 {
	if useAVX2 && len(costs) >= vectorStep {
		return foldLeastAVX2(least[:len(costs)], costs, less)
	}
	return foldLeastGo(least, costs, less)
}

//go:noescape
func foldLeastAVX2(least, costs []float64, less float64) float64

func markAtMost(marks bitset, costs, limits []float64, less float64) {
	if useAVX2 && len(costs) >= vectorStep {
		markAtMostAVX2(marks[:wordsFor(len(costs))], costs, limits[:len(costs)], less)
	} else {
		markAtMostGo(marks, costs, limits, less)
	}
}

//go:noescape
func markAtMostAVX2(marks bitset, costs, limits []float64, less float64)

func markUpTo(marks bitset, costs, prices []float64, limit float64) {
	if useAVX2 && len(costs) >= vectorStep {
		markUpToAVX2(marks[:wordsFor(len(costs))], costs, prices[:len(costs)], limit)
	} else {
		markUpToGo(marks, costs, prices, limit)
	}
}

//go:noescape
func markUpToAVX2(marks bitset, costs, prices []float64, limit float64)

func transposeBits(block *[64]uint64) {
	if useAVX2 {
		transposeBitsAVX2(block)
	} else {
		transposeBitsGo(block)
	}
}

//go:noescape
func transposeBitsAVX2(block *[64]uint64)

func lowestDegree(degrees []int32) int32 {
	if useAVX2 && len(degrees) >= vectorDegrees {
		return lowestDegreeAVX2(degrees)
	}
	return lowestDegreeGo(degrees)
}

//go:noescape
func lowestDegreeAVX2(degrees []int32) int32

func discount(degrees []int32, cells, remaining bitset) {
	if useAVX2 && len(degrees) >= vectorDegrees {
		discountAVX2(degrees[:64*len(cells)], cells, remaining[:len(cells)])
	} else {
		discountGo(degrees, cells, remaining)
	}
}

//go:noescape
func discountAVX2(degrees []int32, cells, remaining bitset)

func relaxRow(distance []float64, via []int64, costs, prices, taken []float64, offset float64, row int64) int32 {
	if useAVX2 && len(costs) >= vectorStep {
		return relaxRowAVX2(distance[:len(costs)], via[:len(costs)], costs, prices[:len(costs)], taken[:len(costs)], offset, row)
	}
	return relaxRowGo(distance, via, costs, prices, taken, offset, row)
}

//go:noescape
func relaxRowAVX2(distance []float64, via []int64, costs, prices, taken []float64, offset float64, row int64) int32

func cutoff(costs, prices []float64, rank int) float64 {
	if useAVX2 {
		return cutoffAVX2(costs, prices[:len(costs)], rank)
	}
	return cutoffGo(costs, prices, rank)
}

//go:noescape
func cutoffAVX2(costs, prices []float64, rank int) float64

func bestTwo(columns []int32, costs, prices []float64) (place int, best, second float64) {
	if useAVX2 {
		return bestTwoAVX2(columns[:len(costs)], costs, prices)
	}
	return bestTwoGo(columns, costs, prices)
}

//go:noescape
func bestTwoAVX2(columns []int32, costs, prices []float64) (place int, best, second float64)

func leastSlack(costs, prices []float64, sign, limit float64) float64 {
	if useAVX2 && len(costs) >= vectorStep {
		return leastSlackAVX2(costs, prices[:len(costs)], sign, limit)
	}
	return leastSlackGo(costs, prices, sign, limit)
}

//go:noescape
func leastSlackAVX2(costs, prices []float64, sign, limit float64) float64

func foldBest(best, costs []float64, sign float64) {
	if useAVX2 && len(costs) >= vectorStep {
		foldBestAVX2(best[:len(costs)], costs, sign)
	} else {
		foldBestGo(best, costs, sign)
	}
}

//go:noescape
func foldBestAVX2(best, costs []float64, sign float64)

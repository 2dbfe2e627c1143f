//go:build !amd64 || purego

package old

func convert(to, costs []float64, factor, limit float64) {
	convertGo(to, costs, factor, limit)
}

func leastOf(costs []float64) float64 {
	return leastOfGo(costs)
}

func foldLeast(least, costs []float64, less float64) float64 {
	return foldLeastGo(least, costs, less)
}

func markAtMost(marks bitset, costs, limits []float64, less float64) {
	markAtMostGo(marks, costs, limits, less)
}

func markUpTo(marks bitset, costs, prices []float64, limit float64) {
	markUpToGo(marks, costs, prices, limit)
}

func transposeBits(block *[64]uint64) {
	transposeBitsGo(block)
}

func lowestDegree(degrees []int32) int32 {
	return lowestDegreeGo(degrees)
}

func discount(degrees []int32, cells, remaining bitset) {
	discountGo(degrees, cells, remaining)
}

func relaxRow(distance []float64, via []int64, costs, prices, taken []float64, offset float64, row int64) int32 {
	return relaxRowGo(distance, via, costs, prices, taken, offset, row)
}

func cutoff(costs, prices []float64, rank int) float64 {
	return cutoffGo(costs, prices, rank)
}

func bestTwo(columns []int32, costs, prices []float64) (place int, best, second float64) {
	return bestTwoGo(columns, costs, prices)
}

func leastSlack(costs, prices []float64, sign, limit float64) float64 {
	return leastSlackGo(costs, prices, sign, limit)
}

func foldBest(best, costs []float64, sign float64) {
	foldBestGo(best, costs, sign)
}

//go:build !amd64 || purego

package check

func countWithin(counts []int32, costs []float64, usable span) { countWithinGo(counts, costs, usable) }

func leastNet(costs, prices []float64, sign float64, usable span) float64 {
	return leastNetGo(costs, prices, sign, usable)
}

//go:build !purego

package check

import "golang.org/x/sys/cpu"

// vectorPart is how many of n numbers the vector loops take: they go eight at a time.
func vectorPart(n int) int {
	if !cpu.X86.HasAVX2 {
		return 0
	}
	return n &^ 7
}

func countWithin(counts []int32, costs []float64, usable span) {
	n := vectorPart(len(costs))
	if n > 0 {
		countWithinAVX2(counts[:n], costs[:n], usable.above, usable.below)
	}
	countWithinGo(counts[n:], costs[n:], usable)
}

func leastNet(costs, prices []float64, sign float64, usable span) float64 {
	n := vectorPart(len(costs))
	least := leastNetGo(costs[n:], prices[n:], sign, usable)
	if n > 0 {
		least = min(least, leastNetAVX2(costs[:n], prices[:n], sign, usable.above, usable.below))
	}
	return least
}

//go:noescape
func countWithinAVX2(counts []int32, costs []float64, above, below float64)

//go:noescape
func leastNetAVX2(costs, prices []float64, sign, above, below float64) float64

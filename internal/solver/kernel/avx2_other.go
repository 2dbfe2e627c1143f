//go:build !amd64 || purego

package kernel

var useAVX2 = false

// Without AVX2 these names only have to exist.
var (
	convertAVX2       = convertGo
	leastOfAVX2       = leastOfGo
	leastPricedAVX2   = leastPricedGo
	foldLeastAVX2     = foldLeastGo
	foldListedAVX2    = foldListedGo
	markAtMostAVX2    = markAtMostGo
	markUpToAVX2      = markUpToGo
	transposeBitsAVX2 = transposeBitsGo
	lowestDegreeAVX2  = lowestDegreeGo
	discountAVX2      = discountGo
	relaxRowAVX2      = relaxRowGo
	cutoffAVX2        = cutoffGo
	bestTwoAVX2       = bestTwoGo
	prefetchAVX2      = func([]int32, []float64) {}
)

//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2

//go:noescape
func convertAVX2(to, costs []float64, factor, limit float64)

//go:noescape
func leastOfAVX2(costs []float64) float64

//go:noescape
func leastPricedAVX2(costs, prices []float64) float64

//go:noescape
func foldLeastAVX2(least, costs []float64, less float64) float64

//go:noescape
func foldListedAVX2(least []float64, columns []int32, costs []float64, less float64) float64

//go:noescape
func markAtMostAVX2(marks []uint64, costs, limits []float64, less float64)

//go:noescape
func markUpToAVX2(marks []uint64, costs, prices []float64, limit float64)

//go:noescape
func transposeBitsAVX2(block *[64]uint64)

//go:noescape
func lowestDegreeAVX2(degrees []int32) int32

//go:noescape
func discountAVX2(degrees []int32, cells, remaining []uint64)

//go:noescape
func relaxRowAVX2(distance []float64, via []int64, costs, prices, taken []float64, offset float64, row int64) int32

//go:noescape
func cutoffAVX2(costs, prices []float64, rank int) float64

//go:noescape
func bestTwoAVX2(columns []int32, costs, prices []float64) (place int, best, second float64)

//go:noescape
func prefetchAVX2(columns []int32, costs []float64)

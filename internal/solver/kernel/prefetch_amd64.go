//go:build !purego

package kernel

//go:noescape
func prefetchAVX2(columns []int32, costs []float64)

//go:build !amd64 || purego

package kernel

func prefetchAVX2([]int32, []float64) {}

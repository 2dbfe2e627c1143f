package kernel

// Prefetch asks for some listed cells to be brought into the cache, and does not wait for them. It changes nothing.
func Prefetch(columns []int32, costs []float64) {
	if useAVX2 {
		prefetchAVX2(columns, costs)
	}
}

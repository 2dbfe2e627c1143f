package store

import (
	"fmt"
	"testing"
)

// BenchmarkNameFilter is what look-ups by name cost a worker for each named 10 × 10 job.
func BenchmarkNameFilter(b *testing.B) {
	names := make([]string, 20)
	for k := range names {
		names[k] = fmt.Sprint("order-65432", k)
	}
	var filters nameFilters
	for position := 0; b.Loop(); position++ {
		filters.add(1, position, names)
		filters.rows = filters.rows[:0]
	}
}

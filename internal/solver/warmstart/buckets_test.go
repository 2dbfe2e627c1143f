package warmstart

import (
	"slices"
	"testing"

	"assignq/internal/solver/family"
)

func TestBucketsGiveEveryLineInOrderToWithinTheirWidth(t *testing.T) {
	const width = 0.25
	r, queue := family.Seeded(1), new(buckets)
	queue.open(width)
	keys, taken, furthest := []float64{0}, 0, 0.0
	queue.push(0, 0)
	for lines := queue.take(nil); len(lines) > 0; lines = queue.take(lines) {
		for _, line := range lines {
			if keys[line] < furthest-width {
				t.Fatalf("%v came after %v", keys[line], furthest)
			}
			taken, furthest = taken+1, max(furthest, keys[line])
			for range min(2, 5000-len(keys)) {
				keys = append(keys, keys[line]+r.Float64()*[]float64{0, 1, 300, 1e9}[r.IntN(4)])
				queue.push(keys[len(keys)-1], int32(len(keys)-1))
			}
		}
	}
	if taken != 5000 || furthest != slices.Max(keys) {
		t.Errorf("%d lines came out, the furthest at %v", taken, furthest)
	}
}

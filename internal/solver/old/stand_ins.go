package old

import (
	"math"
	"slices"
)

// standInRatio is how many times the spread of the ordinary costs a stand-in lies above them.
const standInRatio = 256

// ordinaryCeiling returns a level between the ordinary costs and the stand-ins for "never", and the
// share of a sample's cells that are above it. Without stand-ins, only forbidden cells are.
// The rows' prices must be their minima, which show the ordinary costs even where those are rare.
func (e *engine) ordinaryCeiling() (level, share float64) {
	const cells, minima, repeats = 128, 32, 4
	var sample [cells + minima]float64
	for k := range cells {
		sample[k] = e.costs[scatter(k, len(e.costs))]
	}
	convert(sample[:cells], sample[:cells], e.factor, e.limit)
	for k := range minima {
		sample[cells+k] = e.rowPrice[scatter(k, e.rows)]
	}
	sorted := sample
	slices.Sort(sorted[:])
	level = math.MaxFloat64
	for k := repeats; k+repeats <= len(sorted); k++ {
		spread, near := sorted[k-1]-sorted[0], (sorted[k]-sorted[k-1])/standInRatio
		if 0 < spread && spread < near && sorted[k+repeats-1]-sorted[k] < near {
			level = sorted[k]/2 + sorted[k-1]/2
			break
		}
	}
	for _, cost := range sample[:cells] {
		share += float64(bit(cost > level)) / cells
	}
	return level, share
}

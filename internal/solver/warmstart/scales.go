package warmstart

import (
	"math"
	"slices"

	"assignq/internal/solver/relative"
	"assignq/internal/solver/work"
)

// The estimates take their scales from small samples. A sample that misleads costs time, and nothing else.

// typicalGap is the median gap between the few least distinct values of a row, or 1 if all tie.
// It needs the shortlists.
func typicalGap(m *relative.Matrix) float64 {
	const sampledRows, gapsPerRow, mostValues = 15, 4, 64
	gaps, values := make([]float64, 0, sampledRows), make([]float64, 0, mostValues+1)
	for k := range sampledRows {
		columns, costs, bound := m.Shortlist(int32(work.Scatter(k, m.Rows)))
		values = append(values[:0], bound)
		for k, column := range columns[:min(len(columns), mostValues)] {
			values = append(values, costs[k]-m.ColumnPrices[column])
		}
		values = distinctFinite(values)
		if taken := min(len(values)-1, gapsPerRow); taken > 0 {
			gaps = append(gaps, (values[taken]-values[0])/float64(taken))
		}
	}
	if len(gaps) == 0 {
		return 1
	}
	return median(gaps)
}

func distinctFinite(values []float64) []float64 {
	values = slices.DeleteFunc(values, func(x float64) bool { return !(math.Abs(x) < infinity) })
	slices.Sort(values)
	return slices.Compact(values)
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// costSample is what some cells from all over the matrix show.
type costSample struct {
	whole bool
	// widestGap caps typicalGap where rows are short, since a row's few least values may then include a big-M cost.
	// It is infinite if the rows are long.
	widestGap float64
}

func sampleCosts(m *relative.Matrix) costSample {
	costs := make([]float64, 128, 160)
	for k := range costs {
		costs[k] = m.Sample(k)
	}
	// Where most cells are forbidden or big-M, only the shortlists show the ordinary costs.
	for k := range cap(costs) - len(costs) {
		_, listed, _ := m.Shortlist(int32(work.Scatter(k, m.Rows)))
		if len(listed) > 0 {
			costs = append(costs, slices.Min(listed))
		}
	}
	costs = distinctFinite(costs)
	fractional := func(cost float64) bool { return cost != math.Trunc(cost) }
	sample := costSample{whole: !slices.ContainsFunc(costs, fractional), widestGap: infinity}
	if m.ShortRows() != nil && len(costs) > 1 {
		gaps := costs[:len(costs)-1]
		for k := range gaps {
			gaps[k] = costs[k+1] - costs[k]
		}
		sample.widestGap = median(gaps) * float64(len(costs)) / 4
	}
	return sample
}

// ordinaryCeiling returns a level between the ordinary costs and the big-M ones, and the share of the cells that
// are above it. Without big-M costs, only forbidden cells are. The rows' prices must be near their minima, which
// show the ordinary costs even where those are rare.
func ordinaryCeiling(m *relative.Matrix) (level, share float64) {
	// A big-M cost occurs several times in the sample, and lies above the ordinary costs by many times their range.
	const cells, minima, repeats, spreads = 128, 32, 4, 256
	var sample [cells + minima]float64
	for k := range cells {
		sample[k] = m.Sample(k)
	}
	for k := range minima {
		sample[cells+k] = m.RowPrices[work.Scatter(k, m.Rows)]
	}
	sorted := sample
	slices.Sort(sorted[:])
	level = math.MaxFloat64
	for k := repeats; k+repeats <= len(sorted); k++ {
		spread, near := sorted[k-1]-sorted[0], (sorted[k]-sorted[k-1])/spreads
		if 0 < spread && spread < near && sorted[k+repeats-1]-sorted[k] < near {
			level = sorted[k]/2 + sorted[k-1]/2
			break
		}
	}
	for _, cost := range sample[:cells] {
		if cost > level {
			share += 1.0 / cells
		}
	}
	return level, share
}

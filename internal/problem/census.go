package problem

import (
	"math"
	"math/rand/v2"
)

// Census bounds how many cells there are of some kinds, for estimates of memory.
type Census struct {
	// Allowed cells are neither forbidden by the source nor over a ceiling. Gainful ones improve a sum by being paired.
	Allowed, Gainful int64
	// Tied is the most cells at one level of a lexicographic objective, if they are over a thousandth of all.
	Tied int64
}

// TakeCensus reads a fixed random sample of a few cells for each line, so its time is linear in the lines.
// If the costs are not loaded, every cell counts as of every kind.
func (p *Problem) TakeCensus() Census {
	const leastSample, perLine, leastRepeats = 1 << 12, 4, 4
	cells, highest := p.CellCount(), ceilingOf(p.restrictions())
	draw := p.Source().sampler(rand.New(rand.NewPCG(1, 1)))
	if cells == 0 || draw == nil {
		return Census{cells, cells, cells}
	}
	sample := max(leastSample, perLine*(p.Rows+p.Columns))
	allowed, gainful, tied, repeats := 0, 0, 0, map[float64]int{}
	for k := range sample {
		cost := draw()
		if cost == Forbidden || cost > highest {
			continue
		}
		if allowed++; p.Objective.Sums() && p.Objective.Sign()*cost < 0 {
			gainful++
		}
		if k < leastSample && p.Objective.Lexicographic() {
			repeats[cost]++
			tied = max(tied, repeats[cost])
		}
	}
	// The margin is some four standard deviations, and also covers cells that the sample missed altogether.
	scaled := func(hits, sample int) int64 {
		return min(cells, int64((float64(hits)+4*math.Sqrt(float64(hits))+10)/float64(sample)*float64(cells)))
	}
	census := Census{Allowed: scaled(allowed, sample), Gainful: scaled(gainful, sample)}
	if tied > leastRepeats {
		census.Tied = scaled(tied, leastSample)
	}
	return census
}

// LikelyPairs bounds the pairs of a best assignment. It is far under MostPairs where the loads allow many more
// pairs than the costs make worth having.
func (p *Problem) LikelyPairs(census Census) int64 {
	most := min(p.MostPairs(), census.Allowed)
	if p.Partial || p.UnassignedCost != nil {
		return most
	}
	wanted := int64(p.Rows + p.Columns + len(p.Pinned) + len(p.Previous))
	for _, mins := range [...][]int32{p.RowMin, p.ColumnMin} {
		for _, minimum := range mins {
			wanted += int64(minimum)
		}
	}
	if p.Objective.Sums() {
		wanted += census.Gainful
	}
	return min(most, wanted)
}

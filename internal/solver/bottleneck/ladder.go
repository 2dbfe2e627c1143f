package bottleneck

import (
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// ladder moves a covering from level to level, and knows about how many cells lie between two.
//
// A long move covers afresh, in a pass over the matrix. For a short one it lists the band of cells just above
// the covering, so that later moves within the band read nothing else. A sample of the costs says which.
type ladder struct {
	covering  *Covering
	level     float64
	uncovered int64
	// gain is how many cells the last move uncovered.
	gain int64

	// band holds every cell above floor and up to ceiling.
	band           []cell
	floor, ceiling float64

	// sample holds sorted costs, each of which stands for about weight cells.
	sample []float64
	weight int64

	changed []problem.Cell
	costs   []float64
}

const (
	// A band may hold one cell in so many, at which listing it costs about another pass.
	denseBandShare, sparseBandShare = 64, 4
	minBandRoom                     = 256
	// The sample takes one cost in sampleShare.
	sampleShare          = 256
	minSample, maxSample = 32, 2048
)

func bandRoom(cells int, sparse bool) int {
	if sparse {
		return max(minBandRoom, cells/sparseBandShare)
	}
	return max(minBandRoom, cells/denseBandShare)
}

// open starts from a covering that is already made.
func (l *ladder) open(c *Covering, level float64, uncovered int64) {
	l.covering, l.level, l.uncovered, l.weight = c, level, uncovered, 0
	l.dropBand()
}

func (l *ladder) dropBand() { l.floor, l.ceiling = infinity, -infinity }

func (l *ladder) holds(level float64) bool { return l.floor <= level && level <= l.ceiling }

// hasBand reports whether the band has the cells just above the covering.
func (l *ladder) hasBand() bool { return l.holds(l.level) }

func (l *ladder) moveTo(level float64) {
	if level == l.level {
		return
	}
	if level > l.level && !l.holds(level) && l.covering.view.Cells() > smallArea {
		l.listBand(level)
	}
	before := l.uncovered
	if l.holds(level) {
		l.moveInBand(level)
	} else {
		l.dropBand()
		l.uncovered = l.covering.CoverAbove(level)
	}
	l.level, l.gain = level, l.uncovered-before
}

func (l *ladder) moveInBand(level float64) {
	from, to := min(level, l.level), max(level, l.level)
	l.changed = l.changed[:0]
	for _, c := range l.band {
		if count(from < c.cost)&count(c.cost <= to) != 0 {
			l.changed = append(l.changed, c.Cell)
		}
	}
	l.covering.meter.Spend(len(l.band))
	if level > l.level {
		l.covering.Graph.Add(l.changed)
		l.uncovered += int64(len(l.changed))
	} else {
		l.covering.Graph.Remove(l.changed)
		l.uncovered -= int64(len(l.changed))
	}
}

// listBand lists a band from the covering to well past a level, if the sample says that it fits.
func (l *ladder) listBand(level float64) {
	c := l.covering
	room := bandRoom(c.view.Cells(), c.view.Sparse())
	l.dropBand()
	l.takeSample()
	first := l.sampledUpTo(l.level)
	needed := int64(l.sampledUpTo(level)-first) * l.weight
	ceiling := math.MaxFloat64
	if last := first + int(min(int64(room)*2/3, 3*max(needed, l.uncovered))/l.weight); last < len(l.sample) {
		ceiling = math.Nextafter(l.sample[last], -infinity)
	}
	// Lists that have outgrown their room are better made again, as bitsets.
	if ceiling < level || c.Graph == &c.lists && l.uncovered > int64(c.room) {
		return
	}
	total := c.collect(&l.band, l.level, ceiling, room)
	if total <= int64(room) {
		l.floor, l.ceiling = l.level, ceiling
		return
	}
	// The sample misled. One from these very cells cannot.
	size := min(room, maxSample)
	l.weight = total / int64(size)
	for k := range work.Resize(&l.sample, size) {
		l.sample[k] = l.band[k*room/size].cost
	}
	slices.Sort(l.sample)
}

// takeSample does nothing if there is one.
func (l *ladder) takeSample() {
	if l.weight > 0 {
		return
	}
	v := l.covering.view
	size := min(max(v.Cells()/sampleShare, minSample), maxSample)
	l.sample, l.weight = l.sample[:0], int64(max(1, v.Cells()/size))
	for k := range size {
		if cost := v.Sample(k); cost < infinity {
			l.sample = append(l.sample, cost)
		}
	}
	slices.Sort(l.sample)
}

// sampledUpTo counts the sampled costs that are at most a level.
func (l *ladder) sampledUpTo(level float64) int {
	return firstFrom(l.sample, math.Nextafter(level, infinity))
}

func firstFrom(sorted []float64, cost float64) int {
	place, _ := slices.BinarySearch(sorted, cost)
	return place
}

// between returns a level from low up to, but not including, high. It lies about halfway in cells or, while
// high is infinite, about stride cells above low.
func (l *ladder) between(low, high float64, stride int64) float64 {
	if !l.holds(low) {
		l.listBand(low)
	}
	costs, weight := l.costs[:0], int64(1)
	if l.holds(low) {
		for _, c := range l.band {
			if low <= c.cost && c.cost < high {
				costs = append(costs, c.cost)
			}
		}
	} else {
		costs, weight = append(costs, l.sample[firstFrom(l.sample, low):firstFrom(l.sample, high)]...), l.weight
	}
	l.costs = costs
	switch {
	case len(costs) == 0:
		return low
	case high < infinity:
		return ranked(costs, (len(costs)-1)/2)
	}
	return ranked(costs, int(min(stride/weight, int64(len(costs)-1))))
}

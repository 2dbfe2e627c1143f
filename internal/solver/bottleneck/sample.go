package bottleneck

import (
	"math"
	"slices"

	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

// sample estimates how many cells lie between two levels. A wrong estimate costs only time.
type sample struct {
	// costs is sorted. Each stands for about weight cells, which is 0 until the sample is taken.
	costs  []float64
	weight int64
}

const (
	// The sample takes one cost in sampleShare.
	sampleShare          = 256
	minSample, maxSample = 32, 2048
)

func (s *sample) forget() { s.weight = 0 }

// take samples a view, unless that is done.
func (s *sample) take(v *view.View) {
	if s.weight > 0 {
		return
	}
	size := min(max(v.Cells()/sampleShare, minSample), maxSample)
	s.costs, s.weight = s.costs[:0], int64(max(1, v.Cells()/size))
	for k := range size {
		if cost := v.Sample(k); cost < infinity {
			s.costs = append(s.costs, cost)
		}
	}
	slices.Sort(s.costs)
}

// takeFrom samples a list of cells, which is itself part of total cells.
func (s *sample) takeFrom(cells []cell, total int64) {
	size := min(len(cells), maxSample)
	s.weight = total / int64(size)
	for k := range work.Resize(&s.costs, size) {
		s.costs[k] = cells[k*len(cells)/size].cost
	}
	slices.Sort(s.costs)
}

// under and upTo count the sampled costs below a level, and those at most it.
func (s *sample) under(level float64) int {
	place, _ := slices.BinarySearch(s.costs, level)
	return place
}

func (s *sample) upTo(level float64) int { return s.under(math.Nextafter(level, infinity)) }

// within returns the sampled costs from low up to, but not including, high.
func (s *sample) within(low, high float64) []float64 { return s.costs[s.under(low):s.under(high)] }

func (s *sample) cellsBetween(low, high float64) int64 {
	return int64(s.upTo(high)-s.upTo(low)) * s.weight
}

// levelAbove estimates the highest level such that at most the given number of cells have low < cost ≤ level.
func (s *sample) levelAbove(low float64, cells int64) float64 {
	if last := s.upTo(low) + int(cells/s.weight); last < len(s.costs) {
		return math.Nextafter(s.costs[last], -infinity)
	}
	return math.MaxFloat64
}

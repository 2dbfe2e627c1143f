package problem

import "math"

// NoLimit is the maximum of a line that takes any number of pairs.
const NoLimit = math.MaxInt32

// Loads say how many pairs each line takes, as the user gave them. Each list is nil, or has a number
// for every line of its side.
type Loads struct{ RowMin, RowMax, ColumnMin, ColumnMax []int32 }

// HasLoads reports whether any load is given.
func (l *Loads) HasLoads() bool {
	return l.RowMin != nil || l.RowMax != nil || l.ColumnMin != nil || l.ColumnMax != nil
}

// Bounds are one side's loads with the defaults filled in.
type Bounds struct {
	// Mins and Maxes are nil where EachMin or EachMax holds for every line.
	Mins, Maxes      []int32
	EachMin, EachMax int32
}

// Min is the fewest pairs that a line takes.
func (b *Bounds) Min(line int) int32 {
	if b.Mins == nil {
		return b.EachMin
	}
	return b.Mins[line]
}

// Max is the most pairs that a line takes, or NoLimit.
func (b *Bounds) Max(line int) int32 {
	if b.Maxes == nil {
		return b.EachMax
	}
	return b.Maxes[line]
}

// Bounds returns how many pairs the lines of a side take, pinned ones included.
//
// A side with one load has a minimum of 0, or no maximum. A side with neither takes one pair a line:
// at most one if lines may stay out, or if it is the larger side of a problem without loads.
func (p *Problem) Bounds(side Side) Bounds {
	b := Bounds{Mins: p.RowMin, Maxes: p.RowMax, EachMax: NoLimit}
	if side == ColumnSide {
		b.Mins, b.Maxes = p.ColumnMin, p.ColumnMax
	}
	if b.Mins != nil || b.Maxes != nil {
		return b
	}
	b.EachMax = 1
	if !p.Partial && p.UnassignedCost == nil && (p.HasLoads() || p.Lines(side) <= p.Lines(side.Opposite())) {
		b.EachMin = 1
	}
	return b
}

// MostPairs bounds the number of pairs in any assignment, by the loads and the shape.
func (p *Problem) MostPairs() int64 {
	most := p.CellCount()
	for _, side := range Sides {
		bounds, capacity := p.Bounds(side), int64(0)
		if bounds.Maxes == nil {
			capacity = int64(bounds.EachMax) * int64(p.Lines(side))
		}
		for _, most := range bounds.Maxes {
			capacity += int64(most)
		}
		most = min(most, capacity)
	}
	return most
}

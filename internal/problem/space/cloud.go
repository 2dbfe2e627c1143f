// Package space measures distances between points, and finds those that are cheap at given prices.
//
// A distance has the same bits wherever it is computed: in vector kernels or their Go versions, one at a time
// or a block at a time, on any processor. So every product is rounded before it is added, which the
// float64 conversions here enforce, and of package math only exactly rounded functions are used.
package space

import (
	"math"
	"slices"
)

// Form says how the gaps between two points' coordinates add up to a distance.
type Form uint8

// The forms. The kernels know their numbers.
const (
	Root     Form = 0 // the root of the sum of squares
	Square   Form = 1 // the sum of squares
	Absolute Form = 2 // the sum of magnitudes
	Arc      Form = 3 // km over the Earth, between points on the unit sphere
)

// Cloud is a list of points.
type Cloud struct {
	Form Form
	// Dimensions is at least 1.
	Dimensions int
	// Coordinates holds the points one after another.
	Coordinates []float64
}

// Len is the number of points.
func (c Cloud) Len() int { return len(c.Coordinates) / c.Dimensions }

// Point returns one point's coordinates.
func (c Cloud) Point(index int) []float64 {
	return c.Coordinates[index*c.Dimensions : (index+1)*c.Dimensions]
}

// Select returns a cloud of the listed points.
func (c Cloud) Select(indices []int32) Cloud {
	some := Cloud{c.Form, c.Dimensions, make([]float64, 0, len(indices)*c.Dimensions)}
	for _, index := range indices {
		some.Coordinates = append(some.Coordinates, c.Point(int(index))...)
	}
	return some
}

// Distance measures from one point to another, with the same result either way round.
func (f Form) Distance(from, to []float64) float64 {
	if f == Arc {
		opposite := antipode(from)
		return arc(Square.Distance(from, to), Square.Distance(opposite[:], to))
	}
	sum := 0.0
	for axis, x := range from {
		sum += f.term(to[axis] - x)
	}
	return f.finish(sum)
}

func (f Form) term(gap float64) float64 {
	if f == Absolute {
		return math.Abs(gap)
	}
	return float64(gap * gap)
}

func (f Form) finish(sum float64) float64 {
	if f == Root {
		return math.Sqrt(sum)
	}
	return sum
}

// Span is the distance across the smallest box around both clouds, which no pair of their points exceeds.
// It also reports whether any two points differ. The form must not be Arc.
func Span(clouds [2]Cloud) (span float64, apart bool) {
	form, dimensions := clouds[0].Form, clouds[0].Dimensions
	lows, highs := filled(dimensions, math.Inf(1)), filled(dimensions, math.Inf(-1))
	for _, cloud := range clouds {
		for index := range cloud.Len() {
			for axis, x := range cloud.Point(index) {
				lows[axis], highs[axis] = min(lows[axis], x), max(highs[axis], x)
			}
		}
	}
	for axis := range lows {
		apart = apart || lows[axis] != highs[axis]
	}
	return form.Distance(lows, highs), apart
}

func filled(length int, value float64) []float64 { return slices.Repeat([]float64{value}, length) }

// Package points solves one-to-one problems whose costs are distances, in memory that grows with the number
// of points. Where other engines read a row of the matrix, it searches a k-d tree.
//
// It always minimises sign × distance, and its rows are the smaller side. A line goes by its position in its
// side's tree, so that neighbours in space are neighbours in memory.
package points

import (
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/problem/space"
	"assignq/internal/solver/work"
)

const (
	rowSide, columnSide = problem.RowSide, problem.ColumnSide

	// none is the partner of a free line.
	none int32 = -1
)

// instance is a problem in the engine's terms.
type instance struct {
	meter         *work.Meter
	rows, columns int
	// index has the problem's costs and restrictions, by the problem's sides. clouds and trees go by the engine's.
	index  problem.Index
	clouds [2]space.Cloud
	trees  [2]*space.Tree
	// transposed says that the rows are the problem's columns.
	transposed bool
	sign       float64
	// Of the allowed cells, only those whose distance is from floor to ceiling are in use.
	floor, ceiling float64
}

// newInstance builds both sides' trees.
func newInstance(meter *work.Meter, costs problem.Costs, sign float64, transposed bool) *instance {
	in := &instance{meter: meter, transposed: transposed, sign: sign, ceiling: math.MaxFloat64}
	in.index, _ = problem.IndexOf(costs)
	distances := in.index.Distances
	in.clouds = [2]space.Cloud{distances.Clouds[in.given(rowSide)], distances.Clouds[in.given(columnSide)]}
	in.rows, in.columns = in.clouds[rowSide].Len(), in.clouds[columnSide].Len()
	work.Pass(meter, 2, in.rows*distances.Clouds[rowSide].SearchEffort(), in, func(in *instance, _, from, to int) {
		for _, side := range problem.Sides[from:to] {
			in.trees[side] = distances.Tree(meter.Context(), in.given(side))
		}
	})
	meter.Poll()
	return in
}

// given is the problem's name for one of the engine's sides.
func (in *instance) given(side problem.Side) problem.Side {
	if in.transposed {
		return side.Opposite()
	}
	return side
}

func (in *instance) lines(side problem.Side) int { return len(in.trees[side].Order) }

func (in *instance) point(side problem.Side, line int32) []float64 {
	return in.clouds[side].Point(int(in.trees[side].Order[line]))
}

// cost is what a pair adds to the sum that is minimised, whether or not it is allowed.
func (in *instance) cost(row, column int32) float64 {
	return float64(in.sign * in.clouds[rowSide].Form.Distance(in.point(rowSide, row), in.point(columnSide, column)))
}

// upTo returns the instance with every cell above a level covered.
func (in instance) upTo(level float64) *instance {
	if in.sign > 0 {
		in.ceiling = min(in.ceiling, level)
	} else {
		in.floor = max(in.floor, -level)
	}
	return &in
}

// above returns the instance with only the cells above a level.
func (in instance) above(level float64) *instance {
	if in.sign > 0 {
		in.floor = math.Nextafter(level, math.Inf(1))
	} else {
		in.ceiling = justUnder(-level)
	}
	return &in
}

// effort is roughly the work of so many searches, in the meter's cells.
func (in *instance) effort(searches int) int {
	return searches * in.clouds[columnSide].SearchEffort()
}

// each calls visit for every line of a side, on the meter's threads. Each lane takes a run of lines in order.
func (in *instance) each(side problem.Side, visit func(lane int, line int32)) {
	work.Pass(in.meter, in.lines(side), in.effort(in.lines(side)), visit, func(visit func(int, int32), lane, from, to int) {
		for line := from; line < to; line++ {
			visit(lane, int32(line))
		}
	})
	in.meter.Poll()
}

// pricer is the index's pricer of one side, for lines that go by their positions.
type pricer struct {
	*problem.Pricer
	in *instance
	// opposite maps the other side's positions to the problem's lines.
	opposite []int32
}

// pricer ranks a side's lines by their offers: weight × distance − price.
func (in *instance) pricer(side problem.Side, weight float64, priceOf func(line int) float64) pricer {
	terms := space.Terms{Weight: weight, Floor: in.floor, Ceiling: in.ceiling}
	return pricer{in.index.Pricer(in.given(side), terms, priceOf), in, in.trees[side.Opposite()].Order}
}

func unpriced(int) float64 { return 0 }

// search visits the partners of an opposite line whose offers are at most the bound.
func (p pricer) search(from int32, bound float64, visit space.Visitor) {
	p.SearchFrom(p.opposite[from], bound, visit)
}

// best returns the line with the least offer that is at most the bound, or none and infinity. It settles for
// the first offer that is at most enough.
func (p pricer) best(from int32, bound, enough float64) (best int32, least float64) {
	best, least = none, math.Inf(1)
	p.search(from, bound, func(line int32, _, offer float64) float64 {
		best, least = line, offer
		if offer <= enough {
			return space.Stop
		}
		return justUnder(offer)
	})
	return best, least
}

func justUnder(x float64) float64 { return math.Nextafter(x, math.Inf(-1)) }

// inverse turns each line's partner into each partner's line.
func inverse(partners []int32, length int) []int32 {
	lines := slices.Repeat([]int32{none}, length)
	for line, partner := range partners {
		if partner != none {
			lines[partner] = int32(line)
		}
	}
	return lines
}

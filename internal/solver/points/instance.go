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
	clouds        [2]space.Cloud
	trees         [2]*space.Tree
	// transposed says that the rows are the problem's columns.
	transposed bool
	sign       float64
	// A pair is allowed if its distance is from floor to ceiling, and it is not in forbidden, which is sorted.
	floor, ceiling float64
	forbidden      []problem.Cell
}

func newInstance(meter *work.Meter, p *problem.Problem) *instance {
	in := &instance{meter: meter, transposed: p.Rows > p.Columns, sign: p.Objective.Sign(), ceiling: math.MaxFloat64}
	in.rows, in.columns = min(p.Rows, p.Columns), max(p.Rows, p.Columns)
	distances := p.Points.Distances()
	work.Pass(meter, 2, in.rows*distances.Clouds[rowSide].SearchEffort(), in, func(in *instance, _, from, to int) {
		for _, side := range problem.Sides[from:to] {
			in.clouds[side], in.trees[side] = distances.Clouds[in.given(side)], distances.Tree(meter.Context(), in.given(side))
		}
	})
	meter.Poll()
	if p.MaxCost != nil {
		in.ceiling = *p.MaxCost
	}
	if len(p.ForbiddenPairs) > 0 {
		rowAt, columnAt := in.trees[rowSide].Positions, in.trees[columnSide].Positions
		for _, cell := range p.ForbiddenPairs {
			in.forbidden = append(in.forbidden, problem.Cell{Row: rowAt[cell.Line(in.given(rowSide))], Column: columnAt[cell.Line(in.given(columnSide))]})
		}
		work.Sort(meter, in.forbidden, problem.Cell.Compare)
	}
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

// finder searches one side's lines for the allowed partners of a line opposite.
type finder struct {
	*space.Sieve
	in   *instance
	side problem.Side
}

// finder ranks a side's lines by weight × distance − price.
func (in *instance) finder(side problem.Side, weight float64, priceOf func(line int) float64) finder {
	return finder{in.trees[side].Sieve(space.Terms{Weight: weight, Floor: in.floor, Ceiling: in.ceiling}, priceOf), in, side}
}

func unpriced(int) float64 { return 0 }

// search is space.Sieve's Search from an opposite line, less the forbidden pairs.
func (f finder) search(from int32, bound float64, visit space.Visitor) {
	point := f.in.point(f.side.Opposite(), from)
	if len(f.in.forbidden) == 0 {
		f.Search(point, bound, visit)
		return
	}
	f.Search(point, bound, func(line int32, distance, offer float64) float64 {
		cell := problem.Cell{Row: from, Column: line}
		if f.side == rowSide {
			cell = problem.Cell{Row: line, Column: from}
		}
		if !problem.Holds(f.in.forbidden, cell) {
			bound = visit(line, distance, offer)
		}
		return bound
	})
}

// best returns the line with the least offer that is at most the bound, or none and infinity. It settles for
// the first offer that is at most enough.
func (f finder) best(from int32, bound, enough float64) (best int32, least float64) {
	best, least = none, math.Inf(1)
	f.search(from, bound, func(line int32, _, offer float64) float64 {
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

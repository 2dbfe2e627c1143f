package explain

import (
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/evaluate"
)

// Flipping a cell takes the best path from the head of its arc back to the tail. One search from a line
// and one to it serve all its cells, so the whole table takes O(smaller side × cells).

// flipper finds the best plans with one cell flipped, a line at a time.
type flipper struct {
	*Explainer
	g *residual
	// line is the node whose cells are being flipped. from and to search from it and to it.
	line     int32
	from, to *search
	// floor is the key that searches start at: the optimum's level, or 0 for a sum.
	floor float64
	// largest is the greatest magnitude among the pairs and potentials.
	largest float64
}

func (e *Explainer) newFlipper() *flipper {
	g := e.newResidual()
	g.load(e.optimum())
	f := &flipper{Explainer: e, g: g, from: g.newSearch(forward), to: g.newSearch(backward)}
	if !e.Problem.Objective.Bottleneck() {
		g.price(e.Solution.Certificate.Duals)
		f.largest = g.largest()
	}
	f.floor = g.floor()
	return f
}

// floor is the least possible key: 0 for a sum, and the plan's own level for a bottleneck.
func (g *residual) floor() float64 {
	switch {
	case g.potential != nil:
		return 0
	case g.Value.Valid:
		return g.sign * g.Value.Number
	}
	return math.Inf(-1)
}

// startAt begins the searches from and to a line, whose cells are flipped next.
func (f *flipper) startAt(line int32) {
	f.line = line
	f.from.start(line, f.floor, math.Inf(1))
	f.to.start(line, f.floor, math.Inf(1))
}

// flip is one cell of the present line, and the search that closes its cycle.
type flip struct {
	problem.Pair
	made bool
	// other is the node at the cell's other end.
	other  int32
	search *search
}

func (f *flipper) flipOf(other int32, cost float64) flip {
	cell := f.g.cell(f.line, other)
	pair := problem.Pair{Row: cell.Row, Column: cell.Column, Cost: cost}
	x := flip{Pair: pair, made: f.g.makes(cell), other: other, search: f.to}
	if x.made == (f.line == cell.Row) {
		x.search = f.from
	}
	return x
}

// value is the best value with a cell flipped. If it had to solve again, it also returns what changed.
func (f *flipper) value(x flip) (_ problem.Optional[float64], changed []problem.Pair, _ error) {
	if problem.Holds(f.Problem.Pinned, x.Cell()) || !x.search.reach(x.other) {
		return problem.Optional[float64]{}, nil, nil
	}
	g := f.g
	if g.potential == nil {
		level := x.search.key[x.other]
		if !x.made {
			level = max(level, g.sign*x.Cost)
		}
		return problem.Some(g.sign*level + 0), nil, nil
	}
	own := x.Cost
	if x.made {
		own = -own
	}
	value := add(add(g.Value.Number, own), g.sign*x.search.change(x.other))
	if f.Solution.Outcome == problem.Optimal && !lostToRounding(value, f.largest) {
		return problem.Optional[float64]{Number: value + 0, Valid: !math.IsInf(value, 0) && !math.IsNaN(value)}, nil, nil
	}
	best, err := f.resolve(g.plan, x.Cell())
	if best == nil {
		return problem.Optional[float64]{}, nil, err
	}
	return best.Value, flipped(g.Pairs, best.Pairs), nil
}

// add returns the float64 nearest to the sum of two costs read as decimals, so that 0.1 + 0.2 is 0.3.
func add(a, b float64) float64 {
	if sum := a + b; math.IsInf(sum, 0) || math.IsNaN(sum) {
		return sum
	}
	return evaluate.Total([]problem.Pair{{Cost: a}, {Cost: b}})
}

// WhatIf returns the best value with each allowed pair flipped, in order.
func (e *Explainer) WhatIf() ([]problem.WhatIf, error) {
	f, p := e.newFlipper(), e.Problem
	// Lines of either side reach each row's cells in rising order, so next[row] is the place of the next.
	next := make([]int, p.Rows+1)
	var buffer problem.Buffer
	for row := range p.Rows {
		cells := f.g.lines[problem.RowSide].Row(row, &buffer)
		next[row+1] = next[row]
		for range cells.Allowed() {
			next[row+1]++
		}
		e.Meter.Spend(len(cells.Cells))
	}
	table := make([]problem.WhatIf, next[p.Rows])
	side := problem.RowSide
	if p.Columns < p.Rows {
		side = problem.ColumnSide
	}
	for line := range int32(p.Lines(side)) {
		f.startAt(f.g.node(side, line))
		for other, cost := range f.g.lines[side].Row(int(line), &buffer).Allowed() {
			x := f.flipOf(f.g.node(side.Opposite(), other), cost)
			value, _, err := f.value(x)
			if err != nil {
				return nil, err
			}
			table[next[x.Row]] = problem.WhatIf{Pair: x.Pair, Value: value}
			next[x.Row]++
		}
	}
	return slices.Clip(table), nil
}

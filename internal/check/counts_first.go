package check

import (
	"slices"

	"assignq/internal/problem"
)

// fewestMovesFirst checks that no assignment has fewer moves, whatever its value. The assignments with equally few
// are exactly those that meet the conditions of counts.go at these prices. So it then narrows the checker's problem
// to them, for the checks of the value: a pair with r < 0 is pinned, a cell with r > 0 is forbidden, and a line
// with price ≠ base has its load fixed.
func (c *Checker) fewestMovesFirst() error {
	k := c.newCountCheck(c.anyValue())
	if err := k.proves(); err != nil {
		return err
	}
	narrowed, s, shortfallDue := *c.p, c.s, c.shortfallFollowsMoves()
	narrowed.Previous, narrowed.Pinned = nil, nil
	for _, pair := range s.Pairs {
		cell := pair.Cell()
		if problem.Holds(c.p.Pinned, cell) || k.weightSign(cell.Row, cell.Column, 0, problem.Holds(c.p.Previous, cell)) < 0 {
			narrowed.Pinned = append(narrowed.Pinned, cell)
		}
	}
	narrowed.RowMin, narrowed.RowMax = k.narrowedLoads(problem.RowSide)
	narrowed.ColumnMin, narrowed.ColumnMax = k.narrowedLoads(problem.ColumnSide)
	c.costs = &withFewestMoves{Costs: c.costs, prices: k, p: c.p}
	c.p = &narrowed
	c.readLoads()
	if err := c.withinLoads(s.Pairs); err != nil || !shortfallDue {
		return err
	}
	return c.provesMostPairs(s.Certificate.Shortfall)
}

// shortfallFollowsMoves reports whether the shortfall is to be checked on the problem that fewestMovesFirst narrows.
func (c *Checker) shortfallFollowsMoves() bool {
	return c.s.Certificate.Shortfall != nil && !c.p.Partial && len(c.p.Previous) > 0 && c.p.Prefer == problem.PreferPrevious
}

func (k *countCheck) narrowedLoads(side problem.Side) (mins, maxes []int32) {
	s := &k.sides[side]
	mins, maxes = slices.Clone(s.taken), slices.Clone(s.taken)
	for line, price := range k.lines[side] {
		if signOf(price, k.bases[side], nil) == 0 {
			mins[line], maxes[line] = s.bounds.Min(line), s.bounds.Max(line)
		}
	}
	return mins, maxes
}

// withFewestMoves is a view of the costs that forbids the cells with r > 0, whose use would add a move.
type withFewestMoves struct {
	problem.Costs
	prices *countCheck
	p      *problem.Problem
}

func (w *withFewestMoves) forbids(cell problem.Cell, previous, pins []problem.Cell) bool {
	sign := w.prices.weightSign(cell.Row, cell.Column, 0, false)
	return sign > 0 && !problem.Holds(pins, cell) &&
		(!problem.Holds(previous, cell) || w.prices.weightSign(cell.Row, cell.Column, 0, true) > 0)
}

func (w *withFewestMoves) At(row, column int) float64 {
	if w.forbids(problem.Cell{Row: int32(row), Column: int32(column)}, w.p.Previous, w.p.Pinned) {
		return problem.Forbidden
	}
	return w.Costs.At(row, column)
}

func (w *withFewestMoves) Row(row int, buffer *problem.Buffer) problem.Row {
	return w.hide(row, w.Costs.Row(row, buffer), buffer)
}

func (w *withFewestMoves) hide(row int, cells problem.Row, buffer *problem.Buffer) problem.Row {
	previous, pins := problem.InRow(w.p.Previous, row), problem.InRow(w.p.Pinned, row)
	buffer.Cells = append(buffer.Cells[:0], cells.Cells...)
	cells.Cells = buffer.Cells
	for k := range cells.Cells {
		if w.forbids(problem.Cell{Row: int32(row), Column: cells.Column(k)}, previous, pins) {
			cells.Cells[k] = problem.Forbidden
		}
	}
	return cells
}

// Sieve sifts the costs beneath the view.
func (w *withFewestMoves) Sieve(sign float64, prices []float64) problem.Sieve {
	return sieveWithFewestMoves{w, problem.SieveOf(w.Costs, sign, prices)}
}

type sieveWithFewestMoves struct {
	view *withFewestMoves
	problem.Sieve
}

func (s sieveWithFewestMoves) Sift(row int, bound float64, buffer *problem.Buffer) problem.Row {
	return s.view.hide(row, s.Sieve.Sift(row, bound, buffer), buffer)
}

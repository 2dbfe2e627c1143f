package check

import (
	"errors"
	"fmt"
	"math"

	"assignq/internal/problem"
)

// After the value come further aims, each of which minimises a count: the pairs at each level, from the worst on,
// and then the moves. A count is a total of whole weights: 1 for a cell at that level, or −1 for a previous pair.
// So each aim has whole duals of its own: a price for each line, and a base for each side.
//
// Listed in the order of the aims, a cell's weights and a line's prices are vectors, which compare
// lexicographically. With r = weight − row's price − column's price, the counts of any assignment are
//
//	Σ r over its pairs + Σ (price − base) × load over the lines + (row base + column base) × pairs.
//
// No rival has smaller counts if no term can fall, which is complementary slackness:
//
//   - r ≤ 0 on every free pair, and r ≥ 0 on every other cell;
//   - a line with price > base is at its minimum load, and one with price < base at its maximum;
//   - if the bases' sum is positive there can be no fewer pairs, and if it is negative no more.
//
// Only rivals that tie with the solution in value matter. counts_ties.go says which those are.

// ErrCounts is wrapped by every error that faults the values of the prices for moves and levels.
var ErrCounts = errors.New("the prices do not prove the fewest moves, or the fewest pairs at each level")

// term is one nonzero entry of a vector. Its rank names the aim, and higher ranks come first. A level's rank is its
// signed cost, and moves come last.
type term struct {
	rank   float64
	amount int64
}

// vector is sparse, with its terms by falling rank.
type vector []term

var movesRank = math.Inf(-1)

// signOf returns the lexicographic sign of a − b − c: that of its first nonzero entry.
func signOf(a, b, c vector) int64 {
	for len(a)+len(b)+len(c) > 0 {
		rank, sum := max(a.rank(), b.rank(), c.rank()), int64(0)
		if len(a) > 0 && a[0].rank == rank {
			sum, a = sum+a[0].amount, a[1:]
		}
		if len(b) > 0 && b[0].rank == rank {
			sum, b = sum-b[0].amount, b[1:]
		}
		if len(c) > 0 && c[0].rank == rank {
			sum, c = sum-c[0].amount, c[1:]
		}
		if sum != 0 {
			return min(max(sum, -1), 1)
		}
	}
	return 0
}

func (v vector) rank() float64 {
	if len(v) == 0 {
		return movesRank
	}
	return v[0].rank
}

// countCheck is the state of one check of counts. It holds the prices as vectors.
type countCheck struct {
	*Checker
	ties
	lines [2][]vector
	bases [2]vector
	// levels says whether a cell has a weight at its level.
	levels bool
}

// leastCounts checks the aims that follow the value, which has been proven.
func (c *Checker) leastCounts() error {
	t := c.tiesInValue()
	if t.duals != nil && len(c.s.Certificate.Levels) > 0 {
		precise, err := c.tiesInUnits(t)
		if err != nil {
			return err
		}
		return c.newCountCheck(precise).proves()
	}
	k := c.newCountCheck(t)
	k.levels = c.p.Objective.Lexicographic()
	last := math.Inf(1)
	for _, level := range c.s.Certificate.Levels {
		rank := c.sign * level.Level
		if !k.levels || !(rank < last && rank > movesRank) {
			return fmt.Errorf("the prices of the level %v are out of order, or for another objective", level.Level)
		}
		if err := k.add(rank, &level.Prices); err != nil {
			return err
		}
		last = rank
	}
	return k.proves()
}

func (c *Checker) newCountCheck(t ties) *countCheck {
	return &countCheck{Checker: c, ties: t, lines: [2][]vector{make([]vector, c.p.Rows), make([]vector, c.p.Columns)}}
}

// add appends the prices of the next aim.
func (k *countCheck) add(rank float64, prices *problem.Prices) error {
	if err := k.validPrices(prices); err != nil {
		return err
	}
	for _, side := range problem.Sides {
		if base := prices.Base[side]; base != 0 {
			k.bases[side] = append(k.bases[side], term{rank, int64(base)})
		}
		for _, price := range prices.Lines[side] {
			k.lines[side][price.Line] = append(k.lines[side][price.Line], term{rank, int64(price.Amount)})
		}
	}
	return nil
}

func (c *Checker) validPrices(prices *problem.Prices) error {
	for _, side := range problem.Sides {
		last := int32(-1)
		for _, price := range prices.Lines[side] {
			if price.Line <= last || int(price.Line) >= c.p.Lines(side) {
				return fmt.Errorf("there is a price for %d, which is repeated, out of order or not one of the %v",
					price.Line, side)
			}
			last = price.Line
		}
	}
	return nil
}

// proves adds the prices for moves, and checks the three conditions.
func (k *countCheck) proves() error {
	if moves := k.s.Certificate.Moves; moves != nil && len(k.p.Previous) > 0 {
		if err := k.add(movesRank, moves); err != nil {
			return err
		}
	}
	for _, side := range problem.Sides {
		s := &k.sides[side]
		for line, price := range k.lines[side] {
			free, sign := int64(s.taken[line])-s.pinned(line), k.lineSign(side, line)
			if sign == 0 {
				sign = signOf(price, k.bases[side], nil)
			}
			if sign > 0 && free > s.need(line) || sign < 0 && free < s.capacity(line) {
				return fmt.Errorf("%w: another load for %s %d may be better", ErrCounts, side.Noun(), line)
			}
		}
	}
	sign := k.countSign
	if sign == 0 {
		sign = -signOf(nil, k.bases[problem.RowSide], k.bases[problem.ColumnSide])
	}
	if sign > 0 && !k.p.Partial && int64(len(k.s.Pairs)) > k.leastPairs() || sign < 0 && !k.morePairsRuledOut() {
		return fmt.Errorf("%w: another number of pairs may be better", ErrCounts)
	}
	return k.cellsHold()
}

// morePairsRuledOut reports whether no rival has more pairs than the solution, once it drops those that improve
// neither its value nor a count.
func (k *countCheck) morePairsRuledOut() bool {
	if k.aSideIsFull() || k.p.Partial {
		return true
	}
	for _, cell := range k.p.Previous {
		// A shortfall covers only cells cheaper than unassigned_cost. A rival could add this previous pair, and
		// save a move at no cost in value.
		if cost := k.costs.At(int(cell.Row), int(cell.Column)); k.p.UnassignedCost != nil && cost == *k.p.UnassignedCost {
			return false
		}
	}
	return k.s.Certificate.Shortfall != nil && k.p.Prefer == problem.PreferValue
}

// weightSign is the lexicographic sign of a cell's reduced weight r.
func (k *countCheck) weightSign(row, column int32, cost float64, previous bool) int64 {
	weight := make(vector, 0, 2)
	if k.levels {
		weight = append(weight, term{k.sign * cost, 1})
	}
	if previous {
		weight = append(weight, term{movesRank, -1})
	}
	return signOf(weight, k.lines[problem.RowSide][row], k.lines[problem.ColumnSide][column])
}

// cellsHold checks the condition on r for the pairs, the previous pairs, and the other cells that could have r < 0.
func (k *countCheck) cellsHold() error {
	// Those other cells have weight ≥ 0, so r < 0 needs a positive price on the row or on the column.
	every, priced := k.sifterOf(func(int) bool { return true }), k.sifterOf(func(column int) bool {
		return signOf(k.lines[problem.ColumnSide][column], nil, nil) > 0
	})
	const made, previous, pinned = 1, 2, 4
	roles, pairs := make([]uint8, k.p.Columns), k.s.Pairs
	for row := range int32(k.p.Rows) {
		if k.stopped(int(row)) {
			return k.ctx.Err()
		}
		var named []int32
		name := func(column int32, role uint8) { named, roles[column] = append(named, column), roles[column]|role }
		for ; len(pairs) > 0 && pairs[0].Row == row; pairs = pairs[1:] {
			name(pairs[0].Column, made)
		}
		for _, cell := range problem.InRow(k.p.Previous, int(row)) {
			name(cell.Column, previous)
		}
		for _, cell := range k.pinsIn(int(row)) {
			name(cell.Column, pinned)
		}
		fails := func(column int32, cost float64) bool {
			role := roles[column]
			if !k.usable.holds(cost) || role&pinned != 0 || k.sides[problem.ColumnSide].capacity(int(column)) == 0 {
				return false
			}
			sign := k.cellSign(row, column, k.sign*cost)
			if sign == 0 {
				sign = k.weightSign(row, column, cost, role&previous != 0)
			}
			return sign != 0 && sign > 0 == (role&made != 0)
		}
		cells := priced
		if signOf(k.lines[problem.RowSide][row], nil, nil) > 0 {
			cells = every
		}
		if k.sides[problem.RowSide].capacity(int(row)) > 0 {
			for _, column := range named {
				if fails(column, k.costs.At(int(row), int(column))) {
					return fmt.Errorf("%w: the pair of row %d and column %d speaks against them", ErrCounts, row, column)
				}
			}
			for column, cost := range cells.sift(int(row), k.rowBound(row), &k.buffer).Allowed() {
				if cells.wanted[column] && fails(column, cost) {
					return fmt.Errorf("%w: a pair of row %d and column %d may be better", ErrCounts, row, column)
				}
			}
		}
		for _, column := range named {
			roles[column] = 0
		}
	}
	return nil
}

// someColumns sifts the wanted columns' cells that may tie in value.
type someColumns struct {
	sifter
	wanted []bool
}

func (k *countCheck) sifterOf(wants func(column int) bool) someColumns {
	wanted := make([]bool, k.p.Columns)
	prices := make([]float64, k.p.Columns)
	for column := range wanted {
		wanted[column], prices[column] = wants(column), k.dual(problem.ColumnSide, column)
		if !wanted[column] {
			prices[column] = math.Inf(-1)
		}
	}
	return someColumns{k.sifter(func() []float64 { return prices }), wanted}
}

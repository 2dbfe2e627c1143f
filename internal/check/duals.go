package check

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"assignq/internal/problem"
)

// A cell's reduced cost is its cost less its row's price, its column's, and the price of a pair.
// Whatever the prices, two assignments' totals differ by the difference in their reduced costs, plus
// each price times the difference in that line's number of pairs. So no rival is better than the
// solution by more than the gap, which is the sum of:
//
//   - for each line, its price times the pairs that it could shed, if that is positive, or add;
//   - for each row, what it could save in reduced cost by dropping pairs and taking its best other cell.
//
// Exact prices leave no gap. duals_float.go bounds it quickly, and duals_exact.go settles the rest.

// ErrDuals is wrapped by every refusal of the prices' values, as against the pairs or a missing part.
var ErrDuals = errors.New("the duals do not prove the total")

// inverseTolerance is 1 over the share of the pairs' magnitudes, S, that the gap may come to.
// If all costs are whole and S < 2^53, it must be under 1 instead, which makes the total exactly least.
const inverseTolerance = 1_000_000_000

// pricing is the duals of the solution being checked.
type pricing struct {
	*Checker
	duals   *problem.Duals
	perPair float64
	// largest is the greatest magnitude of a price.
	largest float64
	// usable holds the costs that a rival may use.
	usable span
	// sameCount is set if every rival has as many pairs as the solution.
	sameCount bool
}

// bestTotal checks that the duals rule out a better total.
func (c *Checker) bestTotal() error {
	p, d := c.p, c.s.Certificate.Duals
	noMore := c.aSideIsFull() || c.s.Certificate.Shortfall != nil
	noFewer := p.Partial || int64(len(c.s.Pairs)) == c.leastPairs()
	switch {
	case d == nil && len(c.s.Pairs) == 0 && (noMore || p.Objective.Bottleneck()):
		return nil
	case d == nil:
		return errors.New("the certificate has no duals")
	case len(d.Rows) != p.Rows || len(d.Columns) != p.Columns:
		return fmt.Errorf("the duals have %d row and %d column prices for a %d×%d matrix", len(d.Rows), len(d.Columns), p.Rows, p.Columns)
	case notFinite(d.PerPair) || slices.ContainsFunc(d.Rows, notFinite) || slices.ContainsFunc(d.Columns, notFinite):
		return fmt.Errorf("%w: a price is not a finite number", ErrDuals)
	}

	k := pricing{Checker: c, duals: d, perPair: c.sign * d.PerPair, usable: c.under(c.worthHaving())}
	// Dropping the pairs not worth having changes a rival's count, so under unassigned_cost none is fixed.
	k.sameCount = noMore && noFewer && p.UnassignedCost == nil
	if p.Objective.TwoStage() && len(c.s.Pairs) > 0 {
		k.usable = c.under(math.Nextafter(c.sign*c.s.Value.Number, problem.Forbidden))
	}
	// A further pair adds perPair to the bound, and saves the cost of staying out.
	if stayingOut := c.stayingOut(); k.perPair < stayingOut && !noMore || k.perPair > stayingOut && !noFewer {
		return fmt.Errorf("%w: at %v for each pair, another number of pairs than %d may be better", ErrDuals, d.PerPair, len(c.s.Pairs))
	}

	k.indexPairs()
	k.signPrices()
	if k.surelyProves() {
		return nil
	}
	return k.provesExactly()
}

// stayingOut is the signed cost of a row without a pair.
func (c *Checker) stayingOut() float64 {
	if c.p.UnassignedCost == nil {
		return 0
	}
	return c.sign * *c.p.UnassignedCost
}

func notFinite(x float64) bool { return !(math.Abs(x) <= math.MaxFloat64) }

func (k *pricing) indexPairs() {
	first := cleared(&k.firstPair, k.p.Rows+1)
	for row, taken := range k.sides[problem.RowSide].taken {
		first[row+1] = first[row] + taken
	}
}

// signPrices fills prices and largest. A column with no room beyond its pins is priced out of every scan.
func (k *pricing) signPrices() {
	k.largest = math.Abs(k.perPair)
	for _, price := range k.duals.Rows {
		k.largest = max(k.largest, math.Abs(price))
	}
	for column := range cleared(&k.prices, k.p.Columns) {
		k.prices[column] = k.price(problem.ColumnSide, column)
		k.largest = max(k.largest, math.Abs(k.prices[column]))
		if k.sides[problem.ColumnSide].room(column) == 0 {
			k.prices[column] = math.Inf(-1)
		}
	}
}

// price is a line's signed price.
func (k *pricing) price(side problem.Side, line int) float64 {
	if side == problem.RowSide {
		return k.sign * k.duals.Rows[line]
	}
	return k.sign * k.duals.Columns[line]
}

// leeway is how many pairs a line could shed, if its price is positive, or else add.
func (k *pricing) leeway(which problem.Side, line int) int64 {
	s := &k.sides[which]
	if pairs := int64(len(k.s.Pairs)); k.sameCount && (pairs == s.mostPairs || pairs == s.leastPairs) {
		return 0
	}
	free := int64(s.taken[line]) - s.pinned(line)
	if k.price(which, line) > 0 {
		return free - s.need(line)
	}
	return min(s.room(line), int64(k.p.Lines(which.Opposite()))) - free
}

// rowTerms says how a row counts in the gap. With e the most by which one of its usable cells, those
// of except aside, has a reduced cost under 0, the row adds room × e and its free pairs' reduced costs.
type rowTerms struct {
	pairs, except []problem.Pair
	pins          []problem.Cell
	room          int64
}

// terms gives a row's part. A pair of negative reduced cost cannot be made twice, so a row that takes
// several keeps its own out of e, and such a pair adds nothing. A row that takes one needs no exception.
func (k *pricing) terms(row int) rowTerms {
	t := rowTerms{
		pairs: k.s.Pairs[k.firstPair[row]:k.firstPair[row+1]], pins: k.pinsIn(row),
		room: min(k.sides[problem.RowSide].room(row), int64(k.p.Columns)),
	}
	if t.room > 1 || len(t.pins) > 0 {
		t.except = t.pairs
	}
	return t
}

func (t *rowTerms) excepts(column int32) bool {
	if len(t.except) == 0 {
		return false
	}
	_, found := slices.BinarySearchFunc(t.except, column, func(pair problem.Pair, column int32) int { return int(pair.Column - column) })
	return found
}

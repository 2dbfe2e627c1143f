package check

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"assignq/internal/problem"
)

// The duals are prices: u[i] for each row, v[j] for each column and w for each pair. A cell's reduced cost is
//
//	r[i,j] = cost[i,j] − u[i] − v[j] − w.
//
// Whatever the prices, an assignment's total is Σ r over its pairs + Σ price × load over the lines + w × pairs.
// Bounding how far each of the first two terms can fall shows that no rival with as many pairs is better by more
// than
//
//	gap = Σ over lines of |price| × loadSlack + Σ over rows of (Σ r over its free pairs + capacity × violation),
//
// where a row's violation is max(0, −min r) over its usable cells. rowTerms refines the last sum for rows with
// several pairs, and bestTotal rules out other numbers of pairs by w. Optimal prices give gap = 0. duals_float.go
// bounds the gap quickly in float64, and duals_exact.go computes it exactly when that bound is not enough.

// ErrDuals is wrapped by every error that faults the prices' values, rather than the pairs or a missing part.
var ErrDuals = errors.New("the duals do not prove the total")

// The gap may be at most S / inverseTolerance, where S = Σ |cost| over the pairs. If all costs are whole and S <
// 2^53, it must be under 1 instead. Totals then differ by whole numbers, so the total is exactly least.
const inverseTolerance = 1_000_000_000

// dualCheck is the state of one check of duals. Its perPair is w, signed.
type dualCheck struct {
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
		return fmt.Errorf("the duals have %d row and %d column prices for a %d×%d matrix",
			len(d.Rows), len(d.Columns), p.Rows, p.Columns)
	case notFinite(d.PerPair) || slices.ContainsFunc(d.Rows, notFinite) || slices.ContainsFunc(d.Columns, notFinite):
		return fmt.Errorf("%w: a price is not a finite number", ErrDuals)
	}

	k := dualCheck{Checker: c, duals: d, perPair: c.sign * d.PerPair, usable: c.under(c.usefulBelow())}
	// Under unassigned_cost a rival is compared without its useless pairs, so its number of pairs is never fixed.
	k.sameCount = noMore && noFewer && p.UnassignedCost == nil
	if p.Objective.TwoStage() && len(c.s.Pairs) > 0 {
		k.usable = c.under(math.Nextafter(c.sign*c.s.Value.Number, problem.Forbidden))
	}
	// Each further pair changes the bound on the value by w − unassigned_cost. If that is negative, more pairs must
	// be impossible, and if it is positive, fewer.
	if unassignedCost := c.unassignedCost(); k.perPair < unassignedCost && !noMore || k.perPair > unassignedCost && !noFewer {
		return fmt.Errorf("%w: at %v for each pair, another number of pairs than %d may be better",
			ErrDuals, d.PerPair, len(c.s.Pairs))
	}

	k.indexPairs()
	k.signPrices()
	if k.provesInFloat() {
		return nil
	}
	return k.provesExactly()
}

// unassignedCost is the signed cost of leaving a row without a pair, or 0 if the problem sets none.
func (c *Checker) unassignedCost() float64 {
	if c.p.UnassignedCost == nil {
		return 0
	}
	return c.sign * *c.p.UnassignedCost
}

func notFinite(x float64) bool { return !(math.Abs(x) <= math.MaxFloat64) }

func (k *dualCheck) indexPairs() {
	first := cleared(&k.firstPair, k.p.Rows+1)
	for row, taken := range k.sides[problem.RowSide].taken {
		first[row+1] = first[row] + taken
	}
}

// signPrices fills prices and largest. A column of capacity 0 gets the price −∞, so that every scan skips it.
func (k *dualCheck) signPrices() {
	k.largest = math.Abs(k.perPair)
	for _, price := range k.duals.Rows {
		k.largest = max(k.largest, math.Abs(price))
	}
	for column := range cleared(&k.prices, k.p.Columns) {
		k.prices[column] = k.price(problem.ColumnSide, column)
		k.largest = max(k.largest, math.Abs(k.prices[column]))
		if k.sides[problem.ColumnSide].capacity(column) == 0 {
			k.prices[column] = math.Inf(-1)
		}
	}
}

// price is a line's signed price.
func (k *dualCheck) price(side problem.Side, line int) float64 {
	if side == problem.RowSide {
		return k.sign * k.duals.Rows[line]
	}
	return k.sign * k.duals.Columns[line]
}

// loadSlack is how far a line's load can move in the direction that lowers price × load: down to its minimum if the
// price is positive, and otherwise up to its maximum. It is 0 on a side whose loads are the same in every rival.
func (k *dualCheck) loadSlack(which problem.Side, line int) int64 {
	s := &k.sides[which]
	if pairs := int64(len(k.s.Pairs)); k.sameCount && (pairs == s.mostPairs || pairs == s.leastPairs) {
		return 0
	}
	free := int64(s.taken[line]) - s.pinned(line)
	if k.price(which, line) > 0 {
		return free - s.need(line)
	}
	return min(s.capacity(line), int64(k.p.Lines(which.Opposite()))) - free
}

// rowTerms describes a row's term in the gap: Σ r over its free pairs + capacity × violation. The violation ignores
// the cells in except. If except is set, the sum counts only positive r.
type rowTerms struct {
	pairs, except []problem.Pair
	pins          []problem.Cell
	capacity      int64
}

// terms returns a row's terms. In a row that takes several pairs, optimal prices may give its own pairs r < 0. A
// rival cannot use such a cell twice, so it gains nothing there, and the row's pairs go in except. A row with
// capacity 1 and no pin needs no exception.
func (k *dualCheck) terms(row int) rowTerms {
	t := rowTerms{
		pairs: k.s.Pairs[k.firstPair[row]:k.firstPair[row+1]], pins: k.pinsIn(row),
		capacity: min(k.sides[problem.RowSide].capacity(row), int64(k.p.Columns)),
	}
	if t.capacity > 1 || len(t.pins) > 0 {
		t.except = t.pairs
	}
	return t
}

func (t *rowTerms) excepts(column int32) bool {
	if len(t.except) == 0 {
		return false
	}
	_, found := slices.BinarySearchFunc(t.except, column, func(pair problem.Pair, column int32) int {
		return int(pair.Column - column)
	})
	return found
}

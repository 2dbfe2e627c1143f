package check

import (
	"fmt"
	"math"
	"math/big"

	"assignq/internal/problem"
)

// provesExactly adds up the gap in rational arithmetic, and holds it to the tolerance.
func (k *dualCheck) provesExactly() error {
	gap, worst, cells := k.linesGap(), new(big.Rat), k.sifter(func() []float64 { return k.prices })
	plain := k.p.Plain()
	for row := range k.p.Rows {
		if err := k.ctx.Err(); err != nil {
			return err
		}
		t := k.terms(row)
		for _, pair := range t.pairs {
			reduced := k.reduced(row, pair.Column, pair.Cost)
			if !pinnedAt(t.pins, pair.Column) && (t.except == nil || reduced.Sign() > 0) {
				gap.Add(gap, reduced)
			}
		}
		violation := k.violation(row, k.cheapCells(cells, row, &k.buffer), &t)
		if !plain {
			gap.Add(gap, times(violation, t.capacity))
		} else if violation.Cmp(worst) > 0 {
			worst = violation
		}
	}
	// One to one, the published bound charges every pair the largest violation of any row.
	gap.Add(gap, times(worst, int64(len(k.s.Pairs))))
	if gap.Sign() > 0 && !k.tolerates(gap) {
		amount, _ := gap.Float64()
		return fmt.Errorf("%w: they leave room for one that is better by %.3g", ErrDuals, amount)
	}
	return nil
}

func times(x *big.Rat, n int64) *big.Rat { return new(big.Rat).Mul(x, big.NewRat(n, 1)) }

// linesGap returns Σ |price| × loadSlack over the lines.
func (k *dualCheck) linesGap() *big.Rat {
	gap := new(big.Rat)
	for _, side := range problem.Sides {
		for line := 0; line < k.p.Lines(side) && !k.stopped(line); line++ {
			if price, loadSlack := k.price(side, line), k.loadSlack(side, line); price != 0 && loadSlack != 0 {
				gap.Add(gap, times(k.exactPrice(math.Abs(price)), loadSlack))
			}
		}
	}
	return gap
}

// exactPrice returns a price as a rational. The gap is a true bound for any prices, so either reading is sound. A
// one-to-one problem's is the float64's own value, as other checkers take it. Any other's is the decimal printed.
func (k *dualCheck) exactPrice(price float64) *big.Rat {
	if k.p.Plain() {
		return new(big.Rat).SetFloat64(price)
	}
	return asDecimal(price)
}

// reduced is a cell's signed reduced cost.
func (k *dualCheck) reduced(row int, column int32, cost float64) *big.Rat {
	reduced := asDecimal(k.sign * cost)
	for _, price := range [...]float64{k.price(problem.RowSide, row), k.price(problem.ColumnSide, int(column)), k.perPair} {
		if price != 0 {
			reduced.Sub(reduced, k.exactPrice(price))
		}
	}
	return reduced
}

// violation returns max(0, −min r) over the given cells of a row that are usable and not excepted.
func (k *dualCheck) violation(row int, cells problem.Row, t *rowTerms) *big.Rat {
	least, u := new(big.Rat), k.price(problem.RowSide, row)
	for at, cost := range cells.Cells {
		column := cells.Column(at)
		v := k.prices[column]
		if !k.usable.holds(cost) || math.IsInf(v, -1) || surelyNonNegative(k.sign*cost, u, v, k.perPair) || t.excepts(column) {
			continue
		}
		if k.stopped(at) {
			break
		}
		if reduced := k.reduced(row, column, cost); reduced.Cmp(least) < 0 {
			least = reduced
		}
	}
	return least.Neg(least)
}

// surelyNonNegative reports whether float64 or int64 arithmetic is enough to show cost − u − v − perPair ≥ 0.
func surelyNonNegative(cost, u, v, perPair float64) bool {
	// Quarters cannot overflow, and the last term covers what underflow loses.
	size := math.Abs(cost)/4 + math.Abs(u)/4 + math.Abs(v)/4 + math.Abs(perPair)/4
	return u/4+v/4+perPair/4-cost/4+roundoff*size+0x1p-1068 < 0 ||
		smallWhole(cost) && smallWhole(u) && smallWhole(v) && smallWhole(perPair) &&
			int64(u)+int64(v)+int64(perPair) <= int64(cost)
}

// tolerates reports whether a gap is within the tolerance.
func (k *dualCheck) tolerates(gap *big.Rat) bool {
	scale := new(big.Rat)
	for at, pair := range k.s.Pairs {
		if k.stopped(at) {
			return false
		}
		scale.Add(scale, asDecimal(math.Abs(pair.Cost)))
	}
	if scale.Cmp(big.NewRat(exactWhole, 1)) < 0 && k.allWhole() {
		return gap.Cmp(big.NewRat(1, 1)) < 0
	}
	if scale.Sign() == 0 {
		scale.SetFloat64(k.scaleOfZeros())
	}
	return times(gap, inverseTolerance).Cmp(scale) <= 0
}

func (k *dualCheck) allWhole() bool {
	for cost := range k.eachCost {
		if !isWhole(cost) {
			return false
		}
	}
	return true
}

// scaleOfZeros replaces S when every pair costs 0. The tolerance would then be 0, which no float64 price can meet
// beside a decimal cost such as 0.1. It returns the least nonzero |cost|. For a one-to-one problem it is also
// capped, so that the tolerance covers no more than the rounding of the prices themselves.
func (k *dualCheck) scaleOfZeros() float64 {
	scale := math.MaxFloat64
	for cost := range k.eachCost {
		if cost != 0 {
			scale = min(scale, math.Abs(cost))
		}
	}
	if !k.p.Plain() {
		return scale
	}
	magnitude := 0.0
	for _, side := range problem.Sides {
		for line := range k.p.Lines(side) {
			magnitude += math.Abs(k.price(side, line))
		}
	}
	return min(scale, magnitude*64*roundoff*inverseTolerance)
}

// eachCost yields every allowed cost, and unassigned_cost.
func (c *Checker) eachCost(yield func(float64) bool) {
	if c.p.UnassignedCost != nil && !yield(*c.p.UnassignedCost) {
		return
	}
	for row := 0; row < c.p.Rows && !c.stopped(row); row++ {
		for _, cost := range c.costs.Row(row, &c.buffer).Allowed() {
			if !yield(cost) {
				return
			}
		}
	}
}

package check

import (
	"fmt"
	"math"
	"math/big"

	"assignq/internal/problem"
)

// provesExactly adds up the gap in rational arithmetic, and holds it to the tolerance.
func (k *pricing) provesExactly() error {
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
		excess := k.excess(row, k.cheapCells(cells, row, &k.buffer), &t)
		if !plain {
			gap.Add(gap, times(excess, t.room))
		} else if excess.Cmp(worst) > 0 {
			worst = excess
		}
	}
	// The contract's bound for a one-to-one problem charges every pair the worst row's excess.
	gap.Add(gap, times(worst, int64(len(k.s.Pairs))))
	if gap.Sign() > 0 && !k.tolerates(gap) {
		amount, _ := gap.Float64()
		return fmt.Errorf("%w: they leave room for one that is better by %.3g", ErrDuals, amount)
	}
	return nil
}

func times(x *big.Rat, n int64) *big.Rat { return new(big.Rat).Mul(x, big.NewRat(n, 1)) }

func (k *pricing) linesGap() *big.Rat {
	gap := new(big.Rat)
	for _, side := range problem.Sides {
		for line := 0; line < k.p.Lines(side) && !k.stopped(line); line++ {
			if price, leeway := k.price(side, line), k.leeway(side, line); price != 0 && leeway != 0 {
				gap.Add(gap, times(k.exactPrice(math.Abs(price)), leeway))
			}
		}
	}
	return gap
}

// exactPrice reads a price. Any reading gives a true bound. A one-to-one problem's is the float64
// itself, as other checkers of the contract take it; otherwise it is the decimal printed.
func (k *pricing) exactPrice(price float64) *big.Rat {
	if k.p.Plain() {
		return new(big.Rat).SetFloat64(price)
	}
	return asDecimal(price)
}

// reduced is a cell's signed reduced cost.
func (k *pricing) reduced(row int, column int32, cost float64) *big.Rat {
	reduced := asDecimal(k.sign * cost)
	for _, price := range [...]float64{k.price(problem.RowSide, row), k.price(problem.ColumnSide, int(column)), k.perPair} {
		if price != 0 {
			reduced.Sub(reduced, k.exactPrice(price))
		}
	}
	return reduced
}

// excess is the most by which a usable cell of a row has a reduced cost under 0.
func (k *pricing) excess(row int, cells problem.Row, t *rowTerms) *big.Rat {
	least, u := new(big.Rat), k.price(problem.RowSide, row)
	for at, cost := range cells.Cells {
		column := cells.Column(at)
		v := k.prices[column]
		if !k.usable.holds(cost) || math.IsInf(v, -1) || surelyCovers(k.sign*cost, u, v, k.perPair) || t.excepts(column) {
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

// surelyCovers reports whether float64 or int64 can tell that a cost is at least three prices together.
func surelyCovers(cost, u, v, perPair float64) bool {
	// Quarters cannot overflow, and the last term covers what underflow loses.
	size := math.Abs(cost)/4 + math.Abs(u)/4 + math.Abs(v)/4 + math.Abs(perPair)/4
	return u/4+v/4+perPair/4-cost/4+roundoff*size+0x1p-1068 < 0 ||
		smallWhole(cost) && smallWhole(u) && smallWhole(v) && smallWhole(perPair) && int64(u)+int64(v)+int64(perPair) <= int64(cost)
}

// tolerates reports whether a gap is within the tolerance.
func (k *pricing) tolerates(gap *big.Rat) bool {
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

func (k *pricing) allWhole() bool {
	for cost := range k.eachCost {
		if !isWhole(cost) {
			return false
		}
	}
	return true
}

// scaleOfZeros stands in for S when the pairs all cost 0. That leaves no tolerance, yet no float64
// price equals a decimal such as 0.1. It is the least magnitude of a cost above 0, and for a one-to-one
// problem no more than allows for the prices' own rounding.
func (k *pricing) scaleOfZeros() float64 {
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

// eachCost yields every allowed cost, and that of staying out.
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

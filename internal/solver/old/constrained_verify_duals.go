package old

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
)

// constrainedPrices checks duals, in signed form. Exact duals have u + v + perPair ≤ cost on every
// cell that counts, with equality on the pairs, u = 0 for a row left out, and v = 0 for a column with
// room. The slip is the sum of what is amiss: each row's greatest excess over a cost, each pair's
// difference, and the price of each row left out and of each empty place. No assignment is better
// by more than the slip.
type constrainedPrices struct {
	*constrainedCheck
	u, v    []float64
	perPair float64
	// below bounds the signed costs that count. Nor do those of a column without capacity.
	below float64
}

// constrainedRounding bounds, as a share of their magnitudes, the error of adding four float64s
// that each stand for a decimal. That is 4 half units in the last place; this is 16.
const constrainedRounding = 0x1p-49

// duals checks the prices. mostPairs says that no assignment of the cells that count has more pairs.
func (c *constrainedCheck) duals(below float64, mostPairs bool) error {
	p, d, pairs := c.p, c.s.Certificate.Duals, len(c.s.Pairs)
	switch {
	case d == nil:
		return errors.New("the certificate has no duals")
	case len(d.Rows) != p.Rows || len(d.Columns) != p.Columns:
		return fmt.Errorf("the duals are for a %d×%d matrix, not a %d×%d one", len(d.Rows), len(d.Columns), p.Rows, p.Columns)
	case math.IsNaN(d.PerPair) || math.IsInf(d.PerPair, 0):
		return errors.New("the price per pair is not a finite number")
	}
	k := constrainedPrices{constrainedCheck: c, perPair: c.sign * d.PerPair, below: below}
	priced := p.UnassignedCost != nil
	if priced && (k.perPair > below || k.perPair < below && !mostPairs) {
		return fmt.Errorf("the price per pair, %v, does not show that %d pairs are best at an unassigned_cost of %v", d.PerPair, pairs, *p.UnassignedCost)
	}
	var err error
	if k.u, err = c.signed(RowSide, d.Rows, !priced && pairs == p.Rows); err != nil {
		return err
	}
	if k.v, err = c.signed(ColumnSide, d.Columns, !priced && int64(pairs) == c.places); err != nil {
		return err
	}
	return k.verify()
}

// signed returns a side's signed prices. None may be positive, unless every rival assignment uses
// the side in full.
func (c *constrainedCheck) signed(side Side, prices []float64, full bool) ([]float64, error) {
	signed := make([]float64, len(prices))
	for k, price := range prices {
		switch signed[k] = c.sign * price; {
		case math.IsNaN(price) || math.IsInf(price, 0):
			return nil, fmt.Errorf("price %d of the %v is not a finite number", k, side)
		case signed[k] > 0 && !full:
			return nil, fmt.Errorf("price %d of the %v, %v, has the wrong sign", k, side, price)
		}
	}
	return signed, nil
}

// verify holds the slip to the tolerance: under 1 if all costs are whole and the pairs' magnitudes
// add up to S < 2^53, and otherwise S/1e9. If S is 0, the least magnitude of a cost stands in for it.
func (k *constrainedPrices) verify() error {
	scale, whole := 0.0, true
	for _, pair := range k.s.Pairs {
		scale, whole = scale+math.Abs(pair.Cost), whole && pair.Cost == math.Trunc(pair.Cost)
	}
	whole = whole && scale < 1<<53
	// Half the tolerance leaves room for the rounding of the sums that make slip and scale.
	slip := k.slipAtMost()
	if slip < min(scale, math.MaxFloat64)/2e9 && (!whole || slip < 0.5) {
		return nil
	}
	if whole {
		var finest float64
		if whole, finest = k.grain(); scale == 0 {
			scale = finest
		}
	}
	if whole && slip < 0.5 || !whole && slip < min(scale, math.MaxFloat64)/2e9 {
		return nil
	}
	tolerance := big.NewRat(1, 1)
	if !whole {
		tolerance.SetInt64(0)
		for _, pair := range k.s.Pairs {
			if tolerance.Add(tolerance, k.decimal(math.Abs(pair.Cost))); k.stopped(1024) {
				return k.ctx.Err()
			}
		}
		if tolerance.Sign() == 0 {
			tolerance = k.decimal(scale)
		}
		tolerance.Quo(tolerance, big.NewRat(1e9, 1))
	}
	return k.verifyExactly(tolerance)
}

// grain reports whether all costs are whole, and returns their least magnitude above 0.
func (k *constrainedPrices) grain() (whole bool, finest float64) {
	whole, finest = true, math.MaxFloat64
	note := func(costs ...float64) {
		for _, cost := range costs {
			whole = whole && cost == math.Trunc(cost)
			if size := math.Abs(cost); size < finest && size > 0 {
				finest = size
			}
		}
	}
	if k.p.UnassignedCost != nil {
		note(*k.p.UnassignedCost)
	}
	for costs := range slices.Chunk(k.p.Cells, 1<<12) {
		if note(costs...); k.stopped(len(costs)) {
			break
		}
	}
	return whole, finest
}

func (k *constrainedPrices) counts(column int, cost float64) bool {
	return k.sign*cost < k.below && cost != Forbidden && k.capacity[column] > 0
}

// slipAtMost bounds the slip from above in float64, in one pass.
func (k *constrainedPrices) slipAtMost() float64 {
	const noOverflow, underflow = 1e290, 1e-300
	slip, largest := underflow, 0.0
	for j, price := range k.v {
		largest = max(largest, math.Abs(price))
		slip += float64(k.capacity[j]-k.load[j]) * math.Abs(price)
	}
	pairs := k.s.Pairs
	for row, u := range k.u {
		prices := math.Abs(u) + math.Abs(k.perPair) + 2*largest
		costs, columns := k.row(row)
		if prices > noOverflow || k.stopped(8+len(costs)) {
			return Forbidden
		}
		// Rounding keeps order, so the least rounded difference is within rounding of the least true one.
		if least := k.leastNet(costs, columns); least < Forbidden {
			slip += max(0, u+k.perPair-least+constrainedRounding*(prices+math.Abs(least)))
		}
		if len(pairs) == 0 || int(pairs[0].Row) != row {
			slip += math.Abs(u)
			continue
		}
		cost := k.sign * pairs[0].Cost
		slip += math.Abs(cost-k.v[pairs[0].Column]-u-k.perPair) + constrainedRounding*(prices+math.Abs(cost))
		pairs = pairs[1:]
	}
	return slip
}

// leastNet returns the least of a row's signed costs less their columns' prices.
func (k *constrainedPrices) leastNet(costs []float64, columns []int32) float64 {
	least, sign, v := Forbidden, k.sign, k.v
	for j, cost := range costs {
		if columns != nil {
			j = int(columns[j])
		}
		if net := sign*cost - v[j]; net < least && k.counts(j, cost) {
			least = net
		}
	}
	return least
}

// verifyExactly adds up the slip in rational arithmetic, and holds it under the tolerance.
func (k *constrainedPrices) verifyExactly(tolerance *big.Rat) error {
	slip := new(big.Rat)
	exceeds := func(part *big.Rat) bool {
		return part.Sign() != 0 && slip.Add(slip, part.Abs(part)).Cmp(tolerance) >= 0
	}
	for j, price := range k.v {
		if empty := k.capacity[j] - k.load[j]; empty > 0 && price != 0 {
			if part := k.decimal(price); exceeds(part.Mul(part, big.NewRat(empty, 1))) || k.stopped(1024) {
				return fmt.Errorf("the duals do not prove the total: column %d has room, but a price", j)
			}
		}
	}
	pairs := k.s.Pairs
	for row, u := range k.u {
		if len(pairs) > 0 && int(pairs[0].Row) == row {
			if exceeds(k.excess(u, k.v[pairs[0].Column], k.sign*pairs[0].Cost)) {
				return fmt.Errorf("the duals do not prove the total: the prices of row %d's pair do not add up to its cost", row)
			}
			pairs = pairs[1:]
		} else if exceeds(k.decimal(u)) {
			return fmt.Errorf("the duals do not prove the total: row %d is left out, but has a price", row)
		}
		if exceeds(k.greatestExcess(row)) || k.stopped(1024) {
			return fmt.Errorf("the duals do not prove the total: the prices go beyond a cost of row %d", row)
		}
	}
	return nil
}

// greatestExcess returns the most by which the prices go beyond a cost of a row, or 0.
func (k *constrainedPrices) greatestExcess(row int) *big.Rat {
	greatest, u := new(big.Rat), k.u[row]
	costs, columns := k.row(row)
	for j, cost := range costs {
		if columns != nil {
			j = int(columns[j])
		}
		if k.stopped(4) {
			break
		}
		if !k.counts(j, cost) || k.surelyWithin(u, k.v[j], k.sign*cost) {
			continue
		}
		if excess := k.excess(u, k.v[j], k.sign*cost); excess.Cmp(greatest) > 0 {
			greatest = excess
		}
		k.visited += 1024
	}
	return greatest
}

// wholeExcess returns by how much the prices go beyond a cost, if int64 can hold every term.
func (k *constrainedPrices) wholeExcess(u, v, cost float64) (sum int64, whole bool) {
	for _, x := range [...]float64{u, v, k.perPair, -cost} {
		if x != math.Trunc(x) || math.Abs(x) > 1<<53 {
			return 0, false
		}
		sum += int64(x)
	}
	return sum, true
}

// surelyWithin reports whether float64 or int64 can tell that the prices do not go beyond a cost.
func (k *constrainedPrices) surelyWithin(u, v, cost float64) bool {
	// Quarters cannot overflow, and the last term covers what underflow loses.
	size := math.Abs(u)/4 + math.Abs(v)/4 + math.Abs(k.perPair)/4 + math.Abs(cost)/4
	if u/4+v/4+k.perPair/4-cost/4+constrainedRounding*size+0x1p-1068 < 0 {
		return true
	}
	sum, whole := k.wholeExcess(u, v, cost)
	return whole && sum <= 0
}

func (k *constrainedPrices) excess(u, v, cost float64) *big.Rat {
	sum := new(big.Rat)
	if exact, whole := k.wholeExcess(u, v, cost); whole && exact == 0 {
		return sum
	}
	for _, x := range [...]float64{u, v, k.perPair, -cost} {
		sum.Add(sum, k.decimal(x))
	}
	return sum
}

// decimal returns a number as a result prints it: the shortest decimal that stands for it.
func (*constrainedPrices) decimal(x float64) *big.Rat {
	if whole := int64(x); math.Abs(x) <= 1<<53 && float64(whole) == x {
		return new(big.Rat).SetInt64(whole)
	}
	printed, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return printed
}

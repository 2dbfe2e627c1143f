package lap

import (
	"iter"
	"math"
	"math/big"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// ExactDuals are prices that float64 may not hold, by side, in a task's terms.
type ExactDuals [2][]*big.Rat

// Roundings yields float64 prices that may prove the pairs as the exact ones do. Only the checker can tell.
// Each lasts until the next. sign is the task's.
func (d ExactDuals) Roundings(meter *work.Meter, pairs []problem.Pair, sign float64) iter.Seq[problem.Duals] {
	// The larger side is rounded, and each line of the other gets what its pair then leaves.
	rounded := problem.ColumnSide
	if len(d[problem.RowSide]) > len(d[problem.ColumnSide]) {
		rounded = problem.RowSide
	}
	prices := [2][]float64{make([]float64, len(d[0])), make([]float64, len(d[1]))}
	duals := problem.Duals{Rows: prices[problem.RowSide], Columns: prices[problem.ColumnSide]}
	others := prices[rounded.Opposite()]
	// round reports whether the pairs' prices still add up to their costs, within a billionth.
	round := func(shift *big.Rat) bool {
		for line, price := range d[rounded] {
			meter.Spend(256)
			prices[rounded][line], _ = new(big.Rat).Sub(price, shift).Float64()
		}
		lost, allowed := 0.0, 0.0
		for _, pair := range pairs {
			price, other := prices[rounded][pair.Cell().Line(rounded)], &others[pair.Cell().Line(rounded.Opposite())]
			*other = pair.Cost - price + 0
			lost, allowed = lost+math.Abs(*other+price-pair.Cost), allowed+math.Abs(pair.Cost)/1e9
		}
		return lost <= allowed
	}
	return func(yield func(problem.Duals) bool) {
		for _, shift := range d.shifts() {
			if round(shift) && !yield(duals) {
				return
			}
		}
		// A subnormal float can lie well under the decimal that it stands for, and a price may err upwards.
		if round(new(big.Rat)) {
			for line := range others {
				others[line] += sign * math.SmallestNonzeroFloat64
			}
			yield(duals)
		}
	}
}

// shifts returns amounts to move from every column's price to every row's. On a square matrix that proves the
// same total, and can bring the prices to where float64 holds them.
func (d ExactDuals) shifts() []*big.Rat {
	columns, shifts := d[problem.ColumnSide], []*big.Rat{new(big.Rat)}
	if len(d[problem.RowSide]) != len(columns) {
		return shifts
	}
	// Column prices and negated row prices move together.
	moving := slices.Clone(columns)
	for _, price := range d[problem.RowSide] {
		moving = append(moving, new(big.Rat).Neg(price))
	}
	low, high := slices.MinFunc(moving, (*big.Rat).Cmp), slices.MaxFunc(moving, (*big.Rat).Cmp)
	middle := new(big.Rat).Add(low, high)
	middle.Quo(middle, big.NewRat(2, 1))
	return append(shifts, middle, low, high,
		slices.MinFunc(columns, (*big.Rat).Cmp), slices.MaxFunc(columns, (*big.Rat).Cmp))
}

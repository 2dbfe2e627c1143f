package check

import (
	"math"
	"slices"

	"assignq/internal/problem"
)

// A reduced cost counts as 0 up to tieTolerance × the largest magnitude of a price or a free pair's cost, unless
// all those are whole. So totals that differ only by rounding tie.
const tieTolerance = 0x1p-40

// ties says which cells and loads a rival may use if it is to equal the solution in value. It supplies the first
// entry of each vector of counts.go: the sign of the total's own reduced cost or price. Where that is 0, the counts
// decide.
type ties struct {
	// usable holds the costs up to the worst pair's, whose signed cost is level.
	usable span
	level  float64
	// duals is nil unless the total counts.
	duals                *problem.Duals
	direction, tolerance float64
	countSign            int64
	// units, unless empty, take the place of duals.
	units []unitPrices
}

// anyValue returns the ties under which the value plays no part.
func (c *Checker) anyValue() ties {
	return ties{usable: c.under(problem.Forbidden), level: math.MaxFloat64, direction: c.sign}
}

func (c *Checker) tiesInValue() ties {
	t := c.anyValue()
	if c.p.Objective.Bottleneck() {
		t.level = math.Inf(-1)
		if c.s.Value.Valid {
			t.level = c.sign * c.s.Value.Number
		}
		t.usable = c.under(math.Nextafter(t.level, problem.Forbidden))
	}
	d := c.s.Certificate.Duals
	if !c.p.Objective.Sums() || d == nil {
		return t
	}
	numbers := slices.Concat(d.Rows, d.Columns, []float64{d.PerPair})
	for _, pair := range c.s.Pairs {
		if !problem.Holds(c.p.Pinned, pair.Cell()) {
			numbers = append(numbers, pair.Cost)
		}
	}
	if slices.ContainsFunc(numbers, func(x float64) bool { return !smallWhole(x) }) {
		t.tolerance = tieTolerance * max(slices.Max(numbers), -slices.Min(numbers))
	}
	t.duals, t.countSign = d, t.toleratedSign(c.sign*d.PerPair-c.unassignedCost())
	return t
}

// toleratedSign is the sign of x, or 0 if |x| ≤ tolerance.
func (t *ties) toleratedSign(x float64) int64 {
	switch {
	case x > t.tolerance:
		return 1
	case x < -t.tolerance:
		return -1
	}
	return 0
}

// dual is a line's signed price for the total, or 0 where cells are not sifted by price.
func (t *ties) dual(side problem.Side, line int) float64 {
	switch {
	case t.duals == nil || len(t.units) > 0:
		return 0
	case side == problem.RowSide:
		return t.direction * t.duals.Rows[line]
	}
	return t.direction * t.duals.Columns[line]
}

func (t *ties) lineSign(side problem.Side, line int) int64 {
	if len(t.units) > 0 {
		return -t.signMinusUnits(0, func(u *unitPrices) int64 { return int64(u.lines[side][line]) - int64(u.base[side]) })
	}
	return t.toleratedSign(t.dual(side, line))
}

func (t *ties) cellSign(row, column int32, signedCost float64) int64 {
	if t.duals == nil {
		return 0
	}
	if len(t.units) > 0 {
		return t.signMinusUnits(signedCost, func(u *unitPrices) int64 {
			return int64(u.lines[problem.RowSide][row]) + int64(u.lines[problem.ColumnSide][column])
		})
	}
	return t.toleratedSign(signedCost - t.dual(problem.ColumnSide, int(column)) - t.rowAndPairPrice(row))
}

func (t *ties) rowAndPairPrice(row int32) float64 {
	return t.dual(problem.RowSide, int(row)) + t.direction*t.duals.PerPair
}

// rowBound is an upper bound on signed cost − column's price, over a row's cells that a tying rival may use.
func (t *ties) rowBound(row int32) float64 {
	if t.duals == nil || len(t.units) > 0 {
		return t.level
	}
	return t.rowAndPairPrice(row) + 2*t.tolerance
}

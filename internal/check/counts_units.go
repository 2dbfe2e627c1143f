package check

import (
	"fmt"
	"math"

	"assignq/internal/problem"
)

// Beside a big-M cost, a float64 dual has too few digits to tell which totals tie. A sum's certificate may then
// give more precise duals in its levels: each level is a unit, and price = Σ unit × amount. Ties are judged by
// those. Any prices are sound for that, and a larger tolerance only admits more rivals.

const (
	// toleranceUnits is the tolerance, as a multiple of the last unit.
	toleranceUnits = 1 << 10
	// costRounding is the least tolerance, relative to the largest fractional cost of a free pair.
	costRounding = 0x1p-50
	// Past inexactPowers float64 holds no power of ten, so 3e30 is three times 1e30 only up to rounding.
	inexactPowers = 1e22
	mostUnits     = 16
)

// unitPrices are the amounts of one unit in the signed prices.
type unitPrices struct {
	unit  float64
	lines [2][]int32
	base  [2]int32
}

// tiesInUnits judges ties by the prices in a sum's levels.
func (c *Checker) tiesInUnits(t ties) (ties, error) {
	last := math.Inf(1)
	for k, level := range c.s.Certificate.Levels {
		if !(level.Level > 0 && level.Level < last) || k == mostUnits {
			return t, fmt.Errorf("%w: the unit %v is not positive, out of order or one too many", ErrCounts, level.Level)
		}
		if err := c.validPrices(&level.Prices); err != nil {
			return t, err
		}
		prices := unitPrices{unit: level.Level, base: level.Base}
		for _, side := range problem.Sides {
			prices.lines[side] = make([]int32, c.p.Lines(side))
			for _, price := range level.Lines[side] {
				prices.lines[side][price.Line] = price.Amount
			}
		}
		t.units, last = append(t.units, prices), level.Level
	}
	t.tolerance = toleranceUnits * last
	for _, pair := range c.s.Pairs {
		if !isWhole(pair.Cost) && !problem.Holds(c.p.Pinned, pair.Cell()) {
			t.tolerance = max(t.tolerance, costRounding*math.Abs(pair.Cost))
		}
	}
	t.countSign = -t.signMinusUnits(c.unassignedCost(), func(u *unitPrices) int64 { return int64(u.base[0]) + int64(u.base[1]) })
	return t, nil
}

// signMinusUnits returns the tolerated sign of cost − Σ unit × amount. The large units go first and each step
// rounds once (a fused multiply-add), so they cancel without losing the cost's low digits.
func (t *ties) signMinusUnits(cost float64, amount func(*unitPrices) int64) int64 {
	rest := cost
	for k := range t.units {
		rest = math.FMA(-float64(amount(&t.units[k])), t.units[k].unit, rest)
		if math.Abs(cost) > inexactPowers && math.Abs(rest) <= 0x1p-51*math.Abs(cost) {
			cost, rest = 0, 0
		}
	}
	return t.toleratedSign(rest)
}

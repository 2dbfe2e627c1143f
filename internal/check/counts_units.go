package check

import (
	"fmt"
	"math"

	"assignq/internal/problem"
)

// Beside a big-M cost, a float64 dual has too few digits to tell which totals tie. A sum's certificate may then
// give more precise duals in its levels: each level is a unit, and a price is the sum of unit × amount over them.
// Ties are judged by those. Any prices are sound for that, and a larger slack only admits more rivals.

const (
	// unitsOfSlack is the slack, as a multiple of the last unit.
	unitsOfSlack = 1 << 10
	// costRounding is the least slack, as a share of the largest fractional cost of a pair.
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
		if err := c.wellPriced(&level.Prices); err != nil {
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
	t.slack = unitsOfSlack * last
	for _, pair := range c.s.Pairs {
		if !isWhole(pair.Cost) && !problem.Holds(c.p.Pinned, pair.Cell()) {
			t.slack = max(t.slack, costRounding*math.Abs(pair.Cost))
		}
	}
	t.countSign = -t.signLess(c.stayingOut(), func(u *unitPrices) int64 { return int64(u.base[0]) + int64(u.base[1]) })
	return t, nil
}

// signLess is the sign, beyond the slack, of a signed cost less an amount of each unit. The large units go first
// and each step rounds once, so they cancel without taking the cost's digits with them.
func (t *ties) signLess(cost float64, amount func(*unitPrices) int64) int64 {
	rest := cost
	for k := range t.units {
		rest = math.FMA(-float64(amount(&t.units[k])), t.units[k].unit, rest)
		if math.Abs(cost) > inexactPowers && math.Abs(rest) <= 0x1p-51*math.Abs(cost) {
			cost, rest = 0, 0
		}
	}
	return t.beyondSlack(rest)
}

package old

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// errDuals is wrapped by every refusal of the prices themselves.
var errDuals = errors.New("the duals do not prove the total")

const (
	// inverseTolerance is 1 over the share of the assigned costs' magnitudes by which a total may
	// exceed the bound that its prices prove, unless the costs are whole.
	inverseTolerance = 1_000_000_000
	// roundoff bounds, as a share of the operands' magnitudes, the error of adding three float64s
	// that each stand for a decimal. That is under 4 half units in the last place; this is 8.
	roundoff = 0x1p-50
	// Above this magnitude, what underflow loses is negligible.
	safeSmall = 1e-250
)

// verifyDuals checks that the prices bound every total over costs up to limit, and that the bound
// meets the pairs' total. With k pairs, and no cell more than excess below its two prices, any
// assignment costs at least
//
//	sum of prices - k × excess - sum of the larger side's positive prices.
//
// The gap from there to the total must be under 1 if all costs are whole and the pairs' magnitudes
// add up to S < 2^53, and otherwise at most S/1e9. So must k × excess by itself.
func (c *checker) verifyDuals(ctx context.Context, p *Problem, s *Solution, limit float64) error {
	d := s.Certificate.Duals
	if d == nil {
		return errors.New("the certificate has no duals")
	}
	if len(d.Rows) != p.Rows || len(d.Columns) != p.Columns {
		return fmt.Errorf("the duals have %d row and %d column prices for a %d×%d matrix", len(d.Rows), len(d.Columns), p.Rows, p.Columns)
	}
	largest := 0.0
	for _, prices := range [2][]float64{d.Rows, d.Columns} {
		for _, price := range prices {
			largest = max(largest, math.Abs(price))
		}
	}
	if !(largest <= math.MaxFloat64) {
		return fmt.Errorf("%w: a price is not a finite number", errDuals)
	}
	scale := 0.0
	for _, pair := range s.Pairs {
		scale += math.Abs(pair.Cost)
	}
	if scale = min(scale, math.MaxFloat64); scale > safeSmall || scale+largest == 0 {
		gap := c.gapAtMost(ctx, p, s, limit, largest, roundoff)
		if err := ctx.Err(); err != nil {
			return err
		}
		// Half the tolerance leaves room for the rounding of the sums that make gap and scale.
		if gap <= scale/inverseTolerance/2 && (gap < 0.5 || scale >= 1<<53 || !wholePairs(s.Pairs)) {
			return nil
		}
		// That gap suffices unless all costs are whole. If they are, small whole prices round nothing.
		if gap <= scale/inverseTolerance/2 && largest < 1<<51 && allWhole(d.Rows) && allWhole(d.Columns) &&
			c.gapAtMost(ctx, p, s, limit, largest, 0) == 0 {
			return ctx.Err()
		}
	}
	return verifyDualsExactly(ctx, p, s, limit)
}

func allWhole(prices []float64) bool {
	return !slices.ContainsFunc(prices, func(price float64) bool { return price != math.Trunc(price) })
}

func wholePairs(pairs []Pair) bool {
	for _, pair := range pairs {
		if pair.Cost != math.Trunc(pair.Cost) {
			return false
		}
	}
	return true
}

// gapAtMost bounds the gap from above in float64, in one pass. No price is beyond ±largest,
// and each sum is charged the given share for rounding.
func (c *checker) gapAtMost(ctx context.Context, p *Problem, s *Solution, limit, largest, rounding float64) float64 {
	d, sign := s.Certificate.Duals, signOf(p.Objective)
	resize(&c.perColumn, p.Columns)
	for column, price := range d.Columns {
		c.perColumn[column] = sign * price
	}
	excess := 0.0
	for row, slack := range c.slackOfRows(ctx, p, limit) {
		// Rounding keeps order, so the least rounded slack is within roundoff of the least true one.
		// One that overflowed upwards is at least the largest float. Any other overflow makes the gap
		// infinite or NaN, which passes no comparison.
		slack = min(slack, math.MaxFloat64)
		excess = max(excess, sign*d.Rows[row]-slack+(rounding*math.Abs(slack)+2*rounding*largest))
	}
	gap := excess * float64(len(s.Pairs))
	for _, pair := range s.Pairs {
		u, v := d.Rows[pair.Row], d.Columns[pair.Column]
		gap += math.Abs(pair.Cost-u-v) + (rounding*math.Abs(pair.Cost) + rounding*math.Abs(u) + rounding*math.Abs(v))
	}
	// On the larger side a positive price counts against the bound if its line is paired, and a
	// negative one if it is not.
	spare := func(price float64, paired bool) {
		if (sign*price > 0) == paired {
			gap += math.Abs(price)
		}
	}
	if p.Columns > p.Rows {
		for column, price := range d.Columns {
			spare(price, c.paired[column])
		}
	}
	if pairs := s.Pairs; p.Rows > p.Columns {
		for row, price := range d.Rows {
			paired := len(pairs) > 0 && int(pairs[0].Row) == row
			if spare(price, paired); paired {
				pairs = pairs[1:]
			}
		}
	}
	return gap
}

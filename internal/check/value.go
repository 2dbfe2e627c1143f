package check

import (
	"errors"
	"fmt"
	"math"

	"assignq/internal/problem"
)

// value works out the total and the objective's value from the pairs, and compares.
func (c *Checker) value(pairs []problem.Pair, value problem.Optional[float64], total float64) error {
	c.sum.reset()
	for k, pair := range pairs {
		if c.stopped(k) {
			return c.ctx.Err()
		}
		c.sum.add(pair.Cost, 1)
	}
	sum := c.sum.nearestFloat()
	// A stored total that is past float64 is null, which has no sign.
	if total != sum && (!math.IsInf(total, 0) || !math.IsInf(sum, 0)) {
		return fmt.Errorf("the total is %v, but the pairs add up to %v", total, sum)
	}

	want := problem.Some(sum)
	if c.p.Objective.Bottleneck() {
		want = c.worst(pairs)
	} else if price := c.p.UnassignedCost; price != nil {
		c.sum.add(*price, int64(c.p.Rows-len(pairs)))
		want.Number = c.sum.nearestFloat()
	}
	switch {
	case math.IsInf(want.Number, 0):
		return errors.New("the value is past float64")
	case value.Valid && !want.Valid:
		return errors.New("there is a value, but no pair to give it")
	case want.Valid && !value.Valid:
		return errors.New("the value is missing")
	case want.Valid && value.Number != want.Number:
		return fmt.Errorf("the value is %v, but the pairs give %v", value.Number, want.Number)
	}
	return nil
}

func (c *Checker) worst(pairs []problem.Pair) (worst problem.Optional[float64]) {
	for _, pair := range pairs {
		if !worst.Valid || c.sign*pair.Cost > c.sign*worst.Number {
			worst = problem.Some(pair.Cost)
		}
	}
	return worst
}

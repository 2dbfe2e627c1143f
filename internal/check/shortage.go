package check

import (
	"context"

	"assignq/internal/problem"
)

// Shortage spells out what the blocking set of an infeasible problem shows. Pins are left out of its counts.
type Shortage struct {
	// The set's members need Need pairs together, and can have only Have.
	problem.Blocking
	Need, Have int64
	// Reached lists the opposite lines that share an allowed cell with them, and Full those whose
	// maximum keeps out some of those cells.
	Reached, Full []int32
}

// ShortageOf reads a blocking set that has passed Check. It is incomplete if ctx ends.
func ShortageOf(ctx context.Context, p *problem.Problem, set *problem.Blocking) Shortage {
	c := Checker{claim: claim{ctx: ctx, p: p, costs: p.Costs(), sign: p.Objective.Sign()}}
	c.readLoads()
	short := c.shortage(set)
	if short.Have < short.Need {
		return short
	}
	// The set blocks by limit(S): the other side's minimums need more pairs than can exist. Restate that as a set
	// of the other side, made of its lines that get too few cells from S.
	deficient, opposite := problem.Blocking{Side: set.Side.Opposite()}, &c.sides[set.Side.Opposite()]
	for line, cells := range c.reached {
		if int64(cells) < opposite.need(line) {
			deficient.Members = append(deficient.Members, int32(line))
		}
	}
	return c.shortage(&deficient)
}

func (c *Checker) shortage(set *problem.Blocking) Shortage {
	short := Shortage{Blocking: *set, Need: c.need(set)}
	short.Have, _ = c.reach(set, problem.Forbidden)
	for line, cells := range c.reached {
		if cells > 0 {
			short.Reached = append(short.Reached, int32(line))
		}
		if int64(cells) > c.sides[set.Side.Opposite()].capacity(line) {
			short.Full = append(short.Full, int32(line))
		}
	}
	return short
}

package method

import (
	"context"
	"math"
	"slices"

	"assignq/internal/problem"
)

// Exhaustion takes matrices with no more assignments than a square one of exhaustionSize rows.
const (
	exhaustionSize        = 12
	exhaustionAssignments = 479_001_600
)

// assignments counts the ways to assign a shape, or returns +Inf once they are too many to try.
func assignments(rows, columns int) float64 {
	count := 1.0
	for k := range min(rows, columns) {
		if count *= float64(max(rows, columns) - k); count > exhaustionAssignments {
			return math.Inf(1)
		}
	}
	return count
}

// exhaustion is the method of the paper's section II: it tries every assignment, and prunes none.
// Its lines are the smaller side, and its costs are to be minimised.
type exhaustion struct {
	ctx context.Context
	// byWorst and bySum say what the objective compares. With both, the worst pair comes first.
	byWorst, bySum bool
	costs          [][]float64
	// unit is 1, or a power of two that keeps sums of the largest floats from overflowing.
	unit float64
	// order is a permutation of the larger side, whose first entries are the lines' partners.
	order, best        []int32
	bestWorst, bestSum float64
	untilPoll          int
	err                error
}

// exhaust returns the best assignment of a plain problem, or none if there is none.
func exhaust(ctx context.Context, p *problem.Problem) ([]problem.Pair, error) {
	lines, partners := min(p.Rows, p.Columns), max(p.Rows, p.Columns)
	costs := p.Costs()
	pair := func(line, partner int) problem.Pair {
		if p.Rows > p.Columns {
			line, partner = partner, line
		}
		return problem.Pair{Row: int32(line), Column: int32(partner), Cost: costs.At(line, partner)}
	}
	e := exhaustion{
		ctx: ctx, byWorst: p.Objective.Bottleneck(), bySum: p.Objective.Sums(),
		unit: 1, order: make([]int32, partners), bestWorst: math.Inf(1), bestSum: math.Inf(1),
	}
	for line := range lines {
		signed := make([]float64, partners)
		for partner := range signed {
			e.order[partner], signed[partner] = int32(partner), pair(line, partner).Cost
			if signed[partner] == problem.Forbidden {
				continue
			}
			signed[partner] *= p.Objective.Sign()
			if math.Abs(signed[partner]) > math.MaxFloat64/16 {
				e.unit = 1.0 / 16
			}
		}
		e.costs = append(e.costs, signed)
	}
	e.try(0, math.Inf(-1), 0)
	var pairs []problem.Pair
	for line, partner := range e.best {
		pairs = append(pairs, pair(line, int(partner)))
	}
	return pairs, e.err
}

// try gives a line each partner in turn that the lines before it left free.
func (e *exhaustion) try(line int, worstBefore, sumBefore float64) {
	const betweenPolls = 1 << 16
	costs, free := e.costs[line], e.order[line:]
	if e.untilPoll -= len(free); e.untilPoll < 0 {
		e.untilPoll, e.err = betweenPolls, e.ctx.Err()
	}
	for k := 0; k < len(free) && e.err == nil; k++ {
		cost := costs[free[k]]
		if cost == problem.Forbidden {
			continue
		}
		worst, sum := worstBefore, sumBefore+float64(cost*e.unit)
		if cost > worst {
			worst = cost
		}
		free[0], free[k] = free[k], free[0]
		if line+1 < len(e.costs) {
			e.try(line+1, worst, sum)
		} else if e.beatsBest(worst, sum) {
			e.best, e.bestWorst, e.bestSum = slices.Clone(e.order[:line+1]), worst, sum
		}
		free[0], free[k] = free[k], free[0]
	}
}

func (e *exhaustion) beatsBest(worst, sum float64) bool {
	if e.byWorst && worst != e.bestWorst {
		return worst < e.bestWorst
	}
	return e.bySum && sum < e.bestSum
}

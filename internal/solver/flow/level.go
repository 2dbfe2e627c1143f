package flow

import (
	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// A level is a trial value for the worst pair, and the cells over it are covered: out of use. The least level at which
// a roster exists is found by trying levels, each from the flow that the last left. A level that fails leaves k units
// of excess behind a cut, and no level can succeed until k more cells cross that cut.
// The search jumps there, as Bottled does (Panagiotas, Pichon, Singh and Uçar 2023).
// Unlike Bottled it sees only listed cells, so a jump is a guess: it doubles while levels fail, halves the
// range that is left, and ends when the level just under a roster's worst pair fails.
//
// It tries O(log) levels, at a maximum flow each.

// leastLevel minimises the worst pair that costs under ceiling, starting at guess and going no lower than floor.
// It returns that level and, if it is over floor, the set that blocks any better. Cells from ceiling up are left alone.
func (e *engine) leastLevel(guess, floor, ceiling float64) (level float64, proof *problem.Blocking) {
	low, high := infinity, max(floor, e.worstPair(0, ceiling))
	for _, a := range e.liveCells {
		low = min(low, a.cost)
	}
	stride, halve := int64(1), false
	for high > floor && proof == nil {
		level = max(floor, min(guess, justUnder(high)))
		c, balanced := e.tryLevel(level, ceiling)
		switch {
		case balanced:
			high = max(floor, e.worstPair(0, ceiling))
			guess = high
			if halve {
				guess = low/2 + high/2
			}
			stride, halve = 1, !halve
		case level == justUnder(high):
			proof = e.blocking(c)
		default:
			low = max(low, level)
			near, far := e.crossingCosts(c, stride)
			guess = max(near, min(far, low/2+high/2))
			stride, halve = 2*stride, false
		}
	}
	e.tryLevel(high, ceiling)
	return high, proof
}

// worstPair is the greatest cost under ceiling among the pairs whose frozen flag equals state, or -Inf if there is none.
func (e *engine) worstPair(state flags, ceiling float64) float64 {
	worst := -infinity
	for _, a := range e.pairs {
		if a.flags&frozen == state && a.cost > worst && a.cost < ceiling {
			worst = a.cost
		}
	}
	return worst
}

// tryLevel covers the cells between a level and ceiling, and tries to do without them.
func (e *engine) tryLevel(level, ceiling float64) (c cut, balanced bool) {
	e.circles++
	for row, a := range e.liveCells {
		e.flag(a, covered, a.cost > level && a.cost < ceiling)
		if !a.has(covered) || !a.made() {
			continue
		}
		e.send(e.reverse(a), 1)
		// Move the excess and the deficit on to the hubs if the loads allow. One phase of routing then finds paths of
		// every length between those (2 times faster on 50,000 sparse rows under partial).
		for _, line := range [...]int32{row, a.head} {
			if shed := e.reverse(e.loadArc(line)); shed.leads(forward) {
				e.send(shed, 1)
			}
		}
	}
	return e.fill(level)
}

// crossingCosts estimates, from a sample, the levels at which c.short more listed cells would cross a cut, and stride
// times as many. Plain bisection takes 3 times as long on 6,000 papers and their reviewers.
func (e *engine) crossingCosts(c cut, stride int64) (near, far float64) {
	const sample = 256
	every := 1 + c.short/sample
	rank := (c.short + every - 1) / every
	var cheapest work.Heap // Keyed by the negative of the cost.
	var met int64
	for row := range e.rows {
		if !c.holds(row) {
			continue
		}
		cells := e.cellsOf(row)
		e.meter.Spend(len(cells))
		for _, a := range cells {
			if a.flags&(covered|frozen) != covered || c.holds(a.head) {
				continue
			}
			met++
			if met%every == 0 && int64(len(cheapest)) < rank*min(stride, tooManyPairs) {
				cheapest.Push(-a.cost, 0)
			} else if met%every == 0 && -a.cost > cheapest[0].Key {
				cheapest.Replace(-a.cost, 0)
			}
		}
	}
	if len(cheapest) == 0 {
		return infinity, infinity
	}
	far = -cheapest[0].Key
	if int64(len(cheapest)) < rank {
		return far, infinity
	}
	for int64(len(cheapest)) > rank {
		cheapest.Pop()
	}
	return -cheapest[0].Key, far
}

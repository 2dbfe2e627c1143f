package flow

import (
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// The least total is found by column generation. The auction gives a roster and potentials. Cycle cancelling makes
// them optimal over the listed cells. Pricing then lists the cells whose reduced cost,
//
//	cost + π(row) − π(column),
//
// is negative, and cancelling resumes, until pricing finds none. The potentials then give the certificate's duals.

const (
	// auctionCells is the number of cells from which the auction pays.
	auctionCells = 400
	// Sums of costs from tooLarge up might overflow, so they are worked in the unit smallUnit.
	tooLarge, smallUnit = 0x1p950, 0x1p-74
	exactWhole          = 1 << 53
)

// leastTotal makes the total least within the face, and returns the nodes' potentials.
func (e *engine) leastTotal() *canceller {
	s := e.measure()
	if max(-s.least, s.worst, math.Abs(e.countArc().cost)) >= tooLarge {
		e.rescale(smallUnit)
		s = e.measure()
	}
	c := &canceller{network: e.network, potential: make([]float64, e.nodes())}
	if s.whole {
		c.exact = exactWhole * e.unit
	}
	// floors[row] is a lower bound on cost − π(column) over the row's unlisted cells. It stays one as potentials fall,
	// and lets most rows skip pricing (1.7 times faster on 6,000 papers and their reviewers).
	floors := slices.Repeat([]float64{-infinity}, int(e.rows))
	warm := int(e.rows)*int(e.columns) >= e.auctionCells
	if warm {
		holdAuction(e, s).handOver(c.potential, floors)
	}
	e.makeExact(c, floors)
	// Potentials computed again from 0, with no cycle left to cancel, are shortest-path distances, and so small.
	for again := warm || c.cycles > 0; again && (e.fine || e.tooCoarse(c)); {
		before := c.cycles
		clear(c.potential)
		work.Fill(floors, -infinity)
		e.makeExact(c, floors)
		again = c.cycles > before
	}
	if e.inWholeNumbers {
		e.tight = e.exactly(c)
	}
	if !e.p.Partial {
		// A pair's price must not exceed the cost of staying out. If there is no pair to drop, no arc has enforced that.
		c.potential[e.sink] = min(c.potential[e.sink], c.potential[e.source]-e.countArc().cost)
	}
	e.rerouted += c.cycles
	return c
}

// makeExact goes on from the potentials of the columns and hubs until no cell has a negative reduced cost.
func (e *engine) makeExact(c *canceller, floors []float64) {
	potential := c.potential
	dirty := e.everyNode()
	for node := range e.nodes() {
		if c.exact > 0 && math.Abs(potential[node]) < c.exact {
			potential[node] = math.Floor(potential[node]/e.unit) * e.unit
		}
	}
	work.Fill(potential[:e.rows], infinity)
	for row, a := range e.liveCells {
		if a.made() {
			potential[row] = min(potential[row], sumUp(potential[a.head], -a.cost))
		}
	}
	for row := range e.rows {
		if potential[row] == infinity {
			potential[row] = potential[e.source]
		}
	}
	for first := true; c.settle(dirty, c.scan) || first; first = false {
		dirty = dirty[:0]
		e.pricer.Start(e.limit, func(column int32) float64 { return e.ifOpen(column, potential[e.rows+column]) })
		for row := range e.rows {
			bound := -potential[row] - 2*c.slack(potential[row])
			if bound <= floors[row] {
				continue
			}
			picked, floor := e.pick(row, 2*extraCells+len(e.cellsOf(row))/8, justUnder(bound))
			if floors[row] = floor; len(picked) > 0 {
				dirty = append(dirty, row)
			}
		}
		e.list()
	}
}

// tooCoarse reports whether the potentials are so large that their rounding would spoil the proof.
func (e *engine) tooCoarse(c *canceller) bool {
	var largest, sum, pairs float64
	for _, potential := range c.potential {
		largest = max(largest, math.Abs(potential))
	}
	for _, a := range e.liveCells {
		if a.made() {
			sum, pairs = sum+math.Abs(a.cost), pairs+1
		}
	}
	if c.exact > 0 && sum < c.exact {
		return largest > c.exact/4
	}
	return largest*pairs*noise > sum*1e-11
}

// duals turns potentials into prices. A line's price is positive only at its minimum, and negative only
// at its maximum: what rounding leaves otherwise is dropped.
func (e *engine) duals(c *canceller) *problem.Duals {
	potential := c.potential
	source, count := potential[e.source], e.countArc()
	perPair := potential[e.sink] - source
	if !e.p.Partial && (count.residual > 0 || perPair > -count.cost-16*(c.slack(source)+c.slack(potential[e.sink]))) {
		perPair = -count.cost
	}
	prices := make([]float64, e.source)
	for line := range e.source {
		price := source - potential[line]
		if line >= e.rows {
			price = potential[line] - (source + perPair)
		}
		load, least, most := e.loadRange(line)
		if price > 0 && load == least && most > 0 || price < 0 && load == most && most > 0 {
			prices[line] = e.sign * price / e.unit
		}
	}
	return &problem.Duals{Rows: prices[:e.rows:e.rows], Columns: prices[e.rows:], PerPair: e.sign*perPair/e.unit + 0}
}

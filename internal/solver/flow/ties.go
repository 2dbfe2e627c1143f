package flow

import (
	"math"

	"assignq/internal/problem"
)

// The fewest moves are sought among the rosters whose totals tie. A reduced cost counts as 0 if it is at most a share
// of the largest price or pair, unless all those are whole numbers and so exact.
const (
	// tieShare is a little more than the checker lets tie, so that the proof holds for all that it does.
	tieShare = 0x1.4p-40
	// fineTieShare keeps four decimals apart beside a cost of 1e9. It needs Ties in the certificate.
	fineTieShare = 0x1p-44
	// A reduced cost within roundingShare of the tolerance is surely rounding, and no real difference.
	roundingShare = 0x1p-6
)

// Ties says which rosters were taken to tie in total, when the fewest moves were sought among them.
type Ties struct {
	// Lines and Base are signed prices, laid out as in problem.Prices.
	Lines [2][]float64
	Base  [2]float64
	// Slack is the reduced cost up to which a cell ties.
	Slack float64
}

// keepTies narrows the face to the rosters whose total is least. Totals that differ only by rounding tie.
func (e *engine) keepTies(c *canceller, duals *problem.Duals) *Ties {
	largest, whole := 0.0, true
	note := func(numbers ...float64) {
		for _, x := range numbers {
			largest, whole = max(largest, math.Abs(x)), whole && x == math.Trunc(x)
		}
	}
	note(duals.PerPair)
	note(duals.Rows...)
	note(duals.Columns...)
	for _, a := range e.liveCells {
		if a.made() {
			note(a.cost / e.unit)
		}
	}
	e.potential = c.potential
	slack, ties := tieShare*largest, (*Ties)(nil)
	if e.fine {
		ties = e.fineTies(largest)
		slack = ties.Slack
	}
	if !whole || largest >= exactWhole {
		e.tie = slack * e.unit
	}
	if e.tight == nil {
		e.tight = func(tail int32, a *arc) bool { return math.Abs(e.reduced(tail, a)) <= e.tie }
	}
	for node, a := range e.everyArc {
		if node < a.head && !e.tight(node, a) {
			e.flag(a, frozen, true)
		}
	}
	return ties
}

func (e *engine) reduced(tail int32, a *arc) float64 {
	return a.cost + (e.potential[tail] - e.potential[a.head])
}

func (e *engine) fineTies(largest float64) *Ties {
	prices := make([]float64, e.nodes())
	for node, potential := range e.potential {
		prices[node] = potential / e.unit
		if int32(node) < e.rows || int32(node) == e.source {
			prices[node] = -prices[node]
		}
		largest = max(largest, math.Abs(prices[node]))
	}
	// A big-M with decimals added was rounded at its own size, even if it has been shrunk since.
	slack, costs := fineTieShare*largest, e.p.Costs()
	for row, a := range e.pairs {
		if cost := costs.At(int(row), int(a.head-e.rows)); cost != math.Trunc(cost) && !a.has(frozen) {
			slack = max(slack, 0x1p-49*math.Abs(cost))
		}
	}
	return &Ties{
		Lines: [2][]float64{prices[:e.rows], prices[e.rows:e.source]}, Base: [2]float64(prices[e.source:]), Slack: slack,
	}
}

// tradedTotal reports whether fewer moves may have been bought with more of the total than rounding explains.
func (e *engine) tradedTotal() bool {
	for node, a := range e.everyArc {
		if reduced := e.reduced(node, a); a.residual > 0 && -e.tie <= reduced && reduced < -roundingShare*e.tie {
			return true
		}
	}
	return false
}

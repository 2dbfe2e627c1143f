package points

// With more columns than rows, the proof needs the unused columns at the highest price. So each is held by a dummy
// row, to which all columns cost the same. A dummy therefore bids for the highest-priced column that no other dummy
// holds. The columns that dummies hold are called spare.

import (
	"math"

	"assignq/internal/solver/work"
)

// spare is the holder of a column that stays unused.
const spare int32 = -2

type spares struct {
	// lacking is how many more columns must be set aside.
	lacking int
	// others is a heap of the columns that are not spare, keyed by −price. A key is stale if the price has since fallen.
	others work.Heap
}

func newSpares(in *instance, prices []float64) spares {
	s := spares{lacking: in.columns - in.rows}
	if s.lacking > 0 {
		s.others = make(work.Heap, 0, in.columns)
		for column, price := range prices {
			s.others.Push(-price, int32(column))
		}
	}
	return s
}

// lose notes that a row has taken a spare column.
func (s *spares) lose(column int32, price float64) {
	s.lacking++
	s.others.Push(-price, column)
}

// dearest brings the dearest of the others to the top of their heap, and returns its price.
func (s *spares) dearest(prices []float64) float64 {
	for top := &s.others[0]; -top.Key != prices[top.Line]; {
		s.others.Replace(-prices[top.Line], top.Line)
	}
	return -s.others[0].Key
}

// setAside makes the bid for one spare column.
func (a *auction) setAside() {
	price := a.spares.dearest(a.prices)
	column := a.spares.others.Pop().Line
	a.spares.lacking--
	a.take(column, spare, price-a.spares.dearest(a.prices))
}

// levelSpares lowers every higher price to that of the cheapest spare column. Those in use fall by ε at most.
func (a *auction) levelSpares() {
	level := math.Inf(1)
	for column, holder := range a.rowOf {
		if holder == spare {
			level = min(level, a.prices[column])
		}
	}
	a.market.Reprice(func(column int) float64 { return min(a.prices[column], level) })
	a.meter.Spend(a.columns)
}

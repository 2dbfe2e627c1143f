package lap

import (
	"math"
	"math/big"
	"math/bits"

	"assignq/internal/problem"
	"assignq/internal/solver/bigm"
	"assignq/internal/solver/relative"
	"assignq/internal/solver/work"
)

// exactSearch is the search of paths.go, from zero prices, in whole numbers of any size. It is the last resort
// for costs so far apart that float64 prices lose the small ones, and that package bigm cannot shrink.
// It takes O(r²c) for r rows and c columns, and is many times slower than float64.
type exactSearch struct {
	m *relative.Matrix
	// Every number is a multiple of 2^-fraction, and is held as that multiple.
	fraction int
	// large remembers the costs past 2^53, which stand for their shortest decimals.
	large map[float64]*big.Int

	rowPrice, price, distance []big.Int
	// roughPrice and roughDistance are those in float64, which settles most comparisons.
	roughPrice, roughDistance []float64
	via                       []int32
	state                     []columnState
	open, settled             []int32
	buffer                    problem.Buffer
	scratch                   big.Float
}

type columnState uint8

const (
	unseenColumn columnState = iota
	openColumn
	closedColumn
)

// SolveExactly finds an assignment of least total for a task that has one, and returns its prices.
func (s *Solver) SolveExactly(meter *work.Meter, t Task) ExactDuals {
	s.open(meter, t)
	m := &s.relative
	x := &exactSearch{
		m: m, large: map[float64]*big.Int{},
		rowPrice: make([]big.Int, m.Rows), price: make([]big.Int, m.Columns), distance: make([]big.Int, m.Columns),
		roughPrice: make([]float64, m.Columns), roughDistance: make([]float64, m.Columns),
		via: make([]int32, m.Columns), state: make([]columnState, m.Columns),
	}
	x.findFraction()
	for row := range int32(m.Rows) {
		x.place(row)
	}
	var duals ExactDuals
	unit := new(big.Int).Lsh(big.NewInt(int64(t.Sign)), uint(x.fraction))
	for side, prices := range [2][]big.Int{x.rowPrice, x.price} {
		restated := &duals[m.CallersSide(problem.Side(side))]
		for line := range prices {
			*restated = append(*restated, new(big.Rat).SetFrac(&prices[line], unit))
			meter.Spend(256)
		}
	}
	return duals
}

func (x *exactSearch) findFraction() {
	for row := range x.m.Rows {
		for _, cost := range x.m.Row(row, &x.buffer).Allowed() {
			if cost != math.Trunc(cost) {
				mantissa, exponent := split(cost)
				x.fraction = max(x.fraction, -exponent-bits.TrailingZeros64(uint64(mantissa)))
			}
			x.m.Meter.Spend(4)
		}
	}
}

// split returns cost as mantissa × 2^exponent.
func split(cost float64) (mantissa int64, exponent int) {
	fraction, exponent := math.Frexp(cost)
	return int64(fraction * (1 << 53)), exponent - 53
}

func (x *exactSearch) set(to *big.Int, cost float64) *big.Int {
	if math.Abs(cost) > 1<<53 {
		if x.large[cost] == nil {
			if len(x.large) >= 1024 {
				clear(x.large)
			}
			x.large[cost] = new(big.Int).Lsh(bigm.Decimal(cost).Num(), uint(x.fraction))
		}
		return to.Set(x.large[cost])
	}
	mantissa, exponent := split(cost)
	exponent += x.fraction
	if exponent < 0 {
		return to.SetInt64(mantissa >> -exponent)
	}
	return to.Lsh(to.SetInt64(mantissa), uint(exponent))
}

// rough returns the float64 nearest to a number. It may be infinite.
func (x *exactSearch) rough(number *big.Int) float64 {
	if x.fraction == 0 && number.IsInt64() {
		return float64(number.Int64())
	}
	rough, _ := x.scratch.SetMantExp(x.scratch.SetPrec(0).SetInt(number), -x.fraction).Float64()
	return rough
}

// surelyAbove reports whether a exceeds b by more than the rounding of terms of the given magnitude
// could explain. It is false if anything overflowed.
func surelyAbove(a, b, magnitude float64) bool {
	const roundoff, safeSmall = 0x1p-50, 1e-250
	return a-b > roundoff*(magnitude+math.Abs(b))+safeSmall
}

func (x *exactSearch) place(root int32) {
	m := x.m
	var offset, gain big.Int
	end := int32(none)
	for row := root; row != none; {
		x.relax(row, &offset)
		end = x.settleNearest()
		row = m.RowOf[end]
		if row != none {
			offset.Sub(&x.distance[end], &x.rowPrice[row])
		}
	}
	x.rowPrice[root].Set(&x.distance[end])
	for _, j := range x.settled {
		if row := m.RowOf[j]; row != none {
			gain.Sub(&x.distance[end], &x.distance[j])
			x.price[j].Sub(&x.price[j], &gain)
			x.roughPrice[j] = x.rough(&x.price[j])
			x.rowPrice[row].Add(&x.rowPrice[row], &gain)
		}
	}
	for column := end; column != none; {
		row := x.via[column]
		former := m.ColumnOf[row]
		m.Link(row, column)
		column = former
	}
	for _, j := range append(x.open, x.settled...) {
		x.state[j] = unseenColumn
	}
	x.open, x.settled = x.open[:0], x.settled[:0]
}

func (x *exactSearch) relax(row int32, offset *big.Int) {
	m := x.m
	cells := m.Row(int(row), &x.buffer)
	var d big.Int
	roughOffset := x.rough(offset)
	m.Meter.Spend(4 * len(cells.Cells))
	for j, cost := range cells.Allowed() {
		if x.state[j] == closedColumn {
			continue
		}
		if price := x.roughPrice[j]; x.state[j] == openColumn &&
			surelyAbove(cost-price+roughOffset, x.roughDistance[j], math.Abs(cost)+math.Abs(price)+math.Abs(roughOffset)) {
			continue
		}
		m.Meter.Spend(32)
		d.Add(d.Sub(x.set(&d, cost), &x.price[j]), offset)
		if x.state[j] == unseenColumn {
			x.state[j], x.open = openColumn, append(x.open, j)
		} else if d.Cmp(&x.distance[j]) >= 0 {
			continue
		}
		x.distance[j].Set(&d)
		x.roughDistance[j], x.via[j] = x.rough(&d), row
	}
}

// settleNearest closes the nearest open column, a free one if there is a tie.
func (x *exactSearch) settleNearest() int32 {
	nearest := 0
	for k, j := range x.open {
		// Rounding keeps order, so a rough distance is greater only if the true one is.
		if x.roughDistance[j] > x.roughDistance[x.open[nearest]] {
			continue
		}
		if order := x.distance[j].Cmp(&x.distance[x.open[nearest]]); order < 0 || order == 0 && x.m.RowOf[j] == none {
			nearest = k
		}
	}
	x.m.Meter.Spend(8 * len(x.open))
	column, last := x.open[nearest], len(x.open)-1
	x.open[nearest], x.open = x.open[last], x.open[:last]
	x.state[column], x.settled = closedColumn, append(x.settled, column)
	return column
}

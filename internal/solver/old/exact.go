package old

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// exactSearch finds shortest augmenting paths in whole numbers of any size. It is the last resort
// for costs so far apart that float64 prices lose the small ones, and many times slower.
type exactSearch struct {
	e *engine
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
	scratch                   big.Float
}

type columnState uint8

const (
	unseenColumn columnState = iota
	openColumn
	closedColumn
)

// minimiseExactly records an assignment of least total. There must be an assignment.
func (e *engine) minimiseExactly() *exactSearch {
	x := &exactSearch{
		e: e, large: map[float64]*big.Int{},
		rowPrice: make([]big.Int, e.rows), price: make([]big.Int, e.columns), distance: make([]big.Int, e.columns),
		roughPrice: make([]float64, e.columns), roughDistance: make([]float64, e.columns),
		via: make([]int32, e.columns), state: make([]columnState, e.columns),
	}
	for _, cost := range e.costs {
		if cost != math.Trunc(cost) {
			mantissa, exponent := split(cost)
			x.fraction = max(x.fraction, -exponent-bits.TrailingZeros64(uint64(mantissa)))
		}
		e.spend(1)
	}
	e.clearPairs()
	for row := range int32(e.rows) {
		x.place(row)
	}
	e.stats.Repairs, e.stats.ResolvedBy, e.unassigned = e.stats.Repairs+int64(e.rows), ByRepair, 0
	return x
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
			decimal, _ := new(big.Rat).SetString(strconv.FormatFloat(cost, 'e', -1, 64))
			x.large[cost] = new(big.Int).Lsh(decimal.Num(), uint(x.fraction))
		}
		return to.Set(x.large[cost])
	}
	mantissa, exponent := split(cost)
	if exponent += x.fraction; exponent < 0 {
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
	return a-b > roundoff*(magnitude+math.Abs(b))+safeSmall
}

func (x *exactSearch) place(root int32) {
	e := x.e
	var offset, gain big.Int
	end := int32(none)
	for row := root; row != none; {
		x.relax(row, &offset)
		end = x.settleNearest()
		if row = e.mate[ColumnSide][end]; row != none {
			offset.Sub(&x.distance[end], &x.rowPrice[row])
		}
	}
	x.rowPrice[root].Set(&x.distance[end])
	for _, j := range x.settled {
		if row := e.mate[ColumnSide][j]; row != none {
			gain.Sub(&x.distance[end], &x.distance[j])
			x.price[j].Sub(&x.price[j], &gain)
			x.roughPrice[j] = x.rough(&x.price[j])
			x.rowPrice[row].Add(&x.rowPrice[row], &gain)
		}
	}
	for column := end; column != none; {
		row := x.via[column]
		former := e.mate[RowSide][row]
		e.pair(row, column)
		column = former
	}
	for _, j := range append(x.open, x.settled...) {
		x.state[j] = unseenColumn
	}
	x.open, x.settled = x.open[:0], x.settled[:0]
}

func (x *exactSearch) relax(row int32, offset *big.Int) {
	e := x.e
	columns, costs := e.row(int(row), &e.lanes[0])
	var d big.Int
	roughOffset := x.rough(offset)
	e.spend(4 * len(costs))
	for k, cost := range costs {
		j := int32(k)
		if columns != nil {
			j = columns[k]
		}
		if cost == infinity || x.state[j] == closedColumn {
			continue
		}
		if price := x.roughPrice[j]; x.state[j] == openColumn &&
			surelyAbove(cost-price+roughOffset, x.roughDistance[j], math.Abs(cost)+math.Abs(price)+math.Abs(roughOffset)) {
			continue
		}
		e.spend(32)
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
		if order := x.distance[j].Cmp(&x.distance[x.open[nearest]]); order < 0 || order == 0 && x.e.mate[ColumnSide][j] == none {
			nearest = k
		}
	}
	x.e.spend(8 * len(x.open))
	column, last := x.open[nearest], len(x.open)-1
	x.open[nearest], x.open = x.open[last], x.open[:last]
	x.state[column], x.settled = closedColumn, append(x.settled, column)
	return column
}

// shifts returns amounts to move from every row's price to every column's. On a square matrix that
// proves the same total, and can bring the prices to where float64 holds them.
func (x *exactSearch) shifts() []*big.Int {
	if !x.e.square() {
		return []*big.Int{new(big.Int)}
	}
	// Row prices and negated column prices move together.
	low, high, deepest := new(big.Int), new(big.Int), new(big.Int)
	for k := range x.price {
		negated := new(big.Int).Neg(&x.price[k])
		if negated.Cmp(deepest) > 0 {
			deepest = negated
		}
		for _, price := range []*big.Int{negated, &x.rowPrice[k]} {
			if price.Cmp(low) < 0 {
				low = price
			}
			if price.Cmp(high) > 0 {
				high = price
			}
		}
	}
	middle := new(big.Int).Add(low, high)
	return []*big.Int{new(big.Int), middle.Rsh(middle, 1), deepest, low}
}

// floatPrices rounds the shifted column prices, and gives each row what its pair then leaves.
func (x *exactSearch) floatPrices(shift *big.Int) (rows, columns []float64) {
	e := x.e
	rows, columns = make([]float64, e.rows), make([]float64, e.columns)
	for j := range columns {
		columns[j] = x.rough(new(big.Int).Add(&x.price[j], shift))
		e.spend(64)
	}
	for row, column := range e.mate[RowSide] {
		rows[row] = e.at(int32(row), column) - columns[column]
	}
	return rows, columns
}

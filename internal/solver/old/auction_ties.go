package old

import "math/bits"

// Where many assignments tie for best, each round leaves gaps as wide as its own step, and the
// rounds would go on down to the last digit. The pairs are best long before that, and only their
// prices are wanting.

// tightening is the state of a search for prices under which every pair is its row's best.
type tightening struct {
	// Rows join one by one. queue holds those that have joined, and whose own column has fallen since.
	joined, queued bitset
	queue          []int32
	// costs has each joined row's pair.
	costs []float64
}

// tighteningVisits for each row is where the search gives up. In a scattered order, a column among
// ties is expected to fall about as many times as the logarithm of their number.
const tighteningVisits = 16

// tighten lowers prices until no pair is more than slack from its row's best. It returns false if
// that takes long, or if a row lowers its own column, which shows a cycle that improves the pairs.
func (e *engine) tighten(slack float64) bool {
	t := &e.tightening
	t.joined.resetEmpty(e.rows + 1)
	t.queued.resetEmpty(e.rows + 1)
	resize(&t.costs, e.rows)
	if !e.square() {
		t.joined.add(e.spareRow())
		e.tightenSpares(slack)
	}
	visits, width := tighteningVisits*e.rows, bits.Len(uint(e.rows))
	for k := range uint32(1) << width {
		root := int32(bits.Reverse32(k) >> (32 - width))
		if int(root) >= e.rows || e.mate[RowSide][root] == none {
			continue
		}
		t.costs[root] = e.pairedCost(root)
		t.joined.add(root)
		t.queue = append(t.queue[:0], root)
		for at := 0; at < len(t.queue); at++ {
			row := t.queue[at]
			if t.queued.remove(row); row == e.spareRow() {
				e.tightenSpares(slack)
				visits -= e.columns / 16
			} else {
				e.tightenRow(row, slack)
			}
			if visits--; visits < 0 || t.queued.has(root) {
				return false
			}
		}
	}
	return true
}

func (e *engine) tightenRow(row int32, slack float64) {
	own := e.tightening.costs[row] - e.price[e.mate[RowSide][row]]
	columns, costs, bound := e.candidatesOf(row)
	if own-slack > bound {
		columns, costs = e.row(int(row), &e.lanes[0])
	}
	e.spend(64 + len(costs))
	for k, j := range columns {
		if costs[k]-e.price[j] < own-slack {
			e.lowerPrice(j, costs[k]-own)
		}
	}
	if columns != nil {
		return
	}
	marks := e.lanes[0].marks(e.columns)
	markUpTo(marks, costs, e.price, own-slack)
	for w, word := range marks {
		for ; word != 0; word &= word - 1 {
			j := int32(w*64 + bits.TrailingZeros64(word))
			e.lowerPrice(j, costs[j]-own)
		}
	}
}

// tightenSpares makes the lowest price of a spare column the ceiling of all.
func (e *engine) tightenSpares(slack float64) {
	ceiling := infinity
	for j, row := range e.mate[ColumnSide] {
		if row == e.spareRow() {
			ceiling = min(ceiling, e.price[j])
		}
	}
	for j, row := range e.mate[ColumnSide] {
		if row == e.spareRow() {
			e.price[j] = ceiling
		} else if e.price[j] > ceiling+slack {
			e.lowerPrice(int32(j), ceiling)
		}
	}
	e.spend(2 * e.columns)
}

func (e *engine) lowerPrice(column int32, price float64) {
	if !(price < e.price[column]) {
		return
	}
	t := &e.tightening
	e.price[column] = price
	if row := e.mate[ColumnSide][column]; row != none && t.joined.has(row) && !t.queued.has(row) {
		t.queued.add(row)
		t.queue = append(t.queue, row)
	}
}

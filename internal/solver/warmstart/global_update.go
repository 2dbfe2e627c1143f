package warmstart

import (
	"assignq/internal/problem"
	"assignq/internal/solver/relative"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

// globalUpdate lowers every price at once, by its column's distance from a free one (Goldberg and Kennedy,
// 1997). A bid lowers a price by a bounded amount, so without this a sparse matrix takes 3 to 6 times as long
// if its rows need stand-ins, or columns that are far away, as near neighbours in the plane do.
//
// It is Dijkstra's search from the free columns back towards the bidders, in O(m log m) for m cells.
type globalUpdate struct {
	// byColumn is the matrix transposed, once transposed is set.
	byColumn   problem.Matrix
	transposed bool
	// rows has the spare row last.
	rows  []distantRow
	fall  []float64
	queue work.Heap
}

type distantRow struct {
	// value is that from which the lengths of the row's cells are measured.
	value float64
	// distance is -Inf once it is final.
	distance float64
}

// lowerPrices gives every bidder a path of best cells to a free column, and leaves every pair within ε of its
// row's best. It returns the longest path, which is infinite if a bidder has none.
//
// A steep update makes each row on a path prefer the next column by a whole ε, so that many bidders can follow.
// That tilts all the prices, which a later phase has to undo.
func (u *globalUpdate) lowerPrices(m *relative.Matrix, bidders []int32, epsilon float64, steep bool) float64 {
	if !steep {
		epsilon /= 8
	}
	u.open(m, epsilon)
	u.reachColumnsOf(m, none, 0)
	waiting, furthest := len(bidders), 0.0
	for waiting > 0 && len(u.queue) > 0 {
		nearest := u.queue.Pop()
		row := nearest.Line
		if nearest.Key != u.rows[row].distance {
			continue
		}
		furthest, u.rows[row].distance = nearest.Key, -infinity
		switch {
		case row == m.SpareRow():
			u.reachColumnsOf(m, row, furthest)
		case m.ColumnOf[row] == none:
			waiting--
		default:
			u.reach(m, m.ColumnOf[row], furthest)
		}
	}
	if waiting > 0 {
		return infinity
	}
	for column, fall := range u.fall {
		m.ColumnPrices[column] -= min(fall, furthest)
	}
	return furthest
}

func (u *globalUpdate) open(m *relative.Matrix, tilt float64) {
	if !u.transposed {
		view.TransposeSparse(m.Meter, &u.byColumn, m.View.Matrix())
		u.transposed = true
	}
	u.queue = u.queue[:0]
	work.Fill(work.Resize(&u.fall, m.Columns), infinity)
	work.Fill(work.Resize(&u.rows, m.Rows+1), distantRow{-infinity, infinity})
	for row, column := range m.ColumnOf {
		if column == none {
			_, u.rows[row].value, _ = m.Cheapest(int32(row), 0)
		} else {
			u.rows[row].value = m.PairedCost(int32(row)) - m.ColumnPrices[column] - tilt
		}
	}
	for column, row := range m.RowOf {
		if row == m.SpareRow() {
			u.rows[row].value = max(u.rows[row].value, -m.ColumnPrices[column]-tilt)
		}
	}
}

func (u *globalUpdate) reachColumnsOf(m *relative.Matrix, row int32, distance float64) {
	for column, holder := range m.RowOf {
		if holder == row {
			u.reach(m, int32(column), distance)
		}
	}
}

func (u *globalUpdate) reach(m *relative.Matrix, column int32, distance float64) {
	u.fall[column] = distance
	cells, price := u.byColumn.Row(int(column), nil), m.ColumnPrices[column]
	for k, row := range cells.Columns {
		u.offer(row, cells.Cells[k]-price, distance)
	}
	if !m.Square() {
		u.offer(m.SpareRow(), -price, distance)
	}
	m.Meter.Spend(256 + len(cells.Columns))
}

// offer shows a row a cell of the given value, whose column lies at the given distance.
func (u *globalUpdate) offer(row int32, value, distance float64) {
	r := &u.rows[row]
	if length := value - r.value; length > 0 {
		distance += length
	}
	if distance < r.distance {
		r.distance = distance
		u.queue.Push(distance, row)
	}
}

package warmstart

import (
	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/relative"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

// globalUpdate lowers every price at once, by its column's shortest-path distance to an unassigned column (Goldberg
// and Kennedy, 1997). A bid lowers a price by a bounded amount, so without this a sparse matrix takes 3 to 6 times
// as long if its rows need big-M costs, or columns that are far away, as near neighbours in the plane do.
//
// It is Dijkstra's search from the unassigned columns back towards the bidders, with distances ordered to within
// ε/4. A cell's length is max(0, its value − its row's value). For m cells that takes O(m log m) at most, and
// usually O(m).
type globalUpdate struct {
	// byColumn is the matrix transposed, once transposed is set.
	byColumn   problem.Matrix
	transposed bool
	// rows has the dummy row last.
	rows    []rowLabel
	fall    []float64
	queue   *buckets
	nearest []int32
}

type rowLabel struct {
	// value is that of the row's pair less arcBonus, or a bidder's least value.
	value float64
	// distance is -Inf once it is final.
	distance float64
	// The cells of the row's column are from and to in byColumn.
	from, to int32
}

// lowerPrices gives every bidder a path of best cells to an unassigned column, and leaves every pair about
// ε-optimal. It returns the greatest distance, which is infinite if a bidder has no path.
//
// Afterwards each row on a path prefers the next column to its own by arcBonus: ε if fullEpsilon is set, and
// otherwise ε/8. A whole ε lets many bidders follow one path, but skews all the prices, which a later phase has to
// undo.
func (u *globalUpdate) lowerPrices(m *relative.Matrix, bidders []int32, epsilon float64, fullEpsilon bool) float64 {
	arcBonus := epsilon
	if !fullEpsilon {
		arcBonus /= 8
	}
	u.open(m, arcBonus)
	u.queue.open(epsilon / 4)
	u.reachColumnsOf(m, none, 0)
	waiting, furthest := len(bidders), 0.0
	for waiting > 0 {
		u.nearest = u.queue.take(u.nearest)
		if len(u.nearest) == 0 {
			return infinity
		}
		for _, row := range u.nearest {
			distance := u.rows[row].distance
			if distance == -infinity {
				continue
			}
			furthest, u.rows[row].distance = max(furthest, distance), -infinity
			switch {
			case row == m.SpareRow():
				u.reachColumnsOf(m, row, distance)
			case m.ColumnOf[row] == none:
				waiting--
			default:
				u.reach(m, m.ColumnOf[row], distance)
			}
		}
	}
	for column, fall := range u.fall {
		m.ColumnPrices[column] -= min(fall, furthest)
	}
	return furthest
}

func (u *globalUpdate) open(m *relative.Matrix, arcBonus float64) {
	if !u.transposed {
		view.TransposeSparse(m.Meter, &u.byColumn, m.Matrix())
		u.transposed, u.queue = true, new(buckets)
	}
	work.Fill(work.Resize(&u.fall, m.Columns), infinity)
	work.Fill(work.Resize(&u.rows, m.Rows+1), rowLabel{value: -infinity, distance: infinity})
	for row, column := range m.ColumnOf {
		if column == none {
			_, u.rows[row].value, _ = m.Cheapest(int32(row), 0)
		} else {
			u.rows[row].value = m.PairedCost(int32(row)) - m.ColumnPrices[column] - arcBonus
			u.rows[row].from, u.rows[row].to = u.byColumn.RowStart[column], u.byColumn.RowStart[column+1]
		}
	}
	for column, row := range m.RowOf {
		if row == m.SpareRow() {
			u.rows[row].value = max(u.rows[row].value, -m.ColumnPrices[column]-arcBonus)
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
		if value := cells.Cells[k] - price; u.improves(row, value, distance) {
			u.relax(row, value, distance)
		}
	}
	if !m.Square() && u.improves(m.SpareRow(), -price, distance) {
		u.relax(m.SpareRow(), -price, distance)
	}
	m.Meter.Spend(256 + len(cells.Columns))
}

// improves reports whether a cell of the given value, whose column lies at the given distance, shortens its row's.
func (u *globalUpdate) improves(row int32, value, distance float64) bool {
	r := &u.rows[row]
	return distance+(value-r.value) < r.distance && distance < r.distance
}

// relax gives a row the shorter distance. Its column will be reached soon, so it prefetches that column's cells.
func (u *globalUpdate) relax(row int32, value, distance float64) {
	r := &u.rows[row]
	if r.distance == infinity {
		kernel.Prefetch(u.byColumn.ColumnIndex[r.from:r.to], u.byColumn.Cells[r.from:r.to])
	}
	r.distance = distance + max(0, value-r.value)
	u.queue.push(r.distance, row)
}

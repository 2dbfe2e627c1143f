package relative

import (
	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/pricing"
	"assignq/internal/solver/work"
)

// shortlists keep, for each row, its few cells of least value, and a lower bound on the value of the others.
// Prices only fall, so values only rise and a bound stays true. A row is read again only when its whole list
// has risen past the bound. This is the k-th best heuristic of Goldberg and Kennedy (1995).
type shortlists struct {
	made bool
	// short is the matrix, if it is sparse and its rows are so short that each serves as its own list.
	short *problem.Matrix

	// Row i's list is the first length[i] of its listSize places.
	columns []int32
	costs   []float64
	length  []uint8
	bound   []float64
	// staleUses counts the times that a list has been trusted beyond its bound.
	staleUses []uint8
	refreshes int
	lanes     []lane
}

// lane is the private memory of one goroutine that makes lists.
type lane struct {
	buffer problem.Buffer
	lister pricing.Shortlister
}

const (
	listSize = pricing.LongestShortlist
	// mostStaleUses is how often a list may be trusted beyond its bound before its row is read again.
	mostStaleUses = 16
)

// MakeShortlists makes every row's list afresh, as is needed at first and after prices have risen.
func (m *Matrix) MakeShortlists() {
	s := &m.lists
	s.made, s.refreshes = true, 0
	if m.Sparse() && m.Cells() < 2*listSize*m.Rows {
		s.short = m.Matrix()
		return
	}
	work.Resize(&s.columns, m.Rows*listSize)
	work.Resize(&s.costs, m.Rows*listSize)
	work.Resize(&s.length, m.Rows)
	work.Resize(&s.bound, m.Rows)
	work.Resize(&s.staleUses, m.Rows)
	work.Resize(&s.lanes, m.Meter.Lanes(m.Rows, m.Cells()))
	work.Pass(m.Meter, m.Rows, m.Cells(), m, func(m *Matrix, lane, from, to int) {
		for row := from; row < to; row++ {
			m.listRow(&m.lists.lanes[lane], row)
		}
	})
}

// ShortRows returns the sparse matrix if its rows are their own shortlists, and otherwise nil.
func (m *Matrix) ShortRows() *problem.Matrix { return m.lists.short }

// Refreshes counts the rows read again since the shortlists were made.
func (m *Matrix) Refreshes() int { return m.lists.refreshes }

// Shortlist returns a row's listed cells, and a value that none of its other cells is under.
func (m *Matrix) Shortlist(row int32) (columns []int32, costs []float64, bound float64) {
	s := &m.lists
	if s.short != nil {
		from, to := s.short.RowStart[row], s.short.RowStart[row+1]
		return s.short.ColumnIndex[from:to], s.short.Cells[from:to], infinity
	}
	from := int(row) * listSize
	to := from + int(s.length[row])
	return s.columns[from:to], s.costs[from:to], s.bound[row]
}

// Cheapest returns a row's best column, its value, and a bound on the next best. Both may be as much as
// staleness too high. The column is None if the row has no cell of finite value.
func (m *Matrix) Cheapest(row int32, staleness float64) (column int32, best, second float64) {
	s := &m.lists
	columns, costs, bound := m.Shortlist(row)
	place, best, second := kernel.BestTwo(columns, costs, m.ColumnPrices)
	if best > bound {
		s.staleUses[row]++
		if best > bound+staleness || s.staleUses[row] > mostStaleUses {
			s.refreshes++
			m.Meter.Spend(m.listRow(&s.lanes[0], int(row)))
			columns, costs, bound = m.Shortlist(row)
			place, best, second = kernel.BestTwo(columns, costs, m.ColumnPrices)
		}
	}
	m.Meter.Spend(64 + len(columns))
	if place == none {
		return none, best, second
	}
	if bound+staleness < second {
		second = bound + staleness
	}
	return columns[place], best, second
}

// listRow makes one row's list, and returns how many cells it read.
func (m *Matrix) listRow(l *lane, row int) int {
	s, cells, first := &m.lists, m.Row(row, &l.buffer), row*listSize
	length, bound := l.lister.Shortlist(s.columns[first:], s.costs[first:], cells, m.ColumnPrices, row)
	s.length[row], s.bound[row], s.staleUses[row] = uint8(length), bound, 0
	return len(cells.Cells)
}

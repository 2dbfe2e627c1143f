package lap

import (
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/relative"
	"assignq/internal/solver/work"
)

// pathSearch assigns one more row along a shortest augmenting path over the relative matrix, which is repair
// for sums (Tomizawa, 1971; Edmonds and Karp, 1972; Jonker and Volgenant, 1987).
//
// Between searches every reduced cost, cost(i,j) − u(i) − v(j), is at least 0, and those of the pairs are 0.
// Column prices only fall,
// and only once a column has a row, so on a wide matrix the unused ones stay at the top. It departs from the
// sources in the spare row, which lets a wide matrix start from any prices.
//
// A search is Dijkstra's. With r rows, c columns and m cells it takes O(rc) on a dense matrix and
// O(m log m) on a sparse one, but most end within a few steps.
type pathSearch struct {
	m *relative.Matrix
	// distance is infinite between searches. via is the row before each column on its path.
	distance []float64
	via      []int64
	// settled lists the columns whose distance is final, with that as their key.
	settled []work.Keyed
	// end is the nearest free column so far, and length its distance.
	end    int32
	length float64
	// spareEntry is the column by which the search reached the spare row.
	spareEntry int32

	// For the dense search: openPrices has the column prices, or -Inf once a column is settled. taken is 0 for a free
	// column and +Inf for another. zeros are the spare row's costs.
	openPrices, taken, zeros []float64

	// The sparse search's queue, and the columns that it has given a distance.
	queue   work.Heap
	touched []int32
}

// open must come after any change to the pairs or prices that the search did not make.
func (s *pathSearch) open(m *relative.Matrix) {
	s.m = m
	work.Fill(work.Resize(&s.distance, m.Columns), infinity)
	work.Resize(&s.via, m.Columns)
	if m.Sparse() {
		return
	}
	s.openPrices = append(s.openPrices[:0], m.ColumnPrices...)
	clear(work.Resize(&s.taken, m.Columns))
	for column, row := range m.RowOf {
		if row != none {
			s.taken[column] = infinity
		}
	}
}

// place assigns a row, and returns the free column at the end of its path, or none if it has no path.
func (s *pathSearch) place(root int32) int32 {
	s.settled, s.end, s.length = s.settled[:0], none, infinity
	if s.m.Sparse() {
		s.searchSparse(root)
	} else {
		s.searchDense(root)
	}
	if s.end != none {
		s.movePrices(root)
		s.augment()
	}
	return s.end
}

// movePrices makes the shortest paths tight, and leaves no reduced cost negative. For each settled column j, with the
// row i that holds it, v(j) falls and u(i) rises by length − distance(j).
func (s *pathSearch) movePrices(root int32) {
	m := s.m
	m.RowPrices[root] = s.length
	for _, c := range s.settled {
		gain := max(0, s.length-c.Key)
		m.ColumnPrices[c.Line] -= gain
		if row := m.RowOf[c.Line]; row != m.SpareRow() {
			m.RowPrices[row] += gain
		}
		if !m.Sparse() {
			s.openPrices[c.Line] = m.ColumnPrices[c.Line]
		}
	}
}

func (s *pathSearch) augment() {
	m := s.m
	for column := s.end; column != none; {
		row := int32(s.via[column])
		if row == m.SpareRow() {
			m.RowOf[column], column = row, s.spareEntry
			continue
		}
		former := m.ColumnOf[row]
		m.Link(row, column)
		column = former
	}
	m.Unassigned--
}

// settleSpares settles the spare row's other columns, which are as near as the one just reached.
// It returns what that row adds to a value to make a distance.
func (s *pathSearch) settleSpares(entry work.Keyed) (offset float64) {
	m := s.m
	s.spareEntry = entry.Line
	for column, row := range m.RowOf {
		if row == m.SpareRow() && int32(column) != entry.Line {
			s.settled = append(s.settled, work.Keyed{Key: entry.Key, Line: int32(column)})
		}
	}
	m.Meter.Spend(4 * m.Columns)
	return entry.Key + m.ColumnPrices[entry.Line]
}

// searchDense sweeps one whole row at each step, and needs no queue.
func (s *pathSearch) searchDense(root int32) {
	m := s.m
	defer work.Fill(s.distance, infinity)
	for row, costs, offset := root, m.Costs(root), 0.0; ; {
		column := kernel.RelaxRow(s.distance, s.via, costs, s.openPrices, s.taken, offset, int64(row))
		m.Meter.Spend(m.Columns)
		if column == none {
			return
		}
		nearest, closed := work.Keyed{Key: s.distance[column], Line: column}, len(s.settled)
		row = m.RowOf[column]
		if row == none {
			s.end, s.length, s.taken[column] = column, nearest.Key, infinity
			return
		}
		s.settled = append(s.settled, nearest)
		if row == m.SpareRow() {
			costs, offset = work.Resize(&s.zeros, m.Columns), s.settleSpares(nearest)
		} else {
			costs, offset = m.Costs(row), nearest.Key-m.RowPrices[row]
		}
		for _, c := range s.settled[closed:] {
			s.distance[c.Line], s.openPrices[c.Line] = infinity, -infinity
		}
	}
}

// sparseStepWork is what a step of the sparse search costs, in cells of a pass.
const sparseStepWork = 256

// searchSparse marks a settled column by a distance of -Inf.
func (s *pathSearch) searchSparse(root int32) {
	m := s.m
	s.queue, s.touched = s.queue[:0], s.touched[:0]
	s.relaxSparse(root, 0)
	for len(s.queue) > 0 && s.queue[0].Key < s.length {
		nearest := s.queue.Pop()
		if nearest.Key != s.distance[nearest.Line] {
			continue
		}
		s.settled, s.distance[nearest.Line] = append(s.settled, nearest), -infinity
		if row := m.RowOf[nearest.Line]; row == m.SpareRow() {
			s.relaxSpareRow(nearest)
		} else {
			s.relaxSparse(row, nearest.Key-m.RowPrices[row])
		}
	}
	for _, column := range s.touched {
		s.distance[column] = infinity
	}
}

func (s *pathSearch) relaxSparse(row int32, offset float64) {
	cells, prices := s.m.View.Matrix().Row(int(row), nil), s.m.ColumnPrices
	for k, column := range cells.Columns {
		if d := cells.Cells[k] - prices[column] + offset; d < s.length && d < s.distance[column] {
			s.shorten(column, row, d)
		}
	}
	s.m.Meter.Spend(sparseStepWork + len(cells.Columns))
}

func (s *pathSearch) relaxSpareRow(entry work.Keyed) {
	closed := len(s.settled)
	offset := s.settleSpares(entry)
	for _, c := range s.settled[closed:] {
		s.touched, s.distance[c.Line] = append(s.touched, c.Line), -infinity
	}
	for column, price := range s.m.ColumnPrices {
		if d := offset - price; d < s.length && d < s.distance[column] {
			s.shorten(int32(column), s.m.SpareRow(), d)
		}
	}
}

func (s *pathSearch) shorten(column, row int32, distance float64) {
	if s.distance[column] == infinity {
		s.touched = append(s.touched, column)
	}
	s.distance[column], s.via[column] = distance, int64(row)
	if s.m.RowOf[column] == none {
		s.end, s.length = column, distance
	} else {
		s.queue.Push(distance, column)
	}
}

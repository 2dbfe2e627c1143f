package relative

import (
	"slices"

	"assignq/internal/solver/work"
)

// On a wide matrix the proof needs every unused column at the highest price. Searches that start from zero
// prices keep that true by themselves, but those from other prices do not. The usual remedy is to add dummy rows of
// cost 0 until the matrix is square. The spare row is all those dummies in one: it holds the columns that go unused,
// moves between columns as any row does, and hands them back at the end. A square matrix has no spare row.

// SpareRow is the spare row's number, which RowOf may hold.
func (m *Matrix) SpareRow() int32 { return int32(m.Rows) }

// DealSpares gives the spare row its columns, those of highest price, and lowers them all to the least of
// those prices. Rows may lose their pairs.
func (m *Matrix) DealSpares() {
	if m.Square() {
		return
	}
	m.ranked = append(m.ranked[:0], m.ColumnPrices...)
	ceiling, wanted := work.Ranked(m.ranked, m.Rows), m.Columns-m.Rows
	deal := func(suits func(price float64, row int32) bool) {
		for column, row := range m.RowOf {
			if wanted == 0 || row == m.SpareRow() || !suits(m.ColumnPrices[column], row) {
				continue
			}
			if row != none {
				m.Unpair(row)
			}
			m.RowOf[column], m.ColumnPrices[column] = m.SpareRow(), ceiling
			wanted--
		}
	}
	m.dropSpares()
	deal(func(price float64, _ int32) bool { return price > ceiling })
	deal(func(price float64, row int32) bool { return price == ceiling && row == none })
	deal(func(price float64, _ int32) bool { return price == ceiling })
	m.Meter.Spend(16 * m.Columns)
}

func (m *Matrix) dropSpares() {
	for column, row := range m.RowOf {
		if row == m.SpareRow() {
			m.RowOf[column] = none
		}
	}
}

// ReturnSpares ends the spare row's part, and moves the prices so that its columns are at 0.
// Every row must be assigned.
func (m *Matrix) ReturnSpares() {
	if m.Square() {
		return
	}
	m.dropSpares()
	ceiling := slices.Max(m.ColumnPrices)
	for column, row := range m.RowOf {
		m.ColumnPrices[column] -= ceiling
		if row == none {
			m.ColumnPrices[column] = 0
		}
	}
}
